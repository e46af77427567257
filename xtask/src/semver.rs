//! The libraries' public API against that of a release.

use std::process::Command;

use crate::Result;
use crate::shell::{cargo, output, root, target_dir};

const TOOL: &str = "cargo-semver-checks";

/// The tool asks for its dependencies to be optimised even in a debug build, which takes several times
/// as long.
const UNOPTIMISED: [&str; 2] =
    [r#"--config=profile.dev.package."*".opt-level=0"#, "--config=profile.dev.debug=false"];

/// The last release. See docs/architecture.md.
const RELEASE: &str = "8274347";

/// Internal, and exempt.
const EXEMPT: [&str; 7] = ["linalg", "syntax", "modular", "jobs", "cli", "corpus", "python"];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The commit of the release
    #[arg(default_value = RELEASE)]
    release: String,
}

pub(crate) fn run(args: &Args) -> Result {
    let tools = target_dir()?.join("tools");
    let tool = tools.join("bin").join(TOOL);
    if !tool.exists() {
        let mut install = cargo();
        install.args(["install", "--quiet", "--locked", "--debug", TOOL]).args(UNOPTIMISED);
        output(install.arg("--root").arg(&tools))?;
    }
    // A crate that the release lacks has nothing to break.
    let released = output(
        Command::new("git")
            .args(["ls-tree", "--name-only", &format!("{}:crates", args.release)])
            .current_dir(root()),
    )?;
    let packages = released.lines().filter(|folder| !EXEMPT.contains(folder));
    let named = |folder| {
        if folder == "reparam" {
            "--package=reparam".to_owned()
        } else {
            format!("--package=reparam-{folder}")
        }
    };
    let mut check = Command::new(tool);
    // Otherwise the dependencies are built anew for each crate and version.
    check.env("CARGO_BUILD_BUILD_DIR", target_dir()?.join("semver-checks/build"));
    check.args([
        "semver-checks",
        "--all-features",
        "--release-type=minor",
        "--baseline-rev",
        &args.release,
    ]);
    output(check.args(packages.map(named)).current_dir(root()))?;
    println!("Nothing that {} had is removed or changed.", args.release);
    Ok(())
}
