//! Writes a curve of degree 6 as SVG path data: the fewest cubics found within 0.01.

use spline::{Bezier, Options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let points =
        [[0., 0.], [10., 40.], [30., -20.], [50., 60.], [70., -10.], [90., 30.], [100., 0.]];
    let curve = Bezier::new(points)?.into();
    let segments = spline::fewest(&curve, &Options::new().max_deviation(0.01).max_degree(3))?;

    println!("M {} {}", points[0][0], points[0][1]);
    for piece in segments.iter().flat_map(|segment| segment.pieces()) {
        print!("{}", ["L", "Q", "C"][piece.degree() - 1]);
        piece.points()[1..].iter().for_each(|[x, y]| print!(" {x} {y}"));
        println!();
    }
    let proved = segments.iter().map(|segment| segment.deviation()).fold(0.0, f64::max);
    eprintln!("proved to be within {proved:.2e}");
    Ok(())
}
