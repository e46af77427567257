//! Rewriting SVG files, judged by another parser of path data.

use std::io::{Read, Write};

use drawing::{Mode, Options, Simplified};
use kurbo::{BezPath, ParamCurve, ParamCurveNearest, PathEl};
use svgtypes::SimplePathSegment as Segment;

const CIRCLE: &str = "M10 0C10 5.523 5.523 10 0 10S-10 5.523-10 0S-5.523-10 0-10S10-5.523 10 0";

/// A path that is a line within 0.01, unless it is enlarged.
const FLAT: &str = "<path id='p' d='M0 0Q1 .001 2 0'/>";

fn rewrite(document: impl AsRef<[u8]>, options: Options) -> Simplified {
    drawing::simplify(document.as_ref(), &options).unwrap()
}

fn within(distance: f64) -> Options {
    Options::new().max_deviation(distance)
}

fn parse(data: &str) -> BezPath {
    let element = |segment| match segment {
        Segment::MoveTo { x, y } => PathEl::MoveTo((x, y).into()),
        Segment::LineTo { x, y } => PathEl::LineTo((x, y).into()),
        Segment::Quadratic { x1, y1, x, y } => PathEl::QuadTo((x1, y1).into(), (x, y).into()),
        Segment::CurveTo { x1, y1, x2, y2, x, y } => {
            PathEl::CurveTo((x1, y1).into(), (x2, y2).into(), (x, y).into())
        }
        Segment::ClosePath => PathEl::ClosePath,
    };
    svgtypes::SimplifyingPathParser::from(data).map(Result::unwrap).map(element).collect()
}

fn rewrite_data(data: &str, options: Options) -> String {
    let done = rewrite(format!("<svg><path d='{data}'/></svg>"), options);
    String::from_utf8(done.bytes).unwrap().split('\'').nth(1).unwrap().to_owned()
}

#[test]
fn segments_are_rewritten_and_their_followers_keep_their_meaning() {
    for (before, after) in [
        ("M0,0 C1,1 2,2 3.50,3.50z", "M0,0 L3.50 3.50z"),
        ("m1 1c2 4 4 4 6 0", "m1 1q3 6 6 0"),
        ("M0 0c1 0 2 0 3 0 1 5 2-5 3 0", "M0 0l3 0 c1 5 2-5 3 0"),
        ("M0 0C1 0 2 0 3 0s2 5 3-1", "M0 0L3 0C4 0 5 5 6 -1"),
        ("M0 0Q1 0 2 0T5 5T9 0", "M0 0L2 0Q3 0 5 5T9 0"),
        ("M0 0C2 4 4 4 6 0T9 3", "M0 0Q3 6 6 0L9 3"),
        ("M0 0Q8 0 0 0", "M0 0L4 0L0 0"),
        ("M0 0a1 1 0 011 1&#10;c1 0 1 0 2 0", "M0 0a1 1 0 011 1&#10;l2 0"),
        ("M0,0C1,1,2,2,3,3,4,5,6,3,7,9", "M0,0L3 3 C4,5,6,3,7,9"),
        ("M0 0C1 1 2 2 3 3 oops", "M0 0C1 1 2 2 3 3 oops"),
    ] {
        assert_eq!(rewrite_data(before, Options::new()), after);
    }
}

/// Rewrites random paths, and checks that none moves by more than `seen`.
fn check_random_paths(options: Options, seen: f64) {
    let mut source = corpus::Source::new(1);
    let mut path = |_| {
        let mut segment = |_| {
            let command = b"CcSsQqTtLzm"[(source.integer(5) + 5) as usize];
            let count = [6, 4, 4, 2, 2, 2]
                ["CSQTLM".find(command.to_ascii_uppercase() as char).unwrap_or(5)];
            let numbers: String = (0..count * usize::from(command != b'z'))
                .map(|_| format!(" {}", source.integer(1)))
                .collect();
            format!("{}{numbers}", command as char)
        };
        "M0 0".to_owned() + &(0..12).map(&mut segment).collect::<String>().replace('z', "zm0 0")
    };
    let paths: Vec<String> = (0..60).map(&mut path).collect();
    let document = format!(
        "<svg>{}</svg>",
        paths.iter().map(|data| format!("<path d='{data}'/>")).collect::<String>()
    );
    let Simplified { bytes, changes, .. } = rewrite(document, options);
    assert!(changes.len() > 100);
    for (before, after) in
        paths.iter().zip(String::from_utf8(bytes).unwrap().split('\'').skip(1).step_by(2))
    {
        let [old, new] = [before.as_str(), after].map(parse);
        for (from, to) in [(&old, &new), (&new, &old)] {
            for point in
                from.segments().flat_map(|segment| [0.21, 0.5, 0.87].map(|t| segment.eval(t)))
            {
                let nearest = to
                    .segments()
                    .map(|segment| segment.nearest(point, 1e-9).distance_sq)
                    .fold(f64::INFINITY, f64::min);
                assert!(nearest.sqrt() < seen, "{before}\n{after}");
            }
        }
    }
}

