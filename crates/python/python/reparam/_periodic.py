"""Functions of an angle, as results hold them."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from . import _native, _read
from ._formulas import brief, over, to_sympy_number


class Series(NamedTuple):
    """Fourier coefficients: entry k multiplies the cosine or the sine of k times the angle."""

    cos: tuple[Any, ...]
    sin: tuple[Any, ...]

    def _sum(self, angle: Any, library: Any, convert: Any) -> Any:
        return sum(
            convert(a) * library.cos(k * angle) + convert(b) * library.sin(k * angle)
            for k, (a, b) in enumerate(zip(self.cos, self.sin))
        )


@dataclass(frozen=True, repr=False)
class PeriodicFunction:
    """A ratio of two series in the angle 2 pi t / period, which can be called."""

    num: Series
    den: Series
    period: float
    variable: str = "t"

    @classmethod
    def _of(cls, lists: list[list[Any]], period: float, variable: str) -> "PeriodicFunction":
        a, b, c, d = map(tuple, lists)
        return cls(Series(a, b), Series(c, d), period, variable)

    @property
    def degree(self) -> int:
        """Its degree as a rational function: twice its highest harmonic."""
        return 2 * (max(len(self.num.cos), len(self.den.cos)) - 1)

    def __call__(self, t: Any) -> Any:
        """The value at a number, or at each of a list or an array."""
        return over(t, self._values)

    def _values(self, parameters: list[Any]) -> list[Any]:
        values = []
        for t in _read.floats(parameters, "the parameter"):
            angle = math.tau * t / self.period
            num, den = (part._sum(angle, math, float) for part in (self.num, self.den))
            values.append(num / den if den else num * math.inf)
        return values

    def _formula(self, is_latex: bool) -> str:
        exact = isinstance(self.num.cos[0], Fraction)
        lists = [[_read.number(c, exact) for c in waves] for waves in (*self.num, *self.den)]
        return _native.periodic_formula(lists, self.variable, self.period, is_latex, exact)

    def latex(self) -> str:
        """The formula in LaTeX, for math mode."""
        return self._formula(True)

    def to_sympy(self, symbol: Any = None) -> Any:
        """A SymPy expression in this symbol, or in one named as the variable is."""
        import sympy

        assumptions = getattr(self.variable, "assumptions", {})
        t = sympy.Symbol(str(self.variable), **assumptions) if symbol is None else symbol
        frequency = sympy.nsimplify(math.tau / self.period, [sympy.pi], tolerance=1e-14)
        num, den = (p._sum(frequency * t, sympy, to_sympy_number) for p in (self.num, self.den))
        return num / den

    def __str__(self) -> str:
        return self._formula(False)

    def __repr__(self) -> str:
        return f"<PeriodicFunction {brief(self)}>"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"
