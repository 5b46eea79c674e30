"""The operations on curves. Options are those of the command line, as keywords: speed_tolerance=1e-3."""

import dataclasses
from typing import Any, Callable, Mapping, Optional, Sequence, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike

from ._curve import Curve, spline_of
from ._errors import Diagnostic, Error
from ._native import Call, Spline, rows_of
from ._results import (
    Distance,
    Figure,
    Fit,
    Inspection,
    Inverse,
    JoinedStretch,
    Joining,
    Loft,
    MatchedSection,
    Matching,
    ParameterMap,
    Result,
    Retimed,
    Samples,
    StandardForm,
    Wall,
)

Option = Union[None, str, ArrayLike]
_T = TypeVar("_T")


def _splines(*curves: Curve) -> list[Spline]:
    for curve in curves:
        if not isinstance(curve, Curve):
            raise Error(f"a {type(curve).__name__} is not a reparam.Curve; Curve.from_scipy, Curve.from_freecad and "
                        "Curve.from_dict make one")
    return [Spline(curve.degree, curve.knots, curve.poles, curve.weights) for curve in curves]


def _read(kind: type[_T], call: Call, entry: int = 0, **known: Any) -> _T:
    """Fills in the other fields of a result from the answers of the same names."""
    readers: dict[Any, Callable[[str, int], Any]] = {
        str: call.text,
        Figure: call.figure,
        bool: lambda name, k: bool(call.number(name, k)),
        int: lambda name, k: int(call.number(name, k)),
        list[str]: lambda name, k: call.text(name, k).splitlines(),
        list[Diagnostic]: call.diagnostics,
        Curve: lambda name, k: Curve(*call.spline(name, k)),
        ParameterMap: lambda _, k: ParameterMap(call, k),
    }
    for field in dataclasses.fields(kind):
        if field.name not in known:
            known[field.name] = readers.get(field.type, call.numbers)(field.name, entry)
    return kind(**known)


def inspect(curve: Curve, **options: Option) -> Inspection:
    """Tells what is wrong with the parametrization."""
    return _read(Inspection, Call("inspect", _splines(curve), options))


def by_arc_length(curve: Curve, **options: Option) -> Result:
    """Gives the curve near-constant speed, and drops its needless knots."""
    return _read(Result, Call("by_arc_length", _splines(curve), options))


def join(chain: Sequence[Curve], **options: Option) -> Joining:
    """Merges curves that follow one another into one for each smooth stretch, and smooths dense polylines."""
    call = Call("join", _splines(*chain), options)
    return _read(Joining, call, stretches=[_read(JoinedStretch, call, k) for k in range(int(call.number("stretches")))])


def remove_knots(curve: Curve, **options: Option) -> Result:
    """Removes as many knots as the tolerance allows, and keeps the degree and the parametrization."""
    return _read(Result, Call("remove_knots", _splines(curve), options))


def retime(curve: Curve, law: Union[None, str, Curve] = None, **options: Option) -> Retimed:
    """Follows a law: "smooth", "constant-acceleration", a scalar function, or two of `times`, `distances` and `speeds`.

    With `feed="1200mm/min"` or `keep_speeds=True`, the duration follows from the curve's length.
    """
    if law is None or isinstance(law, str):
        return _read(Retimed, Call("retime", _splines(curve), {"law": law, **options}))
    return _read(Retimed, Call("retime", _splines(curve, law), options))


def sample(curve: Curve, **options: Option) -> Samples:
    """Points and tangents, `step` apart or `count` in all, by arc length or with `by="time"` by the parameter."""
    call = Call("sample", _splines(curve), options)
    rows: dict[str, Any] = {name: call.numbers(name).reshape(-1, curve.poles.shape[1])
                            for name in ("points", "tangents")}
    return _read(Samples, call, **rows)


def invert(function: Curve, **options: Option) -> Inverse:
    """The inverse of a strictly monotone scalar function."""
    return _read(Inverse, Call("invert", _splines(function), options))


