"""The feature Heal: a copy of a shape without needless C0 knots, gaps or false tolerances."""

from typing import Any, Mapping, Sequence

from .backend import reparam
from .certificate import CORNER_ANGLE, OUTCOME, TOLERANCE, deviation_text, figure, record_outcome
from .feature import SOURCE, SOURCE_COLOURS, Replacement, add_feature, put_shape, source_of
from .places import container_of, shape_of
from .progress import progress_dialog
from .properties import Property
from .units import bound_text, length_text
from .verdict import HEALING_OPTIONS, VERDICT, record_verdict


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _mended(report: Mapping[str, Any]) -> list[str]:
    file = report["files"][0]
    sewing = file.get("sewing", {})
    counts = {
        "sewn edge": sewing.get("edges"),
        "new solid": sewing.get("solids"),
        "reoriented shape": sewing.get("reoriented"),
        "analytic surface": sum(each["kind"] == "surface" for each in file["forms"] if each["form"]),
        "analytic curve": sum(each["kind"] == "curve" for each in file["forms"] if each["form"]),
        "surface": sum(each["status"] == "improved" for each in report["surfaces"]),
        "curve": sum(each["status"] == "improved" for each in report["curves"]),
        "pcurve": file["pcurves_rebuilt"],
        "tolerance": sum(file[f"{of}_tolerances_{way}"] for of in ("edge", "vertex") for way in ("raised", "lowered")),
        "new face": file["new_faces"],
        "new edge": file["new_edges"],
    }
    return [_counted(count, noun) for noun, count in counts.items() if count]


def _left(report: Mapping[str, Any]) -> list[str]:
    file = report["files"][0]
    gaps = {"wide_gaps": "still further than the tolerance from a face", "unproven_gaps": "with an unproven gap"}
    left = [f"{_counted(file[key], 'edge')} {text}" for key, text in gaps.items() if file[key]]
    for opening in file.get("sewing", {}).get("openings", []):
        place = ", ".join(map(length_text, opening["place"]))
        left.append(f"An opening of {length_text(opening['width'])} stays at {place}.")
    return left


class Heal(Replacement):
    icon = "heal"
    title = "Heal"
    inputs = (
        SOURCE,
        TOLERANCE,
        CORNER_ANGLE,
        *HEALING_OPTIONS,
        Property("Simplify", "Bool", False, "Also remove needless knots from surfaces"),
        SOURCE_COLOURS,
    )
    outputs = (
        *VERDICT,
        *OUTCOME,
        Property("Mended", "String", "", "What was changed"),
        Property("BridgedGap", "String", "", "Proven: the sewing bridged no wider gap"),
        Property("BridgedGapBound", "Precision", 0.0, "Proven: the sewing bridged no wider gap, in mm", hidden=True),
    )

    def compute(self, obj: Any) -> None:
        source, parts = source_of(obj)
        shape = shape_of(source, parts)
        with progress_dialog(f"Healing {source.Label}") as progress:
            shape, report = reparam().heal_shape(
                shape, progress, tolerance=obj.Tolerance or None, corner_angle=obj.CornerAngle.Value,
                split_creases=obj.SplitCreases, simplify=obj.Simplify, analytic=obj.Analytic, sew=obj.Sew,
                sew_tolerance=obj.Sew and obj.SewTolerance or None)
        while obj.Sew and shape.ShapeType == "Compound" and len(shape.childShapes()) == 1:
            shape, = shape.childShapes()  # PartDesign and many commands of Part want a solid by itself.
        put_shape(obj, shape, container_of(source))
        record_outcome(obj, report)
        record_verdict(obj, report, "Heal it")
        obj.BridgedGapBound = figure(report["files"][0].get("sewing", {}).get("gap_bound", 0.0))
        mended = _mended(report)
        if mended and obj.Status == "unchanged":
            obj.Status = "improved"
        obj.Mended = ", ".join(mended) or "nothing"
        obj.Remarks = _left(report) + obj.Remarks

    def figures(self, obj: Any) -> dict[str, str]:
        return {"Deviation": deviation_text(obj), "Mended": obj.Mended,
                "BridgedGap": bound_text(obj.BridgedGapBound) if obj.BridgedGapBound else ""}


def make_heal(source: Any, parts: Sequence[str] = (), **properties: Any) -> Any:
    """Adds the feature for an object, or for its `parts`. The document's recompute fills it."""
    return add_feature(Heal, "Heal", [source], {"Source": (source, list(parts)), **properties})
