"""Finding Q and R with P = Q(R), nearly."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, SupportsFloat, overload

from . import _native, _read, _remarks
from ._errors import Error, InputError
from ._formulas import Curve, Function, Picture, brief
from ._invert import Inverse, Locator, invert
from ._periodic import PeriodicFunction
from ._remarks import Hint, Refusal, warn

Frame = Literal["own", "given"]

# A notebook shows the formulas and the plot of a curve up to this degree.
_SHOWN_DEGREE = 48


class Piece(NamedTuple):
    """The deviation between two poles."""

    interval: tuple[float, float]
    bound: float
    """Proved for |P(t) - Q(R(t))|."""
    attained: float
    """The largest value found."""
    at: float
    sharp: bool
    """Whether the bound is within 5% of that."""
    image: tuple[float, float]
    """Holds R(t). It passes through infinity if its first end is the larger."""


class Deviation(NamedTuple):
    """How far Q(R(t)) is from P(t) over an interval."""

    bound: float
    """Proved for the whole interval. With poles it is infinite: see the pieces."""
    poles: list[float]
    pieces: list[Piece]
    """An exact answer has none."""
    share_of_extent: float
    """The deviation away from poles, over the size of the curve there."""

    def __float__(self) -> float:
        return self.bound

    def __repr__(self) -> str:
        return f"<Deviation at most {self.bound!r} (proved), {len(self.poles)} poles>"


class WindowDistance(NamedTuple):
    """How far a point of either curve inside a window is from the other curve."""

    bound: float
    """Proved, poles included."""
    attained: float
    sharp: bool
    """Whether the bound is within twice that."""


@dataclass(frozen=True, repr=False)
class Steps:
    """What the steps of the paper's algorithm computed. Row i and column j multiply those powers."""

    s: tuple[tuple[Any, ...], ...]
    """S(t, s) of Step 2."""
    eliminants: tuple[tuple[tuple[Any, ...], ...], ...]
    """Each L_k(s, x_k) of Step 5."""
    q_tilde: Curve
    """Q before it is simplified, of Step 6."""
    _formulas: list[list[list[str]]]

    def latex(self) -> str:
        """The formulas in LaTeX, for math mode."""
        lines = r" \\ ".join(" &= ".join(line) for line in self._formulas[1])
        return rf"\begin{{aligned}} {lines} \end{{aligned}}"

    def __str__(self) -> str:
        return "\n".join(" = ".join(line) for line in self._formulas[0])

    def __repr__(self) -> str:
        return f"<Steps with {brief(' = '.join(self._formulas[0][0]))}>"

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"


