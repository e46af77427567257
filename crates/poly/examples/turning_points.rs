//! Finds where a typed curve has a level or an upright tangent.

use poly::Curve;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folium: Curve = "(3t/(1 + t^3), 3t^2/(1 + t^3))".parse()?;
    for (tangent, x) in ["upright", "level"].into_iter().zip(folium.coords()) {
        let speed = &x.num().deriv() * x.den() - &(x.num() * &x.den().deriv());
        for root in speed.roots()?.into_iter().filter(|root| root.im.abs() < 1e-9) {
            println!("{tangent} at t = {:.4}, the point {:.4?}", root.re, folium.eval(root.re));
        }
    }
    Ok(())
}
