//! No run destroys what it was not asked to write.

use std::fs;
use std::process::Command;

use crate::running::run;

const LINE: &str = r#"{"points": [[0,0], [1,1], [2,2]]}"#;

#[test]
fn a_dash_is_standard_output() {
    let [dash, plain] = [&["simplify", "--json", "--output", "-"][..], &["simplify", "--json"]]
        .map(|args| run(args, LINE).json());
    assert_eq!(dash, plain);
}

#[test]
#[cfg(unix)]
fn a_log_that_is_appended_to_keeps_its_start() {
    let folder = tempfile::tempdir().unwrap();
    let [input, log] = ["in.json", "log"].map(|name| folder.path().join(name));
    fs::write(&input, LINE).and_then(|()| fs::write(&log, "earlier\n")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_reparam"));
    command.args(["simplify", "--output", "/dev/stdout"]).arg(input);
    command.stdout(fs::File::options().append(true).open(&log).unwrap()).status().unwrap();
    assert!(fs::read_to_string(log).unwrap().starts_with("earlier\n1 of 1 spans"));
}

#[test]
fn a_name_that_ends_as_a_folder_makes_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let done = run(&["simplify", "--output", &format!("{}/new/", folder.path().display())], LINE);
    assert_eq!((done.status, fs::read_dir(folder).unwrap().count()), (1, 0));
}

#[test]
fn a_numbered_plot_replaces_only_a_plot() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = ["p.svg", "p-2.svg"].map(|name| folder.path().join(name));
    let plot = || run(&["simplify", "--plot", first.to_str().unwrap()], LINE.repeat(2)).status;
    assert_eq!([plot(), plot()], [0, 0]);
    fs::write(&second, "mine").unwrap();
    assert_eq!((plot(), fs::read_to_string(second).unwrap().as_str()), (1, "mine"));
}

#[test]
fn a_damaged_drawing_gets_one_message_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.dxf");
    let done =
        run(&["simplify", "--output", out.to_str().unwrap()], "0\nSECTION\n2\nENTITIES\nx\ny\n");
    assert_eq!((done.status, done.err.lines().count(), out.exists()), (1, 1, false));
}

#[test]
fn control_characters_in_a_name_do_not_reach_the_terminal() {
    assert!(!run(&["solve", "no\x1b[2Jfile"], "").err.contains('\x1b'));
}

#[test]
fn a_drawing_given_to_solve_gets_one_message() {
    let done = run(&["solve", concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/part.dxf")], "");
    assert_eq!((done.status, done.err.lines().count()), (1, 1));
}

#[test]
fn a_formula_becomes_a_drawing_that_is_finished() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["new.dxf", "new.svg"] {
        let path = folder.path().join(name).display().to_string();
        run(
            &[
                "simplify",
                "--curve",
                "(t, t^3)",
                "--interval",
                "-1,1",
                "--arcs",
                "--max-deviation",
                "0.01mm",
                "--output",
                &path,
            ],
            "",
        );
        assert_eq!(run(&["simplify", &path, "--json"], "").json()[0]["finished"], true);
    }
}

#[test]
fn a_drawing_that_needs_arcs_says_so_and_is_not_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new.dxf");
    let done = run(
        &[
            "simplify",
            "--curve",
            "(t, t^3)",
            "--interval",
            "-1,1",
            "--output",
            path.to_str().unwrap(),
        ],
        "",
    );
    assert!(done.status == 1 && done.err.contains("--arcs") && !path.exists());
}

#[test]
fn an_end_is_printed_with_the_digits_that_its_bound_needs() {
    let record = r#"{"points": [[500000.1234, 5000000.1249], [500010.1234, 5000010.1249], [500020.1234, 5000020.1249]]}"#;
    assert!(run(&["simplify", "--arcs"], record).out.contains("(500020.1234, 5000020.1249)"));
}

#[test]
fn an_empty_drawing_fails() {
    assert_eq!(run(&["simplify", "--arcs"], "").status, 1);
}

#[test]
fn a_numbered_plot_does_not_replace_the_new_drawing() {
    let folder = tempfile::tempdir().unwrap();
    let [output, plot] =
        ["q-2.svg", "q.svg"].map(|name| folder.path().join(name).display().to_string());
    let done = run(&["simplify", "--output", &output, "--plot", &plot], LINE.repeat(2));
    assert_eq!((done.status, fs::read_dir(folder).unwrap().count()), (2, 0));
}

#[test]
fn a_drawing_is_not_written_under_the_name_of_another_format() {
    let folder = tempfile::tempdir().unwrap();
    for (drawing, name) in [("<svg/>", "b.dxf"), ("0\nSECTION\n2\nENTITIES\n0\nENDSEC\n", "b.svg")]
    {
        let out = folder.path().join(name);
        let done = run(&["simplify", "--output", out.to_str().unwrap()], drawing);
        assert_eq!((done.status, out.exists()), (1, false));
    }
}
