//! The layers of docs/architecture.md, held against what Cargo resolves.

use std::collections::BTreeSet;
use std::process::Command;

/// Each library, every crate of ours that it may bring in, and whether faer is among the rest.
const LAYERS: [(&str, &[&str], bool); 12] = [
    ("syntax", &[], false),
    ("modular", &[], false),
    ("poly", &["syntax"], false),
    ("bounds", &["syntax", "poly"], false),
    ("exact", &["modular", "syntax", "poly"], false),
    ("linalg", &["syntax", "poly"], true),
    ("egcd", &["syntax", "poly", "linalg"], true),
    ("resultant", &["modular", "syntax", "poly", "linalg"], true),
    ("reparam", &["syntax", "poly", "linalg", "egcd", "modular", "resultant"], true),
    (
        "spline",
        &["syntax", "poly", "linalg", "egcd", "modular", "resultant", "reparam", "bounds"],
        true,
    ),
    (
        "drawing",
        &[
            "syntax",
            "poly",
            "linalg",
            "egcd",
            "modular",
            "resultant",
            "reparam",
            "bounds",
            "spline",
        ],
        true,
    ),
    (
        "plot",
        &[
            "syntax",
            "poly",
            "linalg",
            "egcd",
            "modular",
            "resultant",
            "reparam",
            "bounds",
            "spline",
        ],
        true,
    ),
];

fn package(folder: &str) -> String {
    if folder == "reparam" { folder.to_owned() } else { format!("reparam-{folder}") }
}

/// The name and licence of everything that a user of the package builds.
fn dependencies(package: &str) -> BTreeSet<(String, String)> {
    let arguments = [
        "tree",
        "--all-features",
        "--edges=normal,build",
        "--prefix=none",
        "--format={p}|{l}|",
        "--package",
        package,
    ];
    let done = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    let entry = |line: &str| {
        (line.split(' ').next().unwrap().to_owned(), line.split('|').nth(1).unwrap().to_owned())
    };
    String::from_utf8(done.stdout).unwrap().lines().skip(1).map(entry).collect()
}

#[test]
fn each_library_brings_in_only_its_layers() {
    for (folder, below, uses_faer) in LAYERS {
        let names: BTreeSet<String> =
            dependencies(&package(folder)).into_iter().map(|entry| entry.0).collect();
        let ours: BTreeSet<String> =
            names.iter().filter(|name| name.starts_with("reparam")).cloned().collect();
        assert_eq!(ours, below.iter().map(|folder| package(folder)).collect(), "{folder}");
        assert_eq!(names.contains("faer"), uses_faer, "{folder}");
        assert_eq!(names.contains("dashu-int"), folder == "exact", "{folder}");
    }
}

#[test]
fn every_library_has_a_layer() {
    let crates = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../crates")).unwrap();
    let folders: BTreeSet<String> =
        crates.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    assert_eq!(
        folders,
        LAYERS
            .iter()
            .map(|layer| layer.0)
            .chain(["cli", "corpus", "jobs", "python"])
            .map(str::to_owned)
            .collect()
    );
}

#[test]
fn dependencies_are_pure_rust_and_permissive() {
    for (name, licence) in dependencies("reparam-cli")
        .into_iter()
        .chain(["reparam-spline", "reparam-python"].into_iter().flat_map(dependencies))
    {
        assert!(
            name != "cc" && !name.ends_with("-sys")
                || name == "linux-raw-sys"
                || name == "windows-sys",
            "{name} builds C"
        );
        assert!(
            ["MIT", "Apache-2.0", "BSD", "Zlib", "Unicode"]
                .iter()
                .any(|free| licence.contains(free)),
            "{name}: {licence}"
        );
    }
}
