"""Reparametrizes NURBS curves, with a proven bound on how far they moved.

Curves go to the core library through its C interface. Files and FreeCAD shapes go to the ``reparam`` program.
"""

from ._curve import Curve
from ._errors import Cancelled, Error, NotInstalled
from ._operations import (
    by_arc_length,
    distance,
    fit,
    inspect,
    invert,
    join,
    loft,
    match,
    remove_knots,
    retime,
    sample,
    standardize,
    standardize_rational,
)
from ._program import clean_file, heal_file, inspect_file
from ._results import (
    Distance,
    Fit,
    Inspection,
    Inverse,
    Joining,
    Loft,
    Matching,
    Result,
    Retimed,
    Samples,
    StandardForm,
)
from ._shapes import (
    clean_shape,
    fit_shape,
    heal_shape,
    inspect_shape,
    match_shapes,
    retime_shape,
    section_wire,
    shape_distance,
)
from ._tables import PointFile, fit_file, match_files, read_points

__all__ = [
    "Cancelled", "Curve", "Distance", "Error", "Fit", "Inspection", "Inverse", "Joining", "Loft", "Matching",
    "NotInstalled", "PointFile", "Result", "Retimed", "Samples", "StandardForm", "by_arc_length", "clean_file",
    "clean_shape", "distance", "fit", "fit_file", "fit_shape", "heal_file", "heal_shape", "inspect", "inspect_file",
    "inspect_shape", "invert", "join", "loft", "match", "match_files", "match_shapes", "read_points", "remove_knots",
    "retime", "retime_shape", "sample", "section_wire", "shape_distance", "standardize", "standardize_rational",
]
