//! Proves how far a well-known cubic is from the quarter circle that it stands for.

use bounds::poly::{Curve, RationalFunction};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let cubic: Curve =
        "((1 - t)^3 + 3t(1 - t)^2 + 3*0.5523t^2(1 - t), 3*0.5523t(1 - t)^2 + 3t^2(1 - t) + t^3)"
            .parse()?;
    let circle: Curve = "((1 - t^2)/(1 + t^2), 2t/(1 + t^2))".parse()?;

    // At equal parameters the points slide along the curve, which a better map takes up.
    for map in ["t", "t/(1.41421356 - 0.41421356t)"] {
        let r: RationalFunction = map.parse()?;
        let gap = bounds::deviation(&cubic, &circle, &r, 0.0..=1.0)?;
        println!("with R = {map}, |P - Q(R)| is at most {:.2e}", gap.bound());
    }
    Ok(())
}
