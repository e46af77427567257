//! Rewriting DXF files that are made here, as lists of `code value` words.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use drawing::{Error, Limit, Mode, Options, Simplified};

const ARC: [[f64; 2]; 3] = [[15.0, 7.0], [15.0, 17.0], [5.0, 17.0]];
const WAVE: &str = "0 SPLINE 5 2A 330 1F 100 AcDbEntity 8 cut 100 AcDbSpline 71 3 \
    40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 10 0 20 0 10 10 20 20 10 20 20 -20 10 30 20 0 ";

/// A quarter of the circle of radius 10 about (5, 7), placed in space.
fn quarter(place: impl Fn([f64; 2]) -> [f64; 3]) -> String {
    let points: String = ARC.map(place).map(|[x, y, z]| format!("10 {x} 20 {y} 30 {z} ")).concat();
    format!(
        "0 SPLINE 5 2A 100 AcDbEntity 8 cut 100 AcDbSpline 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 {FRAC_1_SQRT_2} 41 1 {points}1001 APP 1040 2.50 "
    )
}

fn level([x, y]: [f64; 2]) -> [f64; 3] {
    [x, y, 0.0]
}

fn section(name: &str, words: &str) -> String {
    format!("0 SECTION 2 {name} {words} 0 ENDSEC ")
}

fn file(words: &str) -> Vec<u8> {
    words
        .split_whitespace()
        .chain(["0", "EOF"])
        .flat_map(|word| format!("{word}\r\n").into_bytes())
        .collect()
}

fn run(words: &str, options: Options) -> Simplified {
    drawing::simplify(&file(words), &options).unwrap()
}

fn convert(entities: &str, mode: Mode) -> Simplified {
    run(&section("ENTITIES", entities), Options::new().max_deviation(0.01).mode(mode))
}

fn texts<'a>(done: &'a Simplified, code: &str) -> Vec<&'a str> {
    let lines: Vec<&str> = str::from_utf8(&done.bytes).unwrap().lines().collect();
    lines.chunks(2).filter(|tag| tag[0] == code).map(|tag| tag[1]).collect()
}

fn numbers(done: &Simplified, code: &str) -> Vec<f64> {
    texts(done, code).iter().map(|text| text.parse().unwrap()).collect()
}

fn assert_numbers(done: &Simplified, expected: &[(&str, f64)]) {
    for (code, value) in expected {
        assert!((numbers(done, code)[0] - value).abs() < 1e-9, "{code}: {:?}", numbers(done, code));
    }
}

#[test]
fn a_quarter_circle_becomes_that_arc() {
    let done = convert(&quarter(level), Mode::Plain);
    assert_numbers(&done, &[("10", 5.0), ("20", 7.0), ("40", 10.0), ("51", 90.0)]);
}

#[test]
fn a_clockwise_arc_is_written_anticlockwise() {
    let done = convert(&quarter(|[x, y]| [-x, y, 0.0]), Mode::Plain);
    assert_numbers(&done, &[("50", 90.0), ("51", 180.0)]);
}

#[test]
fn handle_layer_and_extended_data_are_kept() {
    let done = convert(&quarter(level), Mode::Plain);
    assert_eq!(
        ["0", "5", "8", "1001", "1040"].map(|code| texts(&done, code).join(" ")),
        ["SECTION ARC ENDSEC EOF", "2A", "cut", "APP", "2.50"]
    );
}

#[test]
fn an_upright_arc_gets_the_axes_of_its_plane() {
    // For the normal +x, the axes are y and z.
    let done = convert(&quarter(|[x, y]| [3.0, x, y]), Mode::Plain);
    let side = numbers(&done, "210")[0];
    assert_numbers(&done, &[("10", 5.0 * side), ("20", 7.0), ("30", 3.0 * side), ("40", 10.0)]);
}

#[test]
fn a_squeezed_arc_becomes_an_ellipse() {
    let spans = "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.7071067811865476 41 1 10 8 20 0 10 8 20 2 10 0 20 2";
    assert_numbers(&convert(spans, Mode::Plain), &[("40", 0.25), ("10", 0.0), ("20", 0.0)]);
}

