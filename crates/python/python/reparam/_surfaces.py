"""Surfaces that are traced several times in u, in v or in both."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, SupportsFloat

from . import _native, _read, _remarks
from ._errors import InputError
from ._formulas import Function, Picture, brief, to_sympy_number, unbounded
from ._remarks import Hint, Refusal
from ._remarks import warn

Matrix = tuple[tuple[float, ...], ...]

# Beyond this, a map's value enters Q by its reciprocal, so that its poles do no harm.
_FAR = 16.0


class SurfaceDeviation(NamedTuple):
    """How far apart two surfaces are over a box."""

    bound: float
    """Proved."""
    attained: float
    """The largest distance found, measured."""
    at: tuple[float, float]
    """Where that is."""
    sharp: bool
    """Whether the bound is within 5% of it."""


def _value(matrix: Matrix, s: Any, t: Any, convert: Any = float) -> Any:
    return sum(convert(c) * s**i * t**j for i, row in enumerate(matrix) for j, c in enumerate(row))


def _pointwise(point: Callable[[Any, Any], tuple[Any, ...]], s: Any, t: Any) -> tuple[Any, ...]:
    """Each coordinate at two numbers or arrays, or as a list if either parameter is a list."""
    lengths = {len(x) for x in (s, t) if isinstance(x, list | tuple | range)}
    if not lengths:
        return point(s, t)
    if any(_read.is_a(x, "numpy", "ndarray") for x in (s, t)):
        import numpy

        return point(numpy.asarray(s), numpy.asarray(t))
    if len(lengths) > 1:
        raise InputError("the two lists of parameters differ in length; give one of each a point")
    count = lengths.pop()
    s, t = (x if isinstance(x, list | tuple | range) else [x] * count for x in (s, t))
    return tuple(map(list, zip(*map(point, s, t))))


def _divided(top: Any, bottom: Any) -> Any:
    """The quotient, which at a pole is not finite."""
    try:
        return top / bottom
    except ZeroDivisionError:
        if _read.is_a(bottom, "numpy", "ndarray"):
            return top.astype(float) / bottom.astype(float)
        return top * math.inf


def _as_ratio(x: Any) -> tuple[Any, Any]:
    """Two numbers, or arrays, of modest size whose ratio is x, which may be infinite."""
    if _read.is_a(x, "numpy", "ndarray"):
        import numpy

        is_far = abs(x) > _FAR
        return numpy.where(is_far, 1.0, x), 1 / numpy.where(is_far, x, 1.0)
    return (1.0, 1 / x) if abs(x) > _FAR else (x, 1.0)


def _quotient(num: Matrix, den: Matrix, s: tuple[Any, Any], t: tuple[Any, Any]) -> Any:
    """The value of num/den at two ratios, by making both homogeneous of the same degrees."""
    terms = [
        [(c, i, j) for i, row in enumerate(part) for j, c in enumerate(row) if c]
        for part in (num, den)
    ]
    m = max(i for part in terms for _, i, _ in part)
    n = max(j for part in terms for _, _, j in part)
    top, bottom = (
        sum(c * s[0] ** i * s[1] ** (m - i) * t[0] ** j * t[1] ** (n - j) for c, i, j in part)
        for part in terms
    )
    return _divided(top, bottom)


@dataclass(frozen=True, repr=False)
class Surface:
    """A rational surface in s and t, which can be called with numbers, lists or arrays."""

    coordinates: tuple[tuple[Matrix, Matrix], ...]
    """Each numerator and denominator. Row i and column j multiply s**i * t**j."""
    _text: str
    _latex: str

    def __call__(self, s: Any, t: Any) -> tuple[Any, ...]:
        return _pointwise(self._point, s, t)

    def _point(self, s: Any, t: Any) -> tuple[Any, ...]:
        s, t = unbounded(s), unbounded(t)
        return tuple(
            _divided(_value(num, s, t), _value(den, s, t)) for num, den in self.coordinates
        )

    def latex(self) -> str:
        """The formula in LaTeX, for math mode."""
        return self._latex

    def to_sympy(self, s: Any = "s", t: Any = "t") -> Any:
        """A SymPy column of the coordinates, in these symbols."""
        import sympy

        s, t = (sympy.Symbol(x) if isinstance(x, str) else x for x in (s, t))
        parts = [[_value(m, s, t, to_sympy_number) for m in pair] for pair in self.coordinates]
        return sympy.Matrix([num / den for num, den in parts])

    def to_numpy(self) -> list[tuple[Any, Any]]:
        """Each numerator and denominator as the array that NumPy's `polyval2d` takes."""
        import numpy

        return [(numpy.array(num), numpy.array(den)) for num, den in self.coordinates]

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<Surface {brief(self)}>"

    def _repr_latex_(self) -> str:
        return f"${self._latex}$"


