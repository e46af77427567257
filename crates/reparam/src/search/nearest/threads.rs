//! Sharing one search among threads, so that its answer does not depend on their number.

use linalg::in_parallel;

/// Below this degree a fibre or a start takes less time than handing it to another thread.
pub(super) const PARALLEL_DEGREE: usize = 64;

/// The work on each item, in order and on demand. For a large curve each thread works one item ahead,
/// which is wasted if the caller stops early, but changes nothing that it sees.
pub(super) fn ahead<I: Send, O: Send>(
    degree: usize,
    mut items: impl Iterator<Item = I>,
    work: impl Fn(I) -> O + Sync,
) -> impl Iterator<Item = O> {
    let width = if degree >= PARALLEL_DEGREE { rayon::current_num_threads() } else { 1 };
    let mut done = Vec::new().into_iter();
    std::iter::from_fn(move || {
        if width == 1 {
            return items.next().map(&work);
        }
        if done.len() == 0 {
            done = in_parallel(items.by_ref().take(width), &work).into_iter();
        }
        done.next()
    })
}
