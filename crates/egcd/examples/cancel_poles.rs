//! Cancels the pole and the zero that rounding has parted in a transfer function.

use egcd::poly::Poly;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let num: Poly = "(t + 1.0000003)(t + 4)".parse()?;
    let den: Poly = "(t + 1)(t + 2)(t + 3)".parse()?;
    let common = egcd::gcd(&num, &den, 1e-6)?;

    println!("common factor: {:.6}", common.gcd());
    println!("what is left: ({:.6})/({:.6})", common.cofactors()[0], common.cofactors()[1]);
    println!("the coefficients change by {:.1e}", common.distance());
    Ok(())
}
