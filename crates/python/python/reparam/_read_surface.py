"""What users hold of a surface, as the plain data that the compiled part takes."""

from collections.abc import Iterable, Mapping
from typing import Any

from . import _read
from ._errors import InputError


def _net(value: Any) -> dict[str, Any]:
    """The rows of points and of weights of a mapping, one of our nets, or geomdl's surface."""
    weights: Any
    if _read.is_a(value, "geomdl.abstract", "Surface"):
        rows, columns = value.ctrlpts_size_u, value.ctrlpts_size_v
        knots = value.knotvector_u, value.knotvector_v
        if [rows - 1, columns - 1] != list(value.degree) or any(len(set(k)) > 2 for k in knots):
            raise InputError(
                "this surface has several spans, or is not clamped; "
                "cut it into Bezier patches with geomdl.operations.decompose_surface"
            )
        lists = value.ctrlpts, value.weights if value.rational else [1.0] * (rows * columns)
        points, weights = ([x[i * columns : (i + 1) * columns] for i in range(rows)] for x in lists)
    elif isinstance(value, Mapping):
        if "points" not in value or not {"points", "weights"}.issuperset(value):
            raise InputError(
                'a net has "points", perhaps "weights", and no other keys; correct them'
            )
        points, weights = value["points"], value.get("weights")
    else:
        points, weights = value.points, value.weights
    if not isinstance(points, Iterable):
        raise InputError("the points are no net; give rows of points in space")
    return {
        "points": list(map(_matrix, points)),
        "weights": None if weights is None else _matrix(weights),
    }


def _matrix(rows: Any) -> list[Any]:
    if not isinstance(rows, Iterable):
        raise InputError("a coordinate is no matrix; give rows of numbers")
    return [_read.floats(row, "a row of coefficients") for row in rows]


def _may_be_a_net(rows: list[Any]) -> bool:
    """Whether these are rows of as many points each. Up to three rows must be of points in space."""
    counts, sizes = {len(row) for row in rows}, {len(point) for row in rows for point in row}
    is_grid = len(counts) == 1 and min(counts) > 1
    return is_grid and (sizes == {3} or len(rows) > 3 and sizes in ({2}, {4}))


def read_surface(value: Any) -> str | list[_read.Parts] | dict[str, Any]:
    """Text, the matrices of each coordinate, or a net."""
    if isinstance(value, str):
        return value
    if isinstance(value, Mapping) or _read.is_a(value, "geomdl.abstract", "Surface"):
        return _net(value)
    if _read.is_a(value, "reparam._surfaces", "Net"):
        return _net(value)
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
            "these may be rows of control points, or the coefficients of each coordinate; "
            'write a net as {"points": rows}, or each matrix as {"num": matrix}',
        )
    return parts
