"""The user's selection, with the instance that each pick belongs to."""

from typing import Any

import FreeCADGui

from .places import split_name

UNRESOLVED = 0  # FreeCAD then gives the top object and the whole path, and does not look through Links.


def _pick(top: Any, name: str) -> tuple[Any, str]:
    """The picked object and its element. If the path passes a Link, then the Link and the rest of the path: the same
    object may stand in many places, and the Link says in which."""
    path, element = split_name(name)
    steps = path.split(".")[:-1]
    while steps and not top.hasExtension("App::LinkBaseExtension"):
        top = top.getSubObject(f"{steps.pop(0)}.", retType=1)
    return top, "".join(f"{step}." for step in steps) + element


def picks() -> list[tuple[Any, str]]:
    """Objects of the active document, each with the name of a sub-element or with none, in the order of picking."""
    document = FreeCADGui.ActiveDocument.Document
    return [_pick(picked.Object, name) for picked in FreeCADGui.Selection.getCompleteSelection(UNRESOLVED)
            if picked.Object.Document == document for name in picked.SubElementNames or [""]]


def picks_by_instance(whole: bool = False) -> list[tuple[Any, list[str]]]:
    """Each picked instance once, with its picked elements; or with `whole`, without them."""
    found: dict[tuple[Any, str], list[str]] = {}
    for source, name in picks():
        found.setdefault((source, split_name(name)[0]), []).append(name)
    return [(source, names if not whole and path not in names else [path] if path else [])
            for (source, path), names in found.items()]
