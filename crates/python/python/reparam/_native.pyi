from collections.abc import Sequence
from os import PathLike
from typing import Any, TypeAlias

_Parts: TypeAlias = tuple[list[Any], list[Any]]
_Curve: TypeAlias = str | list[_Parts]
_Pair: TypeAlias = tuple[float, float]

VERSION: str

def solve(curve: _Curve, keywords: dict[str, Any], wants_plot: bool = False) -> dict[str, Any]: ...
def periodic_formula(
    lists: list[list[Any]], variable: str, period: float, is_latex: bool, is_exact: bool
) -> str: ...
def decompose(
    function: _Curve, tolerance: float, digits: str, interval: tuple[float, ...] | None, hint: bool
) -> dict[str, Any]: ...
def surface(
    given: _Curve | dict[str, Any],
    tolerance: float,
    digits: str,
    region: tuple[float, ...] | None,
    choices: tuple[bool, float | None],
    wants_plot: bool,
    hint: bool,
) -> dict[str, Any]: ...
def solve_many(
    curves: list[_Curve], keywords: dict[str, Any], threads: int | None
) -> list[dict[str, Any] | Exception]: ...
def plot_tracing(
    curves: Sequence[_Curve], r: _Parts, interval: _Pair | None, window: tuple[float, ...] | None
) -> str: ...
def gcd(
    polynomials: list[str | list[Any]],
    tolerance: float,
    degree: int | None,
    frame: str,
    squarefree: bool,
    exact: bool,
) -> dict[str, Any]: ...
def implicitize(curve: _Curve, tolerance: float, frame: str, is_exact: bool) -> dict[str, Any]: ...
def evaluate(parts: _Parts, parameters: list[Any]) -> list[float | complex]: ...
def formula(parts: _Parts, variable: str, is_latex: bool, is_exact: bool) -> str: ...
def simplify(
    given: _Curve | dict[str, Any],
    interval: _Pair | None,
    max_deviation: float | str | None,
    flags: dict[str, Any],
    wants_plot: bool,
    output: str | PathLike[str] | None,
    /,
) -> dict[str, Any]: ...
def bezier_points(
    points: Sequence[Sequence[float]], weights: Sequence[float], parameters: list[float]
) -> list[list[float]]: ...
def simplify_drawing(
    data: bytes,
    output: str | PathLike[str] | None,
    max_deviation: float | str | None,
    flags: dict[str, Any],
    wants_plot: bool,
    /,
) -> dict[str, Any]: ...

class Locator:
    def __init__(
        self, q: list[_Parts], r: _Parts, interval: _Pair | None, distance: float
    ) -> None: ...
    def locate(self, points: list[Any]) -> list[tuple[Any, ...]]: ...

def invert(
    given: _Curve | dict[str, Any], tolerance: float, interval: tuple[float, ...] | None
) -> dict[str, Any]: ...
def inverse(q: list[_Parts]) -> dict[str, Any]: ...
def bezier_text(control: dict[str, Any]) -> str: ...
def surface_equation(
    given: _Curve | dict[str, Any], tolerance: float, is_exact: bool
) -> dict[str, Any]: ...