#[test]
fn random_paths_keep_their_shape() {
    check_random_paths(within(1e-6), 1e-5);
}

#[test]
fn random_paths_keep_their_shape_when_joined() {
    check_random_paths(within(0.02).mode(Mode::Join), 0.022);
}

#[test]
fn random_paths_keep_their_shape_as_arcs() {
    check_random_paths(within(0.02).mode(Mode::Arcs), 0.022);
}

#[test]
fn every_other_byte_is_kept_in_any_encoding() {
    let document = |data: &str| {
        format!(
            "<?xml version=\"1.0\"?>\r\n<!-- é <path d='M0 0Q1 1 2 2'/> -->\r\n<svg  a = 'b&amp;'>\t<path\r\nd=\"{data}\" /></svg>"
        )
    };
    let encodings: [fn(String) -> Vec<u8>; 3] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for encode in encodings {
        let done = rewrite(encode(document("M0 0\r\n Q1 1 2 2 ")), Options::new());
        assert_eq!((done.bytes, done.changes[0].line), (encode(document("M0 0\r\n L2 2 ")), 4));
    }
}

#[test]
fn four_cubics_become_the_arcs_of_one_circle() {
    let data = rewrite_data(CIRCLE, Options::new().mode(Mode::Join));
    let radii: Vec<f64> = data
        .split('A')
        .skip(1)
        .map(|arc| arc.split(' ').next().unwrap().parse().unwrap())
        .collect();
    assert_eq!(
        radii.iter().map(|radius| (radius * 100.0).round()).collect::<Vec<_>>(),
        [1000.0; 3]
    );
}

#[test]
fn a_turned_ellipse_is_joined() {
    let ellipse = kurbo::Ellipse::new((5.0, 7.0), (30.0, 10.0), 0.4);
    let data = kurbo::Shape::to_path(&ellipse, 1e-4).to_svg();
    let joined = rewrite_data(&data, within(0.01).mode(Mode::Join));
    assert_eq!(joined.matches('A').count(), 3);
    for point in BezPath::from_svg(&joined).unwrap().segments().map(|segment| segment.eval(0.0)) {
        assert!(
            parse(&data).segments().any(|segment| segment.nearest(point, 1e-9).distance_sq < 1e-4)
        );
    }
}

#[test]
fn a_path_is_left_wherever_it_may_be_enlarged_or_animated() {
    for holder in [
        "<g transform='scale(100)'>@</g>",
        "<g transform='translate(5px,5px) scale(100)'>@</g>",
        "<g style='transform: scale(100)'>@</g>",
        "<g><animateTransform attributeName='transform' type='scale' to='100'/>@</g>",
        "<clipPath clipPathUnits='objectBoundingBox'>@</clipPath>",
        "<clipPath id='c'>@</clipPath><rect transform='scale(100)' clip-path='url(#c)'/>",
        "<pattern patternTransform='scale(100)'>@</pattern>",
        "<svg viewBox='0 0 2 2' width='200'>@</svg>",
        "@<g transform='scale(100)'><use href='#p'/></g>",
        "<g id='g'>@<use href='#g'/></g>",
        "@<animate href='#p' attributeName='d'/>",
        "<style>path:hover { d: path('M0 0Q1 1 2 0') }</style>@",
        "<script>p.setAttribute('d', next)</script>@",
    ] {
        let document = format!("<svg>{}</svg>", holder.replace('@', FLAT));
        assert_eq!(rewrite(&document, within(0.01)).bytes, document.as_bytes(), "{holder}");
    }
}

