"""The Fréchet distance between two curves of a document, where they are seen."""

from decimal import ROUND_CEILING, ROUND_FLOOR
from typing import Sequence

from .backend import reparam
from .places import label_of, shape_in
from .progress import progress_dialog
from .sections import Curve
from .units import in_user_units, length_text

ADVICE = "Select two curves: edges, faces without holes, or objects that are one wire each."
DIGITS = 4  # The bounds are about 1% apart, and rounding them outwards should not add much to that.


def distance_text(curves: Sequence[Curve]) -> str:
    shapes = [shape_in(None, *curve) for curve in curves]
    if len(shapes) != 2 or any(len(shape.Wires) > 1 for shape in shapes):
        raise ValueError(ADVICE)
    with progress_dialog("Measuring the distance") as progress:
        found = reparam().shape_distance(*shapes, progress)
    lower = length_text(found["lower"], DIGITS, ROUND_FLOOR)
    bounds = (f"at least {lower}" if found["upper"] is None else
              f"from {lower} to {length_text(found['upper'], DIGITS, ROUND_CEILING)}")
    first, second = (label_of(*curve) for curve in curves)
    return " ".join([f"The Fréchet distance between {first} and {second} is {bounds}.",
                     *map(in_user_units, found["diagnostics"])])
