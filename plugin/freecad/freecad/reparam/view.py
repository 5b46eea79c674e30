"""How the features look in the tree and in the 3D view."""

from pathlib import Path
from typing import Any, Optional

from .colours import colour_of, legend_of
from .overlay import Overlay
from .painting import paint
from .stateless import Stateless


def icon_path(name: str) -> str:
    return str(Path(__file__).with_name("icons") / f"{name}.svg")


class View(Stateless):
    overlay: Optional[Overlay] = None

    def __init__(self, view: Any) -> None:
        view.Proxy = self
        self.attach(view)

    def attach(self, view: Any) -> None:
        self.obj = view.Object

    def getIcon(self) -> str:
        return icon_path(getattr(self.obj.Proxy, "icon", "reparametrize"))

    def claimChildren(self) -> list[Any]:
        return list(self.obj.Proxy.children(self.obj)) if self.obj.Proxy else []

    def refresh(self, view: Any) -> None:
        """After a recompute."""
        obj = view.Object
        if getattr(obj, "SourceColours", False):
            source, parts = obj.Proxy.model(obj)
            paint(obj, source, parts, same_faces=hasattr(obj, "Source"), reordered=getattr(obj, "Sew", False))
        self.draw(view)

    def draw(self, view: Any) -> None:
        """Shows what documents do not store."""
        obj = view.Object
        errors = getattr(obj, "SpeedErrors", [])
        if errors:
            view.LineColorArray = [colour_of(error, obj.SpeedTolerance / 100) for error in errors]
        legend = legend_of(obj.SpeedTolerance / 100) if errors and obj.Legend else []
        lines = obj.Proxy.lines(obj)
        if self.overlay is None and (lines or legend):
            self.overlay = Overlay(view)
        if self.overlay is not None:
            self.overlay.draw(lines, "Speed, off its mean", legend)
            self.overlay.show(view.Visibility)

    def finishRestoring(self) -> None:
        if hasattr(self.obj, "Frames"):
            self.draw(self.obj.ViewObject)

    def updateData(self, obj: Any, name: str) -> None:
        if name == "Shape" and obj.Document.Transacting:
            from PySide import QtCore

            # An undo restores the properties one by one, and recomputes nothing.
            QtCore.QTimer.singleShot(0, self._draw_if_alive)

    def _draw_if_alive(self) -> None:
        try:
            view = self.obj.ViewObject if self.obj.Name else None
        except (ReferenceError, RuntimeError):  # Its document was closed.
            return
        if view is not None:
            self.draw(view)

    def onChanged(self, view: Any, name: str) -> None:
        if name == "Visibility" and self.overlay is not None:
            self.overlay.show(view.Visibility)

    def doubleClicked(self, view: Any) -> bool:
        from .panel import edit

        if self.obj.Proxy.title:
            edit(self.obj)
        return True

    def onDelete(self, view: Any, parts: Any) -> bool:
        for source in self.obj.Proxy.replaced(self.obj) if self.obj.Proxy else []:
            source.Visibility = True
        return True
