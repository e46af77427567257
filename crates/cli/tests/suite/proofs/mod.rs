//! What is printed as proved or exact, judged against the formula as it was typed.

mod truth;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use corpus::Source;
use dashu_ratio::RBig;
use serde_json::{Value, json};
use truth::{answered, are_within, cos_and_sin, decimal, distance_to_pieces, exact};

fn ask(command: &str, record: Value) -> Value {
    let done = crate::running::run(&[command, "--json"], record.to_string());
    assert!(done.status <= 1, "{}", done.err);
    done.json().remove(0)
}

fn refusal(answer: &Value) -> &str {
    answer["error"]["message"].as_str().unwrap_or("")
}

type Formula = Box<dyn Fn(&RBig) -> Vec<RBig>>;

/// A typed curve, its exact points, and an interval.
struct Typed {
    text: String,
    point: Formula,
    interval: [f64; 2],
}

impl Typed {
    fn parameters(&self) -> impl Iterator<Item = RBig> {
        let [start, end] = self.interval.map(exact);
        (0..=6).map(move |k| &start + (&end - &start) * RBig::from(k) / RBig::from(6))
    }
}

fn pick<T: Copy>(source: &mut Source, choices: &[T]) -> T {
    choices[source.integer(1000).unsigned_abs() as usize % choices.len()]
}

/// High powers about a far origin, which expanding in doubles ruins.
fn rational(seed: u64) -> Typed {
    let source = &mut Source::new(seed);
    let (origin, place) =
        (pick(source, &["1.1", "7.3", "30.7"]), pick(source, &["0.3", "5000000.1"]));
    let (power, weight) = (pick(source, &[2, 3, 4, 6]), pick(source, &["0", "0.7"]));
    let text = format!(
        "((t - {origin})^2, {place} + (t - {origin})^{}/(1 + {weight}(t - {origin})^2))",
        2 * power
    );
    let point = move |t: &RBig| {
        let s = (t - decimal(origin)).sqr();
        vec![s.clone(), decimal(place) + s.pow(power) / (RBig::ONE + decimal(weight) * s)]
    };
    let middle: f64 = origin.parse().unwrap();
    Typed { text, point: Box::new(point), interval: [middle - 0.3, middle + 0.9] }
}

/// High powers, phases and odd frequencies, about a far origin and over a far interval.
fn periodic(seed: u64) -> Typed {
    let source = &mut Source::new(seed);
    let (frequency, phase) = (pick(source, &["1", "0.3", "2.7"]), pick(source, &["0", "0.4"]));
    let (power, place) = (pick(source, &[1, 3, 8]), pick(source, &["0", "500000.1"]));
    let angle = format!("{frequency} t + {phase}");
    let text = format!("({place} + cos(2({angle})), (0.3/(1.3 + cos({angle})))^{power})");
    let point = move |t: &RBig| {
        let [cos, sin] = cos_and_sin(&(decimal(frequency) * t + decimal(phase)));
        vec![
            decimal(place) + cos.sqr() - sin.sqr(),
            (decimal("0.3") / (decimal("1.3") + cos)).pow(power),
        ]
    };
    let start = pick(source, &[0.0, 2.5, -1e5, 1e10]);
    Typed { text, point: Box::new(point), interval: [start, start + 1.5] }
}

fn check_deviations(curves: impl Iterator<Item = Typed>) {
    for curve in curves {
        let answer = ask("solve", json!({"curve": curve.text, "interval": curve.interval}));
        assert_eq!(answer["deviation"]["poles"], json!([]), "{}: {answer}", curve.text);
        for t in curve.parameters() {
            let bound = &answer["deviation"]["pieces"][0]["bound"];
            assert!(
                are_within(&(curve.point)(&t), &answered(&answer, &t), bound),
                "{}",
                curve.text
            );
        }
    }
}

#[test]
fn a_rational_deviation_holds_for_the_text() {
    check_deviations((0..16).map(rational));
}

#[test]
fn a_periodic_deviation_holds_for_the_text_and_the_printed_period() {
    check_deviations((0..16).map(periodic));
}

