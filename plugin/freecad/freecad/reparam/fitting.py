"""The feature Fit: splines through the points of a table file, or through points of the document."""

import math
import os
from pathlib import Path
from typing import Any, Optional, Sequence

import FreeCAD

from .backend import reparam
from .certificate import DEVIATION, REMARKS, STATUS, messages_of, remarks_of, worst, worst_status
from .feature import Feature, add_feature, add_object, check_objects, put_shape
from .places import change_of_frame, common_container, container_of, shape_of, split_name
from .progress import progress_dialog
from .properties import Property
from .units import bound_text


def _points_of(source: Any, part: str) -> list[Any]:
    """The vertices of a shape or the points of a cloud, in their order and in the object's container."""
    if source.isDerivedFrom("Points::Feature"):
        return list(source.Points.Points)
    element = split_name(part)[1]
    if element and not element.startswith("Vertex"):
        raise ValueError(f"{element} of {source.Label} is not a point. Pick vertices, or whole objects.")
    shape = shape_of(source, [part])
    is_one_wire = len(shape.Wires) == 1 and len(shape.Wires[0].Vertexes) == len(shape.Vertexes)
    return [vertex.Point for vertex in (shape.Wires[0].OrderedVertexes if is_one_wire else shape.Vertexes)]


def _table_of(obj: Any) -> Path:
    """The file. If it has moved with the document, or has a relative name, it is looked for beside that."""
    named, folder = Path(obj.File), Path(obj.Document.FileName).parent
    beside = [folder / named, folder / named.name] if obj.Document.FileName else []
    return next((path for path in [*beside, named] if path.is_file()), named)


def _split_at_corners(edge: Any) -> tuple[Any, float]:
    """A wire, and a bound on how far that is from the edge. One edge with corners would fail Check geometry."""
    if not edge.Edges:  # A station of one point.
        return edge, 0.0
    wire, report = reparam().section_wire(edge, reparam().inspect(reparam().Curve.from_freecad(edge)).c0_knots)
    return wire, report["deviation_bound"]


def _with_closing_line(wire: Any) -> Any:
    import Part

    if not wire.Edges or wire.isClosed():
        return wire
    start, *_, end = wire.OrderedVertexes
    return Part.Wire([*wire.OrderedEdges, Part.makeLine(end.Point, start.Point)])


def _reads_file(obj: Any) -> bool:
    return bool(obj.File)


class Fit(Feature):
    icon = "fit"
    title = "Fit"
    placed_by_sources = False
    inputs = (
        Property("Points", "LinkSubListGlobal", None, "Vertices, or objects that have some, in the curve's order"),
        Property("File", "File", None, "Instead of those, a table of points or an airfoil"),
        Property("Tolerance", "Precision", 0.0, "Use as few poles as keep each point this near, in mm. 0 is none",
                 unit="mm"),
        Property("Poles", "Integer", 0, "Use so many poles. With 0 and no tolerance, it passes through every point"),
        Property("Degree", "Integer", 3, "Of the curve"),
        Property("Closed", "Bool", False, "Make it periodic"),
        Property("ClosingLine", "Bool", False, "Join its ends with a straight line, such as a blunt trailing edge",
                 applies=lambda obj: not obj.Closed),
        Property("CornerAngle", "Angle", 0.0, "Keep a sharp corner where the points turn by more. 0 is no corners"),
        Property("Parameters", "Enumeration", ["auto", "centripetal", "chord", "uniform", "correlation"],
                 "How the parameter steps from point to point"),
        Property("Columns", "String", "", "The columns of the table to read, such as 2,3,4", applies=_reads_file),
        Property("Decimal", "Enumeration", ["auto", "point", "comma"],
                 "The table's decimal mark, if its numbers leave a doubt", applies=_reads_file),
    )
    outputs = (STATUS, *DEVIATION, Property("PolesAfter", "Integer", 0, "Of all curves"), REMARKS)

    def compute(self, obj: Any) -> None:
        import Part

        if bool(obj.File) == bool(obj.Points):
            raise ValueError("A fit takes either a file or points, not both." if obj.File else
                             "Choose a file of points, or select points in the order of the curve.")
        options = {"tolerance": obj.Tolerance or None, "poles": obj.Poles or None, "degree": obj.Degree,
                   "closed": obj.Closed, "corner_angle": obj.CornerAngle.Value or None, "parameters": obj.Parameters}
        frame = common_container(source for source, _ in obj.Points)
        if obj.File:
            options.update(columns=obj.Columns or None, decimal=None if obj.Decimal == "auto" else obj.Decimal)
        with progress_dialog("Fitting") as progress:
            points = _table_of(obj) if obj.File else self._points(obj, frame)
            edges, report = reparam().fit_shape(points, progress, **options)
        wires, moves = zip(*map(_split_at_corners, edges))
        wires = tuple(_with_closing_line(wire) if obj.ClosingLine else wire for wire in wires)
        shape = wires[0] if len(wires) == 1 else Part.makeCompound(wires)
        obj.setEditorMode("Placement", [] if obj.File else ["ReadOnly"])
        if obj.File:
            obj.Shape = shape  # It keeps the placement that the user gave it.
        else:
            put_shape(obj, shape, frame)
        curves = report["curves"]
        obj.Status = worst_status(curves)
        obj.DeviationBound = math.nextafter(worst(curve["distance_bound"] for curve in curves) + max(moves), math.inf)
        obj.PolesAfter = sum(curve["poles_after"] for curve in curves)
        obj.Remarks = remarks_of(obj, curves, report) + [self.explained(obj, note)
                                                         for note in messages_of(curves, "note")]

    def _points(self, obj: Any, frame: Optional[Any]) -> list[tuple[float, ...]]:
        return [tuple(change.multVec(point))
                for source, parts in obj.Points for change in [change_of_frame(container_of(source), frame)]
                for part in parts or [""] for point in _points_of(source, part)]

    def figures(self, obj: Any) -> dict[str, str]:
        return {"Deviation": f"{bound_text(obj.DeviationBound)} from any point"}


def make_fit(points: Any, document: Optional[Any] = None, **properties: Any) -> Any:
    """Adds the feature for a file's name, or for a list of objects and pairs such as (sketch, ["Vertex2"]). One for a
    file goes into `document`, or the active one. The document's recompute fills it."""
    if isinstance(points, (str, os.PathLike)):
        document = document or FreeCAD.ActiveDocument
        if document is None:
            raise ValueError("There is no document for the fit. Open one, or make a new one.")
        name = os.fspath(points)
        found = os.path.abspath(name) if os.path.isfile(name) else name
        return add_object(Fit, "Fit", document, None, {"File": found, **properties})
    links = [each if isinstance(each, tuple) and hasattr(each[0], "Document") else (each, [""])
             for each in (points if isinstance(points, Sequence) else [points])]
    if not links:
        raise ValueError("A fit needs points.")
    check_objects([source for source, _ in links])
    return add_feature(Fit, "Fit", [source for source, _ in links], {"Points": links, **properties})
