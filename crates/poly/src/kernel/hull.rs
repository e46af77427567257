//! The convex hull from which roots get their first estimates.

/// Corners of the upper convex hull of points given in order of their first coordinate.
pub(crate) fn upper_hull(points: impl Iterator<Item = (usize, f64)>) -> Vec<(usize, f64)> {
    let mut hull: Vec<(usize, f64)> = Vec::with_capacity(points.size_hint().1.unwrap_or(0));
    for (i, y) in points {
        while let [.., (i0, y0), (i1, y1)] = hull[..]
            && (y1 - y0) * (i - i0) as f64 <= (y - y0) * (i1 - i0) as f64
        {
            hull.pop();
        }
        hull.push((i, y));
    }
    hull
}