#[test]
fn a_deviation_counts_a_frequency_that_was_snapped() {
    let text = "(cos t, sin t + 1e6 (cos(1.000000000000001 t) - cos t))".to_owned();
    let point = |t: &RBig| {
        let ([cos, sin], [detuned, _]) =
            (cos_and_sin(t), cos_and_sin(&(decimal("1.000000000000001") * t)));
        vec![cos.clone(), sin + RBig::from(1_000_000) * (detuned - cos)]
    };
    check_deviations(
        [Typed { text, point: Box::new(point), interval: [100.0, 102.0] }].into_iter(),
    );
}

#[test]
fn a_surface_deviation_holds_for_the_text() {
    for (origin, power) in [("1.1", 4), ("7.3", 6), ("30.7", 4)] {
        let (text, middle) = (
            format!("((u - {origin})^2, v, 0.1 v (u - {origin})^{power})"),
            origin.parse::<f64>().unwrap(),
        );
        let answer = ask("surface", json!({"surface": text, "box": [middle, middle + 1.0, 0, 1]}));
        for (u, v) in
            [(0.0, 1.0), (0.5, 0.5), (1.0, 1.0)].map(|(u, v)| (exact(middle + u), exact(v)))
        {
            let (s, t) =
                (truth::rational(&answer["r"][0], &u), truth::rational(&answer["r"][1], &v));
            let found = [0, 1, 2].map(|k| truth::bivariate(&answer["q"][k], &s, &t));
            let x = u - decimal(origin);
            let given = [x.sqr(), v.clone(), decimal("0.1") * v * x.pow(power)];
            assert!(are_within(&given, &found, &answer["deviation"]["bound"]), "{text}");
        }
    }
}

fn check_arcs(curve: &Typed, interval: Option<[f64; 2]>) {
    let record =
        json!({"curve": curve.text, "interval": interval, "arcs": true, "max_deviation": 1e-3});
    let answer = ask("simplify", record);
    let segments =
        answer["segments"].as_array().unwrap_or_else(|| panic!("{}: {answer}", curve.text));
    let claimed =
        segments.iter().map(|each| each["deviation"].as_f64().unwrap()).fold(0.0, f64::max);
    for t in curve.parameters() {
        assert!(
            distance_to_pieces(&(curve.point)(&t), &answer) <= claimed + 1e-11,
            "{}",
            curve.text
        );
    }
}

#[test]
fn arcs_follow_the_text() {
    for curve in (0..10).flat_map(|seed| [rational(seed), periodic(seed)]) {
        check_arcs(&curve, Some(curve.interval));
    }
}

#[test]
fn arcs_drawn_once_round_reach_every_point() {
    for stray in ["0", "0.00001", "0.05"] {
        let text = format!("(500000 + 10 cos t, 5000000 + 10 cos 2t + {stray} sin t)");
        let point = move |t: &RBig| {
            let ([cos, sin], ten) = (cos_and_sin(t), RBig::from(10));
            let y = &ten * (cos.sqr() - sin.sqr()) + decimal(stray) * sin;
            vec![decimal("500000") + ten * cos, decimal("5000000") + y]
        };
        check_arcs(&Typed { text, point: Box::new(point), interval: [0.0, TAU] }, None);
    }
}

#[test]
fn an_arc_that_is_traced_back_is_drawn_once() {
    let answer = ask("simplify", json!({"curve": "(cos 2t, sin t)", "max_deviation": 1e-3}));
    let segments = answer["segments"].as_array().unwrap();
    let [start, end] = [&segments[0]["interval"][0], &segments[segments.len() - 1]["interval"][1]];
    assert_eq!(end.as_f64().unwrap() - start.as_f64().unwrap(), PI);
}

#[test]
fn a_curve_that_repeats_within_its_period_comes_out_closed() {
    let answer = ask("simplify", json!({"curve": "r = cos 3t", "max_deviation": 1e-3}));
    let segments = answer["segments"].as_array().unwrap();
    let last = segments[segments.len() - 1]["pieces"].as_array().unwrap().last().unwrap();
    assert_eq!(
        Some(&segments[0]["pieces"][0]["points"][0]),
        last["points"].as_array().unwrap().last()
    );
}

