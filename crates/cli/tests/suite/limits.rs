//! Each limit of the manual is an error of the kind `limit`.

use crate::running::run;

fn kind_of_error(command: &str, input: &str) -> serde_json::Value {
    run(&[command, "--json"], input).json()[0]["error"]["kind"].clone()
}

#[test]
fn the_limit_on_harmonics_is_512() {
    assert!(kind_of_error("solve", "(cos t, sin 512t)").is_null());
    assert_eq!(kind_of_error("solve", "(cos t, sin 513t)"), "limit");
}

#[test]
fn the_limit_on_the_degree_of_a_surface_is_64() {
    assert!(kind_of_error("surface", "(u^64, v, u^32 v)").is_null());
    assert_eq!(kind_of_error("surface", "(u^65, v, u v)"), "limit");
}

#[test]
fn the_limit_on_the_degree_of_a_net_is_24() {
    let rows = Vec::from_iter((0..26).map(|i| [[i, 0, 0], [i, 1, i * i]]));
    assert_eq!(
        kind_of_error("surface", &serde_json::json!({ "points": rows }).to_string()),
        "limit"
    );
}

#[test]
fn the_limit_on_a_record_is_32_mebibytes() {
    let record = format!(r#"{{"name": "{}", "curve": "(t, t^2)"}}"#, "x".repeat(32 << 20));
    assert_eq!(kind_of_error("solve", &record), "limit");
}
