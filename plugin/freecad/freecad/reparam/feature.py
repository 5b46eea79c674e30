"""What the parametric features have in common. Documents store the names of their modules, classes and properties."""

import sys
from typing import Any, Mapping, Optional, Sequence

import FreeCAD

from .places import change_of_frame, common_part, container_of, moved, same_place
from .properties import OUTPUT, READ_ONLY, Property, add_missing, linked_objects, with_titles
from .stateless import Stateless
from .units import in_user_units
from .view import View
from .watcher import watch_containers

PRINTED_REMARKS = 5  # More would flood the report view at each recompute. The property has them all.

SOURCE = Property("Source", "LinkSubGlobal", None, "An object, or some of its edges or faces")
SOURCE_COLOURS = Property("SourceColours", "Bool", True, "Take the source's colours at each recompute", older=False)
# The links that users set are global ones, which may reach into any container.
BOOKKEEPING = (
    Property("Frames", "PlacementList", None, "Where the sources' containers were at the last recompute", hidden=True),
    Property("Neighbours", "LinkList", None, "The sources in the same container, which FreeCAD drags along with it",
             hidden=True),
)


class _NoTraceback:
    """FreeCAD marks a feature as failed only for an exception, and prints that with its traceback. Python prints none
    for as long as one of these lives, which is until FreeCAD drops the exception that holds it."""

    def __init__(self) -> None:
        self.before = getattr(sys, "tracebacklimit", None)
        sys.tracebacklimit = 0

    def __del__(self) -> None:
        if self.before is None:
            vars(sys).pop("tracebacklimit", None)
        elif self.before > 0:
            sys.tracebacklimit = self.before


def _refusal(message: str) -> ValueError:
    error = ValueError(message)
    vars(error)["quiet"] = _NoTraceback()
    return error


def _add_view(obj: Any) -> None:
    View(obj.ViewObject)
    obj.Proxy.style(obj.ViewObject)


def put_shape(obj: Any, shape: Any, container: Optional[Any]) -> None:
    """Gives an object a shape that is in the coordinates of any container."""
    placed = moved(shape, change_of_frame(container, container_of(obj)))
    obj.Placement = placed.Placement  # During a recompute, FreeCAD overwrites the shape's with the object's.
    obj.Shape = placed


def source_of(obj: Any) -> tuple[Any, list[str]]:
    """The object and the names of the sub-elements in the property Source."""
    return (obj.Source[0], list(obj.Source[1])) if obj.Source else (None, [])


