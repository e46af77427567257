"""One function as a chain of functions."""

from dataclasses import dataclass
from typing import Any, Literal

from . import _native, _read
from ._formulas import Function, brief
from ._solve import warn


@dataclass(frozen=True, repr=False)
class Chain:
    """Functions whose composition is near a given one. It can be called."""

    parts: tuple[Function, ...]
    """Outermost first. There is one, the given function, if no chain was found."""
    distance: float
    """The relative change in the coefficients that makes the function this chain, measured."""
    shape_change: float
    """How far the chain's values are from the function's, as a share of their spread, measured."""

    def __call__(self, t: Any) -> Any:
        for part in reversed(self.parts):
            t = part(t)
        return t

    def to_sympy(self) -> list[Any]:
        """Each part as a SymPy expression."""
        return [part.to_sympy() for part in self.parts]

    def to_numpy(self) -> list[tuple[Any, Any]]:
        """Each part's numerator and denominator, as `numpy.polynomial.Polynomial`s."""
        return [part.to_numpy() for part in self.parts]

    def __repr__(self) -> str:
        return "<Chain " + " of ".join(map(brief, self.parts)) + ">"

    def _repr_latex_(self) -> str:
        return "$" + r" \circ ".join(rf"\left({part.latex()}\right)" for part in self.parts) + "$"


def decompose(
    function: Any, *, tolerance: float | None = 1e-8, digits: Literal["full", "short"] = "full"
) -> Chain:
    """Writes a polynomial or a rational function as the longest chain g(h(...)) that is found.

    Args:
        function: Text, or one coordinate as `solve` takes it.
        tolerance: The largest relative change in the coefficients that is accepted.
        digits: "short" rounds the parts to the digits that mean something.
    """
    given = function if isinstance(function, str) else [_read.function(function)]
    fields = _native.decompose(given, _read.tolerance(tolerance), digits)
    warn(fields)
    variable = _read.variable(function) or fields.get("variable", "t")
    parts = tuple(Function._of(part, variable) for part in fields["parts"])
    return Chain(parts, fields["distance"], fields["shape_change"])
