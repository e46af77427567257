"""What is said of every kind of answer."""

import warnings
from typing import Any, NamedTuple


class Refusal(NamedTuple):
    """A lower reduction that is within the tolerance, but has visibly another shape."""

    degree: int
    traced: int
    """Its index."""
    shape_change: float


class Hint(NamedTuple):
    """About the least tolerance that gives a reduction, and that reduction."""

    tolerance: float
    degree: int
    traced: int
    """Its index."""
    distance: float


def refusal(fields: dict[str, Any]) -> Refusal | None:
    return Refusal(*fields["refused"]) if "refused" in fields else None


def hint(fields: dict[str, Any]) -> Hint | None:
    return Hint(*fields["hint"]) if "hint" in fields else None


def warn(fields: dict[str, Any]) -> None:
    """Passes on what the parser or the solver noticed, as from the caller of the public function."""
    for message in fields.pop("warnings", ()):
        warnings.warn(message, stacklevel=3)
