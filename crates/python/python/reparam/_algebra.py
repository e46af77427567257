"""Approximate common divisors and implicit equations."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, NamedTuple, overload

from . import _native, _read
from ._errors import InputError
from ._formulas import Polynomial, brief, to_sympy_number, unbounded
from ._remarks import warn
from ._solve import Frame


class Root(NamedTuple):
    """A root, and how many times it is one."""

    value: float | complex
    multiplicity: int


@dataclass(frozen=True, repr=False)
class Gcd:
    """A common divisor of nearby polynomials. Calling it calls the divisor."""

    gcd: Polynomial
    """Monic."""
    cofactors: tuple[Polynomial, ...]
    roots: tuple[Root, ...] | None
    """The divisor's, unless they could not be computed."""
    distance: float
    """The relative change in the coefficients, measured."""
    own_distance: float
    """The same, whatever the unit of the variable."""
    condition: float
    """Estimated."""
    dt: Any = 0
    """The time step, if the input was a transfer function."""

    @property
    def degree(self) -> int:
        """The degree of the divisor."""
        return self.gcd.degree

    def __call__(self, t: Any) -> Any:
        return self.gcd(t)

    def to_sympy(self, symbol: Any = None) -> Any:
        """The divisor as a SymPy expression."""
        return self.gcd.to_sympy(symbol)

    def to_numpy(self) -> Any:
        """The divisor as a `numpy.polynomial.Polynomial`."""
        return self.gcd.to_numpy()

    def to_control(self) -> Any:
        """The two cofactors as a python-control transfer function: the system in lowest terms."""
        import control

        if len(self.cofactors) != 2:
            raise InputError("a transfer function has two polynomials; this gcd is of more")
        return control.tf(*(list(p.num[::-1]) for p in self.cofactors), self.dt)

    def __repr__(self) -> str:
        return f"<Gcd of degree {self.degree} at distance {self.distance:.3g}: {brief(self.gcd)}>"

    def _repr_latex_(self) -> str:
        return rf"$\gcd = {self.gcd.latex()}$"


@dataclass(frozen=True)
class Squarefree:
    """The distinct roots of a nearby polynomial."""

    roots: tuple[Root, ...]
    part: Polynomial
    """The monic polynomial that has each root once."""
    distance: float


@overload
def gcd(
    *polynomials: Any,
    tolerance: float | None = 1e-8,
    degree: int | None = None,
    frame: Frame = "own",
    squarefree: Literal[False] = False,
    exact: bool = False,
) -> Gcd: ...
@overload
def gcd(
    *polynomials: Any,
    tolerance: float | None = 1e-8,
    degree: int | None = None,
    frame: Frame = "own",
    squarefree: Literal[True],
) -> Squarefree: ...
def gcd(
    *polynomials: Any,
    tolerance: float | None = 1e-8,
    degree: int | None = None,
    frame: Frame = "own",
    squarefree: bool = False,
    exact: bool = False,
) -> Gcd | Squarefree:
    """Finds the common divisor of highest degree within the tolerance.

    Args:
        polynomials: Two or more, each as text, a list of coefficients with the constant term first,
            or a NumPy or SymPy polynomial. Or one transfer function or fraction, whose
            numerator and denominator are meant.
        tolerance: The largest relative change in the coefficients that is accepted.
        degree: Find the nearest common divisor of this degree, however far.
        frame: Whether an answer must be near in every unit of the variable, or only as given.
        squarefree: Take one polynomial, and find its distinct roots and their multiplicities.
        exact: Compute in rational arithmetic. There are then no roots, and the condition is NaN.
    """
    if len({symbol for p in polynomials for symbol in getattr(p, "free_symbols", ())}) > 1:
        raise InputError("the polynomials have several symbols; give numbers for all but one")
    last = polynomials[-1] if len(polynomials) > 1 else None
    if isinstance(last, Real) and 0 < float(last) < 1:
        raise InputError(f"{last} would be read as a polynomial; write tolerance={last}")
    read: list[str | list[Any]]
    if len(polynomials) == 1 and not squarefree and _read.is_fraction(polynomials[0]):
        read = list(_read.function(polynomials[0], exact))
    else:
        read = [p if isinstance(p, str) else _read.polynomial(p, exact) for p in polynomials]
    fields = _native.gcd(
        read, _read.tolerance(tolerance), degree, frame, bool(squarefree), bool(exact)
    )
    if exact:
        fields |= {"roots": None, "distance": 0.0, "own_distance": 0.0, "condition": math.nan}
    roots = None if fields["roots"] is None else tuple(Root(*root) for root in fields["roots"])
    variable = _read.variable(polynomials) or fields.get("variable") or "t"
    if squarefree:
        part = Polynomial(tuple(fields["part"]), variable=variable)
        return Squarefree(roots or (), part, fields["distance"])
    cofactors = tuple(Polynomial(tuple(p), variable=variable) for p in fields["cofactors"])
    figures = fields["distance"], fields["own_distance"], fields["condition"]
    is_scipy_continuous = _read.is_a(polynomials[0], "scipy.signal", "lti")
    return Gcd(
        Polynomial(tuple(fields["gcd"]), variable=variable),
        cofactors,
        roots,
        *figures,
        0 if is_scipy_continuous else getattr(polynomials[0], "dt", 0),
    )


@dataclass(frozen=True, repr=False)
class Equation:
    """An equation f(x, y) = 0 of a plane curve. Calling it gives f."""

    terms: dict[tuple[int, int], Any]
    """The coefficient for each pair of powers of x and y."""
    residual: float
    """The largest |f| over the size of its terms, measured on the given curve."""
    miss: float
    """An estimate of how far f = 0 passes from the curve, relative to the coordinates."""
    index: int
    """How many times the given curve traces this one."""
    distance: float
    """That of the reduction which came first."""
    _text: str
    _latex: str

    @property
    def degree(self) -> int:
        """The total degree."""
        return max(i + j for i, j in self.terms)

    def __call__(self, x: Any, y: Any) -> Any:
        x, y = unbounded(x), unbounded(y)
        return sum(c * x**i * y**j for (i, j), c in self.terms.items())

    def latex(self) -> str:
        """f in LaTeX, for math mode."""
        return self._latex

    def to_sympy(self, x: Any = "x", y: Any = "y") -> Any:
        """f as a SymPy expression in these symbols."""
        import sympy

        x, y = (sympy.Symbol(v) if isinstance(v, str) else v for v in (x, y))
        return sympy.Add(*(to_sympy_number(c) * x**i * y**j for (i, j), c in self.terms.items()))

    def to_numpy(self) -> Any:
        """The array of coefficients that `numpy.polynomial.polynomial.polyval2d` takes."""
        import numpy

        powers = range(self.degree + 1)
        return numpy.array(
            [_read.polynomial([self.terms.get((i, j), 0.0) for j in powers]) for i in powers]
        )

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<Equation {brief(self)} = 0>"

    def _repr_latex_(self) -> str:
        return f"${self._latex} = 0$"


def implicitize(
    curve: Any, *, tolerance: float | None = 1e-8, frame: Frame = "own", exact: bool = False
) -> Equation:
    """Reduces a plane curve, then finds its equation of least degree.

    The arguments are those of `solve`.
    """
    fields = _native.implicitize(
        _read.curve(curve, exact), _read.tolerance(tolerance), frame, bool(exact)
    )
    warn(fields)
    return Equation(_text=fields.pop("text"), _latex=fields.pop("latex"), **fields)
