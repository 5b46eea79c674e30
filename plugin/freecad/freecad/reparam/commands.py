"""The workbench's commands. Those that make a feature open its task panel."""

from typing import Any, Callable

import FreeCAD
import FreeCADGui

from .distance import distance_text
from .fitting import make_fit
from .healing import make_heal
from .inspection import make_inspection
from .matching import MatchSections, add_match
from .panel import open_panel, tell
from .reparametrize import make_reparametrize
from .sections import several_curves
from .selection import picks, picks_by_instance
from .view import icon_path

SELECT_SPLINES = "Select an object with splines, or some of its edges, first."


def _or_advise(found: list[Any], advice: str) -> list[Any]:
    if not found:
        raise ValueError(advice)
    return found


def inspect() -> list[Any]:
    return [make_inspection(*picked) for picked in _or_advise(picks_by_instance(), SELECT_SPLINES)]


def heal() -> list[Any]:
    """A click in the 3D view selects a face, but the faults of a solid are between its faces."""
    return [make_heal(*picked) for picked in _or_advise(picks_by_instance(whole=True), "Select a model first.")]


def reparametrize() -> list[Any]:
    return [make_reparametrize(*picked) for picked in _or_advise(picks_by_instance(), SELECT_SPLINES)]


def fit() -> list[Any]:
    """Without a selection, the panel asks for a file."""
    return [make_fit(picks() or "")]


def match() -> list[Any]:
    picked = _or_advise(picks(), "Select two or more sections, in the order of the loft.")
    if len(picked) == 1 and isinstance(getattr(picked[0][0], "Proxy", None), MatchSections):
        return [picked[0][0]]
    return [add_match(several_curves(picked), {})]


class Command:
    def __init__(self, icon: str, text: str, tip: str) -> None:
        self.icon, self.text, self.tip = icon, text, tip

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": icon_path(self.icon), "MenuText": self.text, "ToolTip": self.tip}

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None and not FreeCADGui.Control.activeDialog()


class FeatureCommand(Command):
    def __init__(self, make: Callable[[], list[Any]], text: str, tip: str) -> None:
        super().__init__(make.__name__, text, tip)
        self.make = make

    def Activated(self) -> None:
        open_panel(self.text, self.make)


class DistanceCommand(Command):
    def Activated(self) -> None:
        try:
            tell(distance_text(several_curves(picks())))
        except ValueError as error:
            tell(str(error))


COMMANDS = {
    "Reparam_Inspect": FeatureCommand(inspect, "Inspect", "Colour spline edges by speed error, and draw combs"),
    "Reparam_Heal": FeatureCommand(heal, "Heal", "Mend what fails Check geometry with Run BOP check ticked"),
    "Reparam_Reparametrize": FeatureCommand(reparametrize, "Reparametrize", "Give splines even speed"),
    "Reparam_Fit": FeatureCommand(fit, "Fit", "Fit a spline to the selected points, or to a table file"),
    "Reparam_Match": FeatureCommand(match, "Match sections", "Make the selected sections correspond, and loft them"),
    "Reparam_Distance": DistanceCommand("distance", "Distance", "Bound the Fréchet distance between two curves"),
}
