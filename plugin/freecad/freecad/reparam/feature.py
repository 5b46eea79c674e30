"""What the parametric features have in common. Documents store the names of their modules, classes and properties."""

import math
import re
from typing import Any, Iterable, Mapping, NamedTuple, Optional, Sequence

import FreeCAD

from .stateless import Stateless
from .view import View

READ_ONLY, OUTPUT = 1, 8  # FreeCAD's flags of a property. Setting an output does not ask for a recompute.
UNMEASURED = math.nan  # What a report's null becomes, since a property cannot hold None.
PRINTED_REMARKS = 5  # More would flood the report view at each recompute. The property has them all.


class Property(NamedTuple):
    name: str
    kind: str
    default: Any  # For an enumeration, its words, with the default first.
    tip: str


FORM = (
    Property("Tolerance", "Precision", 0.0, "Largest deviation in mm. 0 is 1e-4, or 1e-5 of the diagonal if less"),
    Property("SpeedTolerance", "Float", 1.0, "Largest departure from the mean speed, in percent"),
    Property("Continuity", "Integer", 2, "Continuous derivatives of a result, except at corners: 0 to 4"),
    Property("MaxDegree", "Integer", 7, "Highest degree of a refitted curve"),
    Property("CornerAngle", "Angle", 0.5, "A joint that turns by more stays a corner"),
)
EXACT_METHODS = ["quadratic", "linear", "moebius-c0", "moebius-c1", "moebius-l2"]
CERTIFICATE = (
    Property("Status", "String", "", "The worst of the curves: improved, unchanged, partial or skipped; or failed"),
    Property("DeviationBound", "Precision", UNMEASURED, "Proven: no curve moved further, in mm"),
    Property("SpeedBound", "Precision", UNMEASURED, "Proven: no speed is further off its mean, as a share of it"),
    Property("ToleranceUsed", "Precision", 0.0, "In mm"),
    Property("PolesBefore", "Integer", 0, "Of all spline curves"),
    Property("PolesAfter", "Integer", 0, "Of all spline curves"),
    Property("Remarks", "StringList", [], "Why a target was missed, and warnings"),
)


def shape_of(source: Any, parts: Sequence[str] = ()) -> Any:
    """The shape of an object, or of some of its sub-elements."""
    import Part

    if source is None:
        raise ValueError("The source is missing. Pick one in the feature's properties.")
    shapes = [Part.getShape(source, part, needSubElement=bool(part)) for part in parts or [""]]
    if any(shape.isNull() or not shape.Vertexes for shape in shapes):
        raise ValueError(f"{source.Label} has no shape there. Pick a curve, a sketch or a solid, and recompute it.")
    return shapes[0] if len(shapes) == 1 else Part.makeCompound(shapes)


def form_options(obj: Any) -> dict[str, Any]:
    return {"tolerance": obj.Tolerance or None, "speed_tolerance": obj.SpeedTolerance / 100, "method": obj.Method,
            "continuity": obj.Continuity, "max_degree": obj.MaxDegree, "corner_angle": obj.CornerAngle.Value}


def put_shape(obj: Any, shape: Any) -> None:
    obj.Placement = shape.Placement  # During a recompute, FreeCAD overwrites the shape's with the object's.
    obj.Shape = shape


def figure(reported: Optional[float]) -> float:
    return UNMEASURED if reported is None else reported


def worst(reported: Iterable[Optional[float]]) -> float:
    """The largest of some bounds. There is none if one of them is missing."""
    bounds = list(map(figure, reported))
    return UNMEASURED if any(map(math.isnan, bounds)) else max(bounds, default=UNMEASURED)


def certify(obj: Any, report: Mapping[str, Any]) -> None:
    curves = report["curves"]
    statuses = {curve["status"] for curve in curves}
    obj.Status = next((word for word in ("skipped", "partial", "improved") if word in statuses), "unchanged")
    obj.DeviationBound = worst(curve["deviation_bound"] for curve in curves) if curves else 0.0
    obj.SpeedBound = worst(curve["speed_bound"] for curve in curves)
    obj.ToleranceUsed = report["files"][0]["tolerance"]
    obj.PolesBefore = sum(curve["poles_before"] for curve in curves)
    obj.PolesAfter = sum(curve["poles_after"] for curve in curves)
    remarks = [f"{c['name']} is {c['status']}: {c['reason']}" for c in curves if c["reason"]]
    obj.Remarks = remarks + [warning for file in report["files"] for warning in file["warnings"]]
    for remark in obj.Remarks[:PRINTED_REMARKS]:
        FreeCAD.Console.PrintWarning(f"{obj.Label}: {remark}\n")


class Feature(Stateless):
    """The proxy of a Part::FeaturePython. All its state is in the object's properties."""

    icon = ""
    inputs: Sequence[Property] = ()
    outputs: Sequence[Property] = ()

    def __init__(self, obj: Any) -> None:
        obj.Proxy = self
        self.onDocumentRestored(obj)

    def onDocumentRestored(self, obj: Any) -> None:
        """Adds the properties that the object lacks, which is how an older document gets newer ones."""
        for group, listed, flags in (("Reparam", self.inputs, 0), ("Certificate", self.outputs, READ_ONLY | OUTPUT)):
            for name, kind, default, tip in listed:
                if name not in obj.PropertiesList:
                    obj.addProperty(f"App::Property{kind}", name, group, tip, flags)
                    if default is not None:
                        setattr(obj, name, default)
        obj.setEditorMode("Placement", ["ReadOnly"])

    def execute(self, obj: Any) -> None:
        try:
            self.compute(obj)
        except ValueError as error:
            if "Status" in obj.PropertiesList:
                obj.Status, obj.Remarks = "failed", [str(error)]
            raise ValueError(self.explained(obj, str(error))) from None

    def compute(self, obj: Any) -> None:
        raise NotImplementedError

    def explained(self, obj: Any, message: str) -> str:
        """With the labels of the sections that the program knows by number."""
        labels = dict(enumerate((entry.Label for entry in getattr(obj, "Sections", [])), 1))
        return re.sub(r"(?:curve 1 of )?section (\d+)", lambda found: labels.get(int(found[1]), found[0]), message)

    def sources(self, obj: Any) -> list[Any]:
        """The objects that the tree shows under this one."""
        return []

    def style(self, view: Any) -> None:
        """Sets how a new object looks."""


def add_feature(kind: type[Feature], name: str, beside: Any, properties: Mapping[str, Any]) -> Any:
    """Adds an object to the document and the container of another one."""
    known = [entry.name for entry in kind.inputs]
    for key in properties:
        if key not in known:
            raise ValueError(f"{name} has no property {key}. It has {', '.join(known)}.")
    if not hasattr(beside, "Document"):
        raise ValueError(f"A {type(beside).__name__} is not an object of a document. Part.show makes one of a shape.")
    obj = beside.Document.addObject("Part::FeaturePython", name)
    kind(obj)
    container: Optional[Any] = beside.getParentGeoFeatureGroup()
    while container is not None and container.TypeId != "App::Part":
        container = container.getParentGeoFeatureGroup()
    if container is not None:
        container.addObject(obj)
    for key, value in properties.items():
        setattr(obj, key, value)
    if FreeCAD.GuiUp:
        View(obj.ViewObject)
        obj.Proxy.style(obj.ViewObject)
    return obj
