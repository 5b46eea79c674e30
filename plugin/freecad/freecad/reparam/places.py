"""Where objects are. A shape is given in the coordinates of its object's container, a Part or a Body, and containers
nest. None stands for the document itself."""

from typing import Any, Iterable, Optional, Sequence

import FreeCAD

# Of the entries of two placements' matrices. A document stores them with 16 decimals, and OCCT sees nothing below 1e-7.
SAME_PLACE = 1e-10


def container_of(obj: Any) -> Optional[Any]:
    return obj.getParentGeoFeatureGroup()


def _outwards(container: Optional[Any]) -> list[Any]:
    """A container and all around it."""
    chain = []
    while container is not None and container not in chain:
        chain.append(container)
        container = container_of(container)
    return chain


def common_container(objects: Iterable[Any]) -> Optional[Any]:
    """The innermost one that holds them all."""
    chains = [_outwards(container_of(obj)) for obj in objects]
    return next((each for each in chains[0] if all(each in chain for chain in chains)), None) if chains else None


def common_part(objects: Iterable[Any]) -> Optional[Any]:
    """Likewise, but no Body, which takes only PartDesign's own kinds of feature."""
    return next((each for each in _outwards(common_container(objects)) if each.isDerivedFrom("App::Part")), None)


def change_of_frame(source: Optional[Any], target: Optional[Any]) -> Any:
    """The placement that takes the coordinates of one container to those of another."""
    def up_to_common(own: list[Any], other: list[Any]) -> Any:
        placement = FreeCAD.Placement()
        for container in own:
            if container not in other:
                placement = container.Placement.multiply(placement)
        return placement

    sources, targets = _outwards(source), _outwards(target)
    return up_to_common(targets, sources).inverse().multiply(up_to_common(sources, targets))


def same_place(first: Any, second: Any) -> bool:
    return all(abs(a - b) <= SAME_PLACE for a, b in zip(first.toMatrix().A, second.toMatrix().A))


def moved(shape: Any, placement: Any) -> Any:
    """The shape at another place. They share their geometry."""
    import Part

    result, = Part.makeCompound([shape]).childShapes()  # A new handle, as a shape's own may be immutable.
    if not placement.isIdentity():
        result.Placement = placement.multiply(shape.Placement)
    return result


def split_name(name: str) -> tuple[str, str]:
    """The name of a sub-element, such as "Body.Pad.Edge3", as the path to its object and the element there."""
    *steps, element = name.split(".")
    # From FreeCAD 1.0 on, a step that starts with a semicolon is another name of the element.
    return "".join(f"{step}." for step in steps if not step.startswith(";")), element


def own_shape(source: Any, part: str = "") -> Any:
    """That of an object or of one of its sub-elements, in the object's container. It is null if there is none."""
    import Part

    try:
        return Part.getShape(source, part, needSubElement=bool(split_name(part)[1]))
    except (ValueError, IndexError, RuntimeError):
        return Part.Shape()


def shape_of(source: Any, parts: Sequence[str] = ()) -> Any:
    """The shape of an object, or of some of its sub-elements, in the object's container."""
    import Part

    if source is None:
        raise ValueError("The source is missing. Pick one in the feature's properties.")
    shapes = [own_shape(source, part) for part in parts or [""]]
    if any(shape.isNull() or not shape.Vertexes for shape in shapes):
        raise ValueError(f"{source.Label} has no shape there. Pick a curve, a sketch or a solid, and recompute it.")
    return shapes[0] if len(shapes) == 1 else Part.makeCompound(shapes)


def shape_in(container: Optional[Any], source: Any, parts: Sequence[str] = ()) -> Any:
    """The same in the coordinates of any container."""
    return moved(shape_of(source, parts), change_of_frame(container_of(source), container))


def label_of(source: Any, parts: Sequence[str] = ()) -> str:
    """What the user calls it: "Bolt", "Bolt (Edge3, Edge4)", or through a Link "Bolt in Hinge"."""
    inner = source.getSubObject(split_name(parts[0])[0], retType=1) if parts else None
    name = str(source.Label) if inner is None or inner == source else f"{inner.Label} in {source.Label}"
    elements = [element for _, element in map(split_name, parts) if element]
    shown = ", ".join(elements) if len(elements) <= 4 else f"{len(elements)} elements"
    return f"{name} ({shown})" if elements else name
