//! The shell examples of the README and the manual, run as they are written.

#[test]
fn the_examples_print_what_the_manual_shows() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let folder = tempfile::tempdir().unwrap();
    let copy = |name: &str| std::fs::copy(root.join(name), folder.path().join(name)).unwrap();
    std::fs::create_dir(folder.path().join("docs")).unwrap();
    copy("docs/part.dxf");
    // The examples write files, so they run in a folder of their own, and this test in a process of its own.
    std::env::set_current_dir(folder.path()).unwrap();
    trycmd::TestCases::new()
        .register_bin("reparam", std::path::Path::new(env!("CARGO_BIN_EXE_reparam")))
        .case(root.join("README.md"))
        .case(root.join("docs/*.md"))
        .run();
}