#[test]
fn the_bulges_of_a_polyline_stay_on_an_ellipse() {
    let done = convert(&format!("0 ELLIPSE 10 0 20 0 11 20 21 0 40 0.5 41 0 42 {TAU}"), Mode::Arcs);
    // The first point is the POLYLINE's own, and no vertex.
    let ([x, y], bulges) =
        (["10", "20"].map(|code| numbers(&done, code).split_off(1)), numbers(&done, "42"));
    assert_eq!((bulges.len(), numbers(&done, "70")), (x.len(), vec![1.0]));
    for (i, bulge) in bulges.iter().enumerate() {
        let j = (i + 1) % x.len();
        let (u, v) = (
            (x[i] + x[j] + bulge * (y[j] - y[i])) / 2.0,
            (y[i] + y[j] - bulge * (x[j] - x[i])) / 2.0,
        );
        let distance = (u * u / 400.0 + v * v / 100.0 - 1.0).abs() / (u / 200.0).hypot(v / 50.0);
        assert!(distance <= 1.01 * done.deviation());
    }
}

#[test]
fn a_free_curve_stays_byte_for_byte() {
    assert_eq!(convert(WAVE, Mode::Plain).bytes, file(&section("ENTITIES", WAVE)));
}

#[test]
fn an_old_version_gets_vertices_with_new_handles() {
    let words =
        section("HEADER", "9 $ACADVER 1 AC1012 9 $HANDSEED 5 FE") + &section("ENTITIES", WAVE);
    let done = run(&words, Options::new().max_deviation(0.1).mode(Mode::Arcs));
    let handles: Vec<usize> =
        texts(&done, "5").iter().map(|text| usize::from_str_radix(text, 16).unwrap()).collect();
    let members =
        texts(&done, "0").iter().filter(|name| ["VERTEX", "SEQEND"].contains(name)).count();
    assert_eq!(members, done.changes[0].pieces + 2);
    assert_eq!(
        handles,
        [0xFF + members, 0x2A].into_iter().chain(0xFF..0xFF + members).collect::<Vec<_>>()
    );
}

#[test]
fn a_block_is_fitted_for_its_largest_insertion() {
    let blocks =
        format!("0 BLOCK 2 inner {WAVE} 0 ENDBLK 0 BLOCK 2 outer 0 INSERT 2 INNER 41 -20 0 ENDBLK");
    let words = section("BLOCKS", &blocks) + &section("ENTITIES", "0 INSERT 2 outer 42 5");
    let done = run(&words, Options::new().max_deviation(1.0).mode(Mode::Arcs));
    assert_eq!(done.changes[0].pieces, convert(WAVE, Mode::Arcs).changes[0].pieces);
}

#[test]
fn what_is_left_has_its_reason() {
    for (entity, reason) in [
        ("0 SPLINE 71 3 11 0 21 0 11 1 21 1 11 2 21 0", "fit points"),
        (
            &WAVE.replace("10 30 20 0", "10 30 20 0 30 9").replace("20 20 10", "20 20 30 -5 10"),
            "space curve",
        ),
        ("0 HATCH 91 1 72 4 94 3", "hatch"),
    ] {
        assert!(convert(entity, Mode::Arcs).left[0].reason.contains(reason));
    }
}

#[test]
fn the_default_deviation_follows_the_units() {
    let words = section("HEADER", "9 $INSUNITS 70 1") + &section("ENTITIES", WAVE);
    assert_eq!(run(&words, Options::new()).limit, Limit::Units(0.01 / 25.4));
}

#[test]
fn without_units_the_default_follows_the_size() {
    assert_eq!(run(&section("ENTITIES", WAVE), Options::new()).limit, Limit::Size(1e-5 * 50.0));
}

