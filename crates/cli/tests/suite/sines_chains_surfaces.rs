//! Sines and cosines, `decompose` and `surface`, through the command.

use crate::running::run;
use serde_json::json;

#[test]
fn an_arc_is_answered_in_its_own_terms() {
    for flags in [&[][..], &["--exact"]] {
        let out = run(&[&["solve"], flags].concat(), "(cos(2t), -sin(t))").out;
        for line in
            ["traced twice", "t from -π/2 to π/2", "Q(s) = (-2*s^2 + 1, -s)", "R(t) = sin(t)"]
        {
            assert!(out.contains(line), "{out}");
        }
    }
}

#[test]
fn a_periodic_answer_can_be_fed_back_in() {
    let first = run(&["solve", "--json"], "r = 1/(2 + cos t)").json().remove(0);
    let again =
        run(&["solve", "--json"], json!({"curve": first["q"]}).to_string()).json().remove(0);
    assert_eq!(again["q"], first["q"]);
}

#[test]
fn an_exact_answer_refuses_what_it_would_have_to_round() {
    for text in
        ["(sqrt(2) cos t, sin t)", "(cos(t + 1), sin t)", "(cos(t + pi/4), sin t)", "(pi t, t^2)"]
    {
        let done = run(&["solve", "--exact"], text);
        assert!(done.status == 1 && done.err.contains("not rational"), "{text}");
    }
}

#[test]
fn an_interval_is_cut_at_the_poles() {
    let answer = run(&["solve", "--json", "--interval", "0,5"], "(sec t, tan t)").json().remove(0);
    assert_eq!(
        ["poles", "pieces"].map(|key| answer["deviation"][key].as_array().unwrap().len()),
        [2, 3]
    );
}

#[test]
fn one_coordinate_is_pointed_to_decompose() {
    assert!(run(&["solve"], "t^4 + t^2").err.contains("decompose"));
}

#[test]
fn a_chain_is_outermost_first() {
    let answer = run(&["decompose", "--json"], r#"{"f": [3, 0, 0, 2, 0, 0, 1]}"#).json().remove(0);
    assert_eq!(
        answer["parts"],
        json!([{"num": [3.0, 2.0, 1.0], "den": [1.0]}, {"num": [0.0, 0.0, 0.0, 1.0], "den": [1.0]}])
    );
}

#[test]
fn the_rows_of_a_surface_are_powers_of_u() {
    let record = json!({"surface": [{"num": [[0], [0], [1]]}, {"num": [[0, 1]]}, {"num": [[0], [], [0, 5]]}], "box": [0, 1, 0, 1]});
    let answer = run(&["surface", "--json"], record.to_string()).json().remove(0);
    assert_eq!(
        (&answer["indices"], &answer["q"][2]["num"]),
        (&json!([2, 1]), &json!([[0.0, 0.0], [0.0, 5.0]]))
    );
    assert!(answer["deviation"]["bound"].as_f64().unwrap() < 1e-15);
}

#[test]
fn a_surface_is_never_called_proper() {
    let out = run(&["surface"], "(u v, u, v^2)").out;
    assert!(out.contains("no reduction was found") && !out.contains("proper"), "{out}");
}

#[test]
fn a_bad_surface_is_told_what_is_wrong() {
    for (record, cause) in [
        ("(u, u^2, u^3)", "two variables"),
        ("(u, v, w)", "third variable"),
        ("(u^65, v, u)", "degree 64"),
        ("(sin u, v, u)", "not rational"),
        (r#"{"surface": [{"num": [1, 2]}]}"#, "list of coordinates"),
        (r#"{"surface": "(u, v, u v)", "box": [1, 0, 0, 1]}"#, "low end first"),
    ] {
        let done = run(&["surface"], record);
        assert!(done.status == 1 && done.err.contains(cause), "{record}: {}", done.err);
    }
}

#[test]
fn a_plot_says_when_the_deviation_is_only_rounding() {
    let says_so = |text| {
        run(&["surface", "--plot", "-", "--tolerance", "1e-4"], text).out.contains("only rounding")
    };
    assert_eq!(["(u^2/3, v, u^4 v/7)", "(u^2 + 1e-6 u, v, u^4 v + 1)"].map(says_so), [true, false]);
}
