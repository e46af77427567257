"""One function as a chain of functions."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, SupportsFloat

from . import _native, _read, _remarks
from ._formulas import Function, brief
from ._remarks import Hint, Refusal, warn


@dataclass(frozen=True, repr=False)
class Chain:
    """Functions whose composition is near a given one. It can be called."""

    parts: tuple[Function, ...]
    """Outermost first. There is one, the given function, if no chain was found."""
    distance: float
    """The relative change in the coefficients that makes the function this chain, measured."""
    shape_change: float
    """How far the chain's values are from the function's, as a share of their spread, measured."""
    refused: Refusal | None = None
    """A lower reduction that was refused for its shape."""
    hint: Hint | None = None
    """With `hint`, if nothing was found: the tolerance that would reduce it."""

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

    def latex(self) -> str:
        """The composition in LaTeX, for math mode."""
        return r" \circ ".join(rf"\left({part.latex()}\right)" for part in self.parts)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def decompose(
    function: Any,
    *,
    tolerance: float | None = 1e-8,
    digits: Literal["full", "short"] = "full",
    interval: Iterable[SupportsFloat] | None = None,
    hint: bool = False,
) -> Chain:
    """Writes a polynomial or a rational function as the longest chain g(h(...)) that is found.

    Args:
        function: Text, or one coordinate as `solve` takes it.
        tolerance: The largest relative change in the coefficients that is accepted.
        digits: "short" rounds the parts to the digits that mean something.
        interval: Compare the values only for t in (start, end).
        hint: If nothing is found, name the tolerance that would reduce it.
    """
    given = function if isinstance(function, str) else [_read.function(function)]
    ends = None if interval is None else _read.floats(interval, "the interval", 2)
    fields = _native.decompose(given, _read.tolerance(tolerance), digits, ends, bool(hint))
    warn(fields)
    variable = _read.variable(function) or fields.get("variable", "t")
    parts = tuple(Function._of(part, variable) for part in fields["parts"])
    return Chain(
        parts,
        fields["distance"],
        fields["shape_change"],
        _remarks.refusal(fields),
        _remarks.hint(fields),
    )
