"""The feature Inspect: the spline edges of a shape, coloured by speed error, with dots at equal parameter steps."""

from typing import Any, Sequence

from .backend import reparam
from .feature import UNMEASURED, Feature, Property, add_feature, figure, put_shape, shape_of, worst
from .progress import progress_dialog


def _is_spline(edge: Any) -> bool:
    try:
        return edge.Curve.TypeId in ("Part::GeomBSplineCurve", "Part::GeomBezierCurve")
    except TypeError:  # It has no curve in space.
        return False


class Inspection(Feature):
    icon = "inspect"
    inputs = (
        Property("Source", "LinkSub", None, "An object, or some of its edges or faces"),
        Property("Steps", "IntegerConstraint", (10, 1, 1000, 1), "Equal steps of the parameter between the dots"),
        Property("SpeedTolerance", "FloatConstraint", (1.0, 1e-4, 99.0, 0.1), "An edge within it is blue, in percent"),
    )
    outputs = (
        Property("SpeedErrors", "FloatList", None, "Proven: the largest departure of each edge from its mean speed"),
        Property("WorstSpeedError", "Float", UNMEASURED, "The largest of those, as a share of the mean"),
        Property("UnevenEdges", "Integer", 0, "How many are past the speed tolerance"),
    )

    def compute(self, obj: Any) -> None:
        import Part

        # Copies share nothing, so each instance of a repeated part gets its own line in the report.
        edges = [edge.copy() for edge in shape_of(*(obj.Source or [None])).Edges if _is_spline(edge)]
        if not edges:
            raise ValueError(f"{obj.Source[0].Label} has no spline edges. Lines and circles have even speed already.")
        with progress_dialog(f"Inspecting {obj.Source[0].Label}") as progress:
            report = reparam().inspect_shape(Part.makeCompound(edges), progress)
        edges = [edges[int(curve["name"].split()[-1]) - 1] for curve in report["curves"]]
        dots = [Part.Vertex(edge.valueAt(start + (end - start) * k / obj.Steps))
                for edge in edges for start, end in [edge.ParameterRange] for k in range(1, obj.Steps)]
        put_shape(obj, Part.makeCompound(edges + dots))
        errors = [figure(curve["p"]) for curve in report["curves"]]
        obj.SpeedErrors = errors
        obj.WorstSpeedError = worst(errors)
        obj.UnevenEdges = sum(not error <= obj.SpeedTolerance / 100 for error in errors)

    def style(self, view: Any) -> None:
        """Thick lines, so that their colours show on top of the source, and dark dots that stand out from those."""
        view.LineWidth, view.PointSize, view.PointColor = 4, 7, (0.1, 0.1, 0.1)


def make_inspection(source: Any, parts: Sequence[str] = (), **properties: Any) -> Any:
    """Adds the feature for an object, or for its `parts`. The document's recompute fills it."""
    return add_feature(Inspection, "Inspect", source, {"Source": (source, list(parts)), **properties})
