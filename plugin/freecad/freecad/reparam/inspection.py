"""The feature Inspect: the verdict on a shape, and its spline edges, coloured by speed error and dotted evenly."""

from typing import Any, Sequence

import FreeCAD

from .backend import reparam
from .certificate import SPEED_ERROR, figure, worst
from .combs import comb_lines
from .feature import SOURCE, Feature, add_feature, put_shape, source_of
from .places import container_of, moved, shape_of
from .progress import progress_dialog
from .properties import UNMEASURED, Property
from .units import bound_text
from .verdict import VERDICT, record_verdict


def _is_spline(edge: Any) -> bool:
    try:
        return edge.Curve.TypeId in ("Part::GeomBSplineCurve", "Part::GeomBezierCurve")
    except TypeError:  # It has no curve in space.
        return False


def _has_combs(obj: Any) -> bool:
    return bool(obj.Combs)


class Inspection(Feature):
    icon = "inspect"
    title = "Inspect"
    inputs = (
        SOURCE,
        Property("Steps", "IntegerConstraint", (10, 1, 1000, 1), "Equal steps of the parameter between the dots"),
        Property("SpeedTolerance", "FloatConstraint", (1.0, 1e-4, 99.0, 0.1), "An edge within it is blue, in percent",
                 unit="%"),
        Property("Legend", "Bool", True, "Say in the 3D view what the colours mean"),
        Property("Combs", "Bool", False, "Draw a curvature comb on each edge"),
        Property("CombSize", "FloatConstraint", (15.0, 0.01, 1000.0, 1.0),
                 "The length of a long tooth, in percent of the longest edge", unit="%", applies=_has_combs),
        Property("CombTeeth", "IntegerConstraint", (60, 2, 1000, 10), "On each edge", applies=_has_combs),
    )
    outputs = (
        *VERDICT,
        SPEED_ERROR,
        Property("SpeedErrors", "FloatList", None, "Proven: the largest departure of each edge from its mean speed",
                 hidden=True),
        Property("WorstSpeedError", "Float", UNMEASURED, "The largest of those, as a share of the mean", hidden=True),
        Property("UnevenEdges", "Integer", 0, "How many are past the speed tolerance"),
    )

    def compute(self, obj: Any) -> None:
        import Part

        source, parts = source_of(obj)
        shape = shape_of(source, parts)
        # Copies share nothing, so each instance of a repeated part gets its own line in the report.
        edges = [edge.copy() for edge in shape.Edges if _is_spline(edge)]
        with progress_dialog(f"Inspecting {source.Label}") as progress:
            record_verdict(obj, reparam().inspect_shape(shape, progress), "Run Heal on it")
            report = reparam().inspect_shape(Part.makeCompound(edges), progress, no_verdict=True) if edges else {}
        curves = report.get("curves", [])
        edges = [edges[int(curve["name"].split()[-1]) - 1] for curve in curves]
        dots = [Part.Vertex(edge.valueAt(start + (end - start) * k / obj.Steps))
                for edge in edges for start, end in [edge.ParameterRange] for k in range(1, obj.Steps)]
        put_shape(obj, Part.makeCompound(edges + dots), container_of(source))
        errors = [figure(curve["p"]) for curve in curves]
        obj.SpeedErrors = errors
        obj.WorstSpeedError = worst(errors)
        obj.UnevenEdges = sum(not error <= obj.SpeedTolerance / 100 for error in errors)

    def figures(self, obj: Any) -> dict[str, str]:
        return {"SpeedError": bound_text(obj.WorstSpeedError, 0.01, "%") if obj.SpeedErrors else ""}

    def lines(self, obj: Any) -> list[list[FreeCAD.Vector]]:
        if not obj.Combs or obj.Shape.isNull():
            return []
        return comb_lines(moved(obj.Shape, obj.Placement.inverse()).Edges, obj.CombTeeth, obj.CombSize / 100)

    def style(self, view: Any) -> None:
        """Thick lines, so that their colours show on top of the source, and dark dots that stand out from those."""
        view.LineWidth, view.PointSize, view.PointColor = 4, 7, (0.1, 0.1, 0.1)


def make_inspection(source: Any, parts: Sequence[str] = (), **properties: Any) -> Any:
    """Adds the feature for an object, or for its `parts`. The document's recompute fills it."""
    return add_feature(Inspection, "Inspect", [source], {"Source": (source, list(parts)), **properties})
