//! Pictures, read back as XML.

use corpus::{Kind, Source};
use plot::Options;
use plot::poly::{Curve, RationalFunction};
use plot::spline::{self, Bezier, Spline};

fn assert_sound(svg: &str) {
    let document = roxmltree::Document::parse(svg).unwrap();
    let mut values = document.descendants().flat_map(|node| node.attributes()).map(|a| a.value());
    assert!(!values.any(|value| value.contains("NaN") || value.contains("inf")), "{svg}");
}

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    document
        .descendants()
        .filter(|node| node.is_text())
        .filter_map(|node| node.text())
        .map(str::to_owned)
        .collect()
}

fn quarter_circle() -> Spline {
    Bezier::rational([[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], [1.0, 0.5_f64.sqrt(), 1.0])
        .unwrap()
        .into()
}

#[test]
fn a_tracing_has_only_finite_numbers_at_any_scale() {
    let mut source = Source::new(1);
    for case in 0..100 {
        let q: Curve = source.proper(Kind::RANDOM[case % 5], 2);
        let q = q.map(|c| c * 10_f64.powi(source.integer(3) as i32)).unwrap();
        let r = RationalFunction::new(source.poly(2), source.poly(2)).unwrap();
        assert_sound(&plot::tracing(&q.compose(&r).unwrap(), &q, &r, &Options::new()).unwrap());
    }
}

#[test]
fn changes_have_only_finite_numbers_at_any_scale() {
    let mut source = Source::new(2);
    for _ in 0..200 {
        let size = 10_f64.powi(source.integer(12) as i32);
        let curve: Spline =
            Bezier::new([(); 4].map(|()| [(); 2].map(|()| size * source.uniform())))
                .unwrap()
                .into();
        let arcs =
            spline::arcs(&curve, &spline::Options::new().max_deviation(size / 100.0)).unwrap();
        assert_sound(&plot::changes(&[curve], &arcs, &Options::new()));
    }
}

#[test]
fn the_legend_counts_each_shape() {
    let arcs = spline::arcs(&quarter_circle(), &spline::Options::new()).unwrap();
    let words = texts(&plot::changes(&[quarter_circle()], &arcs, &Options::new()));
    assert!(["circle: 1", "line: 0"].iter().all(|entry| words.iter().any(|word| word == entry)));
}

#[test]
fn a_title_is_text_and_never_markup() {
    let title = "<b> & \"c\"";
    let svg = plot::changes(&[quarter_circle()], &[], &Options::new().title(title));
    assert!(texts(&svg).iter().any(|word| word == title));
}

#[test]
fn our_pictures_are_told_from_other_files() {
    let svg = plot::changes(&[quarter_circle()], &[], &Options::new());
    assert!(plot::is_picture(&svg) && !plot::is_picture("<svg><path d='M0 0'/></svg>"));
}
