"""Lengths to and from text, in the unit that the user has chosen in FreeCAD. Inside, all are in millimetres."""

import math
import re
from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal

import FreeCAD

DIGITS = 3  # Enough to compare a bound with its tolerance.
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
# The program's messages leave out the mm of a length that has these words before it, or after it.
BEFORE_LENGTH = (r"\b(?:tolerance|tolerance of|gaps? of|gap to|runs on for|lies|lies up to|declares|use|"
                 r"grow by more than|(?:may miss|misses) .+? by) ")
AFTER_LENGTH = r" (?:apart|away)\b"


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


def in_user_units(message: str) -> str:
    """A message of the program, with its lengths in mm and its points converted."""
    size, symbol = user_unit()

    def converted(text: str) -> str:
        # The program has chosen the digits. One more keeps the conversion from losing any.
        digits = max(DIGITS, len(Decimal(text).normalize().as_tuple().digits) + 1)
        return text if size == 1 else number_text(float(text), size, digits)

    number = r"(?<![\w.+-])\d+(?:\.\d+)?(?:e[-+]?\d+)?(?!\w|\.\d)"
    message = re.sub(rf"({BEFORE_LENGTH})({number})(?! mm\b|%)", r"\1\2 mm", message)
    message = re.sub(rf"({number})({AFTER_LENGTH})", r"\1 mm\2", message)
    message = re.sub(rf"({number}) mm\b", lambda found: f"{converted(found[1])} {symbol}", message)
    return re.sub(rf"\(({NUMBER}(?:, {NUMBER}){{1,2}})\)",
                  lambda found: f"({', '.join(map(converted, found[1].split(', ')))}) {symbol}", message)
