//! What a finished drawing promises: closed outlines, smooth seams, and a true verdict.

use drawing::{Mode, Options, Simplified};

const WAVE: &str = "100 AcDbSpline 71 3 40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 10 0 20 0 10 20 20 40 10 60 20 -30 10 90 20 10";
const SLOT: &str = "100 AcDbPolyline 70 1 10 30 20 0 10 50 20 0 42 1 10 50 20 10 10 30 20 10 42 1";

fn arcs() -> Options {
    Options::new().mode(Mode::Arcs).outlines(true)
}

/// A drawing in millimetres with these sections, each a name and its `code value` words.
fn dxf(sections: &[(&str, &str)], options: Options) -> Simplified {
    let all = [("HEADER", "9 $INSUNITS 70 4")].iter().chain(sections);
    let words =
        String::from_iter(all.map(|(name, words)| format!("0 SECTION 2 {name} {words} 0 ENDSEC ")));
    drawing::simplify(words.split_whitespace().collect::<Vec<_>>().join("\n").as_bytes(), &options)
        .unwrap()
}

fn entities(words: &str, options: Options) -> Simplified {
    dxf(&[("ENTITIES", words)], options)
}

fn values<'a>(done: &'a Simplified, code: &str) -> Vec<&'a str> {
    let lines: Vec<&str> = str::from_utf8(&done.bytes).unwrap().lines().collect();
    lines.chunks(2).filter(|tag| tag[0] == code).map(|tag| tag[1]).collect()
}

fn svg(body: &str) -> Simplified {
    let document = format!("<svg width='100mm' height='100mm' viewBox='0 0 100 100'>{body}</svg>");
    drawing::simplify(document.as_bytes(), &arcs()).unwrap()
}

fn circle_of(count: u32, radius: f64) -> Vec<[f64; 2]> {
    let angle = |k: u32| std::f64::consts::TAU * f64::from(k % count) / f64::from(count);
    (0..=count).map(|k| [radius * angle(k).cos(), radius * angle(k).sin()]).collect()
}

#[test]
fn every_piece_of_a_grouped_entity_is_in_its_group() {
    for entity in [format!("0 SPLINE 5 30 {WAVE}"), format!("0 LWPOLYLINE 5 30 {SLOT}")] {
        let done = dxf(
            &[("ENTITIES", &entity), ("OBJECTS", "0 GROUP 5 20 340 30")],
            arcs().separate(true).strict(true),
        );
        assert_eq!(values(&done, "340"), values(&done, "5")[..done.changes.len()]);
    }
}

#[test]
fn every_piece_keeps_its_place_in_the_drawing_order() {
    let objects = ("OBJECTS", "0 SORTENTSTABLE 5 20 331 30 5 F");
    let done =
        dxf(&[("ENTITIES", &format!("0 LWPOLYLINE 5 30 {SLOT}")), objects], arcs().separate(true));
    assert_eq!(values(&done, "331"), ["30", "31", "32", "33"]);
}

#[test]
fn bulges_that_must_stay_leave_a_separate_drawing_unfinished() {
    let wide = format!("0 LWPOLYLINE 43 0.5 {SLOT}");
    assert_eq!(
        [false, true].map(|apart| entities(&wide, arcs().separate(apart)).finished),
        [true, false]
    );
}

#[test]
fn separate_arcs_are_seen_from_above() {
    let done = entities(&format!("0 LWPOLYLINE {SLOT} 210 0 220 0 230 -1"), arcs().separate(true));
    let first_arc = ["10", "50", "51"].map(|code| values(&done, code)[usize::from(code == "10")]);
    assert_eq!((values(&done, "230").len(), first_arc), (0, ["-50.0", "90.0", "270.0"]));
}

#[test]
fn ends_far_within_the_deviation_are_closed() {
    let drop = |flag: u8, gap: f64| {
        format!(
            "0 SPLINE 70 {flag} 100 AcDbSpline 71 3 40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 10 0 20 0 10 60 20 0 10 0 20 60 10 0 20 {gap}"
        )
    };
    let ellipse =
        "0 ELLIPSE 100 AcDbEllipse 10 0 20 0 11 50 21 0 40 0.5 41 0 42 6.28318".to_owned();
    for entity in [drop(0, 1e-4), drop(1, 1e-4), drop(1, 0.009), ellipse] {
        assert_eq!(values(&entities(&entity, arcs()), "70")[1..], ["1"], "{entity}");
    }
}

#[test]
fn the_dashes_of_a_curve_run_on_through_its_vertices() {
    let layers = ("TABLES", "0 LAYER 2 fold 6 DASHED 0 LAYER 2 cut 6 Continuous");
    for (style, flags) in [("6 DASHED", "128"), ("8 FOLD", "128"), ("8 cut", "0")] {
        let done = dxf(&[layers, ("ENTITIES", &format!("0 SPLINE {style} {WAVE}"))], arcs());
        assert_eq!(values(&done, "70")[1..], [flags], "{style}");
    }
}

#[test]
fn a_refit_keeps_the_flag_for_dashes() {
    let vertices = String::from_iter(
        circle_of(200, 10.0)[..50].iter().map(|[x, y]| format!("10 {x} 20 {y} ")),
    );
    let done = entities(
        &format!("0 LWPOLYLINE 100 AcDbPolyline 70 128 {vertices} 10 -50 20 50"),
        arcs().polylines(true),
    );
    assert_eq!((done.rewritten, values(&done, "70")[1]), (1, "128"));
}

