"""The workbench's commands. Each is one step of undo, and leaves nothing behind if it fails."""

from typing import Any, Callable

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from .backend import reparam
from .feature import shape_of
from .inspection import make_inspection
from .matching import MatchSections, make_match, matched_sections
from .progress import progress_dialog
from .reparametrize import make_reparametrize
from .view import icon_path


def tell(text: str) -> None:
    box = QtGui.QMessageBox(QtGui.QMessageBox.Information, "Reparam", text, parent=FreeCADGui.getMainWindow())
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.open()


def _selection(advice: str) -> list[Any]:
    selection = FreeCADGui.Selection.getSelectionEx()
    if not selection:
        raise ValueError(advice)
    return list(selection)


def reparametrize() -> list[Any]:
    made = []
    for picked in _selection("Select an object with splines, or some of its edges, first."):
        made.append(make_reparametrize(picked.Object, picked.SubElementNames))
        picked.Object.Visibility = picked.Object.Visibility and picked.HasSubObjects
    return made


def match() -> list[Any]:
    sections = [picked.Object for picked in _selection("Select two or more sections, in the order of the loft.")]
    if len(sections) == 1 and isinstance(getattr(sections[0], "Proxy", None), MatchSections):
        return matched_sections(sections[0])
    feature, matched = make_match(sections)
    for section in sections:
        section.Visibility = False
    return [feature, *matched]


def inspect() -> list[Any]:
    selection = _selection("Select an object with splines, or some of its edges, first.")
    return [make_inspection(picked.Object, picked.SubElementNames) for picked in selection]


def distance() -> list[Any]:
    advice = "Select two curves: edges, or objects that are one wire each."
    shapes = [shape_of(picked.Object, [part]) for picked in _selection(advice)
              for part in picked.SubElementNames or [""]]
    if len(shapes) != 2 or any(len(shape.Wires) > 1 for shape in shapes):
        raise ValueError(advice)
    with progress_dialog("Measuring the distance") as progress:
        found = reparam().shape_distance(*shapes, progress)
    lower, upper = found["lower"], found["upper"]
    bounds = f"at least {lower!r}" if upper is None else f"from {lower!r} to {upper!r}"
    tell(f"The Fréchet distance is {bounds} mm. {found['reason']}")
    return []


class Command:
    def __init__(self, action: Callable[[], list[Any]], text: str, tip: str) -> None:
        self.action, self.text, self.tip = action, text, tip

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": icon_path(self.action.__name__), "MenuText": self.text, "ToolTip": self.tip}

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None

    def Activated(self) -> None:
        document = FreeCAD.ActiveDocument
        document.openTransaction(self.text)
        try:
            made = self.action()
            document.recompute()
            for obj in made:
                if "Invalid" in obj.State:
                    raise ValueError(obj.getStatusString())
        except Exception as error:
            document.abortTransaction()
            tell(str(error))
        else:
            document.commitTransaction()


COMMANDS = {
    "Reparam_Inspect": Command(inspect, "Inspect", "Colour spline edges by speed error, with equal-parameter dots"),
    "Reparam_Reparametrize": Command(reparametrize, "Reparametrize", "Give splines even speed within a tolerance"),
    "Reparam_Match": Command(match, "Match sections", "Make the selected sections of a loft correspond"),
    "Reparam_Distance": Command(distance, "Distance", "Bound the Fréchet distance between two curves"),
}
