//! The methods by which every kind of answer tells its user what the judge has said.

/// Declares them, in the `impl` of a type that has a `report`.
macro_rules! verdict_methods {
    () => {
        /// How far the answer's points are from the input's, as a share of its size: the largest gap, except
        /// near a pole. It is measured at about 128 real parameters, over the [interval](crate::Options::interval)
        /// or else the whole line or period; on a surface, along eight lines in each direction. An unbounded
        /// shape's size grows with the distance from its middle.
        pub fn shape_change(&self) -> f64 {
            self.report.shape_change()
        }

        /// Whether the [`shape_change`](Self::shape_change) is within [`NOISE_LIMIT`](crate::NOISE_LIMIT), or
        /// the tolerance if that is more. An answer that is acceptable without this deserves a warning: either
        /// noise of the tolerance has visibly changed the input itself, or
        /// [`Frame::Given`](crate::Frame::Given) was asked for.
        pub fn looks_alike(&self) -> bool {
            self.report.looks_alike
        }

        /// Whether the answer is within the tolerance, and [`looks_alike`](Self::looks_alike) unless noise of
        /// the tolerance explains why not. It always is, except where [this type](Self) says otherwise.
        pub fn is_acceptable(&self) -> bool {
            self.report.is_acceptable()
        }
    };
}

/// The same for what a search has to add to its answer.
macro_rules! remark_methods {
    () => {
        /// The reduction of lowest degree that was refused for its shape, if that is below this answer's.
        /// [`Frame::Given`](crate::Frame::Given) would not refuse it.
        pub fn refused(&self) -> Option<$crate::Refusal> {
            self.report.refused
        }

        /// The input's coordinates, from 0, that were only rounding and were taken as zero: below 1e-13 of the
        /// others, in an input that is otherwise proper. The distances are from the input with those zero.
        pub fn zeroed(&self) -> &[usize] {
            &self.report.zeroed
        }

        /// The tolerance that would reduce the input, if nothing was found and one was
        /// [asked for](crate::Options::hint).
        pub fn hint(&self) -> Option<$crate::Hint> {
            self.report.hint
        }
    };
}

pub(crate) use {remark_methods, verdict_methods};
