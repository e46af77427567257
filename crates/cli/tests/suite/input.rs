//! Every form of input, and what happens to a bad record.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::running::run;
use serde_json::json;

const FIRST: &str = r#"{"curve": [{"num": [0,0,1], "den": [1]}, {"num": [1,0,0,0,1]}]}"#;
const SECOND: &str = r#"{"curve": "(t^3, t^6)"}"#;

fn solve(input: impl AsRef<[u8]>) -> crate::running::Run {
    run(&["solve", "-", "--json"], input)
}

#[test]
fn every_layout_and_encoding_gives_the_same_answers() {
    let clean = solve(format!("{FIRST}\n{SECOND}\n"));
    let expected = json!({"index": 2, "distance": 0.0, "shape_change": 0.0, "r": {"num": [0.0, 0.0, 1.0], "den": [1.0]},
        "reached": [0.0, "inf"],
        "q": [{"num": [0.0, 1.0], "den": [1.0]}, {"num": [1.0, 0.0, 1.0], "den": [1.0]}]});
    assert_eq!(
        (&clean.json()[0], &clean.json()[1]["index"], clean.status),
        (&expected, &json!(3), 0)
    );

    let records: serde_json::Value = serde_json::from_str(&format!("[{FIRST},{SECOND}]")).unwrap();
    let pretty = serde_json::to_string_pretty(&records).unwrap();
    for text in [
        records.to_string(),
        pretty.lines().map(str::trim).collect::<Vec<_>>().join("\n"),
        pretty,
        format!("{FIRST}{SECOND}"),
        format!("```json\n{FIRST}\n{SECOND}\n```"),
        format!("# two curves\n\n{FIRST}\n\n\"(t^3, t^6)\""),
        r#"[{"num": ["0", [0, 0], "3/3"]}, {"num": "t^4 + 1"}]"#.to_owned() + "\n" + SECOND,
        "(t^2, t^4 + 1)\n[t**3, t**6]".to_owned(),
        "[[0, 0, 1], [1, 0, 0, 0, 1]]\n[[t**3], [t**6]]".to_owned(),
        r#"{"curve": ["t^2", {"num": [1,0,0,0,1], "den": 1}]}"#.to_owned() + "\n" + SECOND,
        "syms t\n>> f = @(t) [t.^2, t.^4 + 1]\n>> g = Matrix([t^3, t^6])\n>>".to_owned(),
        "\\[\n\\left(t^2,\nt^4 + 1\\right)\n\\]\n\\begin{align}\nx &= t^3 \\\\\ny &= t^6\n\\end{align}".to_owned(),
        "P(t) = (t²,  % first\n\n  t⁴ + 1)\n(* next *)\nQ := {u^3, u^6};".to_owned(),
        "x = t^2\n\n# the second\ny = t^4\n  + 1\nx = t^3\ny = t^6\n".to_owned(),
    ] {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let little: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let unmarked: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.as_bytes(), windows.as_bytes(), &little, &unmarked] {
            assert_eq!(solve(bytes).out, clean.out, "{text}");
        }
    }
}

