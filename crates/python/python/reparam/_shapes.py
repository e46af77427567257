"""Splines and drawings as lines and arcs."""

import errno
import os
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, SupportsFloat

from . import _native, _read
from ._errors import InputError
from ._formulas import Picture, over
from ._remarks import warn

# A notebook draws a result with up to this many parts unasked.
_SHOWN_PARTS = 5000

_FLAGS = "join", "arcs", "polylines", "separate", "strict", "single", "max_degree"

_Flags = tuple[bool | int | None, ...]


def _flags(values: _Flags) -> dict[str, Any]:
    """The flags by name. Older pickles hold only the first few."""
    return dict.fromkeys(_FLAGS, False) | {"max_degree": None} | dict(zip(_FLAGS, values))


@dataclass(frozen=True)
class Bezier:
    """A rational Bezier curve on [0, 1], which can be called."""

    points: tuple[tuple[float, ...], ...]
    weights: tuple[float, ...]

    def __call__(self, u: Any) -> Any:
        """The point at a number or at each of a list. An array gains a last axis of coordinates."""

        def points(parameters: list[Any]) -> list[Any]:
            in_space = _native.bezier_points(self.points, self.weights, parameters)
            return [tuple(point[: len(self.points[0])]) for point in in_space]

        return over(u, points)

    def to_numpy(self) -> tuple[Any, Any]:
        """The points and the weights, as arrays."""
        import numpy

        return numpy.array(self.points), numpy.array(self.weights)


@dataclass(frozen=True)
class Segment:
    """A stretch of a curve as one line, arc or other curve."""

    shape: str
    """point, line, circle, parabola, ellipse, hyperbola or curve."""
    interval: tuple[float, float]
    """The parameters of the original at its ends."""
    deviation: float
    """A proved bound on the Hausdorff distance to the pieces, and to the geometry."""
    geometry: dict[str, Any]
    """Whichever apply of at, ends, centre, radius, axes, vertex, focus, normal and sweep."""
    pieces: tuple[Bezier, ...] = field(repr=False)


def _counted(shapes: list[str]) -> str:
    return ", ".join(f"{count} {shape}" for shape, count in Counter(shapes).items()) or "nothing"


@dataclass(frozen=True, repr=False)
class Simplified:
    """A curve as segments, in order. It is also the sequence of them."""

    segments: tuple[Segment, ...]
    _request: tuple[Any, Any, float | str | None, _Flags]
    caveats: tuple[str, ...] = ()
    """Each rounding that the proofs do not cover."""

    @property
    def deviation(self) -> float:
        """A proved bound for the whole curve."""
        return max(segment.deviation for segment in self)

    def plot(self) -> Picture:
        """The curve before and after, coloured by shape."""
        given, ends, limit, flags = self._request
        return Picture(_native.simplify(given, ends, limit, _flags(flags), True, None)["picture"])

    def save(self, path: str | os.PathLike[str], *, separate: bool = False) -> None:
        """Writes a new DXF or SVG drawing, by the end of its name, with a millimetre as its unit.

        Args:
            path: Where to write it. Nothing is written if the call fails.
            separate: In DXF, write LINE, ARC and CIRCLE entities, and no polyline.
        """
        given, ends, limit, flags = self._request
        named = _flags(flags) | {"separate": bool(separate)}
        _write_whole(Path(path), _native.simplify(given, ends, limit, named, False, path)["data"])

    def __iter__(self) -> Iterator[Segment]:
        return iter(self.segments)

    def __len__(self) -> int:
        return len(self.segments)

    def __getitem__(self, position: int) -> Segment:
        return self.segments[position]

    def __repr__(self) -> str:
        shapes = _counted([segment.shape for segment in self])
        return f"<Simplified to {shapes}, deviation about {self.deviation:.3g}>"

    def _repr_svg_(self) -> str | None:
        return str(self.plot()) if len(self) <= _SHOWN_PARTS else None


def simplify(
    spline: Any,
    *,
    max_deviation: float | None = None,
    join: bool = False,
    arcs: bool = False,
    polylines: bool = False,
    single: bool = False,
    max_degree: int | None = None,
    weights: Iterable[SupportsFloat] | None = None,
    knots: Iterable[SupportsFloat] | None = None,
    degree: int | None = None,
    interval: Iterable[SupportsFloat] | None = None,
) -> Simplified:
    """Reduces the spans of a spline that are conics or improper, or refits the whole curve.

    Args:
        spline: SciPy's `BSpline`, `CubicSpline` or output of `splprep`, a geomdl curve, or control
            points in the plane or in space. With an interval, a curve as `solve` takes it.
            One of sines and cosines needs none, and becomes lines and arcs.
        max_deviation: The largest distance accepted; by default 1e-6 of the curve's size.
        join: Make one segment of each run of spans that is one line, arc or Bezier curve.
        arcs: Make the whole curve of lines and circular arcs, as few as can be found.
        polylines: With arcs, take a spline of degree 1 for the chords of a curve.
        single: Make one polynomial curve from each corner to the next, of the lowest degree found.
        max_degree: Make as few polynomial pieces of at most this degree as can be found.
        weights: One for each point.
        knots: Without them the points are one Bezier curve.
        degree: The degree, if the knots do not show it.
        interval: The parameters of a curve that is given by formulas.
    """
    given: Any
    is_periodic = isinstance(spline, list | tuple) and any(map(_read.is_periodic, spline[:3]))
    if interval is None and not (is_periodic or isinstance(spline, str)):
        given = _read.control_points(spline, weights=weights, knots=knots, degree=degree)
    elif (
        weights is None
        and knots is None
        and degree is None
        and not _read.is_a(spline, "numpy", "ndarray")
        and not _read.may_be_points(spline)
    ):
        given = _read.curve(spline)
    else:
        raise InputError(
            "an interval is for a curve given by formulas; leave it out for points, "
            'or write each list of coefficients as {"num": [...]}'
        )
    ends: Any = None if interval is None else _read.floats(interval, "the interval", 2)
    flags = bool(join), bool(arcs), bool(polylines), False, False, bool(single), max_degree
    request = given, ends, max_deviation, flags
    found = _native.simplify(given, ends, max_deviation, _flags(flags), False, None)
    segments = []
    for shape, knot_range, deviation, geometry, pieces in found["segments"]:
        curves = tuple(Bezier(tuple(map(tuple, points)), tuple(w)) for points, w in pieces)
        segments.append(Segment(shape, knot_range, deviation, geometry, curves))
    warn(found)
    return Simplified(tuple(segments), request, tuple(found.get("caveats", ())))


