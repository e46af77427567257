"""What users hold, as the plain data that the compiled part takes.

Other packages are recognised only if they are already imported, so none is ever needed.
"""

import numbers
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _native
from ._errors import InputError, LimitError

Parts = tuple[list[Any], list[Any]]

_PLAIN = {float, int}

# SymPy would expand a higher degree for minutes before the compiled part refused it.
_MAX_DEGREE = 8192


def is_a(value: object, module: str, name: str) -> bool:
    """Whether the value is of a class in a module that may not be installed."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


class Name(str):
    """The name of a variable, with what SymPy was told to assume of it."""

    assumptions: dict[str, bool]


def variable(values: Any) -> str | None:
    """The name of the SymPy symbol, or of the variable of our own formulas, among these values."""
    # Testing a plain list for every class would take longer than solving a small curve.
    if type(values) is list or type(values) is tuple:
        return _first_variable(values)
    values = values.functions if is_a(values, "sympy", "Curve") else values
    for symbol in getattr(values, "free_symbols", ()):
        name = Name(symbol)
        name.assumptions = dict(symbol.assumptions0)
        return name
    if is_a(values, "reparam._formulas", "Function") or is_a(
        values, "reparam._periodic", "PeriodicFunction"
    ):
        return values.variable  # type: ignore[no-any-return]
    if isinstance(values, Mapping):
        values = list(values.values())
    if isinstance(values, list | tuple) or is_a(values, "reparam._formulas", "Curve"):
        return _first_variable(values)
    return None


def _first_variable(values: Iterable[Any]) -> str | None:
    for value in values:
        if type(value) in _PLAIN:
            break
        if (found := variable(value)) is not None:
            return found
    return None


def tolerance(value: Any) -> float:
    """A real number; the default for None."""
    return 1e-8 if value is None else floats([value], "the tolerance", 1)[0]


def long_fraction(text: str) -> Fraction:
    """A fraction of any length. Decimal has no limit on digits, as int has."""
    num, _, den = text.partition("/")
    return Fraction(int(Decimal(num)), int(Decimal(den or 1)))


def _kind(value: object) -> str:
    return f"a value of type {type(value).__name__}"


def number(value: Any, exact: bool) -> Any:
    """A float or a complex number; or text, for exact arithmetic."""
    try:
        if isinstance(value, str):
            value = Fraction(value)
        if not exact:
            rounded = complex(value)
            if rounded == 0 and value != 0 and isinstance(value, numbers.Rational):
                raise OverflowError
            return rounded if rounded.imag else rounded.real
        if isinstance(value, numbers.Rational):
            return f"{Decimal(int(value.numerator))}/{Decimal(int(value.denominator))}"
        # A float stands for the decimal that it prints as.
        if isinstance(value, numbers.Real | Decimal) or is_a(value, "sympy", "Float"):
            return str(value)
    except OverflowError:
        raise InputError("a number is out of range; rescale, or use exact=True") from None
    except (TypeError, ValueError, ZeroDivisionError):
        pass
    wanted = "rational numbers" if exact else "numbers"
    raise InputError(f"{_kind(value)} stands among the coefficients; give {wanted}")


def _is_list(value: object) -> bool:
    is_ordered = isinstance(value, Sequence) and not isinstance(value, str | bytes)
    return is_ordered or getattr(value, "ndim", 0) > 0


def _from_sympy(expression: Any) -> tuple[list[Any], list[Any]]:
    import sympy

    expression = expression.as_expr()
    if len(expression.free_symbols) > 1:
        raise InputError("an expression has several symbols; give numbers for all but one")
    variable = next(iter(expression.free_symbols), sympy.Dummy())
    if any(
        power.exp.is_Integer and abs(power.exp) > _MAX_DEGREE and power.base.has(variable)
        for power in expression.atoms(sympy.Pow)
    ):
        raise LimitError(f"the degree is past the limit of {_MAX_DEGREE}; give a lower one")
    try:
        num, den = (sympy.Poly(part, variable) for part in expression.as_numer_denom())
    except sympy.polys.polyerrors.BasePolynomialError:
        raise InputError("an expression is not rational; use only numbers and + - * / **") from None
    if den.degree() == 0:
        return [c / den.LC() for c in num.all_coeffs()[::-1]], [1]
    return num.all_coeffs()[::-1], den.all_coeffs()[::-1]


def _from_numpy(series: Any) -> list[Any]:
    """The coefficients in the series' own variable, whatever its basis, domain and window."""
    from numpy.polynomial import Polynomial

    is_plain = isinstance(series, Polynomial) and tuple(series.mapparms()) == (0, 1)
    return list((series if is_plain else series.convert(kind=Polynomial)).coef)


