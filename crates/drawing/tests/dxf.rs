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
    let (x, y, bulges) = (numbers(&done, "10"), numbers(&done, "20"), numbers(&done, "42"));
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