#[test]
fn a_path_is_rewritten_where_nothing_enlarges_it() {
    for holder in [
        "<g transform='rotate(9)'>@</g>",
        "@<use href='#p' x='5'/>",
        "<style>a{text-transform:uppercase}</style>@",
    ] {
        let document = format!("<svg>{}</svg>", holder.replace('@', FLAT));
        assert_eq!(rewrite(document, within(0.01)).changes.len(), 1, "{holder}");
    }
}

#[test]
fn a_turn_back_stays_under_a_stroke_or_a_marker() {
    for mode in [Mode::Plain, Mode::Join] {
        for start in ["<svg marker-mid='url(#m)'><marker id='m'/>", "<svg stroke='red'>"] {
            let done =
                rewrite(format!("{start}<path d='M0 0Q8 0 1 0'/></svg>"), within(0.01).mode(mode));
            assert_eq!((done.changes.len(), done.left.len()), (0, 1), "{start} {mode:?}");
        }
    }
}

#[test]
fn an_attribute_of_another_namespace_is_not_path_data() {
    let document = "<svg xmlns:i='i'><path i:d='M0 0Q1 1 2 2' d='M0 0Q1 0 2 0'/></svg>";
    assert_eq!(rewrite(document, within(0.01)).bytes, document.replace("Q1 0 ", "L").as_bytes());
}

#[test]
fn a_bend_that_summing_loses_is_not_called_straight() {
    let data = "M1000000 1000000c1 5e-11 2 5e-11 3 0";
    assert_eq!(rewrite_data(data, within(1e-12)), data);
}

#[test]
fn a_compressed_file_comes_back_compressed() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(b"<svg><path d='M0 0Q1 1 2 2'/></svg>").unwrap();
    let (done, mut text) = (rewrite(packer.finish().unwrap(), Options::new()), String::new());
    flate2::read::GzDecoder::new(&done.bytes[..]).read_to_string(&mut text).unwrap();
    assert_eq!(text, "<svg><path d='M0 0L2 2'/></svg>");
}

fn as_arcs(body: &str, options: Options) -> Simplified {
    rewrite(format!("<svg width='96mm' viewBox='0 0 48 48'>{body}</svg>"), options.mode(Mode::Arcs))
}

fn text_of(done: &Simplified) -> &str {
    str::from_utf8(&done.bytes).unwrap()
}

const BEND: &str = "<path class='cut' stroke='red' d='M0 0C7 0 10 3 10 10'/>";

#[test]
fn a_physical_width_gives_a_hundredth_of_a_millimetre() {
    assert!((as_arcs(BEND, Options::new()).limit.distance().unwrap() - 0.005).abs() < 1e-15);
}

#[test]
fn a_joint_between_commands_stays_within_a_degree() {
    let mut source = corpus::Source::new(5);
    for _ in 0..300 {
        let (rise, x, y) =
            (0.174 * source.uniform(), 5.0 * source.uniform(), 5.0 * source.uniform());
        let done = as_arcs(
            &format!("<path d='M-10 {rise}L0 0C7 0 {} {y} 15 {x}'/>", 10.0 + x),
            Options::new().outlines(true),
        );
        let [u, v, _] = done.after[0].tangents()[0].0;
        assert!((v.atan2(u) + (rise / 10.0).atan()).abs().to_degrees() <= 1.0);
    }
}

#[test]
fn elliptic_arcs_become_circular_ones_on_the_same_ellipse() {
    let mut source = corpus::Source::new(6);
    for case in 0..200 {
        let [rx, ry, turn, x, y] =
            [20.0, 20.0, 180.0, 20.0, 20.0].map(|size| size * source.uniform());
        let (is_large, is_forward) = (case % 2, case / 2 % 2);
        let done = as_arcs(
            &format!("<path d='M0 0A{rx} {ry} {turn} {is_large} {is_forward} {x} {y}'/>"),
            Options::new().outlines(true),
        );
        let (to, radii) = ((x, y).into(), (rx.abs(), ry.abs()).into());
        let arc = kurbo::SvgArc {
            from: kurbo::Point::ZERO,
            to,
            radii,
            x_rotation: turn.to_radians(),
            large_arc: is_large == 1,
            sweep: is_forward == 1,
        };
        let truth = kurbo::Shape::to_path(&kurbo::Arc::from_svg_arc(&arc).unwrap(), 1e-5);
        for [x, y] in done.after.iter().map(|arc| arc.pieces()[0].eval(0.4)) {
            assert!(
                truth
                    .segments()
                    .any(|part| part.nearest((x, y).into(), 1e-6).distance_sq.sqrt() < 0.0051),
                "case {case}"
            );
        }
        assert!(done.finished, "{:?}", done.left);
    }
}

