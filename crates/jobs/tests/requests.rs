//! What every request shares, shown on `decompose`.

use jobs::decompose::Decompose;
use jobs::number::Real;
use jobs::request::Request;
use jobs::written::CurveField;
use jobs::{Kind, Notes, Outcome};

const NOISY: &str = "t^4 + 2t^2 + 1e-6t + 3";

fn parts(request: Decompose, text: Option<&str>) -> Outcome<usize> {
    let typed = text.map(|text| CurveField::Typed(text.to_owned(), 0));
    Ok(request.run(typed, false, &mut Notes::default())?.0.parts().len())
}

fn with_tolerance(tolerance: f64) -> Decompose {
    Decompose { tolerance: Some(Real(tolerance)), ..Decompose::default() }
}

#[test]
fn a_flag_fills_a_field_that_the_record_lacks() {
    assert_eq!(parts(Decompose::default().or(&with_tolerance(1e-4)), Some(NOISY)).unwrap(), 2);
}

#[test]
fn the_field_of_a_record_wins_over_the_flag() {
    assert_eq!(parts(with_tolerance(1e-10).or(&with_tolerance(1e-4)), Some(NOISY)).unwrap(), 1);
}

#[test]
fn a_text_that_cannot_be_read_is_a_failure_of_syntax() {
    assert_eq!(parts(Decompose::default(), Some("t^^2")).unwrap_err().kind, Kind::Syntax);
}

#[test]
fn a_degree_that_is_too_high_is_a_failure_of_a_limit() {
    assert_eq!(parts(Decompose::default(), Some("t^9000")).unwrap_err().kind, Kind::Limit);
}

#[test]
fn a_request_without_its_input_is_invalid() {
    assert_eq!(parts(Decompose::default(), None).unwrap_err().kind, Kind::Invalid);
}

#[test]
fn a_negative_tolerance_is_invalid() {
    assert_eq!(parts(with_tolerance(-1.0), Some(NOISY)).unwrap_err().kind, Kind::Invalid);
}
