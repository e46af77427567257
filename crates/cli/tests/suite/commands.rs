//! What each command answers.

use std::fs;

use crate::running::run;
use serde_json::json;

fn number(value: &serde_json::Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn the_papers_method_finds_the_seven_indices() {
    let examples = corpus::paper::examples();
    let input: String = examples
        .iter()
        .map(|e| json!({"curve": e.curve, "tolerance": e.tolerance}).to_string())
        .collect();
    let answers = run(&["solve", "--json", "--method", "paper"], input).json();
    assert_eq!(
        answers.iter().map(|answer| number(&answer["index"])).collect::<Vec<_>>(),
        [2.0, 3.0, 2.0, 3.0, 2.0, 4.0, 3.0]
    );
    assert!(answers.iter().all(|answer| answer["epsilon_bar"].is_f64()));
}

#[test]
fn the_hint_works_and_our_own_q_can_be_fed_back() {
    let curve = "(t^2 + 0.001t, t^4 + 1)";
    let proper = run(&["solve", "--curve", curve], "").out;
    let hint = proper.split("--tolerance ").nth(1).unwrap().split(' ').next().unwrap();
    let reduced = run(&["solve", "--curve", curve, "--tolerance", hint], "").out;
    assert!(proper.starts_with("proper") && reduced.starts_with("improper"), "{proper}{reduced}");

    let q = reduced.lines().find(|line| line.contains("Q(s) =")).unwrap();
    let as_json =
        &run(&["solve", "--json", "--digits", "short", "--curve", curve, "--tolerance", hint], "")
            .json()[0]["q"];
    for fed_back in [q.to_owned(), as_json.to_string()] {
        assert_eq!(&run(&["solve", "--json"], fed_back).json()[0]["q"], as_json);
    }
}

#[test]
fn an_interval_gets_pieces_and_candidates_get_distances() {
    let args = [
        "solve",
        "--json",
        "--curve",
        "(1/(t^2 - 1), 1/(t^4 + 1))",
        "--interval",
        "0,inf",
        "--candidates",
    ];
    let answer = &run(&args, "").json()[0];
    assert_eq!(
        (&answer["deviation"]["poles"], &answer["candidates"][1]),
        (
            &json!([1.0]),
            &json!({"index": 2, "distance": 0.0, "own_distance": 0.0, "acceptable": true})
        )
    );
    let [near, far] = &answer["deviation"]["pieces"].as_array().unwrap()[..] else {
        panic!("{answer}")
    };
    assert!(
        near["paper_bound"].is_f64()
            && far["paper_bound"].is_null()
            && far["interval"][1] == "inf"
            && far["bound"] == 0.0
    );
}

#[test]
fn gcd_and_implicitize() {
    let answers = run(
        &["gcd", "--json"],
        "{\"f\": [-1, 0, 1], \"g\": [1, 2, 1]}\n(t^2 + 1, t^2 - 2i t - 1, t^3 + i)",
    )
    .json();
    assert_eq!(
        (&answers[0]["gcd"], &answers[0]["cofactors"]),
        (&json!([1.0, 1.0]), &json!([[-1.0, 1.0], [1.0, 1.0]]))
    );
    assert!((number(&answers[1]["gcd"][0][1]) + 1.0).abs() < 1e-15);

    let second = corpus::paper::examples().remove(2);
    let conic = &run(
        &["implicitize", "--json"],
        json!({"curve": second.curve, "tolerance": 0.01}).to_string(),
    )
    .json()[0];
    assert!(conic["degree"] == 2 && conic["index"] == 2 && number(&conic["residual"]) < 1e-3);
    assert!(run(&["implicitize", "--curve", "(t^2, t^4 + 1)"], "").out.contains("x^2 - y + 1 = 0"));
}

#[test]
fn simplify_names_a_circle() {
    let record =
        r#"{"points": [[0,1],[4,1],[2,-3],[-2,-3],[-4,1],[0,1]], "weights": [5,1,1,1,1,5]}"#;
    let span = &run(&["simplify", "--json"], record).json()[0]["spans"][0];
    assert!(
        span["shape"] == "circle"
            && span["index"] == 2
            && (number(&span["geometry"]["radius"]) - 1.0).abs() < 1e-12
    );
    assert!(run(&["simplify"], record).out.contains("sweep 360°"));
}

#[test]
fn plots_are_svg_and_names_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    let (path, name) = (folder.path().join("out.svg"), "</text><script>&\u{1}");
    for (command, mut record) in [
        ("solve", json!({"curve": "(1/(t^2 - 1), t^4, t^2)"})),
        ("solve", json!({"curve": "(1e200t^2, 1e-200t^4)", "interval": ["-inf", 0]})),
        ("solve", json!({"curve": "(t^2, 1/t^2)", "interval": [0, 0]})),
        ("simplify", json!({"points": [[0, 0], [0, 0]]})),
    ] {
        record["name"] = name.into();
        assert_eq!(
            run(&[command, "--plot", path.to_str().unwrap()], record.to_string()).status,
            0,
            "{record}"
        );
        let text = fs::read_to_string(&path).unwrap();
        let document = roxmltree::Document::parse(&text).unwrap();
        assert!(
            document
                .descendants()
                .any(|node| node.text().is_some_and(|text| text.starts_with("</text><script>&")))
        );
        assert!(!text.contains("NaN") && !text.contains("<script"), "{record}");
    }
}

