"""Tells the features when a Part or a Body moves, or gets other members, and when a recompute starts.

A feature cannot link to such a container instead: that depends on all its members, and the feature may be one.
"""

from functools import cache
from typing import Any

import FreeCAD

FEATURE_TYPES = "Part::FeaturePython", "Part::Part2DObjectPython"


def _features(document: Any) -> list[Any]:
    return [obj for kind in FEATURE_TYPES for obj in document.findObjects(kind) if is_feature(obj)]


def is_feature(obj: Any) -> bool:
    """Of this workbench."""
    return type(getattr(obj, "Proxy", None)).__module__.startswith(f"{__package__}.")


class _Watcher:
    def slotChangedObject(self, changed: Any, name: str) -> None:
        if name not in ("Placement", "Group") or not changed.hasExtension("App::GeoFeatureGroupExtension"):
            return
        document = changed.Document
        if document.Restoring or document.Transacting:
            return
        for obj in _features(document):
            obj.Proxy.follow_containers(obj)

    def slotBeforeRecomputeDocument(self, document: Any) -> None:
        for obj in _features(document):
            obj.Proxy.before_recompute(obj)


@cache
def watch_containers() -> None:
    """Starts with the first feature, so that other sessions pay nothing."""
    FreeCAD.addDocumentObserver(_Watcher())
