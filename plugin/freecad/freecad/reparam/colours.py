"""The colour of an edge, by its speed error."""

import math

from .units import number_text

# Blue against yellow and red stays distinct for those who confuse red and green.
EVEN, SLIGHTLY_OFF, FAR_OFF = (0.0, 0.45, 0.85), (0.95, 0.8, 0.1), (0.85, 0.1, 0.05)


def colour_of(error: float, tolerance: float) -> tuple[float, ...]:
    """Blue within the tolerance; past it, from yellow to red at 100%, or without a bound."""
    if error <= tolerance:
        return EVEN
    if math.isnan(error):
        return FAR_OFF
    share = min(1.0, math.log(error / tolerance) / -math.log(tolerance))
    return tuple(near + share * (far - near) for near, far in zip(SLIGHTLY_OFF, FAR_OFF))


def legend_of(tolerance: float) -> list[tuple[tuple[float, ...], str]]:
    """Some colours of that scale, each with what it means."""
    limit, middle = number_text(tolerance, 0.01), math.sqrt(tolerance)
    return [(EVEN, f"within {limit}%"), (SLIGHTLY_OFF, f"just over {limit}%"),
            (colour_of(middle, tolerance), f"{number_text(middle, 0.01, 2)}%"), (FAR_OFF, "100% or more")]
