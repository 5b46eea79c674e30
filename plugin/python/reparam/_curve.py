"""The NURBS value type, and its counterparts in SciPy and FreeCAD."""

import importlib
from numbers import Integral
from typing import Any, Mapping, Optional

import numpy as np
from numpy.typing import ArrayLike

from ._errors import Error, NotInstalled
from ._native import Array, Call, Spline, array_of, rows_of

MAX_DEGREE = 25  # OCCT's, and so the library's. It is checked here too, before the degree has to fit a C int.


def optional_module(name: str, advice: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise NotInstalled(f"{name} cannot be imported: {advice}.") from error


def freecad_part() -> Any:
    optional_module("FreeCAD", "run this inside FreeCAD or freecadcmd")
    return optional_module("Part", "this FreeCAD lacks its Part module")


def spline_of(degree: int, knots: ArrayLike, poles: ArrayLike, weights: Optional[ArrayLike]) -> Spline:
    if not isinstance(degree, Integral) or not 1 <= degree <= MAX_DEGREE:
        raise Error(f"the degree is {degree!r}, but must be a whole number from 1 to {MAX_DEGREE}")
    found = Spline(int(degree), array_of(knots, "the knots"), rows_of(poles, "the poles"),
                   None if weights is None else array_of(weights, "the weights"))
    count = len(found.poles)
    if found.knots.shape != (count + degree + 1,):
        raise Error(f"{count} poles of degree {degree} need a list of {count + degree + 1} knots, "
                    f"but there are {found.knots.size}")
    if found.weights is not None and found.weights.shape != (count,):
        raise Error(f"{count} poles need a list of as many weights, but there are {found.weights.size}")
    return found


class Curve:
    """A scalar NURBS function, or a NURBS curve in the plane or in space. Valid and immutable.

    `knots` is the full knot vector, and `poles` are Cartesian. A periodic curve is unclamped, with its wrapped poles
    repeated.
    """

    def __init__(self, degree: int, knots: ArrayLike, poles: ArrayLike, weights: Optional[ArrayLike] = None) -> None:
        self._spline = spline_of(degree, knots, poles, weights)
        for array in self._spline[1:]:
            if array is not None:
                array.setflags(write=False)
        checked = Call("evaluate", [self._spline], {})
        self._periodic = bool(checked.number("periodic"))
        self._rational = bool(checked.number("rational"))

    @property
    def degree(self) -> int:
        return self._spline.degree

    @property
    def knots(self) -> Array:
        return self._spline.knots

    @property
    def poles(self) -> Array:
        """A row for each."""
        return self._spline.poles

    @property
    def weights(self) -> Optional[Array]:
        """None unless they differ from one another."""
        return self._spline.weights if self._rational else None

    @property
    def periodic(self) -> bool:
        return self._periodic

    @property
    def domain(self) -> tuple[float, float]:
        return float(self.knots[self.degree]), float(self.knots[len(self.poles)])

    def __repr__(self) -> str:
        return f"<reparam.Curve of degree {self.degree} with {len(self.poles)} poles on {list(self.domain)}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Curve) and self.to_dict() == other.to_dict()

    def _evaluate(self, what: str, t: ArrayLike) -> Array:
        values = Call("evaluate", [self._spline], {}, {"parameters": t}).numbers(what)
        return values.reshape(np.shape(t) + self.poles.shape[1:])

    def point(self, t: ArrayLike) -> Array:
        """The point at a parameter, or a row for each of several."""
        return self._evaluate("points", t)

    def derivative(self, t: ArrayLike) -> Array:
        return self._evaluate("derivatives", t)

    def segment(self, start: float, end: float) -> "Curve":
        """The same curve between these parameters, clamped."""
        return Curve(*Call("segment", [self._spline], {}, {"range": [start, end]}).spline())

    def to_dict(self) -> dict[str, Any]:
        """An entry of curve JSON."""
        entry = {"degree": self.degree, "knots": self.knots.tolist(), "poles": self.poles.tolist()}
        return entry if self.weights is None else {**entry, "weights": self.weights.tolist()}

    @staticmethod
    def from_dict(entry: Mapping[str, Any]) -> "Curve":
        for key in ("degree", "knots", "poles"):
            if key not in entry:
                raise Error(f'the curve has no "{key}"')
        return Curve(entry["degree"], entry["knots"], entry["poles"], entry.get("weights"))

    def to_scipy(self, homogeneous: bool = False) -> Any:
        """A scipy.interpolate.BSpline. That has no weights, so a rational curve needs `homogeneous`: (w x, w y, w)."""
        values = self.poles.copy()
        if homogeneous:
            weights = np.ones(len(values)) if self.weights is None else self.weights
            values = np.column_stack([values * weights[:, np.newaxis], weights])
        elif self.weights is not None:
            raise Error("SciPy has no rational splines; to_scipy(homogeneous=True) gives the weights as a coordinate")
        return optional_module("scipy.interpolate", "install SciPy").BSpline(
            self.knots.copy(), values[:, 0] if values.shape[1] == 1 else values, self.degree,
            extrapolate="periodic" if self.periodic else True)

    @staticmethod
    def from_scipy(spline: Any, homogeneous: bool = False) -> "Curve":
        if not hasattr(spline, "tck"):
            raise Error(f"a {type(spline).__name__} is not a scipy.interpolate.BSpline")
        knots, values, degree = spline.tck
        values = array_of(values, "the coefficients")[:len(knots) - degree - 1]  # FITPACK pads them.
        if not homogeneous:
            return Curve(degree, knots, values)
        if values.ndim != 2 or not np.all(values[:, -1] > 0):
            raise Error("a homogeneous spline needs positive weights as its last coordinate")
        return Curve(degree, knots, values[:, :-1] / values[:, -1:], values[:, -1])

    def to_freecad(self) -> Any:
        """A Part.BSplineCurve. A plane curve lies in z = 0."""
        part = freecad_part()
        if self.poles.shape[1] == 1:
            raise Error("a scalar function is not a curve in the plane or in space")
        start, end = self.domain
        curve = self if self.periodic else self.segment(start, end)
        knots, counts = np.unique(curve.knots[(curve.knots >= start) & (curve.knots <= end)], return_counts=True)
        first = int(np.searchsorted(curve.knots, start, side="right")) - 1 - curve.degree
        used = slice(first, first + int(counts[1:].sum())) if self.periodic else slice(None)
        poles = [tuple(pole + [0.0])[:3] for pole in curve.poles[used].tolist()]
        weights = [1.0] * len(poles) if curve.weights is None else curve.weights[used].tolist()
        spline = part.BSplineCurve()
        spline.buildFromPolesMultsKnots(poles, counts.tolist(), knots.tolist(), self.periodic, curve.degree, weights)
        return spline

    @staticmethod
    def from_freecad(source: Any) -> "Curve":
        """A Part.BSplineCurve or Part.BezierCurve, or as much of one as an edge uses."""
        if getattr(source, "ShapeType", "") == "Edge":
            whole = Curve.from_freecad(source.Curve)
            return whole if tuple(source.ParameterRange) == whole.domain else whole.segment(*source.ParameterRange)
        if getattr(source, "TypeId", "") not in ("Part::GeomBSplineCurve", "Part::GeomBezierCurve"):
            raise Error(f"a {type(source).__name__} is not a B-spline or Bézier curve, or an edge of one")
        degree, poles = source.Degree, np.array([tuple(pole) for pole in source.getPoles()])
        if source.TypeId == "Part::GeomBezierCurve":
            return Curve(degree, np.repeat([0, 1], degree + 1), poles, source.getWeights())
        counts = source.getMultiplicities()
        knots = np.repeat(source.getKnots(), counts)
        if source.isPeriodic():
            extra = degree + 1 - counts[0]
            turns, index = np.divmod(np.arange(-extra, len(knots) + extra), len(poles))
            wrapped = knots[index] + turns * (knots[-1] - knots[0])
            knots = np.concatenate([wrapped[:extra], knots, wrapped[extra + len(knots):]])
        index = np.arange(len(knots) - degree - 1) % len(poles)
        return Curve(degree, knots, poles[index], np.array(source.getWeights())[index])