def standardize(degree: int, knots: ArrayLike, poles: ArrayLike, weights: ArrayLike) -> StandardForm:
    """The same curve with positive weights, of a NURBS whose weights may be zero or negative."""
    return _read(StandardForm, Call("standardize", [spline_of(degree, knots, poles, weights)], {}))


def standardize_rational(numerator: ArrayLike, denominator: ArrayLike, domain: tuple[float, float] = (0, 1),
                         basis: str = "power") -> StandardForm:
    """A quotient of polynomials, in the "power" or "bernstein" basis, as a NURBS with positive weights."""
    rows = rows_of(numerator, "the numerator's coefficients")
    return _read(StandardForm, Call("standardize", [], {"basis": basis, "dimension": rows.shape[1]},
                                    {"numerator": rows, "denominator": denominator, "domain": domain}))


def fit(points: ArrayLike, **options: Option) -> Fit:
    """A curve through the points, or near them if `poles` or `tolerance` is given."""
    rows = rows_of(points, "the points")
    return _read(Fit, Call("fit", [], {**options, "dimension": rows.shape[1]}, {"points": rows}))


def distance(first: Curve, second: Curve, **options: Option) -> Distance:
    """Bounds the Fréchet distance, or decides whether it is within `tolerance`."""
    call = Call("distance", _splines(first, second), options)
    return _read(Distance, call, witness=next(iter(call.numbers("witness").tolist()), None))


def _pin_arrays(pins: Optional[Sequence[ArrayLike]], sections: int) -> Mapping[str, ArrayLike]:
    if pins is None:
        return {}
    if len(pins) != sections:
        raise Error(f"there are {sections} sections, but pins for {len(pins)}")
    rows = [rows_of(np.atleast_2d(points), "the pins") for points in pins]
    return {f"pins{k}": np.pad(points, [(0, 0), (0, 3 - points.shape[1])]) for k, points in enumerate(rows)}


def match(sections: Sequence[Curve], pins: Optional[Sequence[ArrayLike]] = None, **options: Option) -> Matching:
    """Makes the sections of a loft correspond, on one knot vector. `pins` has a list of points for each section."""
    call = Call("match", _splines(*sections), options, _pin_arrays(pins, len(sections)))
    return _read(Matching, call, sections=[_read(MatchedSection, call, k) for k in range(len(sections))])


def _wall(call: Call, first: int, sections: int) -> Wall:
    u_degree, v_degree = (int(call.number(f"{way}_degree", first)) for way in "uv")
    columns = len(call.numbers("v_knots", first)) - v_degree - 1
    weights = call.numbers("weights", first)
    return _read(Wall, call, first, sections=[_read(MatchedSection, call, first + k) for k in range(sections)],
                 degrees=(u_degree, v_degree), poles=call.numbers("poles", first).reshape(-1, columns, 3),
                 weights=weights.reshape(-1, columns) if weights.size else None)


def loft(sections: Sequence[Curve], guides: Sequence[Curve] = (), holes: Optional[Sequence[Sequence[Curve]]] = None,
         pins: Optional[Sequence[ArrayLike]] = None, **options: Option) -> Loft:
    """The checked surface through the sections and along the guides. `holes` has a list of curves for each section."""
    if holes is not None and len(holes) != len(sections):
        raise Error(f"there are {len(sections)} sections, but holes for {len(holes)}")
    section, hole, guide = range(3)
    curves: list[tuple[Curve, int]] = []
    for k, outer in enumerate(sections):
        curves += [(outer, section), *((inner, hole) for inner in (() if holes is None else holes[k]))]
    curves += [(curve, guide) for curve in guides]
    call = Call("loft", _splines(*(curve for curve, _ in curves)), options,
                {"roles": [role for _, role in curves], **_pin_arrays(pins, len(sections))})
    walls = [_wall(call, k * len(sections), len(sections)) for k in range(int(call.number("walls")))]
    return _read(Loft, call, walls=walls, order=[int(k) for k in call.numbers("order")])