@dataclass(frozen=True)
class SurfaceSolution:
    """A surface Q and two maps with P(u, v) near Q(r[0](u), r[1](v)). It can be called."""

    q: Surface
    r: tuple[Function, Function]
    distance: float
    """The relative change in P's coefficients, in its own units of u and v, measured."""
    shape_change: float
    """How far the points move, as a share of the surface's size, measured."""
    deviation: SurfaceDeviation | None
    """Over the box, if one was given."""
    _request: Any = field(repr=False, compare=False)
    caveats: tuple[str, ...] = field(default=(), compare=False)
    """Each rounding that the proof does not cover."""
    refused: Refusal | None = None
    """A lower reduction that was refused for its shape."""
    hint: Hint | None = None
    """With `hint`, if nothing was found: the tolerance that would reduce it."""
    zeroed: tuple[int, ...] = ()
    """The coordinates of P, from 0, that were rounding debris and were taken as zero."""

    @property
    def indices(self) -> tuple[int, int]:
        """The degrees of the maps. That both are 1 does not show the surface to be proper."""
        return self.r[0].degree, self.r[1].degree

    def __call__(self, u: Any, v: Any) -> tuple[Any, ...]:
        return _pointwise(self._point, u, v)

    def _point(self, u: Any, v: Any) -> tuple[Any, ...]:
        s, t = _as_ratio(self.r[0](u)), _as_ratio(self.r[1](v))
        return tuple(_quotient(num, den, s, t) for num, den in self.q.coordinates)

    def to_sympy(self) -> tuple[Any, tuple[Any, Any]]:
        """Q in the symbols s and t, and the two maps in P's."""
        return self.q.to_sympy(), (self.r[0].to_sympy(), self.r[1].to_sympy())

    def latex(self) -> str:
        """Q and the two maps in LaTeX, for math mode."""
        first, second = (r.latex() for r in self.r)
        return rf"Q(s, t) = {self.q.latex()},\quad s = {first},\quad t = {second}"

    def plot(self) -> Picture:
        """The parameter lines and the deviation, over the box or else from -1 to 1."""
        given, tolerance, digits, box = self._request
        return Picture(_native.surface(given, tolerance, digits, box, True, False)["plot"])


def _matrix(rows: Any) -> list[Any]:
    if not isinstance(rows, Iterable):
        raise InputError("a coordinate is no matrix; give rows of numbers")
    return [_read.floats(row, "a row of coefficients") for row in rows]


def _may_be_a_net(rows: list[Any]) -> bool:
    """Whether these are rows of as many points each. Up to three rows must be of points in space."""
    counts, sizes = {len(row) for row in rows}, {len(point) for row in rows for point in row}
    is_grid = len(counts) == 1 and min(counts) > 1
    return is_grid and (sizes == {3} or len(rows) > 3 and sizes in ({2}, {4}))


def _read_surface(value: Any) -> str | list[_read.Parts]:
    if isinstance(value, str):
        return value
    if isinstance(value, Mapping) or _read.is_a(value, "geomdl.abstract", "Surface"):
        raise InputError("control nets are not read; give text, or a list of coordinates")
    if not (isinstance(value, Iterable) or _read.is_a(value, "sympy", "MatrixBase")):
        raise InputError("this is no surface; give text, or a list of coordinates")
    coordinates = list(value)
    if any(isinstance(x, str) or _read.is_a(x, "sympy", "Expr") for x in coordinates):
        return "(" + ", ".join(map(_read.as_text, coordinates)) + ")"
    ratios = [x if isinstance(x, Mapping) else {"num": x} for x in coordinates]
    if any("num" not in x or not {"num", "den"}.issuperset(x) for x in ratios):
        raise InputError('a coordinate has other keys than "num" and "den"; correct them')
    parts = [(_matrix(x["num"]), _matrix(x.get("den", [[1]]))) for x in ratios]
    if not any(isinstance(x, Mapping) for x in coordinates) and _may_be_a_net(
        [x[0] for x in parts]
    ):
        _read.doubt_order(
            len(parts) == 3,
            "these may be rows of control points, which are not read; "
            'give coefficients, and write each coordinate\'s matrix as {"num": matrix}',
        )
    return parts


def surface(
    coordinates: Any,
    *,
    tolerance: float | None = 1e-8,
    box: Iterable[SupportsFloat] | None = None,
    digits: Literal["full", "short"] = "full",
    hint: bool = False,
) -> SurfaceSolution:
    """Reduces a surface in each of its two variables, which are taken in alphabetical order.

    Args:
        coordinates: Text, SymPy expressions, or for each coordinate a matrix as NumPy's `polyval2d`
            takes it, or {"num": matrix, "den": matrix}.
        tolerance: The largest relative change in the coefficients that is accepted.
        box: Prove a bound on the deviation over (u0, u1, v0, v1).
        digits: "short" rounds the answer to the digits that mean something.
        hint: If nothing is found, name the tolerance that would reduce it.
    """
    region = None if box is None else _read.floats(box, "the box", 4)
    request = _read_surface(coordinates), _read.tolerance(tolerance), digits, region
    fields = _native.surface(*request, False, bool(hint))
    warn(fields)
    matrices: Any = tuple(tuple(tuple(map(tuple, m)) for m in pair) for pair in fields["q"])
    first = Function._of(fields["r"][0], fields.get("variable", "u"))
    second = Function._of(fields["r"][1], fields.get("second_variable", "v"))
    return SurfaceSolution(
        Surface(matrices, fields["text"], fields["latex"]),
        (first, second),
        fields["distance"],
        fields["shape_change"],
        SurfaceDeviation(*fields["deviation"]) if "deviation" in fields else None,
        request,
        tuple(fields.get("caveats", ())),
        _remarks.refusal(fields),
        _remarks.hint(fields),
        tuple(fields.get("zeroed", ())),
    )