class Solution:
    """A curve Q and a map R with P near Q(R). Calling it gives Q(R(t))."""

    # The parts are wrapped only when they are asked for, which keeps a call quick.
    __slots__ = ("_fields", "_interval", "_locator", "_window")

    def __init__(self, fields: dict[str, Any], interval: Any = None, window: Any = None) -> None:
        self._fields, self._interval, self._window = fields, interval, window
        self._locator: Locator | None = None

    @property
    def index(self) -> int:
        """How many times P traces Q."""
        return int(self._fields["index"])

    @property
    def _variable(self) -> str:
        return self._fields.get("variable", "t")  # type: ignore[no-any-return]

    @property
    def _outer(self) -> str:
        return "u" if self._variable == "s" else "s"

    @property
    def p(self) -> Curve:
        """The curve as it was read."""
        return Curve._of(self._fields["p"], self._variable)

    @property
    def q(self) -> Curve:
        """The reduced curve."""
        return Curve._of(self._fields["q"], self._outer)

    @property
    def r(self) -> Function:
        """The map from P's parameter to Q's."""
        return Function._of(self._fields["r"], self._variable)

    @property
    def distance(self) -> float:
        """The relative change in the coefficients, measured."""
        return float(self._fields["distance"])

    @property
    def own_distance(self) -> float:
        """The same, with origins and units taken from the curve itself."""
        return float(self._fields["own_distance"])

    @property
    def shape_change(self) -> float | None:
        """How far Q(R(t)) is from P(t), as a share of the curve's size; measured. None if Q is P."""
        return self._fields.get("shape_change")

    @property
    def zeroed(self) -> list[int]:
        """The coordinates of P, from 0, that were rounding debris and were taken as zero."""
        return list(self._fields.get("zeroed", ()))

    @property
    def refused(self) -> Refusal | None:
        """A lower reduction that was refused for its shape. `frame="given"` would take it."""
        return _remarks.refusal(self._fields)

    @property
    def hint(self) -> Hint | None:
        """With `hint`, if nothing was found: the tolerance that would reduce the curve."""
        return _remarks.hint(self._fields)

    @property
    def laps(self) -> float | None:
        """How many times the interval goes round a closed curve, if that is more than once."""
        return self._fields.get("laps")

    @property
    def acceptable(self) -> bool:
        """Whether the tolerance accepts it. By default it does, unless an index was asked for."""
        return bool(self._fields["acceptable"])

    @property
    def deviation(self) -> Deviation | None:
        """The proved bound, if an interval was given."""
        if "deviation" not in self._fields:
            return None
        bound, poles, pieces, share = self._fields["deviation"]
        return Deviation(bound, poles, [Piece(*piece) for piece in pieces], share)

    @property
    def window(self) -> WindowDistance | None:
        """The proved distance between the curves, if a window was given."""
        return WindowDistance(*self._fields["window"]) if "window" in self._fields else None

    @property
    def proper_within(self) -> float | None:
        """With `certify`: proved, no improper curve of no higher degree is nearer to P than this."""
        return self._fields.get("proper_within")

    @property
    def caveats(self) -> tuple[str, ...]:
        """Each rounding that a proof, or an exact answer, does not cover."""
        return tuple(self._fields.get("caveats", ()))

    @property
    def epsilon_bar(self) -> float | None:
        """With the paper's method: the least tolerance at which its Theorem 2 holds."""
        return self._fields.get("epsilon_bar")

    @property
    def candidates(self) -> "list[Solution] | None":
        """With `candidates`: the nearest curve found of each possible index."""
        if "candidates" not in self._fields:
            return None
        given = {"p": self._fields["p"], "variable": self._variable}
        return [Solution({**each, **given}) for each in self._fields["candidates"]]

    @property
    def steps(self) -> Steps | None:
        """With the paper's method and `steps`: S, the L_k, and Q before it is simplified."""
        if "steps" not in self._fields:
            return None
        s, eliminants, q_tilde, formulas = self._fields["steps"]
        return Steps(s, tuple(eliminants), Curve._of(q_tilde, self._outer), formulas)

    @property
    def reached(self) -> tuple[float, float] | None:
        """The parameters of a real, rational Q that real t reach, or those of the interval; measured.

        They pass through infinity if the first end is the larger.
        """
        return self._fields.get("reached")

    def inverse(self) -> Inverse:
        """The formula that gives the parameter of a plane, rational Q from its point."""
        return Inverse(**_native.inverse([_read.function(x) for x in self.q]))

    def _prepared(self) -> Locator:
        q, r = [_read.function(x) for x in self.q], _read.function(self.r)
        return Locator(_native.Locator(q, r, self._interval, self.own_distance))

    def invert(self, points: Any) -> Any:
        """The `Location` of a point, or a list for a list or an array of points, as by `invert`."""
        self._locator = self._locator or self._prepared()
        return self._locator(points)

    def __call__(self, t: Any) -> Any:
        return self.q(self.r(t))

    def to_sympy(self) -> tuple[Any, Any]:
        """Q in the symbol s, or u if that is P's, and R in P's."""
        return self.q.to_sympy(), self.r.to_sympy()

    def latex(self) -> str:
        """Q and R in LaTeX, for math mode."""
        outer, inner = (Function((0, 1), variable=x).latex() for x in (self._outer, self._variable))
        return rf"Q({outer}) = {self.q.latex()},\quad R({inner}) = {self.r.latex()}"

    def to_numpy(self) -> tuple[Any, Any]:
        """Q and R as pairs of NumPy polynomials."""
        return self.q.to_numpy(), self.r.to_numpy()

    def plot(self) -> Picture:
        """Both curves and their deviation, over the interval or else for t from -3 to 3."""
        p, q, r = ([_read.function(x) for x in each] for each in (self.p, self.q, [self.r]))
        if any(isinstance(c, complex) for parts in p for part in parts for c in part):
            raise InputError("a plot needs a real curve; this one is complex")
        return Picture(_native.plot_tracing([p, q], r[0], self._interval, self._window))

    def __eq__(self, other: object) -> bool:
        unnamed = {"variable": None, "caveats": None, "reached": None}
        return isinstance(other, Solution) and self._fields | unnamed == other._fields | unnamed

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self._fields, self._interval, self._window)

    def __repr__(self) -> str:
        formulas = f"Q({self._outer}) = {brief(self.q)}, R({self._variable}) = {brief(self.r)}"
        return f"<Solution of index {self.index} at distance {self.distance:.3g}: {formulas}>"

    def _repr_html_(self) -> str | None:
        if self.p.degree > _SHOWN_DEGREE:
            return None
        try:
            picture = str(self.plot())
        except Error:
            picture = ""
        outer, inner = (Function((0, 1), variable=x).latex() for x in (self._outer, self._variable))
        return (
            f"<p>Index {self.index}, at distance {self.distance:.3g}</p>"
            f"<p>$$Q({outer}) = {self.q.latex()}$$ "
            f"$$R({inner}) = {self.r.latex()}$$</p>{picture}"
        )