def _coefficients(value: Any) -> tuple[Iterable[Any], Iterable[Any]] | None:
    """The ascending numerator and denominator of an object that knows its own order."""
    if is_a(value, "reparam._formulas", "Function"):
        return value.num, value.den
    if is_a(value, "numpy", "poly1d"):
        return value.coeffs[::-1], [1]
    if is_a(value, "numpy.polynomial._polybase", "ABCPolyBase"):
        return _from_numpy(value), [1]
    if is_a(value, "sympy", "Expr") or is_a(value, "sympy", "Poly"):
        return _from_sympy(value)
    if is_a(value, "control", "TransferFunction") or is_a(value, "control", "StateSpace"):
        if not value.issiso():
            raise InputError("the system has several inputs or outputs; give one, as sys[i, j]")
        ratio = sys.modules["control"].tf(value)
        return ratio.num[0][0][::-1], ratio.den[0][0][::-1]
    if is_a(value, "scipy.signal", "lti") or is_a(value, "scipy.signal", "dlti"):
        if value.inputs != 1 or value.outputs != 1:
            raise InputError("the system has several inputs or outputs; give one of each")
        ratio = value.to_tf()
        return ratio.num.ravel()[::-1], ratio.den[::-1]
    return None


def _is_polynomial(value: Any) -> bool:
    return (
        _is_list(value)
        or not isinstance(value, numbers.Number | str)
        and not getattr(value, "is_number", False)
    )


def polynomial(value: Any, exact: bool = False) -> list[Any]:
    """Ascending coefficients."""
    if type(value) is list and not exact and _PLAIN.issuperset(map(type, value)):
        return value
    known = _coefficients(value)
    if known is None:
        return [number(c, exact) for c in (value if _is_list(value) else [value])]
    if list(known[1]) != [1]:
        raise InputError("a polynomial is needed here; remove the denominator")
    return [number(c, exact) for c in known[0]]


def function(value: Any, exact: bool = False) -> Parts:
    """A numerator and a denominator."""
    kind = type(value)
    if kind is tuple or kind is list:
        if len(value) == 2 and (type(value[0]) is list or any(map(_is_polynomial, value))):
            return polynomial(value[0], exact), polynomial(value[1], exact)
    elif isinstance(value, Mapping):
        if "num" not in value or not {"num", "den"}.issuperset(value):
            raise InputError('a coordinate has other keys than "num" and "den"; correct them')
        return polynomial(value["num"], exact), polynomial(value.get("den", 1), exact)
    elif (known := _coefficients(value)) is not None:
        return polynomial(list(known[0]), exact), polynomial(list(known[1]), exact)
    return polynomial(value, exact), ["1" if exact else 1.0]


def doubt_order(is_plausible: bool, message: str) -> None:
    """Refuses rows that may be points. If they are as plausible as coefficients, it only warns."""
    if not is_plausible:
        raise InputError(message)
    warnings.warn(f"{message}. They were read as coefficients", stacklevel=4)