class Change(NamedTuple):
    """One new entity, or one new stretch of a path."""

    line: int
    segment: int
    shape: str
    pieces: int
    deviation: float


class Left(NamedTuple):
    """Something that was left alone."""

    line: int
    reason: str


@dataclass(frozen=True, repr=False)
class Drawing:
    """A drawing as rewritten, and what was done."""

    data: bytes
    """The new file."""
    curves: int
    rewritten: int
    changes: tuple[Change, ...]
    left: tuple[Left, ...]
    deviation: float
    """A proved bound for the whole drawing, in its units."""
    limit: str
    """The largest deviation that was allowed, and where it came from."""
    _request: tuple[bytes, None, float | str | None, _Flags]
    finished: bool | None = None
    """Whether only lines and circular arcs are left. None in a result pickled without this."""
    looks_flattened: bool = False
    """Whether curves seem to have been cut into chords, which `polylines` would refit."""

    def plot(self) -> Picture:
        """The curves before and after, coloured by shape."""
        given, _, limit, flags = self._request
        return Picture(_native.simplify_drawing(given, None, limit, _flags(flags), True)["picture"])

    def __repr__(self) -> str:
        shapes = _counted([change.shape for change in self.changes])
        return f"<Drawing with {self.rewritten} of {self.curves} curves rewritten, as {shapes}; {len(self.left)} left alone>"

    def _repr_svg_(self) -> str | None:
        return str(self.plot()) if self.curves <= _SHOWN_PARTS else None


def _write_whole(path: Path, data: bytes) -> None:
    """The file appears whole or not at all. A device or a pipe is added to."""
    if path.exists() and not path.is_file() or path.parent in (Path("/dev"), Path("/dev/fd")):
        with path.open("ab") as stream:
            stream.write(data)
        return
    target = path.resolve()
    # Renaming over a file would ignore its permissions.
    if target.exists() and not target.stat().st_mode & 0o222:
        raise PermissionError(errno.EACCES, "the file is read-only; choose another", str(path))
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        staged = Path(folder, target.name)
        staged.write_bytes(data)
        if target.exists():
            shutil.copymode(target, staged)
        staged.replace(target)


def simplify_file(
    path: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    max_deviation: float | str | None = None,
    join: bool = False,
    arcs: bool = False,
    polylines: bool = False,
    separate: bool = False,
    strict: bool = False,
    single: bool = False,
    max_degree: int | None = None,
) -> Drawing:
    """Rewrites the curves of a DXF or SVG file, and keeps every other byte.

    Args:
        path: The drawing.
        output: Where to write the new one, if anywhere. Nothing is written if the call fails.
        max_deviation: In the drawing's units, or text such as "0.02mm". By default 0.01 mm in DXF, and
            with arcs in SVG of a physical size; otherwise a share of each path's size.
        join: In SVG, make arcs of runs of curves that are one arc.
        arcs: Make every plane curve of lines and circular arcs.
        polylines: With arcs, also refit polylines and chains of loose lines.
        separate: In DXF, write LINE, ARC and CIRCLE entities, and no polyline.
        strict: With arcs, fail unless only lines and circular arcs are left.
        single: Make one polynomial curve from each corner to the next, of the lowest degree found.
        max_degree: Make as few polynomial pieces of at most this degree as can be found.
    """
    if output is not None and os.fspath(output).endswith(("/", os.sep)):
        raise InputError("the output names a folder; give a file's name")
    given, mode = (
        Path(path).read_bytes(),
        (*map(bool, (join, arcs, polylines, separate, strict, single)), max_degree),
    )
    fields = _native.simplify_drawing(given, output, max_deviation, _flags(mode), False)
    if output is not None:
        _write_whole(Path(output), fields["data"])
    del fields["picture"]
    fields["changes"] = tuple(Change(*change) for change in fields["changes"])
    fields["left"] = tuple(Left(*left) for left in fields["left"])
    return Drawing(**fields, _request=(given, None, max_deviation, mode))