#[test]
fn an_ellipse_becomes_a_path_with_its_other_attributes() {
    let done = as_arcs(
        "<ellipse id='e' cx='5' cy='5' rx='3' ry='1' fill='red'><title>t</title></ellipse>",
        Options::new(),
    );
    assert!(done.finished && text_of(&done).contains("<path d=\"M8 5A"), "{}", text_of(&done));
    assert!(text_of(&done).ends_with("8 5Z\" id='e' fill='red'><title>t</title></path></svg>"));
}

#[test]
fn a_negative_radius_is_its_absolute_value() {
    let done = as_arcs("<path d='M10 5A20 -20 0 0 1 40 5'/>", Options::new());
    assert!(done.finished && done.changes.is_empty());
}

#[test]
fn only_what_can_reach_a_path_holds_it_back() {
    for (body, is_finished) in [
        ("<style>.label{transform:scale(9)}</style>§", true),
        ("<style>g > .cut:hover, a{transform:scale(9)}</style>§", false),
        ("<style>@media print{path{/*}*/transform:scale(9)}}</style>§", false),
        ("<style>@keyframes k{to{transform:scale(9)}}.label{animation:k 1s}</style>§", true),
        ("<style>@keyframes k{to{transform:scale(9)}}g{animation:k 1s}</style><g>§</g>", false),
        ("<style>.a{clip-path:url(\"#c\")}</style><clipPath id='c'>§</clipPath>", false),
        ("<marker id='m'/><g marker-end='url(#m)'>§</g>", true),
        ("<marker id='m'/><g marker-mid='url(#m)'>§</g>", false),
        ("<g transform='rotate(30) scale(-2 2)'>§</g>", true),
        ("<g transform='scale(1 0.5)'>§</g>", false),
        ("<circle r='3' transform='skewX(10)'/>", false),
        ("<style>ellipse{fill:red}</style><ellipse rx='3' ry='1'/>", false),
        ("<path stroke='red' d='M10 10C40 40 10 40 40 10'/>", true),
    ] {
        let done = as_arcs(&body.replace('§', BEND), Options::new());
        assert_eq!([done.finished, done.left.is_empty()], [is_finished; 2], "{body}");
    }
}

#[test]
fn relative_steps_that_close_a_path_close_it_exactly() {
    let done = as_arcs(
        "<path d='M-4.849669 12.955228c1 5 3 5 6.7 0.1c3 -4 -2 -9 -0.3 -7.3c0 1 -6 -1 -6.4 7.2'/>",
        Options::new(),
    );
    assert!(text_of(&done).contains(" -4.849669 12.955228'"), "{}", text_of(&done));
}

#[test]
fn a_flattened_polygon_becomes_the_arcs_of_its_circle() {
    let points: String = (0..90)
        .map(|k| (f64::from(4 * k).to_radians()).sin_cos())
        .map(|(y, x)| format!("{:.6},{:.6} ", 5.0 * x, 5.0 * y))
        .collect();
    let done = as_arcs(&format!("<polygon points='{points}'/>"), Options::new().polylines(true));
    assert!(
        text_of(&done).matches("A5 5 0 0 1 ").count() == 3 && text_of(&done).contains("5 0Z"),
        "{}",
        text_of(&done)
    );
}

#[test]
fn a_split_cubic_is_joined() {
    let done = rewrite(
        "<svg><path d='M0 0C0 4 4 4 8 4C12 4 16 4 16 8'/></svg>",
        within(1e-3).mode(Mode::Join),
    );
    assert_eq!((done.changes.len(), done.changes[0].shape, done.rewritten), (1, "cubic", 2));
}
