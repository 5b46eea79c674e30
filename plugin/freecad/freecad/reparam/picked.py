"""The feature that gives some edges, a face or a vertex of another object a place in the tree, as a section or a
guide of a match."""

from typing import Any

from .feature import SOURCE, SOURCE_COLOURS, Feature, add_feature, check_objects, put_shape, source_of
from .places import container_of, label_of, shape_of


class Picked(Feature):
    icon = "picked"
    inputs = (SOURCE, SOURCE_COLOURS)

    def compute(self, obj: Any) -> None:
        source, parts = source_of(obj)
        put_shape(obj, shape_of(source, parts), container_of(source))


def owner_of(obj: Any) -> Any:
    """The object that it was picked from, or else itself."""
    return obj.Source[0] if isinstance(getattr(obj, "Proxy", None), Picked) and obj.Source else obj


def as_object(curve: Any) -> Any:
    """An object as it is, and a new one for a pair such as (box, ["Edge3"])."""
    source, parts = curve if isinstance(curve, tuple) else (curve, [])
    check_objects([source])
    parts = [parts] if isinstance(parts, str) else list(parts)
    if not any(parts):
        return source
    picked = add_feature(Picked, "Picked", [source], {"Source": (source, parts)})
    picked.Label = label_of(source, parts)
    picked.Visibility = False
    return picked
