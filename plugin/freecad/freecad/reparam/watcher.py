"""Tells the features when a Part or a Body moves, or gets other members.

A feature cannot link to such a container instead: that depends on all its members, and the feature may be one.
"""

from functools import cache
from typing import Any

import FreeCAD

FEATURE_TYPES = "Part::FeaturePython", "Part::Part2DObjectPython"


class _Watcher:
    def slotChangedObject(self, changed: Any, name: str) -> None:
        if name not in ("Placement", "Group") or not changed.hasExtension("App::GeoFeatureGroupExtension"):
            return
        document = changed.Document
        if document.Restoring or document.Transacting:
            return
        for kind in FEATURE_TYPES:
            for obj in document.findObjects(kind):
                if type(obj.Proxy).__module__.startswith(f"{__package__}."):
                    obj.Proxy.follow_containers(obj)


@cache
def watch_containers() -> None:
    """Starts with the first feature, so that other sessions pay nothing."""
    FreeCAD.addDocumentObserver(_Watcher())