def curve(value: Any, exact: bool = False) -> str | list[Parts]:
    """Text, or the parts of each coordinate."""
    if isinstance(value, str):
        return value
    if type(value) is not list and type(value) is not tuple:
        if is_spline(value):
            return _native.bezier_text(control_points(value))
        value = value.functions if is_a(value, "sympy", "Curve") else value
        if (
            isinstance(value, Mapping | bytes | set)
            or not (isinstance(value, Iterable) or is_a(value, "sympy", "MatrixBase"))
            or _coefficients(value)
        ):
            raise InputError(f"{_kind(value)} is no curve; give text, or a list of coordinates")
        value = list(value)
    if len(value) > 2 and may_be_points(value):
        doubt_order(
            len(value) == 3 == len(value[0]),
            "these rows may be control points, or the coefficients of each coordinate; "
            'write points as {"points": [...]}, or each list of coefficients as {"num": [...]}',
        )
    if not {list, tuple}.issuperset(map(type, value)):
        if any(isinstance(x, str) or is_periodic(x) for x in value):
            return "(" + ", ".join(as_text(x, variable(value) or "t") for x in value) + ")"
        if len({symbol for x in value for symbol in getattr(x, "free_symbols", ())}) > 1:
            raise InputError("the curve has several symbols; give numbers for all but one")
    return [function(x, exact) for x in value]


def is_periodic(coordinate: Any) -> bool:
    """Whether this is Fourier coefficients, or a formula with sines and cosines of its symbol."""
    if isinstance(coordinate, Mapping):
        return "cos" in coordinate or "sin" in coordinate or is_periodic(coordinate.get("num"))
    if is_a(coordinate, "sympy", "Expr"):
        kind = sys.modules["sympy"].functions.elementary.trigonometric.TrigonometricFunction
        return any(wave.free_symbols for wave in coordinate.atoms(kind))
    return is_a(coordinate, "reparam._periodic", "PeriodicFunction")


def _series(lists: Mapping[str, Any], angle: str) -> str:
    if not {"cos", "sin"}.issuperset(lists) or not all(map(_is_list, lists.values())):
        raise InputError('a series has lists "cos" and "sin", and no other keys; correct them')
    terms = [
        f"({number(c, True)})*{name}({k}*{angle})"
        for name, coefficients in lists.items()
        for k, c in enumerate(coefficients)
    ]
    return " + ".join(terms) or "0"


def as_text(coordinate: Any, angle: str = "t") -> str:
    """A coordinate as it would be typed, with every digit."""
    if isinstance(coordinate, Mapping) and is_periodic(coordinate):
        if "num" not in coordinate:
            return f"({_series(coordinate, angle)})"
        return f"{as_text(coordinate['num'], angle)}/{as_text(coordinate.get('den', 1), angle)}"
    if is_a(coordinate, "sympy", "Expr"):
        long = sys.modules["sympy"].Float
        digits = {c: long(repr(float(c)), 17) for c in coordinate.atoms(long)}
        return f"({coordinate.xreplace(digits)})"
    if isinstance(coordinate, str | numbers.Real) or is_periodic(coordinate):
        return f"({coordinate})"
    raise InputError("some coordinates are formulas and some are not; give all in one form")


def _real(value: Any) -> float:
    # NumPy's complex numbers would lose their imaginary parts, with only a warning.
    if type(value) not in _PLAIN and isinstance(value, numbers.Complex):
        if value.imag:
            raise TypeError
        return float(value.real)
    return float(value)


def floats(values: Any, what: str, count: int | None = None) -> tuple[float, ...]:
    """Real numbers, and if `count` is given that many."""
    try:
        read = tuple(map(_real, values))
    except (TypeError, ValueError, OverflowError):
        read = None
    if read is None or isinstance(values, str) or count not in (None, len(read)):
        raise InputError(f"{what} cannot be read; give {count or 'a list of'} real numbers")
    return read


