"""How the features look in the tree and in the 3D view."""

from pathlib import Path
from typing import Any

from .colours import colour_of
from .stateless import Stateless


def icon_path(name: str) -> str:
    return str(Path(__file__).with_name("icons") / f"{name}.svg")


class View(Stateless):
    def __init__(self, view: Any) -> None:
        view.Proxy = self
        self.attach(view)

    def attach(self, view: Any) -> None:
        self.obj = view.Object

    def getIcon(self) -> str:
        return icon_path(getattr(self.obj.Proxy, "icon", "reparametrize"))

    def claimChildren(self) -> list[Any]:
        return list(self.obj.Proxy.sources(self.obj)) if self.obj.Proxy else []

    def updateData(self, obj: Any, name: str) -> None:
        if name in ("Shape", "SpeedErrors") and getattr(obj, "SpeedErrors", None):
            obj.ViewObject.LineColorArray = [colour_of(error, obj.SpeedTolerance / 100) for error in obj.SpeedErrors]

    def onDelete(self, view: Any, parts: Any) -> bool:
        for source in self.claimChildren():
            source.Visibility = True
        return True
