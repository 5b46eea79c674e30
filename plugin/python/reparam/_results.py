"""What the operations return. Every `..._bound` is proven, and includes roundoff."""

from dataclasses import dataclass, field
from typing import Optional

from numpy.typing import ArrayLike

from ._curve import Curve
from ._errors import Diagnostic
from ._native import Array, Call

Figure = Optional[float]  # None if it was not measured, or is not finite.


@dataclass(frozen=True, kw_only=True)
class _Reasoned:
    """The reason and the notes of a result, as data."""

    reason_code: str = ""
    diagnostics: list[Diagnostic] = field(default_factory=list, hash=False)


@dataclass(frozen=True, kw_only=True)
class _Warned:
    """The warnings and the faults of a result, as data."""

    warning_diagnostics: list[Diagnostic] = field(default_factory=list, hash=False)


class ParameterMap:
    """The monotone change of parameter from an input to its result."""

    def __init__(self, call: Call, entry: int) -> None:
        self._call, self._entry = call, entry

    def forward(self, t: ArrayLike) -> Array:
        return self._call.map(t, self._entry, inverse=False)

    def inverse(self, s: ArrayLike) -> Array:
        return self._call.map(s, self._entry, inverse=True)


@dataclass(frozen=True)
class Result(_Reasoned):
    curve: Curve
    status: str  # improved, unchanged, partial or skipped
    reason: str  # Why it is partial or skipped.
    note: str
    deviation_bound: Figure  # On |curve(map.forward(t)) - input(t)|.
    speed_bound: Figure  # On the relative departure from the mean speed.
    length: Figure  # The input's.
    length_error: Figure
    map: ParameterMap
    tangent_error: Figure  # In degrees.
    curvature_error: Figure  # As a share of the input's largest curvature, where that is continuous.
    end_curvature_error: Figure
    fairness_proven: bool  # Whether those three are bounds, and not samples.


@dataclass(frozen=True)
class Retimed(Result, _Warned):
    law_deviation: Figure  # A bound on the distance, at equal times, from the curve composed with the law.
    speed_error: Figure  # For a law of distance, that curve is the input by arc length, with these two bounds.
    distance_error: Figure
    stretch: Figure  # The factor on the law's speeds: 1 if they are kept.
    duration: Figure  # In seconds for a feed.
    corner_times: Array  # When it passes a corner of the path without stopping.
    warnings: list[str]


@dataclass(frozen=True)
class Samples:
    """A row for each sample."""

    points: Array
    tangents: Array  # Of unit length.
    distances: Array  # Along the curve, from its start.
    times: Array  # The curve's parameter.
    speeds: Array


@dataclass(frozen=True)
class JoinedStretch(Result):
    first: int  # Which curves it stands for. In a closed chain they may run on past the last to the first.
    count: int
    input: Curve  # Those end to end, as the map has them. The deviation includes the gaps that this closed.


@dataclass(frozen=True)
class Joining:
    stretches: list[JoinedStretch]  # A curve that stands alone is in none, unless it is a polyline made smooth.
    coarse_vertices: int  # Of polylines that stand for smooth curves, but are too coarse for the tolerance.
    coarse_tolerance: Figure  # About the tolerance that would do for those.


@dataclass(frozen=True)
class Inspection:
    needs_cleaning: bool
    p: Figure  # A bound on the relative departure from the mean speed.
    q: Figure  # The longest over the shortest of 500 equal steps.
    J: Figure  # The mean squared speed over the squared mean speed.
    drift: Figure  # A bound on how far the parameter is from the arc length, as a share of the whole.
    length: Figure
    length_error: Figure
    c0_knots: Array
    needless_c0_knots: Array
    corners: Array
    cusps: Array
    zero_speeds: Array


@dataclass(frozen=True)
class Inverse(_Reasoned):
    curve: Curve
    status: str
    reason: str
    error_bound: Figure


@dataclass(frozen=True)
class StandardForm:
    curve: Curve
    deviation_bound: Figure
    cuts: Array
    cancelled: Array  # Common roots of the numerator and the denominator.


@dataclass(frozen=True)
class Fit(_Reasoned):
    curve: Curve
    status: str
    reason: str
    notes: list[str]
    parameters: Array  # That of each point.
    distance_bound: Figure
    rms: Figure


@dataclass(frozen=True)
class Distance(_Reasoned):
    answer: str  # within, beyond, undecided or bracketed
    reason: str
    lower: Figure
    upper: Figure
    reversed: bool
    second: Curve  # As it was walked: perhaps reversed, or started elsewhere.
    map: ParameterMap  # first(t) and second(map.forward(t)) are at most `upper` apart.
    witness: Figure  # About where on the first curve a shorter leash fails.


@dataclass(frozen=True)
class MatchedSection(Result):
    aligned: Curve  # The input as the map sees it: perhaps reversed, or started elsewhere.
    reversed: bool


@dataclass(frozen=True)
class Matching(_Warned):
    sections: list[MatchedSection]
    corners: Array
    pins: Array
    mismatch: Figure  # A bound: along the axis, or in radians. The other rules have none.
    longest_ruling: Figure  # At samples.
    warnings: list[str]


@dataclass(frozen=True)
class Wall:
    """The surface through the outer curves of a loft's sections, or through one hole of each."""

    sections: list[MatchedSection]  # In the order of the loft.
    degrees: tuple[int, int]  # In u, along the sections, and in v.
    u_knots: Array
    v_knots: Array
    poles: Array  # Of the shape (u, v, 3).
    weights: Optional[Array]
    stations: Array  # The v of each section.
    corners: Array  # The values of u, and
    creases: Array  # those of v, at which faces end.
    outward: bool  # Whether the derivative by u times that by v points out of the material.


@dataclass(frozen=True)
class Loft(_Warned):
    walls: list[Wall]  # The outer one first.
    order: list[int]  # The index among the inputs of each section.
    faults: list[str]  # Where the surface folds, crosses itself or misses a curve.
    warnings: list[str]
    distance_bound: Figure  # With guides: on how far any section or guide lies from the surface.
    section_distances: Array
    guide_distances: Array
