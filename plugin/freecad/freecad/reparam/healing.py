"""The feature Heal: a copy of a shape without needless C0 knots, gaps or false tolerances."""

from typing import Any, Mapping, Sequence

from .backend import reparam
from .certificate import CORNER_ANGLE, OUTCOME, TOLERANCE, deviation_text, has_code, messages_of, record_outcome
from .feature import SOURCE, SOURCE_COLOURS, Replacement, add_feature, put_shape, source_of
from .places import container_of, shape_of
from .progress import progress_dialog
from .properties import Property


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _mended(report: Mapping[str, Any]) -> list[str]:
    file = report["files"][0]
    counts = {
        "surface": sum(each["status"] == "improved" for each in report["surfaces"]),
        "curve": sum(each["status"] == "improved" for each in report["curves"]),
        "pcurve": file["pcurves_rebuilt"],
        "tolerance": sum(file[f"{of}_tolerances_{way}"] for of in ("edge", "vertex") for way in ("raised", "lowered")),
        "new face": file["new_faces"],
        "new edge": file["new_edges"],
    }
    return [_counted(count, noun) for noun, count in counts.items() if count]


def _left(obj: Any, report: Mapping[str, Any]) -> list[str]:
    file = report["files"][0]
    gaps = {"wide_gaps": "still further than the tolerance from a face", "unproven_gaps": "with an unproven gap"}
    left = [f"{_counted(file[key], 'edge')} {text}" for key, text in gaps.items() if file[key]]
    reasons = messages_of([*report["curves"], *report["surfaces"]], "reason")
    if not obj.SplitCreases and any(has_code(reason, "corners-stay", "creases-stay") for reason in reasons):
        left.append("True creases and corners stay, and fail the BOP check. Split creases mends those.")
    return left


class Heal(Replacement):
    icon = "heal"
    title = "Heal"
    inputs = (
        SOURCE,
        TOLERANCE,
        CORNER_ANGLE,
        Property("SplitCreases", "Bool", False, "Split faces and edges at true creases and corners"),
        Property("Simplify", "Bool", False, "Also remove needless knots from surfaces"),
        SOURCE_COLOURS,
    )
    outputs = (*OUTCOME, Property("Mended", "String", "", "What was changed"))

    def compute(self, obj: Any) -> None:
        source, parts = source_of(obj)
        shape = shape_of(source, parts)
        with progress_dialog(f"Healing {source.Label}") as progress:
            shape, report = reparam().heal_shape(shape, progress, tolerance=obj.Tolerance or None,
                                                 corner_angle=obj.CornerAngle.Value, split_creases=obj.SplitCreases,
                                                 simplify=obj.Simplify)
        put_shape(obj, shape, container_of(source))
        record_outcome(obj, report)
        mended = _mended(report)
        if mended and obj.Status == "unchanged":
            obj.Status = "improved"
        obj.Mended = ", ".join(mended) or "nothing"
        obj.Remarks = _left(obj, report) + obj.Remarks

    def figures(self, obj: Any) -> dict[str, str]:
        return {"Deviation": deviation_text(obj), "Mended": obj.Mended}


def make_heal(source: Any, parts: Sequence[str] = (), **properties: Any) -> Any:
    """Adds the feature for an object, or for its `parts`. The document's recompute fills it."""
    return add_feature(Heal, "Heal", [source], {"Source": (source, list(parts)), **properties})
