"""Lengths to and from text, in the unit that the user has chosen in FreeCAD. Inside, all are in millimetres."""

import math
import re
from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal
from typing import Any, Callable, Mapping

import FreeCAD

DIGITS = 3  # Enough to compare a bound with its tolerance.
POINT_DIGITS = 6  # As the program shows them.
UNWORDED = ("error", "text")  # The codes of messages that are only a text.
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"


def user_unit() -> tuple[float, str]:
    """Its size in mm, and its symbol. Some of FreeCAD's schemas go by size, so this asks for that of a usual part."""
    _, size, symbol = FreeCAD.Units.Quantity(100.0, FreeCAD.Units.Length).getUserPreferred()
    return size, "in" if symbol == '"' else symbol


def number_text(value: float, unit: float = 1.0, digits: int = DIGITS, rounding: str = ROUND_HALF_EVEN) -> str:
    """A finite value as a multiple of a unit, to so many significant digits."""
    rounded = Context(digits, rounding).divide(Decimal(repr(float(value))), Decimal(repr(unit))).normalize()
    return format(rounded, "f" if -7 < rounded.adjusted() < 9 else "e")  # More zeros are hard to count.


def length_text(length: float, digits: int = DIGITS, rounding: str = ROUND_HALF_EVEN) -> str:
    if not math.isfinite(length):
        return "none"
    size, symbol = user_unit()
    return f"{number_text(length, size, digits, rounding)} {symbol}"


def bound_text(bound: float, unit: float = 0.0, symbol: str = "") -> str:
    """An upper bound, rounded up so that it stays true. It is a length unless another unit is given."""
    if not math.isfinite(bound):
        return "no bound"
    if unit:
        return f"at most {number_text(bound, unit, rounding=ROUND_CEILING)}{symbol}"
    return f"at most {length_text(bound, rounding=ROUND_CEILING)}"


def parse_number(text: str) -> float:
    plain = text.strip().replace(",", ".")
    if not re.fullmatch(NUMBER, plain) or not math.isfinite(float(plain)):
        raise ValueError(f'"{text.strip()}" is not a number.')
    return float(plain)


def parse_length(text: str) -> float:
    """A number with any unit of length, or with none for the user's."""
    plain = text.strip().replace(",", ".")
    if re.fullmatch(NUMBER, plain):
        return parse_number(plain) * user_unit()[0]
    try:
        quantity = FreeCAD.Units.Quantity(plain)
    except (ValueError, RuntimeError, OSError):
        quantity = None
    if quantity is None or quantity.Unit != FreeCAD.Units.Length:
        raise ValueError(f'"{text.strip()}" is not a length, such as 0.01 {user_unit()[1]}.')
    return float(quantity.Value)


def in_user_units(message: Mapping[str, Any], reworded: Callable[[str], str] = str,
                  renamed: Callable[[str], str] = str) -> str:
    """The text for a diagnostic of the program, with its lengths and points converted. The two functions change the
    program's own words, and the names that it mentions."""
    size, symbol = user_unit()
    if message["code"] in UNWORDED:
        return reworded(message["text"])

    def text_of(figure: Mapping[str, Any]) -> str:
        kind, value = figure["kind"], figure.get("value", ())
        if kind == "message":
            return in_user_units(figure["message"], reworded, renamed)
        if kind == "text":
            return renamed(figure["text"])
        if kind == "number" or None in (value if kind == "point" else [value]):
            return str(figure["text"])
        if size == 1:
            return f"{figure['text']} {symbol}"
        if kind == "length":
            return length_text(value)
        return f"({', '.join(number_text(x, size, POINT_DIGITS) for x in value)}) {symbol}"

    wording = reworded(message["wording"])
    for figure in message["figures"]:
        if figure["kind"] in ("length", "point"):
            wording = wording.replace(f"{{{figure['name']}}} mm", f"{{{figure['name']}}}")
    return wording.format_map({figure["name"]: text_of(figure) for figure in message["figures"]})
