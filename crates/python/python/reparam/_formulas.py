"""Rational functions and curves, as results hold them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from numbers import Rational
from typing import Any

from . import _native, _read
from ._errors import InputError

# A longer formula is cut in a repr.
_BRIEF = 160


def brief(text: object) -> str:
    whole = str(text)
    return whole if len(whole) <= _BRIEF else f"{whole[: _BRIEF - 30]} ... {whole[-25:]}"


def over(t: Any, values: Callable[[list[Any]], list[Any]]) -> Any:
    """The values at a number, a list or an array of parameters, in the same form."""
    if _read.is_a(t, "numpy", "ndarray"):
        import numpy

        flat = numpy.array(values(t.ravel().tolist()))
        return flat.reshape(t.shape + flat.shape[1:])
    if isinstance(t, list | tuple | range):
        return values(list(t))
    return values([t])[0]


def unbounded(value: Any) -> Any:
    """The value, with NumPy's integers as Python's, which do not wrap round when they overflow."""
    if _read.is_a(value, "numpy", "integer"):
        return int(value)
    if _read.is_a(value, "numpy", "ndarray") and value.dtype.kind in "iu":
        return value.astype(object)
    return value


def matrix_value(rows: Any, x: Any, y: Any) -> Any:
    """The polynomial whose row i and column j multiply x**i * y**j."""
    return sum(c * x**i * y**j for i, row in enumerate(rows) for j, c in enumerate(row))


def to_sympy_number(value: Any) -> Any:
    import sympy

    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 2**53
    return sympy.sympify(int(value) if is_whole else value)


class Picture(str):
    """SVG text, which a notebook shows."""

    def _repr_svg_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return f"<Picture: {len(self)} characters of SVG>"


@dataclass(frozen=True, repr=False)
class Function:
    """A rational function, which can be called. Its coefficients ascend."""

    num: tuple[Any, ...]
    den: tuple[Any, ...] = (1,)
    variable: str = "t"

    @classmethod
    def _of(cls, parts: _read.Parts, variable: str = "t") -> "Function":
        return cls(tuple(parts[0]), tuple(parts[1]), variable)

    @property
    def degree(self) -> int:
        """The higher of the degrees of its numerator and its denominator."""
        return max(len(self.num), len(self.den)) - 1

    @property
    def _is_exact(self) -> bool:
        return isinstance(self.num[0], Fraction)

    def __call__(self, t: Any) -> Any:
        """The value at a number, or at each of a list or an array. Exact input stays exact."""
        return over(t, self._values)

    def _values(self, parameters: list[Any]) -> list[Any]:
        if self._is_exact and all(isinstance(t, Rational) for t in parameters):
            return [self._exact_value(Fraction(unbounded(t))) for t in parameters]
        return _native.evaluate(_read.function(self), _read.polynomial(parameters))

    def _exact_value(self, t: Fraction) -> Any:
        num, den = (sum(c * t**i for i, c in enumerate(part)) for part in (self.num, self.den))
        if den == 0:
            raise InputError(f"the denominator is zero at {t}; give another parameter")
        return num / den

    def _formula(self, is_latex: bool) -> str:
        parts = _read.function(self, self._is_exact)
        return _native.formula(parts, self.variable, is_latex, self._is_exact)

    def latex(self) -> str:
        """The formula in LaTeX, for math mode."""
        return self._formula(True)

    def to_sympy(self, symbol: Any = None) -> Any:
        """A SymPy expression in this symbol, or in one named as the variable is."""
        import sympy

        assumptions = getattr(self.variable, "assumptions", {})
        t = sympy.Symbol(str(self.variable), **assumptions) if symbol is None else symbol
        num, den = (
            sympy.Add(*(to_sympy_number(c) * t**i for i, c in enumerate(part)))
            for part in (self.num, self.den)
        )
        return num / den

    def to_numpy(self) -> tuple[Any, Any]:
        """The numerator and the denominator, each a `numpy.polynomial.Polynomial`."""
        from numpy.polynomial import Polynomial

        num, den = _read.function(self)
        return Polynomial(num), Polynomial(den)

    def __str__(self) -> str:
        return self._formula(False)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {brief(self)}>"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


class Polynomial(Function):
    """A function whose denominator is 1."""

    def to_numpy(self) -> Any:
        """A `numpy.polynomial.Polynomial`."""
        return super().to_numpy()[0]


@dataclass(frozen=True, repr=False)
class Curve:
    """A rational curve, which can be called. It is also the sequence of its coordinates."""

    coordinates: tuple[Function, ...]

    @classmethod
    def _of(cls, parts: list[_read.Parts], variable: str) -> "Curve":
        return cls(tuple(Function._of(pair, variable) for pair in parts))

    @property
    def degree(self) -> int:
        """The highest degree of a coordinate."""
        return max(x.degree for x in self)

    def __call__(self, t: Any) -> Any:
        """The point at a number or at each of a list. An array gains a last axis of coordinates."""
        return over(t, lambda parameters: list(zip(*(x._values(parameters) for x in self))))

    def latex(self) -> str:
        """The formula in LaTeX, for math mode."""
        return r"\left(" + r",\ ".join(x.latex() for x in self) + r"\right)"

    def to_sympy(self, symbol: Any = None) -> Any:
        """A SymPy column of the coordinates."""
        import sympy

        return sympy.Matrix([x.to_sympy(symbol) for x in self])

    def to_numpy(self) -> list[tuple[Any, Any]]:
        """Each coordinate's numerator and denominator, as `numpy.polynomial.Polynomial`s."""
        return [x.to_numpy() for x in self]

    def __iter__(self) -> Iterator[Function]:
        return iter(self.coordinates)

    def __len__(self) -> int:
        return len(self.coordinates)

    def __getitem__(self, position: int) -> Function:
        return self.coordinates[position]

    def __str__(self) -> str:
        return "(" + ", ".join(map(str, self)) + ")"

    def __repr__(self) -> str:
        return f"<Curve {brief(self)}>"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"
