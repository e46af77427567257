//! Finds the equation of a curve, and uses its sign to tell on which side of the curve a point lies.

use resultant::poly::Curve;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ellipse: Curve = "(2(1 - t^2)/(1 + t^2), 2t/(1 + t^2))".parse()?;
    let found = resultant::implicitize(&ellipse, 1e-12)?;
    let f = found.equation();
    println!("{} = 0, with the residual {:.1e}", f.display("x", "y"), found.residual());

    for (x, y) in [(1.9, 0.2), (1.9, 0.4)] {
        let is_inside = f.eval(x, y) * f.eval(0.0, 0.0) > 0.0;
        println!("({x}, {y}) is {}", if is_inside { "inside" } else { "outside" });
    }
    Ok(())
}