class PeriodicSolution(Solution):
    """What `solve` finds for a curve of sines and cosines.

    The coordinates of `p` are `PeriodicFunction`s. So are those of `q` at index 1, where `r` is the
    identity. Otherwise `r` is one, and `q` is rational.
    """

    __slots__ = ()

    def _waves(self, name: str, period: float) -> Curve:
        coordinates: Any = (
            PeriodicFunction._of(lists, period, self._variable) for lists in self._fields[name]
        )
        return Curve(tuple(coordinates))

    @property
    def period(self) -> float:
        """The least period, within the tolerance."""
        return float(self._fields["period"])

    @property
    def covers(self) -> tuple[float, float]:
        """A shortest interval found that reaches all of the curve."""
        start, end = self._fields["covers"]
        return start, end

    @property
    def _outer(self) -> str:
        return self._variable if self.index == 1 else super()._outer

    @property
    def p(self) -> Curve:
        """The curve as it was read."""
        return self._waves("p", self._fields["given_period"])

    @property
    def q(self) -> Curve:
        """The reduced curve."""
        return self._waves("q", self.period) if self.index == 1 else super().q

    @property
    def r(self) -> Any:
        """The map from P's parameter to Q's."""
        if self.index == 1:
            return Function((0.0, 1.0), (1.0,), self._variable)
        return PeriodicFunction._of(self._fields["r"], self.period, self._variable)

    @property
    def deviation(self) -> Deviation | None:
        """The proved bound over the interval. Images and the share of the extent are NaN."""
        if "stretches" not in self._fields:
            return None
        poles, stretches = self._fields["stretches"]
        pieces = [Piece._make((*stretch, (math.nan, math.nan))) for stretch in stretches]
        bound = math.inf if poles else pieces[0].bound
        return Deviation(bound, poles, pieces, math.nan)

    def inverse(self) -> Inverse:
        """The formula that gives the parameter of Q from its point, if Q is rational."""
        if self.index == 1:
            raise InputError("an angle is no rational function of the point; use invert")
        return super().inverse()

    def _prepared(self) -> Locator:
        curve, keywords = self._fields["request"]
        return invert(curve, tolerance=keywords["tolerance"], interval=self._interval)

    def to_numpy(self) -> tuple[Any, Any]:
        """Not available, since NumPy has no such series. Call the solution on an array instead."""
        raise InputError("NumPy has no series of sines and cosines; call the solution on an array")

    def plot(self) -> Picture:
        """The curve over its answer, and their deviation, over the interval or else a period."""
        curve, keywords = self._fields["request"]
        return Picture(_native.solve(curve, keywords, True)["plot"])

    def __reduce__(self) -> tuple[Any, ...]:
        return PeriodicSolution, (self._fields, self._interval, self._window)


def _solution(fields: dict[str, Any], curve: Any, keywords: dict[str, Any]) -> Solution:
    if "period" not in fields:
        return Solution(fields, keywords["interval"], keywords["window"])
    return PeriodicSolution({**fields, "request": (curve, keywords)}, keywords["interval"])


def _keywords(
    tolerance: float | None = 1e-8,
    index: int | None = None,
    method: str = "nearest",
    frame: str = "own",
    digits: str = "full",
    exact: bool = False,
    candidates: bool = False,
    certify: bool = False,
    interval: Iterable[SupportsFloat] | None = None,
    window: Iterable[SupportsFloat] | None = None,
    hint: bool = False,
    steps: bool = False,
) -> dict[str, Any]:
    return {
        "tolerance": _read.tolerance(tolerance),
        "index": index,
        "method": method,
        "frame": frame,
        "digits": digits,
        "exact": bool(exact),
        "candidates": bool(candidates),
        "certify": bool(certify),
        "hint": bool(hint),
        "steps": bool(steps),
        "interval": None if interval is None else _read.floats(interval, "the interval", 2),
        "window": None if window is None else _read.floats(window, "the window", 4),
    }


