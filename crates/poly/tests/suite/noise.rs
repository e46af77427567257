//! Which terms count as noise.

use poly::noise::without_strays;

#[test]
fn terms_past_a_cliff_are_cut() {
    assert_eq!(without_strays(&[1e-13, 2.0, 3.0, 1.0, 1e-15], 1e-8), 1..4);
}

#[test]
fn a_level_floor_is_cut() {
    assert_eq!(without_strays(&[1.0, 2e-10, 1e-10, 3e-10], 1e-8), 0..1);
}

#[test]
fn a_steady_fall_is_kept() {
    assert_eq!(without_strays(&[1.0, 2e-10, 1e-20, 3e-30], 1e-8), 0..4);
}

#[test]
fn a_lone_top_term_in_another_unit_is_kept() {
    assert_eq!(without_strays(&[1.0, 0.0, 0.0, 1e-12], 1e-8), 0..4);
}