#[test]
fn a_bad_record_gets_an_error_and_its_neighbours_an_answer() {
    let long = format!(r#"{{"curve": [{{"num": [{}1]}}, {{"num": [1]}}]}}"#, "1,".repeat(9000));
    let huge = format!(r#"{{"name": "{}"}}"#, "x".repeat(33 << 20));
    for (bad, kind, cause) in [
        (r#"{"curve": [}"#, "syntax", "line 2"),
        (r#"{"curve": "(t, t)"}}"#, "syntax", "trailing"),
        (r#"{"curve": "(t, t)"#, "syntax", "line"),
        (r#"{"curve": [{"num": [0,1]}, {"num": [1], "den": [0]}]}"#, "invalid", "denominator"),
        (r#"{"curve": [{"num": [0,1]}, {"num": ["NaN"]}]}"#, "invalid", "finite"),
        (r#"{"curve": [{"num": [0,1]}, {"num": [1], "denom": [2]}]}"#, "invalid", "denom"),
        (r#"{"curve": "(1, 2)"}"#, "invalid", "point"),
        (r#"{"curve": "(t, t)", "tolerance": 0}"#, "invalid", "tolerance"),
        (r#"{"curve": "(t, t)", "tolerance": 1, "tolerance": 2}"#, "invalid", "duplicate"),
        (r#"{"curve": "(t, t)", "interval": [1, 0]}"#, "invalid", "interval"),
        (r#"{"curve": "(t, i t)", "interval": [0, 1]}"#, "invalid", "real"),
        ("(1/2t, t)", "syntax", "line 2, column 5"),
        ("(t, (t + 1)", "syntax", "close"),
        ("(t^9999, t)", "limit", "8192"),
        (r#"{"curve": ["t", "t^9999"]}"#, "limit", "8192"),
        ("  2   4\n[t , t  + 1]\n", "syntax", "lprint"),
        (&long, "limit", "8193"),
        (&huge, "limit", "MiB"),
    ] {
        let done = solve(format!("{FIRST}\n{bad}\n{SECOND}\n"));
        let [first, failed, second] = &done.json()[..] else { panic!("{cause}: {}", done.out) };
        assert_eq!((&first["index"], &second["index"], done.status), (&json!(2), &json!(3), 1));
        assert!(
            failed["error"]["kind"] == kind
                && failed["error"]["message"].as_str().unwrap().contains(cause),
            "{failed}"
        );
    }
    assert!(
        solve(format!("[{FIRST},")).json()[1]["error"]["message"]
            .as_str()
            .unwrap()
            .contains("not closed")
    );
}

#[test]
fn fields_win_over_flags_and_names_are_echoed() {
    let input = r#"{"curve": "(t^2 + 1e-5t, t^4)", "tolerance": 1e-3, "colour": 1, "name": "a"}
        {"curve": "(t^2 + 1e-5t, t^4)"}
        {"curve": [{"num": [0, 0, 0.1]}, {"num": [1e400]}], "exact": true}
        {"curve": 5, "name": 7}"#;
    let done = run(&["solve", "--json", "--tolerance", "1e-9"], input);
    let answers = done.json();
    assert_eq!(
        (&answers[0]["name"], &answers[0]["index"], &answers[1]["index"]),
        (&json!("a"), &json!(2), &json!(1))
    );
    assert_eq!(
        (&answers[2]["q"][0]["num"], &answers[3]["name"]),
        (&json!(["0", "1/10"]), &json!(7))
    );
    assert!(done.err.contains("\"colour\" is unknown"));
}

#[test]
fn wrong_usage_exits_with_2() {
    for args in [
        &["solve", "--tolerance", "-1"][..],
        &["solve", "--interval", "2,1"],
        &["solve", "no-such-file"],
        &["gcd", "--threads", "0"],
        &[],
    ] {
        let done = run(args, "");
        assert!(done.status == 2 && done.out.is_empty() && !done.err.is_empty(), "{args:?}");
    }
}

#[test]
fn order_and_bits_do_not_depend_on_the_threads() {
    let input: String = (0..9000)
        .map(|k| format!("{{\"name\": {k}, \"curve\": \"(t^2 + {k}e-13 t, t^4)\"}}\n"))
        .collect();
    let [one, three] =
        ["1", "3"].map(|threads| run(&["solve", "--json", "--threads", threads], &input));
    assert!(
        one.out == three.out
            && one.json().iter().enumerate().all(|(k, answer)| answer["name"] == k)
    );
}

#[test]
fn answers_come_while_the_input_is_open_and_a_closed_pipe_ends_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_reparam"));
    let mut child = command
        .args(["solve", "--json"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, mut answer) = (child.stdin.take().unwrap(), String::new());
    writeln!(stdin, "{FIRST}").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut answer).unwrap();
    writeln!(stdin, "{SECOND}").unwrap();
    drop(stdin);
    let done = child.wait_with_output().unwrap();
    assert!(answer.starts_with("{\"index\":2") && done.status.success() && done.stderr.is_empty());
}

#[test]
fn pythons_infinity_ends_an_interval() {
    let [bare, quoted] = ["-Infinity", "\"-inf\""].map(|end| {
        solve(format!(r#"{{"name": "Infinity", "curve": "(t^2, t^4)", "interval": [{end}, 0]}}"#))
    });
    assert_eq!((bare.out, bare.status), (quoted.out, 0));
}

#[test]
fn rows_of_coefficients_are_not_taken_for_constants() {
    assert!(run(&["gcd"], "1,0,-1\n").err.contains("coefficients"));
}

#[test]
fn the_denominator_may_come_before_the_numerator() {
    let sorted =
        r#"{"curve": [{"den": [2,0,1], "num": [0,0,1]}, {"den": [2,0,1], "num": [1,0,0,0,1]}]}"#;
    let typed = solve("(t^2/(t^2 + 2), (t^4 + 1)/(t^2 + 2))");
    assert_eq!((solve(sorted).json(), typed.status), (typed.json(), 0));
}

#[test]
fn a_number_that_only_starts_well_is_refused() {
    for number in ["1e", "1x", "1 2", "1.5.2", "1e999", "1,", "-"] {
        let record = format!(r#"{{"curve": [{{"num": [0,0,{number}]}}, {{"num": [1,0,0,0,1]}}]}}"#);
        assert_eq!(solve(record).status, 1, "{number}");
    }
}

#[test]
fn pasted_text_reads_the_same_from_a_file_as_from_a_field() {
    let prompts =
        ["", "Out[12]//InputForm= ", "In[1]:= ", ">>> ", "(%o3) ", "syms t\n", "```\n", "(* a *) "];
    let curves = [
        "{t^2, t^4}",
        "x = t^2\ny = t^4 + 1",
        "(t^2,\n t^4 −\n 1)",
        "x = t^2 −\n 1\ny = t^4",
        "[t^2, t^4] # symbols(t)",
    ];
    let endings = ["", ";", " // note", "\n% note", "\n```"];
    let mut texts = Vec::new();
    for prompt in prompts {
        for curve in curves {
            texts.extend(endings.map(|ending| format!("{prompt}{curve}{ending}\n")));
        }
    }
    let fields: String = texts.iter().map(|text| json!({"curve": text}).to_string()).collect();
    let expected = run(&["solve", "--json"], fields).json();
    assert!(expected.iter().all(|answer| answer["index"] == 2));
    assert_eq!(run(&["solve", "--json"], texts.concat()).json(), expected);
}

#[test]
fn labelled_lists_of_coefficients_are_no_polynomials() {
    for text in ["num = [1, 3, 2]; den = [1, 1];", "f = [1, 3, 2]\ng = [1, 1]"] {
        let answers = run(&["gcd", "--json"], text).json();
        let is_refused = |answer: &serde_json::Value| {
            answer["error"]["message"].to_string().contains("coefficients")
        };
        assert!(!answers.is_empty() && answers.iter().all(is_refused), "{text}: {answers:?}");
    }
}
