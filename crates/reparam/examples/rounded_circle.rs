//! Reduces a circle of degree 4 whose coefficients were rounded, and finds the parameters of a point.

use reparam::poly::Curve;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let p: Curve =
        "((0.333333t^4 - 2t^2 + 0.333333)/(1 + t^2)^2, 1.333333(t - t^3)/(1 + t^2)^2)".parse()?;
    let found = reparam::reparametrize(&p, 1e-5)?;
    println!("traced {} times, at the distance {:.1e}", found.index(), found.distance());
    println!("Q = {:.6}\nR = {:.6}", found.q(), found.r());

    let nearest = found.locator(None)?.nearest(&[0.3, 0.4])?;
    println!(
        "the nearest point to (0.3, 0.4) is {:.4?}, at t = {:.4?}",
        nearest.point, nearest.parameters
    );
    Ok(())
}
