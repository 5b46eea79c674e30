"""The verdict on a shape, with which the features Heal and Inspect open."""

from typing import Any, Mapping

from .certificate import messages_of
from .properties import Property, title_of, with_titles
from .units import in_user_units

HEALING_OPTIONS = (
    Property("SplitCreases", "Bool", False, "Split faces and edges at true creases and corners"),
    Property("Sew", "Bool", False, "Join loose faces and open shells, and make solids of those that close"),
    Property("SewTolerance", "Precision", 0.0, "The widest gap to bridge, in mm. 0 is the least that closes the model",
             unit="mm", applies=lambda obj: bool(obj.Sew)),
    Property("Analytic", "Bool", False, "Turn splines into the lines, circles, planes and cylinders that they are"),
)
VERDICT = (
    Property("Verdict", "String", "", "By Check geometry with its BOP check: sound, mendable, broken or unchecked"),
    Property("Findings", "StringList", [], "The faults of each body, and what to do next"),
)
MEANINGS = {
    "sound": "It is valid, and passes the BOP check.",
    "unchecked": "No fault was found, but the BOP check ran out of time.",
    "mendable": "It has faults that can make fillets, cuts and offsets fail.",
    "broken": "It has faults that Heal cannot mend.",
}


def _sentence(message: Mapping[str, Any], subject: str = "") -> str:
    text = subject + in_user_units(message, lambda words: with_titles(words, HEALING_OPTIONS))
    return f"{text[0].upper()}{text[1:]}."


def record_verdict(obj: Any, report: Mapping[str, Any], next_step: str) -> None:
    """`next_step` is the advice for a mendable shape. Any options that it needs follow."""
    file = report["files"][0]
    several = len(file["bodies"]) > 1
    findings = [_sentence(fault, f"{body['name']}: " if several else "")
                for body in file["bodies"] for fault in messages_of([body], "fault")]
    if any(body["verdict"] == "mendable" for body in file["bodies"]):
        options = " and ".join(title_of(need.title().replace("-", "")) for need in file["needs"])
        findings.insert(0, next_step + (f" with {options} ticked." if options else "."))
    obj.Verdict = file["verdict"] or ""
    obj.Findings = findings + [_sentence(hint, "besides, ") for hint in file["hint_diagnostics"]]


def verdict_lines(obj: Any) -> list[str]:
    verdict = getattr(obj, "Verdict", "")
    return [f"{verdict.capitalize()}. {MEANINGS[verdict]}", *obj.Findings] if verdict else []