#[test]
fn a_binary_file_gives_the_same_arc() {
    let binary = |text: &[u8], width: usize| {
        let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
        for tag in str::from_utf8(text).unwrap().lines().collect::<Vec<_>>().chunks(2) {
            let code: u16 = tag[0].parse().unwrap();
            bytes.extend((width == 1 && code > 254).then_some(255));
            bytes.extend(&code.to_le_bytes()[..if code > 254 { 2 } else { width }]);
            match code {
                10..=59 | 1040 => bytes.extend(tag[1].parse::<f64>().unwrap().to_le_bytes()),
                70..=79 => bytes.extend(tag[1].parse::<i16>().unwrap().to_le_bytes()),
                _ => bytes.extend(tag[1].bytes().chain([0])),
            }
        }
        bytes
    };
    let (before, after) =
        (file(&section("ENTITIES", &quarter(level))), convert(&quarter(level), Mode::Plain).bytes);
    for width in [1, 2] {
        let done = drawing::simplify(&binary(&before, width), &Options::new().max_deviation(0.01));
        assert_eq!(done.unwrap().bytes, binary(&after, width));
    }
}

#[test]
fn a_damaged_number_is_reported_with_its_line() {
    let damaged = file(&section("ENTITIES", "0 SPLINE 10 1,5"));
    assert!(matches!(
        drawing::simplify(&damaged, &Options::new()),
        Err(Error::Damaged { line: 8, .. })
    ));
}

#[test]
fn a_file_cut_short_anywhere_is_refused() {
    let whole = file(&section("ENTITIES", &quarter(level)));
    for length in 0..whole.len() - "ENDSEC\r\n0\r\nEOF\r\n".len() {
        assert!(drawing::simplify(&whole[..length], &Options::new()).is_err(), "{length}");
    }
}

#[test]
fn a_file_of_another_kind_is_named() {
    for (head, name) in [("ISO-10303-21;", "STEP"), ("AC1027\0\0", "DWG"), ("%PDF-1.7", "PDF")] {
        assert!(
            drawing::simplify(head.as_bytes(), &Options::new())
                .unwrap_err()
                .to_string()
                .contains(name)
        );
    }
}

fn arcs(entities: &str, options: Options) -> Simplified {
    run(&section("ENTITIES", entities), options.max_deviation(0.01).mode(Mode::Arcs))
}

fn cubic(handle: usize, points: [[f64; 2]; 4]) -> String {
    let points = points.map(|[x, y]| format!("10 {x} 20 {y} ")).concat();
    format!(
        "0 SPLINE 5 {handle:X} 100 AcDbEntity 8 0 100 AcDbSpline 71 3 40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 {points}"
    )
}

fn line(handle: usize, layer: &str, [[x, y], [u, v]]: [[f64; 2]; 2]) -> String {
    format!(
        "0 LINE 5 {handle:X} 100 AcDbEntity 8 {layer} 100 AcDbLine 10 {x} 20 {y} 11 {u} 21 {v} "
    )
}

/// The 60 chords of the circle of radius 5 about the origin, out of order and some backwards.
fn loose_circle(layer: impl Fn(usize) -> &'static str) -> String {
    let vertex = |k: usize| {
        [5.0 * (TAU * (k % 60) as f64 / 60.0).cos(), 5.0 * (TAU * (k % 60) as f64 / 60.0).sin()]
    };
    (0..60)
        .map(|i| 7 * i % 60)
        .map(|k| line(100 + k, layer(k), [vertex(k + k % 2), vertex(k + 1 - k % 2)]))
        .collect()
}

fn kinds(done: &Simplified) -> Vec<&str> {
    texts(done, "0")
        .into_iter()
        .filter(|kind| !["SECTION", "ENDSEC", "EOF"].contains(kind))
        .collect()
}

#[test]
fn tangent_entities_stay_tangent() {
    let mut source = corpus::Source::new(1);
    for case in 0..300 {
        let size = [0.05, 0.3, 3.0][case % 3];
        let mut side = |sign: f64| {
            [
                [0.0, 0.0],
                [sign, 0.0],
                [2.0 * sign, source.uniform()],
                [3.0 * sign, source.uniform()],
            ]
            .map(|point| point.map(|x| x * size))
        };
        let done =
            arcs(&(cubic(1, side(1.0)) + &cubic(2, side(-1.0))), Options::new().outlines(true));
        let leaving = Vec::from_iter(
            done.after.iter().filter(|arc| arc.ends()[0] == [0.0; 2]).map(|arc| arc.tangents()[0]),
        );
        assert!(leaving[0].angle(leaving[1]).to_degrees() >= 179.0, "case {case}");
    }
}

