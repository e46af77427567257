//! The Python package: building it, installing it as a stranger would, and what a call costs.

use std::fs;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;

use corpus::{Kind, Source};
use poly::Curve;

use crate::Result;
use crate::shell::{fastest, output, root, target_dir};

const EXAMPLE: &str = "import reparam; print(reparam.solve('(t^2, t^4 + 1)', interval=(0, 1)).r)";

/// A new environment in this folder with one requirement installed, and its interpreter.
fn environment(folder: &Path, requirement: &str) -> Result<PathBuf> {
    output(Command::new("python3").args(["-m", "venv"]).arg(folder))?;
    let python = folder.join("bin/python");
    let mut pip = Command::new(&python);
    pip.args([
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--no-cache-dir",
        requirement,
    ]);
    // A build from source is only being shown to work, so it may share its dependencies and be quick.
    pip.env("CARGO_TARGET_DIR", target_dir()?.join("outside"))
        .env("MATURIN_PEP517_ARGS", "--profile=dev");
    output(pip.current_dir(folder))?;
    Ok(python)
}

/// What a maturin command builds, in a folder of its own under `outside`.
fn built(outside: &Path, command: &[&str]) -> Result<String> {
    let (tools, out) = (outside.join("tools"), outside.join(command[0]));
    if !tools.exists() {
        environment(&tools, "maturin")?;
    }
    let mut maturin = Command::new(tools.join("bin/maturin"));
    output(maturin.args(command).arg("--out").arg(&out).current_dir(root().join("crates/python")))?;
    let file = fs::read_dir(out)?.next().ok_or("maturin built nothing")??;
    Ok(file.path().display().to_string())
}

/// Installs the package in each of three ways, and has it solve an example.
pub(crate) fn install_each_way(outside: &Path) -> Result {
    let ways = [
        ("wheel", built(outside, &["build", "--release"])?),
        ("source distribution", built(outside, &["sdist"])?),
        (
            "last commit by its git URL",
            format!("git+file://{}#subdirectory=crates/python", root().display()),
        ),
    ];
    for (number, (way, requirement)) in ways.iter().enumerate() {
        let python = environment(&outside.join(format!("python-{number}")), requirement)?;
        let answer = output(Command::new(python).args(["-c", EXAMPLE]).current_dir(outside))?;
        if answer.trim() != "t^2" {
            return Err(format!("the package from the {way} said: {answer}").into());
        }
        println!("The Python package installs from the {way} and solves an example.");
    }
    Ok(())
}

/// Times one curve of degree 4 from Rust and from Python.
pub(crate) fn overhead() -> Result {
    const CALLS: usize = 10_000;
    let outside = tempfile::tempdir()?;
    let python = environment(
        &outside.path().join("python"),
        &built(outside.path(), &["build", "--release"])?,
    )?;
    let p: Curve = Source::new(1).planted(Kind::Balanced, 2, 2, 0.0);
    let calls =
        || Ok((0..CALLS).try_for_each(|_| reparam::reparametrize(black_box(&p), 1e-8).map(drop))?);
    let rust = fastest(20, calls)?.0 / CALLS as f64;
    let script = root().join("crates/python/benches/overhead.py");
    let python: f64 =
        output(Command::new(python).arg(script).arg(serde_json::to_string(&p)?))?.trim().parse()?;
    println!(
        "From Rust {:.1} µs, from Python {:.1} µs: {:.1} µs more.",
        1e6 * rust,
        1e6 * python,
        1e6 * (python - rust)
    );
    Ok(())
}
