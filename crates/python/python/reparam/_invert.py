"""From a point back to its parameters."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, SupportsFloat

from . import _native, _read
from ._errors import InputError
from ._formulas import brief, matrix_value, to_sympy_number, unbounded
from ._remarks import warn


class Location(NamedTuple):
    """Where a curve is nearest to a point, or has some of its coordinates. It is measured."""

    t: tuple[float, ...]
    """Every real parameter that gives it, rising. The last may be infinite."""
    nearest: tuple[float, ...] | None
    """The nearest point of the curve; None if a coordinate was unknown."""
    distance: float | None
    on_curve: tuple[tuple[float, ...], ...]
    """If a coordinate was unknown, the whole point at each parameter."""
    every: tuple[tuple[float, float], ...]
    """Intervals all of whose parameters do as well, as from the centre of a circle."""
    tied: bool
    """Whether another point of the curve is as near."""


@dataclass(frozen=True, repr=False)
class Inverse:
    """Q's parameter as a rational function of x and y on Q, which can be called, on arrays too."""

    num: tuple[tuple[Any, ...], ...]
    """Row i and column j multiply x**i * y**j."""
    den: tuple[tuple[Any, ...], ...]
    miss: float
    """How far it is from the parameter at nine points in ten, measured."""
    _text: str
    _latex: str

    def __call__(self, x: Any, y: Any) -> Any:
        x, y = unbounded(x), unbounded(y)
        return matrix_value(self.num, x, y) / matrix_value(self.den, x, y)

    def latex(self) -> str:
        """The formula in LaTeX, for math mode."""
        return self._latex

    def to_sympy(self, x: Any = "x", y: Any = "y") -> Any:
        """A SymPy expression in these symbols."""
        import sympy

        x, y = (sympy.Symbol(v) if isinstance(v, str) else v for v in (x, y))
        num, den = ([[to_sympy_number(c) for c in row] for row in m] for m in (self.num, self.den))
        return matrix_value(num, x, y) / matrix_value(den, x, y)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<Inverse {brief(self)}>"

    def _repr_latex_(self) -> str:
        return f"${self._latex}$"


class Locator:
    """A curve that is prepared for finding the parameters of points.

    Call it on one point for a `Location`, or on a list or an array of points for a list of them. A
    coordinate that is None may be anything.
    """

    def __init__(self, native: _native.Locator, inverse: Inverse | None = None) -> None:
        self._native = native
        self.inverse = inverse
        """For a rational plane curve, the formula for the parameter of its reduced form."""

    def __call__(self, points: Any) -> Any:
        rows = points.tolist() if _read.is_a(points, "numpy", "ndarray") else points
        try:
            rows = list(rows)
            is_one = bool(rows) and not isinstance(rows[0], Iterable)
            found = self._native.locate([rows] if is_one else rows)
        except TypeError:
            raise InputError("the points cannot be read; give rows of real numbers") from None
        return Location._make(found[0]) if is_one else list(map(Location._make, found))

    def __repr__(self) -> str:
        return "<Locator>"


def invert(
    curve: Any,
    *,
    tolerance: float | None = 1e-8,
    interval: Iterable[SupportsFloat] | None = None,
) -> Locator:
    """Prepares a curve or a spline for finding the parameters of points.

    Args:
        curve: A curve as `solve` takes it, or a spline as `simplify` does. Give bare control points
            as {"points": [...]}, with any "weights", "knots" and "degree".
        tolerance: That of the reduction which comes first.
        interval: Count only these parameters. For sines and cosines it is otherwise one period.
    """
    given = _read.control_points(curve) if _read.is_spline(curve) else _read.curve(curve)
    ends = None if interval is None else _read.floats(interval, "the interval", 2)
    fields = _native.invert(given, _read.tolerance(tolerance), ends)
    warn(fields)
    return Locator(fields["locator"], Inverse(**fields["formula"]) if "formula" in fields else None)
