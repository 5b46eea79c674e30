"""The C interface, through ctypes."""

import ctypes
import functools
import math
import weakref
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from typing import Any, Mapping, NamedTuple, Optional, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import Diagnostic, Error, NotInstalled
from ._locations import LIBRARY, locate

Array = NDArray[np.float64]
_Doubles = POINTER(c_double)


class Spline(NamedTuple):
    """Arrays whose sizes fit together. Only the library knows whether they make a curve."""

    degree: int
    knots: Array
    poles: Array
    weights: Optional[Array]


class _Curve(ctypes.Structure):
    _fields_ = [
        ("dimension", c_int), ("degree", c_int), ("pole_count", c_size_t),
        ("knots", _Doubles), ("poles", _Doubles), ("weights", _Doubles),
    ]


@functools.cache
def _library() -> ctypes.CDLL:
    signatures: dict[str, tuple[Any, list[Any]]] = {
        "new": (c_void_p, []),
        "free": (None, [c_void_p]),
        "error": (c_char_p, [c_void_p]),
        "add_curve": (c_int, [c_void_p, POINTER(_Curve)]),
        "set_option": (c_int, [c_void_p, c_char_p, c_char_p]),
        "set_array": (c_int, [c_void_p, c_char_p, _Doubles, c_size_t]),
        "run": (c_int, [c_void_p, c_char_p]),
        "get_text": (c_char_p, [c_void_p, c_size_t, c_char_p]),
        "get_numbers": (_Doubles, [c_void_p, c_size_t, c_char_p, POINTER(c_size_t)]),
        "get_curve": (c_int, [c_void_p, c_size_t, c_char_p, POINTER(_Curve)]),
        "map": (c_int, [c_void_p, c_size_t, c_int, _Doubles, c_size_t]),
    }
    try:
        library = ctypes.CDLL(locate("library", LIBRARY))
        for name, (result, arguments) in signatures.items():
            function = getattr(library, f"reparam_{name}")
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as error:
        raise NotInstalled(
            f"reparam's library cannot be loaded ({error}). Install reparam, or set REPARAM_LIBRARY to the path of "
            f"{LIBRARY}."
        ) from error
    return library


def array_of(values: ArrayLike, what: str) -> Array:
    """A copy in doubles."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("it is complex")
        return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise Error(f"{what} must be a regular array of real numbers ({error})") from error


def rows_of(values: ArrayLike, what: str) -> Array:
    """A row of one to three coordinates for each point. Plain numbers are points of one."""
    rows = array_of(values, what)
    rows = rows[:, np.newaxis] if rows.ndim == 1 else rows
    if rows.ndim != 2 or not 1 <= rows.shape[1] <= 3:
        raise Error(f"{what} have the shape {rows.shape}, but need a row of 1 to 3 coordinates for each point")
    return rows


def text_of(value: object, what: str) -> str:
    """An option's value as text that gives the same numbers back."""
    if isinstance(value, str):
        return value
    numbers = array_of(value, what).ravel().tolist()  # type: ignore[arg-type]
    # Whole numbers go without ".0", up to where a double stops telling one from the next.
    return ",".join(str(int(x)) if x.is_integer() and abs(x) < 1e15 else repr(x) for x in numbers)


def _address(values: Optional[Array]) -> Any:
    return None if values is None else values.ctypes.data_as(_Doubles)


def _copy(address: Any, count: int) -> Array:
    return np.array(np.ctypeslib.as_array(address, (count,)), dtype=np.float64)


class Call:
    """Runs an operation, and holds its answers. An option of None is left at its default."""

    def __init__(self, operation: str, splines: Sequence[Spline], options: Mapping[str, object],
                 arrays: Mapping[str, ArrayLike] = {}) -> None:
        self._c = _library()
        self._handle = self._c.reparam_new()
        weakref.finalize(self, self._c.reparam_free, self._handle)
        for degree, knots, poles, weights in splines:
            curve = _Curve(poles.shape[1], degree, len(poles), _address(knots), _address(poles), _address(weights))
            self._check(not self._c.reparam_add_curve(self._handle, curve))
        for name, value in options.items():
            if value is not None:
                self._check(not self._c.reparam_set_option(self._handle, name.encode(), text_of(value, name).encode()))
        for name, values in arrays.items():
            flat = array_of(values, name)
            self._check(not self._c.reparam_set_array(self._handle, name.encode(), _address(flat), flat.size))
        if self._c.reparam_run(self._handle, operation.encode()):
            cause = self._error()
            has_data = self._c.reparam_get_text(self._handle, 0, b"error") is not None  # Not if memory ran out.
            raise Error(cause, self.diagnostics("diagnostics")[0] if has_data else None)

    def _error(self) -> str:
        return str(self._c.reparam_error(self._handle), errors="replace")

    def _check(self, success: bool) -> None:
        if not success:
            raise Error(self._error())

    def text(self, name: str, entry: int = 0) -> str:
        found = self._c.reparam_get_text(self._handle, entry, name.encode())
        self._check(found is not None)
        return str(found, errors="replace")

    def numbers(self, name: str, entry: int = 0) -> Array:
        count = c_size_t()
        found = self._c.reparam_get_numbers(self._handle, entry, name.encode(), count)
        self._check(bool(found))
        return _copy(found, count.value)

    def number(self, name: str, entry: int = 0) -> float:
        return float(self.numbers(name, entry)[0])

    def figure(self, name: str, entry: int = 0) -> Optional[float]:
        """None if it was not measured, or is not finite."""
        found = self.number(name, entry)
        return found if math.isfinite(found) else None

    def diagnostics(self, name: str, entry: int = 0) -> list[Diagnostic]:
        def items(path: str) -> list[str]:
            return [f"{path}.{k}." for k in range(int(self.number(path, entry)))]

        def texts(path: str, *keys: str) -> dict[str, Any]:
            return {key: self.text(path + key, entry) for key in keys}

        def message(path: str) -> Diagnostic:
            return {**texts(path, "code", "wording", "text"), "figures": list(map(figure, items(path + "figures")))}

        def figure(path: str) -> dict[str, Any]:
            found = texts(path, "name", "kind")
            if found["kind"] == "message":
                return {**found, "message": message(path + "message.")}
            if found["kind"] == "point":
                found["value"] = self.numbers(path + "value", entry).tolist()
            elif found["kind"] != "text":
                found["value"] = self.figure(path + "value", entry)
            return found | texts(path, "text")

        return [texts(path, "role") | message(path) for path in items(name)]

    def spline(self, name: str = "curve", entry: int = 0) -> Spline:
        c = _Curve()
        self._check(not self._c.reparam_get_curve(self._handle, entry, name.encode(), c))
        poles = _copy(c.poles, c.pole_count * c.dimension).reshape(-1, c.dimension)
        weights = _copy(c.weights, c.pole_count) if c.weights else None
        return Spline(c.degree, _copy(c.knots, c.pole_count + c.degree + 1), poles, weights)

    def map(self, parameters: ArrayLike, entry: int, inverse: bool) -> Array:
        values = array_of(parameters, "the parameters")
        self._check(not self._c.reparam_map(self._handle, entry, inverse, _address(values), values.size))
        return values[()]
