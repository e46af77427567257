//! What is read from a text, and where an error points.

use syntax::{Formulas, Layout, MAX_DIMENSION, MAX_NESTING};

fn curve(text: &str) -> Result<Formulas<'_>, syntax::Error> {
    Formulas::read(text, Layout::Curve)
}

#[test]
fn every_layout_gives_the_same_coordinates() {
    for text in ["(t, t^2)", "[t, t**2]", "{t, t²}", "<t, t^2>", "x = t\ny = t^2"] {
        let read = curve(text).unwrap();
        assert_eq!((read.coords.len(), read.variables), (2, vec!["t"]), "{text}");
    }
}

#[test]
fn a_polar_form_is_known_as_one() {
    assert!(curve("r = 1 + cos θ").unwrap().is_polar);
}

#[test]
fn the_cosine_of_a_constant_is_no_angle() {
    assert!(!curve("(t cos(1), t^2)").unwrap().has_angles);
}

#[test]
fn a_constant_coordinate_has_no_variable() {
    let read = curve("(t + 1, 2 pi)").unwrap();
    assert_eq!([0, 1].map(|i| read.coords[i].has_variable()), [true, false]);
}

#[test]
fn an_ambiguous_product_is_pointed_at() {
    let text = "x = t\ny = 1/2t";
    let (line, column, _) = curve(text).unwrap_err().place(text);
    assert_eq!((line, column), (2, 8));
}

#[test]
fn brackets_past_the_limit_are_refused() {
    let text = format!("(t, {}t{})", "(".repeat(MAX_NESTING + 1), ")".repeat(MAX_NESTING + 1));
    assert!(curve(&text).unwrap_err().is_limit);
}

#[test]
fn coordinates_past_the_limit_are_refused() {
    assert!(curve(&format!("({}t)", "t, ".repeat(MAX_DIMENSION))).unwrap_err().is_limit);
}

#[test]
fn an_error_in_a_text_that_was_cut_short_lies_within_it() {
    let text = r"Out[3]= \left(\frac{θ^{2} − 1}{1 + θ²}, \sin^2 θ \cdot 1.5*^-3\right)";
    for (end, _) in text.char_indices() {
        if let Err(error) = curve(&text[..end]) {
            assert!(text[..end].is_char_boundary(error.at), "{end}");
        }
    }
}

#[test]
fn a_greek_name_is_a_letter_in_latex() {
    assert_eq!(syntax::text::latex_name("alpha").trim(), r"\alpha");
}