def _from_pieces(pieces: Any) -> dict[str, Any]:
    """One of SciPy's piecewise polynomials, as Bezier spans that share their ends if they meet."""
    import numpy
    from scipy.interpolate import BPoly

    spans = pieces if isinstance(pieces, BPoly) else BPoly.from_power_basis(pieces)
    if spans.c.ndim != 3:
        return {}
    points, degree = spans.c.swapaxes(0, 1), len(spans.c) - 1
    rounding = 1e-13 * numpy.abs(points).max()
    meets = numpy.abs(points[1:, 0] - points[:-1, -1]).max(axis=1) <= rounding
    kept = [span[int(shares) :] for span, shares in zip(points, [False, *meets])]
    knots = numpy.repeat(spans.x, degree + 1 - numpy.array([0, *meets, 0]))
    return {"points": numpy.concatenate(kept), "knots": knots, "degree": degree}


def _from_splprep(value: Any) -> dict[str, Any] | None:
    """The (knots, coefficients, degree) of `splprep`, alone or with its parameters."""
    if not isinstance(value, list | tuple):
        return None
    if len(value) == 2 and _is_list(value[1]):
        return _from_splprep(value[0])
    if len(value) != 3 or not all(map(_is_list, value[:2])) or _is_list(value[2]):
        return None
    knots, coordinates, degree = value
    if not all(map(_is_list, coordinates)):
        return None
    points = list(zip(*coordinates))[: len(knots) - degree - 1]
    return {"points": points, "knots": knots, "degree": degree}


def may_be_points(value: Any) -> bool:
    """Whether these are rows of 2 numbers each, or of 3."""
    if not _is_list(value) or not all(map(_is_list, value)):
        return False
    is_plain = all(isinstance(c, numbers.Real) for row in value for c in row)
    return is_plain and set(map(len, value)) in ({2}, {3})


def is_spline(value: Any) -> bool:
    """Whether this says by itself that it holds control points."""
    kinds = [("scipy.interpolate", name) for name in ("BSpline", "PPoly", "BPoly")]
    kinds += [("geomdl.abstract", "Curve"), ("reparam._shapes", "Bezier")]
    if type(value) is list or type(value) is tuple:
        return False
    is_a_record = isinstance(value, Mapping) and "points" in value
    return is_a_record or any(is_a(value, *kind) for kind in kinds)


def control_points(value: Any, **given: Any) -> dict[str, Any]:
    """The points, weights, knots and degree of a spline. Those that are `given` win."""
    if is_a(value, "scipy.interpolate", "BSpline"):
        count = len(value.t) - value.k - 1
        own = {"points": value.c[:count], "knots": value.t, "degree": value.k}
    elif is_a(value, "scipy.interpolate", "PPoly") or is_a(value, "scipy.interpolate", "BPoly"):
        own = _from_pieces(value)
    elif (fitted := _from_splprep(value)) is not None:
        own = fitted
    elif is_a(value, "reparam._shapes", "Bezier"):
        own = {"points": value.points, "weights": value.weights}
    elif is_a(value, "geomdl.abstract", "Curve"):
        weights = value.weights if value.rational else None
        own = {
            "points": value.ctrlpts,
            "weights": weights,
            "knots": value.knotvector,
            "degree": value.degree,
        }
    else:
        own = dict(value) if isinstance(value, Mapping) else {"points": value}
    own.update((name, field) for name, field in given.items() if field is not None)
    if not _is_list(own.get("points")) or not all(map(_is_list, own["points"])):
        raise InputError(
            "this is no spline in the plane or in space; give points of 2 or 3 coordinates, or a curve and an interval"
        )
    lists = {
        name: None if own.get(name) is None else floats(own[name], name)
        for name in ("weights", "knots")
    }
    return {
        "points": [floats(p, "a point") for p in own["points"]],
        "degree": own.get("degree"),
        **lists,
    }


def is_fraction(value: object) -> bool:
    """Whether this is one object that may have a denominator."""
    kinds = [("control", "LTI"), ("scipy.signal", "lti"), ("scipy.signal", "dlti")]
    kinds += [("sympy", "Expr"), ("reparam._formulas", "Function")]
    return any(is_a(value, *kind) for kind in kinds)
