"""Lower the degree of rational curves, and turn splines into lines and arcs, with proved bounds.

`solve` and `solve_many` find Q and R with P near Q(R). `gcd` cancels common factors of rounded
polynomials, and `implicitize` finds a curve's equation. `invert` finds the parameters of points.
`simplify` takes a spline, and `simplify_file` a DXF or SVG drawing. `decompose` writes one function as a chain, and `surface`
reduces a surface. Lists of coefficients start with the constant term.
"""

from ._algebra import Equation, Gcd, Root, Squarefree, gcd, implicitize
from ._chains import Chain, decompose
from ._errors import Error, InputError, LimitError, NumericalError, ParseError
from ._formulas import Curve, Function, Picture, Polynomial
from ._invert import Inverse, Location, Locator, invert
from ._native import VERSION as _VERSION
from ._periodic import PeriodicFunction, Series
from ._remarks import Hint, Refusal
from ._shapes import Bezier, Change, Drawing, Left, Segment, Simplified, simplify, simplify_file
from ._solve import (
    Deviation,
    PeriodicSolution,
    Piece,
    Solution,
    Steps,
    WindowDistance,
    solve,
    solve_many,
)
from ._surfaces import (
    MixedSolution,
    Net,
    Surface,
    SurfaceDeviation,
    SurfaceEquation,
    SurfaceSolution,
    implicitize_surface,
    surface,
)

__version__ = _VERSION

__all__ = [
    "Bezier",
    "Chain",
    "Change",
    "Curve",
    "Deviation",
    "Drawing",
    "Equation",
    "Error",
    "Function",
    "Gcd",
    "Hint",
    "InputError",
    "Inverse",
    "Left",
    "LimitError",
    "Location",
    "Locator",
    "MixedSolution",
    "Net",
    "NumericalError",
    "ParseError",
    "PeriodicFunction",
    "PeriodicSolution",
    "Picture",
    "Piece",
    "Polynomial",
    "Refusal",
    "Root",
    "Segment",
    "Series",
    "Simplified",
    "Solution",
    "Squarefree",
    "Steps",
    "Surface",
    "SurfaceDeviation",
    "SurfaceEquation",
    "SurfaceSolution",
    "WindowDistance",
    "decompose",
    "gcd",
    "implicitize",
    "implicitize_surface",
    "invert",
    "simplify",
    "simplify_file",
    "solve",
    "solve_many",
    "surface",
]

# Pickles and tracebacks then name the public place, which will not move.
for _name in __all__:
    globals()[_name].__module__ = __name__