def solve(
    curve: Any,
    *,
    tolerance: float | None = 1e-8,
    index: int | None = None,
    method: Literal["nearest", "paper"] = "nearest",
    frame: Frame = "own",
    digits: Literal["full", "short"] = "full",
    exact: bool = False,
    candidates: bool = False,
    certify: bool = False,
    interval: Iterable[SupportsFloat] | None = None,
    window: Iterable[SupportsFloat] | None = None,
    hint: bool = False,
    steps: bool = False,
) -> Solution:
    """Finds the curve Q of lowest degree, and a map R, with P within the tolerance of Q(R).

    Args:
        curve: P, as text or as its coordinates. A coordinate is a SymPy expression, a polynomial,
            or a pair (numerator, denominator). A polynomial is a list of coefficients, constant
            term first, or one of NumPy's polynomial objects. With sines and cosines, or with Fourier
            coefficients {"cos": [...], "sin": [...]}, the answer is a `PeriodicSolution`.
            A Bezier curve is {"points": [...], "weights": [...]}, or geomdl's, on [0, 1].
        tolerance: The largest relative change in the coefficients that is accepted.
        index: Find the nearest curve of this index, however far.
        method: The nearest improper curve, or the steps of arXiv:1305.2461.
        frame: Whether an answer must also be near in the curve's own units, or only as given.
        digits: "short" rounds Q and R to the digits that mean something.
        exact: Solve in rational arithmetic. A float stands for the decimal that it prints as.
        candidates: Also find the nearest curve of each possible index.
        certify: Prove a distance within which no improper curve of no higher degree lies.
        interval: Prove a bound on |P(t) - Q(R(t))| for t in (start, end). The answer must look
            like P there, and not along the whole line.
        window: Prove how far apart the curves are inside (x0, x1, y0, y1), poles included.
        hint: If nothing is found, name the tolerance that would reduce it.
        steps: With the paper's method, keep what its steps computed.
    """
    if interval is None and _read.is_spline(curve):
        interval = 0, 1
    keywords = _keywords(
        tolerance, index, method, frame, digits, exact, candidates, certify, interval, window, hint
    )
    keywords["steps"] = bool(steps)
    given = _read.curve(curve, exact)
    fields = _native.solve(given, keywords)
    if "warnings" in fields:
        warn(fields)
    if variable := _read.variable(curve):
        fields["variable"] = variable
    return _solution(fields, given, keywords)


@overload
def solve_many(
    curves: Iterable[Any],
    *,
    threads: int | None = None,
    return_errors: Literal[False] = False,
    **options: Any,
) -> list[Solution]: ...
@overload
def solve_many(
    curves: Iterable[Any], *, threads: int | None = None, return_errors: bool, **options: Any
) -> list[Solution | Error]: ...
def solve_many(
    curves: Iterable[Any],
    *,
    threads: int | None = None,
    return_errors: bool = False,
    **options: Any,
) -> list[Any]:
    """Solves each curve as `solve` does, on all cores. Ctrl-C stops it.

    Args:
        curves: The curves.
        threads: Use this many threads, not one for each core.
        return_errors: Put each failure's exception in its place, and do not raise the first.
        options: The keywords of `solve`.
    """
    if isinstance(curves, str):
        raise InputError("this is one text; give a list of curves, or call solve")
    keywords = _keywords(**options)
    read: list[Any] = []
    curves = list(curves)
    for curve in curves:
        try:
            read.append(_read.curve(curve, options.get("exact", False)))
        except Error as error:
            read.append(error)
    answers = iter(
        _native.solve_many([x for x in read if not isinstance(x, Error)], keywords, threads)
    )
    results: list[Any] = []
    for position, given in enumerate(read):
        answer = given if isinstance(given, Error) else next(answers)
        if isinstance(answer, dict):
            warn(answer)
            if variable := _read.variable(curves[position]):
                answer["variable"] = variable
            results.append(_solution(answer, given, keywords))
        elif return_errors:
            results.append(answer)
        else:
            raise type(answer)(f"curve {position}: {answer}")
    return results
