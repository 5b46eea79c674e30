"""The options of the commands that change curves, and what their reports put into the group Certificate."""

import math
from typing import Any, Iterable, Mapping, Optional, Sequence

from .properties import UNMEASURED, Property
from .units import bound_text, length_text

TOLERANCE = Property("Tolerance", "Precision", 0.0,
                     "Largest deviation in mm. 0 is 1e-4, or 1e-5 of the diagonal if less", unit="mm")
CORNER_ANGLE = Property("CornerAngle", "Angle", 0.5, "A joint that turns by more stays a corner")
FORM = (
    TOLERANCE,
    Property("SpeedTolerance", "Float", 1.0, "Largest departure from the mean speed, in percent", unit="%"),
    Property("Continuity", "Integer", 2, "Continuous derivatives of a result, except at corners: 0 to 4"),
    Property("MaxDegree", "Integer", 7, "Highest degree of a refitted curve"),
    CORNER_ANGLE,
)
EXACT_METHODS = ["quadratic", "linear", "moebius-c0", "moebius-c1", "moebius-l2"]

STATUS = Property("Status", "String", "", "The worst of the results: improved, unchanged, partial, skipped or failed")
REMARKS = Property("Remarks", "StringList", [], "Why a target was missed, and warnings")
DEVIATION = (
    Property("Deviation", "String", "", "Proven: nothing moved further"),
    Property("DeviationBound", "Precision", UNMEASURED, "Proven: nothing moved further, in mm", hidden=True),
)
OUTCOME = (
    STATUS,
    *DEVIATION,
    Property("ToleranceUsed", "Precision", 0.0, "In mm", hidden=True),
    Property("PolesBefore", "Integer", 0, "Of all splines"),
    Property("PolesAfter", "Integer", 0, "Of all splines"),
    REMARKS,
)
SPEED_ERROR = Property("SpeedError", "String", "", "Proven: no speed is further off its mean")
CERTIFICATE = (
    *OUTCOME,
    SPEED_ERROR,
    Property("SpeedBound", "Precision", UNMEASURED, "Proven: no speed is further off its mean, as a share of it",
             hidden=True),
)


def form_options(obj: Any) -> dict[str, Any]:
    return {"tolerance": obj.Tolerance or None, "speed_tolerance": obj.SpeedTolerance / 100, "method": obj.Method,
            "continuity": obj.Continuity, "max_degree": obj.MaxDegree, "corner_angle": obj.CornerAngle.Value}


def figure(reported: Optional[float]) -> float:
    return UNMEASURED if reported is None else reported


def worst(reported: Iterable[Optional[float]]) -> float:
    """The largest of some bounds. There is none if one of them is missing."""
    bounds = list(map(figure, reported))
    return UNMEASURED if any(map(math.isnan, bounds)) else max(bounds, default=UNMEASURED)


def worst_status(results: Sequence[Mapping[str, Any]]) -> str:
    statuses = {result["status"] for result in results}
    return next((word for word in ("skipped", "partial", "improved") if word in statuses), "unchanged")


def messages_of(entries: Iterable[Mapping[str, Any]], role: str) -> list[Mapping[str, Any]]:
    """The diagnostics of some curves, surfaces or files of a report."""
    return [message for entry in entries for message in entry["diagnostics"] if message["role"] == role]


def remarks_of(obj: Any, results: Sequence[Mapping[str, Any]], report: Mapping[str, Any]) -> list[str]:
    feature = obj.Proxy
    reasons = [f"{feature.label_for(obj, each['name'])} is {each['status']}: {feature.explained(obj, reason)}"
               for each in results for reason in messages_of([each], "reason")]
    return reasons + [feature.explained(obj, warning) for warning in messages_of(report["files"], "warning")]


def record_outcome(obj: Any, report: Mapping[str, Any]) -> None:
    results = [*report["curves"], *report.get("surfaces", [])]
    obj.Status = worst_status(results)
    moved = [*results, *report["files"][0].get("forms", [])]
    obj.DeviationBound = worst(result["deviation_bound"] for result in moved) if moved else 0.0
    obj.ToleranceUsed = report["files"][0]["tolerance"]
    obj.PolesBefore = sum(result["poles_before"] for result in results)
    obj.PolesAfter = sum(result["poles_after"] for result in results)
    obj.Remarks = remarks_of(obj, results, report)


def certify(obj: Any, report: Mapping[str, Any]) -> None:
    record_outcome(obj, report)
    obj.SpeedBound = worst(curve["speed_bound"] for curve in report["curves"])


def deviation_text(obj: Any) -> str:
    allowed = f", of {length_text(obj.ToleranceUsed)} allowed" if obj.ToleranceUsed else ""
    return bound_text(obj.DeviationBound) + allowed


def certificate_texts(obj: Any) -> dict[str, str]:
    return {"Deviation": deviation_text(obj), "SpeedError": bound_text(obj.SpeedBound, 0.01, "%")}
