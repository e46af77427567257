//! What a stranger gets: the packages, and an install from git, both used outside the checkout.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::shell::{cargo, metadata, output, root, target_dir};

const COMMAND: &str = "reparam-cli";
const VERSION: &str = env!("CARGO_PKG_VERSION");

fn published() -> Result<Vec<String>> {
    let metadata = metadata()?;
    let packages = metadata["packages"]
        .as_array()
        .into_iter()
        .flatten()
        .filter(|package| package["publish"].is_null());
    Ok(packages.filter_map(|package| package["name"].as_str().map(str::to_owned)).collect())
}

/// Installs the command with these arguments, and has it solve an example.
fn install(mut cargo: Command, prefix: &Path) -> Result {
    output(cargo.args(["--quiet", "--debug", "--root"]).arg(prefix))?;
    let answer = output(Command::new(prefix.join("bin/reparam")).args([
        "solve",
        "--curve",
        "(t^2, t^4 + 1)",
    ]))?;
    if answer.contains("R(t) = t^2") {
        Ok(())
    } else {
        Err(format!("the installed command said: {answer}").into())
    }
}

/// A program that is the example in a package's README.
fn example(readme: &str) -> Option<String> {
    let code = readme.split_once("```rust\n")?.1.split_once("```")?.0;
    let body: Vec<&str> = code.lines().filter(|line| !line.starts_with("# ")).collect();
    Some(format!(
        "fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{}\nOk(())\n}}\n",
        body.join("\n")
    ))
}

pub(crate) fn run() -> Result {
    let (names, target, outside) = (published()?, target_dir()?, tempfile::tempdir()?);
    // The builds below verify the packages, so Cargo need not build each as well.
    output(
        cargo()
            .args(["package", "--quiet", "--no-verify", "--allow-dirty"])
            .args(names.iter().map(|name| format!("--package={name}"))),
    )?;
    let folder = |name: &str| outside.path().join(format!("{name}-{VERSION}"));
    let mut patches = String::from("[patch.crates-io]\n");
    for name in &names {
        output(
            Command::new("tar")
                .arg("-xzmf")
                .arg(target.join(format!("package/{name}-{VERSION}.crate")))
                .current_dir(&outside),
        )?;
        // Until they are published, the packages find each other here.
        patches += &format!("{name} = {{ path = {:?} }}\n", folder(name));
    }
    let patched = outside.path().join("patches.toml");
    fs::write(&patched, patches)?;
    let elsewhere = |subcommand: &str| {
        let mut command = cargo();
        command
            .current_dir(&outside)
            .env("CARGO_TARGET_DIR", target.join("outside"))
            .arg(subcommand);
        command
    };

    let mut from_packages = elsewhere("install");
    from_packages.arg("--config").arg(&patched).arg("--path").arg(folder(COMMAND));
    install(from_packages, &outside.path().join("from-packages"))?;
    println!("The command installs from the packages and solves an example.");

    for name in names.iter().filter(|name| *name != COMMAND) {
        let program = outside.path().join(format!("uses-{name}"));
        fs::create_dir_all(program.join("src"))?;
        let manifest = format!(
            "[package]\nname = \"uses-{name}\"\nedition = \"2024\"\n\n[dependencies]\n{name} = \"{VERSION}\"\n"
        );
        fs::write(program.join("Cargo.toml"), manifest)?;
        let readme = fs::read_to_string(folder(name).join("README.md"))?;
        fs::write(
            program.join("src/main.rs"),
            example(&readme).ok_or(format!("{name}'s README has no example"))?,
        )?;
        output(
            elsewhere("run").current_dir(&program).arg("--quiet").arg("--config").arg(&patched),
        )?;
        println!("A program that depends on {name} alone builds and runs.");
    }

    let mut from_git = elsewhere("install");
    from_git.args(["--locked", "--git", &format!("file://{}", root().display()), COMMAND]);
    install(from_git, &outside.path().join("from-git"))?;
    println!("The command installs from the last commit by its git URL and solves an example.");
    crate::python::install_each_way(outside.path())
}