#[test]
fn separate_entities_have_handles_of_their_own_and_one_owner() {
    let done = arcs(
        &WAVE.replace("330 1F", "102 {ACAD_REACTORS 330 77 102 } 330 1F"),
        Options::new().separate(true),
    );
    let handles = std::collections::BTreeSet::from_iter(texts(&done, "5"));
    assert!(
        kinds(&done).iter().all(|kind| ["LINE", "ARC"].contains(kind))
            && handles.len() == kinds(&done).len()
    );
    assert_eq!(texts(&done, "330"), [vec!["77"], vec!["1F"; handles.len()]].concat());
}

#[test]
fn a_polyline_with_bulges_is_taken_apart_too() {
    let done = arcs(
        "0 LWPOLYLINE 8 0 90 3 70 0 10 0 20 0 42 -1 10 4 20 0 10 4 20 3",
        Options::new().separate(true),
    );
    assert_eq!(kinds(&done), ["ARC", "LINE"]);
    assert_numbers(&done, &[("10", 2.0), ("40", 2.0), ("50", 0.0), ("51", 180.0)]);
}

#[test]
fn loose_chords_become_their_circle() {
    let done = arcs(&loose_circle(|_| "0"), Options::new().polylines(true));
    assert_eq!(kinds(&done), ["CIRCLE"]);
    assert_numbers(&done, &[("10", 0.0), ("40", 5.0)]);
}

#[test]
fn chords_are_only_pointed_out_unless_asked_for() {
    let done = arcs(&loose_circle(|_| "0"), Options::new());
    assert!(done.looks_flattened && kinds(&done).len() == 60);
}

#[test]
fn no_chain_crosses_layers() {
    let done =
        arcs(&loose_circle(|k| if k < 20 { "a" } else { "b" }), Options::new().polylines(true));
    assert_eq!((kinds(&done), texts(&done, "8")), (vec!["ARC"; 2], vec!["a", "b"]));
}

#[test]
fn no_chain_passes_where_three_ends_meet() {
    let across = line(1, "other", [[5.0, 0.0], [-5.0, 0.0]]);
    assert_eq!(
        kinds(&arcs(&(loose_circle(|_| "0") + &across), Options::new().polylines(true))),
        ["ARC", "ARC", "LINE"]
    );
}

#[test]
fn a_line_that_is_referred_to_stays() {
    let done = arcs(&(loose_circle(|_| "0") + "0 HATCH 330 64 "), Options::new().polylines(true));
    assert_eq!(kinds(&done), ["LINE", "ARC", "HATCH"]);
}

#[test]
fn a_polyline_with_widths_stays() {
    let vertices: String = (0..20).map(|k| format!("10 {k} 20 0 ")).collect();
    let done =
        arcs(&format!("0 LWPOLYLINE 90 20 43 0.5 {vertices}"), Options::new().polylines(true));
    assert!(done.changes.is_empty() && done.left[0].reason.contains("widths") && done.finished);
}

#[test]
fn the_corners_of_a_fine_polygon_stay() {
    let points: String = (0..=180)
        .map(|k| (TAU * f64::from(k % 180) / 180.0).sin_cos())
        .map(|(y, x)| format!("10 {x} 20 {y} "))
        .collect();
    let knots: String = (0..183).map(|k: i32| format!("40 {} ", k.clamp(1, 181))).collect();
    let spline = format!("0 SPLINE 71 1 {knots}{points}");
    assert_eq!(arcs(&spline, Options::new()).changes[0].pieces, 180);
    assert_eq!(kinds(&arcs(&spline, Options::new().polylines(true))), ["CIRCLE"]);
}