#[test]
fn a_far_interval_has_the_bound_of_a_whole_period() {
    for start in [1e30, 1e36] {
        let record = json!({"curve": "(cos 2t + 0.001 cos t, sin 2t)", "tolerance": 0.01, "interval": [start, 2.0 * start]});
        let bound = ask("solve", record)["deviation"]["pieces"][0]["bound"].as_f64().unwrap();
        assert!((1e-3..1.06e-3).contains(&bound), "{bound}");
    }
}

#[test]
fn a_rounding_that_is_not_enclosed_is_named() {
    for (command, record, word) in [
        ("solve", json!({"curve": "(cos t, sin t)", "interval": [0, "inf"]}), "period"),
        ("solve", json!({"curve": [[0, 0.1], [0, 0, 1]], "interval": [0, 1]}), "doubles"),
        ("solve", json!({"curve": "(0.1 t, t^2)", "interval": [0, "inf"]}), "doubles"),
        ("solve", json!({"curve": "(0.1 t, t^2)", "window": [0, 1, 0, 1]}), "window"),
        ("solve", json!({"curve": "(cos(1.000000000000001 t), 1)", "exact": true}), "rounded"),
        ("simplify", json!({"curve": [[0, 0.1], [0, 0, 1]], "interval": [0, 1]}), "doubles"),
    ] {
        let answer = ask(command, record);
        assert!(answer["caveats"][0].as_str().is_some_and(|text| text.contains(word)), "{answer}");
    }
}

#[test]
fn a_proof_from_the_text_has_no_caveat() {
    let answer =
        ask("solve", json!({"curve": ["0.1 t", "t^2"], "interval": [0, 1], "certify": true}));
    assert!(answer["deviation"].is_object() && answer.get("caveats").is_none(), "{answer}");
}

#[test]
fn nothing_is_snapped_in_exact_arithmetic() {
    for (text, cause) in [
        ("(cos t, cos(1.000000000000001 t))", "frequency"),
        ("(cos t, cos(0.3333333333333333 t))", "frequency"),
        ("(cos t, sin(t + pi/2 + 1e-15))", "phase"),
        ("(cos t, sin(t + (1 + 1e-20) - 1))", "phase"),
    ] {
        assert!(
            refusal(&ask("solve", json!({"curve": text, "exact": true}))).contains(cause),
            "{text}"
        );
    }
}

#[test]
fn exact_ratios_of_irrational_frequencies_are_read() {
    for text in ["(cos(sqrt(2) t), cos(2 sqrt(2) t + pi))", "(cos(pi t/3), cos(2pi (t + 3)/3))"] {
        assert_eq!(ask("solve", json!({"curve": text, "exact": true}))["index"], 2, "{text}");
    }
}

#[test]
fn periodic_poles_are_found_in_both_arithmetics() {
    for (start, first) in [(0.0, FRAC_PI_2), (1e5, 31831.5 * PI)] {
        for is_exact in [false, true] {
            let record = json!({"curve": "(sec t, tan t)", "interval": [start, start + 5.0], "exact": is_exact});
            let poles: Vec<f64> =
                serde_json::from_value(ask("solve", record)["deviation"]["poles"].take()).unwrap();
            assert!(
                poles.len() == 2 && (poles[0] - first).abs() + (poles[1] - first - PI).abs() < 1e-9,
                "{poles:?}"
            );
        }
    }
}

#[test]
fn a_long_box_makes_no_pole() {
    let answer =
        ask("surface", json!({"surface": "(u^2, v, 1/(1 + v^2))", "box": [-1, 1, -1, 1e10]}));
    assert_eq!(answer["deviation"]["bound"], 0.0, "{answer}");
}

#[test]
fn a_deviation_below_rounding_is_refused_by_name() {
    let answer = ask("simplify", json!({"curve": "(cos t, sin 2t)", "max_deviation": 1e-13}));
    assert!(refusal(&answer).contains("rounding"), "{}", refusal(&answer));
}
