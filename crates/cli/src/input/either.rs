//! Records whose numbers are read exactly or rounded, as one of their own fields says.

use super::number::{Exact, Float, Number};
use super::record::{Fields, read};
use super::split::Raw;
use crate::failure::{Because, Failure, Kind};
use crate::reply::Reply;

/// A kind of record that has the field `exact`.
pub(crate) trait MaybeExact {
    type Record<N: Number>: Fields;

    fn is_exact<N: Number>(record: &Self::Record<N>) -> Option<bool>;
}

pub(crate) enum Either<K: MaybeExact> {
    Rounded(K::Record<Float>),
    Exact(K::Record<Exact>),
}

/// Reads the record the way the flag says, and again if that fails or the record says otherwise.
pub(crate) fn read_either<K: MaybeExact>(
    raw: Raw<'_>,
    flag: bool,
    reply: &mut Reply<'_>,
) -> Result<Either<K>, Failure> {
    let mut first_failure = None;
    for as_exact in [flag, !flag] {
        let attempt = if as_exact {
            read(raw, reply).map(|record| (K::is_exact::<Exact>(&record), Either::Exact(record)))
        } else {
            read(raw, reply).map(|record| (K::is_exact::<Float>(&record), Either::Rounded(record)))
        };
        match attempt {
            Ok((field, record)) if field.unwrap_or(flag) == as_exact => return Ok(record),
            Ok(_) => {}
            Err(failure) => first_failure = first_failure.or(Some(failure)),
        }
    }
    Err(first_failure.unwrap_or_else(|| Kind::Syntax.because("the record cannot be read")))
}
