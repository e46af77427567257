"""Surfaces and Bezier patches that are traced several times, and their equations."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, SupportsFloat

from . import _native, _read, _remarks
from ._errors import InputError
from ._formulas import Function, Picture, brief, to_sympy_number, unbounded
from ._read_surface import read_surface
from ._remarks import Hint, Refusal, warn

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

    @classmethod
    def _of(cls, matrices: Any, text: str, latex: str) -> "Surface":
        rows: Any = tuple(tuple(tuple(map(tuple, m)) for m in pair) for pair in matrices)
        return cls(rows, text, latex)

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
class MixedSolution:
    """A surface Q and a map that mixes u and v, with P(u, v) near Q(*map(u, v)). It can be called."""

    q: Surface
    map: Surface
    distance: float
    """The relative change in P's coefficients, measured."""
    shape_change: float
    deviation: SurfaceDeviation | None
    """Over the box, if one was given and a bound was proved."""

    def __call__(self, u: Any, v: Any) -> tuple[Any, ...]:
        return self.q(*self.map(u, v))

    def to_sympy(self) -> tuple[Any, Any]:
        """Q in the symbols s and t, and the map in u and v."""
        return self.q.to_sympy(), self.map.to_sympy("u", "v")

    def latex(self) -> str:
        """Q and the map in LaTeX, for math mode."""
        return rf"Q(s, t) = {self.q.latex()},\quad (s, t) = {self.map.latex()}"


@dataclass(frozen=True)
class Net:
    """The control net of a Bezier patch over the unit square, as rows along u."""

    points: tuple[Matrix, ...]
    weights: Matrix

    def to_numpy(self) -> tuple[Any, Any]:
        """The points and the weights, as arrays."""
        import numpy

        return numpy.array(self.points), numpy.array(self.weights)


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
    """The coordinates of P, from 0, that were only rounding and were taken as zero."""
    traced: int | None = None
    """An estimate of how often P traces its image; 0 if that is only a curve."""
    mixed: MixedSolution | None = None
    """If a map that mixes u and v gives a lower total degree, or a higher index."""
    net: Net | None = None
    """Q as a net, if P was given as one."""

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
        # Older pickles hold no choices, and were separable.
        request: Any = (*self._request, (True, None))
        given, tolerance, digits, box, choices = request[:5]
        return Picture(_native.surface(given, tolerance, digits, box, choices, True, False)["plot"])


def surface(
    coordinates: Any,
    *,
    tolerance: float | None = 1e-8,
    box: Iterable[SupportsFloat] | None = None,
    digits: Literal["full", "short"] = "full",
    hint: bool = False,
    separable: bool = False,
    max_deviation: float | None = None,
) -> SurfaceSolution:
    """Reduces a surface in each of its two variables, and then by a map that mixes them.

    Args:
        coordinates: Text or SymPy expressions, whose variables are taken in alphabetical order. Or for
            each coordinate a matrix as NumPy's `polyval2d` takes it, or {"num": matrix, "den": matrix}.
            Or a net: {"points": array, "weights": array}, or geomdl's Bezier surface.
        tolerance: The largest relative change in the coefficients that is accepted.
        box: Prove a bound on the deviation over (u0, u1, v0, v1).
        digits: "short" rounds the answer to the digits that mean something.
        hint: If nothing is found, name the tolerance that would reduce it.
        separable: Look for no map that mixes the variables, and do not estimate the index.
        max_deviation: For a net, the largest distance accepted; by default 1e-6 of its size.
    """
    region = None if box is None else _read.floats(box, "the box", 4)
    limit = None if max_deviation is None else _read.floats([max_deviation], "the deviation", 1)[0]
    choices = bool(separable), limit
    request = read_surface(coordinates), _read.tolerance(tolerance), digits, region, choices
    fields = _native.surface(*request, False, bool(hint))
    warn(fields)
    first = Function._of(fields["r"][0], fields.get("variable", "u"))
    second = Function._of(fields["r"][1], fields.get("second_variable", "v"))
    mixed = net = None
    if "mixed" in fields:
        (q, inner), distance, change, proved = fields["mixed"]
        deviation = proved and SurfaceDeviation(*proved)
        mixed = MixedSolution(Surface._of(*q), Surface._of(*inner), distance, change, deviation)
    if "net" in fields:
        points, weights = fields["net"]
        net = Net(tuple(tuple(map(tuple, row)) for row in points), tuple(map(tuple, weights)))
    return SurfaceSolution(
        Surface._of(*fields["q"]),
        (first, second),
        fields["distance"],
        fields["shape_change"],
        SurfaceDeviation(*fields["deviation"]) if "deviation" in fields else None,
        request,
        tuple(fields.get("caveats", ())),
        _remarks.refusal(fields),
        _remarks.hint(fields),
        tuple(fields.get("zeroed", ())),
        fields.get("traced"),
        mixed,
        net,
    )


@dataclass(frozen=True, repr=False)
class SurfaceEquation:
    """An equation f(x, y, z) = 0 of a surface. Calling it gives f."""

    terms: dict[tuple[int, int, int], Any]
    """The coefficient for each three powers of x, y and z."""
    residual: float
    """|f| over the size of its terms, measured at points that were not used to find it."""
    _text: str
    _latex: str
    caveats: tuple[str, ...] = ()
    """Each rounding that an exact equation does not cover."""

    @property
    def degree(self) -> int:
        """The total degree."""
        return max(map(sum, self.terms))

    def _sum(self, x: Any, y: Any, z: Any, convert: Callable[[Any], Any]) -> Any:
        return sum(convert(c) * x**i * y**j * z**k for (i, j, k), c in self.terms.items())

    def __call__(self, x: Any, y: Any, z: Any) -> Any:
        return self._sum(unbounded(x), unbounded(y), unbounded(z), unbounded)

    def latex(self) -> str:
        """f in LaTeX, for math mode."""
        return self._latex

    def to_sympy(self, x: Any = "x", y: Any = "y", z: Any = "z") -> Any:
        """f as a SymPy expression in these symbols."""
        import sympy

        x, y, z = (sympy.Symbol(v) if isinstance(v, str) else v for v in (x, y, z))
        return self._sum(x, y, z, to_sympy_number)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<SurfaceEquation {brief(self)} = 0>"

    def _repr_latex_(self) -> str:
        return f"${self._latex} = 0$"


def implicitize_surface(
    coordinates: Any, *, tolerance: float | None = 1e-8, exact: bool = False
) -> SurfaceEquation:
    """Finds the equation of least degree of a surface in space.

    Args:
        coordinates: As `surface` takes them. Formulas may have sines and cosines of either variable.
        tolerance: The relative noise that the coefficients may have.
        exact: Work in rational arithmetic, up to degree 18 and not 12.
    """
    given = read_surface(coordinates)
    fields = _native.surface_equation(given, _read.tolerance(tolerance), bool(exact))
    warn(fields)
    fields["caveats"] = tuple(fields.get("caveats", ()))
    return SurfaceEquation(**fields)