#[test]
fn noise_in_the_height_does_not_tilt_the_plane() {
    let done = arcs(&quarter(|[x, y]| [x, y, 1e-4 * (x * y).sin()]), Options::new());
    assert_eq!((numbers(&done, "210"), numbers(&done, "30")), (vec![], vec![0.0]));
}

#[test]
fn a_file_without_subclasses_gets_an_old_polyline() {
    assert_eq!(
        kinds(&arcs("0 ELLIPSE 8 0 10 0 20 0 11 20 21 0 40 0.5", Options::new()))[0],
        "POLYLINE"
    );
}

#[test]
fn a_spline_that_is_flagged_closed_and_is_not_is_left() {
    assert!(
        arcs(&WAVE.replace("71 3", "70 11 71 3"), Options::new()).left[0]
            .reason
            .contains("flagged closed")
    );
}

#[test]
fn two_fit_points_are_a_line() {
    assert_eq!(kinds(&convert("0 SPLINE 71 3 11 0 21 0 11 40 21 12", Mode::Plain)), ["LINE"]);
}

#[test]
fn a_file_that_has_lost_its_start_is_named_as_damaged() {
    let found =
        drawing::simplify(&file("2 ENTITIES 0 LINE 10 0 20 0 11 1 21 1 0 ENDSEC"), &Options::new());
    assert!(matches!(found, Err(Error::Damaged { .. })));
}

#[test]
fn an_empty_file_is_an_error() {
    assert_eq!(drawing::simplify(b"\n", &Options::new()).unwrap_err(), Error::Empty);
}

#[test]
fn what_is_not_circular_as_drawn_leaves_the_file_unfinished() {
    let block = section("BLOCKS", "0 BLOCK 2 b 0 CIRCLE 10 0 20 0 40 1 0 ENDBLK");
    for (entities, is_finished) in [
        ("0 INSERT 2 b 41 2 42 2", true),
        ("0 INSERT 2 b 41 2", false),
        ("0 HATCH 92 1 93 1 72 3", false),
    ] {
        let (words, options) =
            (block.clone() + &section("ENTITIES", entities), Options::new().mode(Mode::Arcs));
        let done = run(&words, options.clone());
        assert_eq!(
            [
                done.finished,
                done.left.is_empty(),
                drawing::simplify(&file(&words), &options.strict(true)).is_ok()
            ],
            [is_finished; 3]
        );
    }
}

#[test]
fn an_old_polyline_is_in_the_picture() {
    let done = arcs(
        "0 POLYLINE 66 1 0 VERTEX 10 0 20 0 0 VERTEX 10 3 20 4 0 SEQEND",
        Options::new().outlines(true),
    );
    assert_eq!(done.before[0].points(), [[0.0, 0.0], [3.0, 4.0]]);
}

#[test]
fn a_physical_length_is_converted_or_refused() {
    let (inches, options) =
        (section("HEADER", "9 $INSUNITS 70 1"), Options::new().max_deviation_mm(2.54));
    assert_eq!(run(&inches, options.clone()).limit.distance(), Some(0.1));
    assert_eq!(
        drawing::simplify(&file(&section("ENTITIES", WAVE)), &options).unwrap_err(),
        Error::NoUnits
    );
}

#[test]
fn the_bytes_round_a_spline_are_kept() {
    let mut source = corpus::Source::new(2);
    for _ in 0..300 {
        let mut words = || {
            (0..4)
                .map(|_| {
                    format!("0 POINT 8 l{} 10 {} 20 0.50 ", source.integer(9), source.uniform())
                })
                .collect::<String>()
        };
        let (before, after) = (format!("0 SECTION 2 ENTITIES {}", words()), words() + "0 ENDSEC");
        let spline = cubic(1, [(); 4].map(|()| [(); 2].map(|()| 9.0 * source.uniform())));
        let done = run(
            &format!("{before}{spline}{after}"),
            Options::new().max_deviation(0.05).mode(Mode::Arcs),
        );
        assert!(
            done.finished
                && done.bytes.ends_with(&file(&after))
                && done.bytes.starts_with(file(&before).strip_suffix(b"0\r\nEOF\r\n").unwrap())
        );
    }
}