#[test]
fn a_failed_run_overwrites_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept");
    let name = path.to_str().unwrap();
    fs::write(&path, "before").unwrap();
    assert_eq!(run(&["solve", "--plot", name], "(t^2, t^4)\n(1, 1)").status, 1);
    assert_eq!(run(&["simplify", "--output", name], "{\"points\": [[0,0],[1,1]]}\n{}").status, 1);
    assert_eq!(run(&["simplify", "--output", name], "<svg><path></svg>").status, 1);
    let onto_input = run(&["solve", name, "--plot", name], "");
    assert!(onto_input.status == 2 && onto_input.err.contains("overwritten"));
    assert_eq!(
        (fs::read_to_string(&path).unwrap().as_str(), fs::read_dir(&folder).unwrap().count()),
        ("before", 1)
    );
}

#[test]
fn a_visible_deviation_is_said_in_words() {
    let says_so = |curve| {
        run(&["solve", "--tolerance", "1e-3", "--interval", "0,0.01", "--curve", curve], "")
            .err
            .contains("% of the extent")
    };
    assert_eq!(["(t^2 + 0.0005t, t^4 + t^2)", "(t^2, t^4 + t^2)"].map(says_so), [true, false]);
}

#[test]
fn printed_ends_stay_off_the_pole() {
    let args = [
        "solve",
        "--tolerance",
        "1e-6",
        "--interval",
        "0.99999,1.00001",
        "--curve",
        "(t^2, 1/(t^2 + 1e-9t - 1))",
    ];
    let text = run(&args, "").out;
    let ends = |line: &str| {
        line.split(['[', ']'])
            .nth(1)
            .unwrap()
            .split(", ")
            .map(|end| end.parse().unwrap())
            .collect::<Vec<f64>>()
    };
    let pieces: Vec<_> = text.lines().filter(|line| line.starts_with("  on [")).map(ends).collect();
    assert!(pieces[0][1] < 1.0 - 5e-10 && 1.0 - 5e-10 < pieces[1][0], "{text}");
}

#[test]
fn latex_answers_read_back() {
    let [plain, latex] = [&["solve"][..], &["solve", "--latex"]].map(|args| {
        let text = run(args, "(1/(3t^2 + 1e-7), t^4/7)").out;
        run(&["solve", "--json"], text.lines().find(|line| line.contains("Q(s) =")).unwrap()).json()
    });
    assert_eq!(plain, latex);
}

#[test]
fn one_typed_polynomial_has_its_multiple_roots() {
    assert!(run(&["gcd", "--squarefree"], "(t - 1)^3 (t + 2)").out.contains("1 (3 times)"));
}

#[test]
fn completions_name_the_flags() {
    assert!(run(&["completions", "bash"], "").out.contains("--max-deviation"));
}

#[test]
fn answers_keep_the_name_of_the_variable() {
    assert!(
        run(&["solve", "--curve", "(x^2, x^4)"], "").out.contains("Q(s) = (s, s^2)\n  R(x) = x^2")
    );
    assert!(
        run(&["solve", "--curve", "(s^2, s^4)"], "").out.contains("Q(u) = (u, u^2)\n  R(s) = s^2")
    );
    assert!(run(&["gcd"], "(z^2 - 1, z^2 + 2z + 1)").out.contains("gcd = z + 1"));
}

#[test]
fn a_refusal_for_the_shape_names_the_flag_that_would_take_it() {
    let record =
        json!({"curve": corpus::wheel(&[(1, 7.0), (14, 3.0)]), "tolerance": 1e-3}).to_string();
    assert!(run(&["solve"], &record).out.contains("--frame given would take it"));
    assert!(run(&["solve", "--frame", "given"], &record).err.contains("visibly another curve"));
}

#[test]
fn one_fraction_has_the_gcd_of_its_two_parts() {
    for (flags, gcd) in [(&[][..], json!([1.0, 1.0])), (&["--exact"], json!(["1", "1"]))] {
        let done = run(&[&["gcd", "--json"], flags].concat(), "(s^2 + 3s + 2)/(s + 1)");
        assert_eq!(done.json()[0]["gcd"], gcd);
    }
}

#[test]
fn an_exact_gcd_reads_decimals_without_rounding() {
    let record = r#"{"f": [0.1, 1], "g": [0.10000000000000000001, 1], "exact": true}
        {"f": [0.1, 1], "g": [0.03, 0.4, 1], "exact": true}"#;
    let answers = run(&["gcd", "--json"], record).json();
    assert_eq!([&answers[0]["gcd"], &answers[1]["gcd"]], [&json!(["1"]), &json!(["1/10", "1"])]);
    assert_eq!(answers[1]["cofactors"], json!([["1"], ["3/10", "1"]]));
}

#[test]
fn a_range_after_a_curve_is_dropped_with_a_warning() {
    let plain = run(&["solve"], "(t^2, t^4)").out;
    for range in
        [r"\quad t \in [0, 2\pi]", ", 0 ≤ t ≤ 1", r"\text{ for } t\in(0,1)", " for t in [0, 1]"]
    {
        let done = run(&["solve"], format!("(t^2, t^4){range}"));
        assert!(done.out == plain && done.err.contains("range"), "{range}: {}", done.err);
    }
}

#[test]
fn an_interval_that_goes_round_twice_says_so() {
    let laps =
        |end| run(&["solve", "--json", "--interval", end], "(cos t, sin t)").json().remove(0);
    assert_eq!([&laps("0,4pi")["laps"], &laps("0,2pi")["laps"]], [&json!(2.0), &json!(null)]);
}
