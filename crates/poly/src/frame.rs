/// Where an answer must be near its input.
///
/// A norm of coefficients sees a function only near |t| = 1, and only against its distance from
/// the origin. What it calls negligible then depends on the units that the input came in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Frame {
    /// As given, and also with origins and units taken from the input itself.
    #[default]
    Own,
    /// Only as given: the distance alone decides.
    Given,
}