#[test]
fn polylines_of_two_points_are_chained() {
    let side = |ends: &[[f64; 2]]| {
        format!(
            "0 LWPOLYLINE 10 {} 20 {} 10 {} 20 {} ",
            ends[0][0], ends[0][1], ends[1][0], ends[1][1]
        )
    };
    let done = entities(
        &String::from_iter(circle_of(90, 10.0).windows(2).map(side)),
        arcs().polylines(true),
    );
    assert_eq!(Vec::from_iter(done.changes.iter().map(|change| change.shape)), ["circle"]);
}

#[test]
fn a_coarse_polygon_is_told_the_deviation_that_refits_it() {
    let polygon =
        String::from_iter(circle_of(30, 10.0).iter().map(|[x, y]| format!("10 {x} 20 {y} ")));
    let refit =
        |options: Options| entities(&format!("0 LWPOLYLINE {polygon}"), options.polylines(true));
    let needed =
        refit(arcs()).left[0].reason.split(' ').find_map(|word| word.parse().ok()).unwrap();
    assert_eq!(refit(arcs().max_deviation(needed)).changes[0].shape, "circle");
}

#[test]
fn a_dxf_drawing_is_judged_as_it_is_drawn() {
    const FITTED: &str = "0 SPLINE 11 0 21 0 11 5 21 5 11 10 21 0";
    for (block, insert, is_finished) in [
        (FITTED, "", true),
        (FITTED, "0 INSERT 2 B", false),
        ("0 CIRCLE 10 0 20 0 40 2", "0 INSERT 2 B 41 1.00001", true),
        ("0 CIRCLE 10 0 20 0 40 2", "0 INSERT 2 B 41 1.1", false),
        ("0 ELLIPSE 10 0 20 0 11 20 21 0 40 0.5", "0 INSERT 2 B 42 2", true),
    ] {
        let blocks = format!("0 BLOCK 2 B {block} 0 ENDBLK");
        let done = dxf(&[("BLOCKS", &blocks), ("ENTITIES", insert)], arcs());
        assert_eq!(done.finished, is_finished, "{block} {insert}");
    }
}

#[test]
fn an_svg_drawing_is_judged_as_it_is_drawn() {
    for (body, is_finished) in [
        ("<ellipse rx='10' ry='10' style='rx:30px'/>", false),
        ("<style>rect{rx:3px;ry:1px}</style><rect width='9' height='9'/>", false),
        ("<path d='M0 0H9' style='d:path(\"M0 0Q1 1 2 0\")'/>", false),
        (
            "<svg width='80' height='40' viewBox='0 0 10 10' preserveAspectRatio='none'><circle r='4'/></svg>",
            false,
        ),
        ("<svg width='80' height='40' viewBox='0 0 10 10'><circle r='4'/></svg>", true),
        (
            "<symbol id='h' viewBox='0 0 10 10'><circle r='4'/></symbol><use href='#h' transform='scale(2 1)'/>",
            false,
        ),
        ("<symbol viewBox='0 0 10 10'><path d='M0 0Q1 1 2 0'/></symbol>", true),
        ("<circle r='10%' transform='scale(2 1)'/>", false),
        ("<circle r='2' transform='matrix(1.00001 0 0 1 0 0)'/>", true),
        ("<g transform='scale(1 2)'><circle r='2' transform='scale(2 1)'/></g>", true),
    ] {
        assert_eq!(svg(body).finished, is_finished, "{body}");
    }
}

#[test]
fn an_ellipse_that_is_drawn_as_a_circle_stays() {
    let done = svg("<ellipse rx='20' ry='10' transform='scale(1 2)'/>");
    assert_eq!((done.finished, done.rewritten), (true, 0));
}

#[test]
fn a_shape_that_a_selector_would_lose_stays() {
    for selector in ["[rx]", "g > :first-of-type", "[d]"] {
        let done =
            svg(&format!("<style>{selector}{{fill:red}}</style><g><ellipse rx='3' ry='1'/></g>"));
        assert_eq!(done.rewritten, 0, "{selector}");
    }
}

#[test]
fn the_physical_unit_comes_from_the_height_or_the_style_too() {
    for (size, limit) in [
        ("height='1000mm'", 1e-3),
        ("width='100mm' height='100mm' style='width:1000mm;height:1000mm'", 1e-3),
        ("width='100mm' style='width:100%'", 1e-2),
    ] {
        let done =
            drawing::simplify(format!("<svg {size} viewBox='0 0 100 100'/>").as_bytes(), &arcs())
                .unwrap();
        assert!((done.limit.distance().unwrap() / limit - 1.0).abs() < 1e-12, "{size}");
    }
}

#[test]
fn a_small_part_on_a_large_sheet_keeps_its_shape() {
    let oval = "M203 100C203 101.1 201.66 102 200 102C198.34 102 197 101.1 197 100C197 98.9 198.34 98 200 98C201.66 98 203 98.9 203 100Z";
    let done = drawing::simplify(
        format!("<svg><path d='M0 0H2400V1200H0Z{oval}'/></svg>").as_bytes(),
        &arcs(),
    )
    .unwrap();
    assert!(done.rewritten == 4 && done.deviation() < 2e-3);
}

#[test]
fn a_seam_across_a_tiny_gap_stays_smooth() {
    for closing in ["Z", "", "C0 .00001 0 0 0 0Z"] {
        let done =
            svg(&format!("<path d='M0 0C2 0 2.5 0 3 1V3H-3V1C-2.5 0 -2 0 0 .00001{closing}'/>"));
        let (leaving, reaching) =
            (done.after[0].tangents()[0], done.after[done.after.len() - 1].tangents()[1]);
        assert!(leaving.angle(reaching).to_degrees() <= 1.0, "{closing}");
    }
}