class Feature(Stateless):
    """The proxy of a Python feature. All its state is in the object's properties."""

    type_id = "Part::FeaturePython"
    icon = ""
    title = ""  # Of its task panel, if it has one.
    placed_by_sources = True
    inputs: Sequence[Property] = ()
    outputs: Sequence[Property] = ()

    def __init__(self, obj: Any) -> None:
        obj.Proxy = self
        self._complete(obj, restored=False)

    def onDocumentRestored(self, obj: Any) -> None:
        """Adds the properties that the object lacks, which is how an older document gets newer ones."""
        self._complete(obj, restored=True)
        self._find_neighbours(obj)
        self._show_figures(obj)
        if FreeCAD.GuiUp and not isinstance(obj.ViewObject.Proxy, View):  # It was saved without the GUI.
            _add_view(obj)

    def _complete(self, obj: Any, restored: bool) -> None:
        add_missing(obj, self.inputs, "Reparam", 0, restored)
        add_missing(obj, [*self.outputs, *BOOKKEEPING], "Certificate", READ_ONLY | OUTPUT, restored)
        obj.setEditorMode("Placement", ["ReadOnly"] if self.placed_by_sources else [])
        watch_containers()

    def onChanged(self, obj: Any, name: str) -> None:
        is_link = any(entry.name == name and entry.kind.startswith("Link") for entry in self.inputs)
        if is_link and hasattr(obj, "Neighbours") and not (obj.Document.Restoring or obj.Document.Transacting):
            self._find_neighbours(obj)

    def _find_neighbours(self, obj: Any) -> None:
        own = container_of(obj)
        neighbours = [source for source in linked_objects(obj, self.inputs) if container_of(source) == own]
        if neighbours != obj.Neighbours:
            obj.Neighbours = neighbours

    def _frames(self, obj: Any) -> list[Any]:
        own = container_of(obj)
        return [change_of_frame(container_of(source), own) for source in linked_objects(obj, self.inputs)]

    def mustExecute(self, obj: Any) -> bool:
        """Whether a source has moved with its container. The first release took them all to be in one."""
        if not hasattr(obj, "Frames"):
            return False
        frames = self._frames(obj)
        return not all(map(same_place, frames, obj.Frames or [FreeCAD.Placement()] * len(frames)))

    def follow_containers(self, obj: Any) -> None:
        if hasattr(obj, "Neighbours"):
            self._find_neighbours(obj)
            if self.mustExecute(obj):
                obj.touch()

    def before_recompute(self, obj: Any) -> None:
        """Called while the document's links may still change."""

    def execute(self, obj: Any) -> None:
        import Part

        obj.Frames = self._frames(obj)
        try:
            self.compute(obj)
        except (ValueError, OSError, Part.OCCError) as error:
            message = self._refusal_text(obj, error)
            if "Status" in obj.PropertiesList:
                obj.Status, obj.Remarks = "failed", [message]
            raise _refusal(message) from None
        self._show_figures(obj)
        if "Remarks" in obj.PropertiesList:
            for remark in obj.Remarks[:PRINTED_REMARKS]:
                FreeCAD.Console.PrintWarning(f"{obj.Label}: {remark}\n")
        if FreeCAD.GuiUp and isinstance(getattr(obj.ViewObject, "Proxy", None), View):
            obj.ViewObject.Proxy.refresh(obj.ViewObject)

    def _show_figures(self, obj: Any) -> None:
        for name, text in self.figures(obj).items():
            setattr(obj, name, text)

    def _refusal_text(self, obj: Any, error: Any) -> str:
        if not hasattr(error, "diagnostic"):  # It is the workbench's own, or FreeCAD's.
            return str(error)
        advice = with_titles(f"; {error.advice}", self.inputs) if error.advice else ""
        return self.explained(obj, error.diagnostic) + advice

    def explained(self, obj: Any, message: Mapping[str, Any]) -> str:
        """A diagnostic of the program in the user's units, and with the names of properties for its options."""
        return in_user_units(message, lambda words: with_titles(words, self.inputs),
                             lambda name: self.label_for(obj, name))

    def label_for(self, obj: Any, name: str) -> str:
        """What the user calls a curve that the program names."""
        return name

    def compute(self, obj: Any) -> None:
        """Sets the shape and the outputs, or raises ValueError."""
        raise NotImplementedError

    def figures(self, obj: Any) -> dict[str, str]:
        """The values of those outputs that give a figure as text for the user."""
        return {}

    def replaced(self, obj: Any) -> list[Any]:
        """The objects that this one stands in for. A command hides them."""
        return []

    def children(self, obj: Any) -> list[Any]:
        """The objects that the tree shows under this one."""
        return [each for each in self.replaced(obj) if container_of(each) == container_of(obj)]

    def model(self, obj: Any) -> tuple[Any, list[str]]:
        """The object and sub-elements whose colours this one takes."""
        return source_of(obj)

    def lines(self, obj: Any) -> list[list[Any]]:
        """Polylines that the 3D view draws beside the shape, without the object's placement."""
        return []

    def finish(self, obj: Any) -> None:
        """What follows when its task panel is accepted."""

    def style(self, view: Any) -> None:
        """Sets how a new object looks."""


class Replacement(Feature):
    """A feature that is a better copy of its source."""

    def replaced(self, obj: Any) -> list[Any]:
        source, parts = source_of(obj)
        # Hiding a plain group hides its members, and its shape is made of the visible ones.
        return [] if source is None or any(parts) or source.isDerivedFrom("App::DocumentObjectGroup") else [source]


def check_objects(objects: Sequence[Any]) -> None:
    for each in objects:
        if not hasattr(each, "Document"):
            raise ValueError(f"A {type(each).__name__} is not an object of a document. Part.show makes one of a shape.")


def add_object(kind: type[Feature], name: str, document: Any, container: Optional[Any],
               properties: Mapping[str, Any]) -> Any:
    known = [entry.name for entry in kind.inputs]
    for key in properties:
        if key not in known:
            raise ValueError(f"{name} has no property {key}. It has {', '.join(known)}.")
    obj = document.addObject(kind.type_id, name)
    try:
        kind(obj)
        if container is not None:
            container.addObject(obj)
        for key, value in properties.items():
            setattr(obj, key, value)
    except Exception:
        document.removeObject(obj.Name)
        raise
    if FreeCAD.GuiUp:
        _add_view(obj)
    return obj


def add_feature(kind: type[Feature], name: str, sources: Sequence[Any], properties: Mapping[str, Any]) -> Any:
    """Adds an object to the innermost Part that holds all its sources."""
    check_objects(sources)
    return add_object(kind, name, sources[0].Document, common_part(sources), properties)
