"""Which shapes, and which parts of a selection, are one section of a loft."""

from typing import Any, Optional, Sequence

from .places import own_shape, shape_of, split_name

Curve = tuple[Any, list[str]]  # An object, and the names of some of its sub-elements or none.


def _with_holes(wires: Sequence[Any]) -> Optional[Any]:
    """The face of closed wires in a plane, if all others lie inside one of them."""
    import Part

    if not all(wire.isClosed() for wire in wires) or Part.makeCompound(wires).findPlane() is None:
        return None
    try:
        faces = Part.makeFace([wire.copy() for wire in wires], "Part::FaceMakerBullseye").Faces
    except (Part.OCCError, ValueError, RuntimeError):
        return None
    return faces[0] if len(faces) == 1 else None


def as_section(shape: Any, label: str) -> Any:
    """A point, a curve, or a face with its holes. A sketch of one outline and its holes counts as that face."""
    if len(shape.Faces) == 1:
        return shape.Faces[0]
    if len(shape.Wires) < 2:
        return shape
    face = None if shape.Faces else _with_holes(shape.Wires)
    if face is None:
        raise ValueError(f"{label} has {len(shape.Wires)} wires. Pick a face of it, or the edges of one curve.")
    return face


def curves_of(shape: Any, label: str) -> list[Any]:
    """Its wires, and the edges that are in none."""
    if shape.Faces or not shape.Edges:
        raise ValueError(f"{label} has {'faces' if shape.Faces else 'no edges'}. Pick edges or wires as guides.")
    wired = [edge for wire in shape.Wires for edge in wire.Edges]
    return [*shape.Wires, *(edge for edge in shape.Edges if not any(map(edge.isSame, wired)))]


def _continues(chain: Curve, source: Any, part: str) -> bool:
    """Whether an edge starts or ends at a free end of a chain of edges of the same instance."""
    last = chain[1][-1]
    (path, element), (last_path, last_element) = split_name(part), split_name(last)
    if (source, path) != (chain[0], last_path) or not (element.startswith("Edge") and last_element.startswith("Edge")):
        return False
    whole = own_shape(source, path)
    *before, added = (whole.getElement(split_name(name)[1]) for name in [*chain[1], part])
    ends = [vertex for edge in before if not edge.isClosed() for vertex in edge.Vertexes]
    free = [end for end in ends if sum(map(end.isSame, ends)) == 1]
    return not added.isClosed() and any(vertex.isSame(end) for vertex in added.Vertexes for end in free)


def _whole_if_all(curve: Curve) -> Curve:
    """A click in the 3D view selects an edge, which is often all that its object has."""
    source, parts = curve
    if all(part.startswith("Edge") for part in parts):
        shape = own_shape(source)
        if not shape.isNull() and not shape.Faces and len(shape.Edges) == len(parts):
            return source, []
    return curve


def _each_wire(source: Any, path: str) -> list[Curve]:
    """The wires and lone points of a compound, such as the stations of a fit."""
    shape = shape_of(source, [path])
    children = shape.childShapes() if shape.ShapeType == "Compound" else []
    if len(children) < 2 or any(child.ShapeType not in ("Wire", "Vertex") for child in children):
        return []

    def names(kind: str, own: Sequence[Any], among: Sequence[Any]) -> list[str]:
        return [f"{path}{kind}{k}" for k, each in enumerate(among, 1) if any(map(each.isSame, own))]

    edges, vertices = shape.Edges, shape.Vertexes
    return [(source, names("Edge", child.Edges, edges) or names("Vertex", [child], vertices)) for child in children]


def single_curves(picks: Sequence[tuple[Any, str]]) -> list[Curve]:
    return [_whole_if_all((source, [part])) for source, part in picks]


def chained_curves(picks: Sequence[tuple[Any, str]]) -> list[Curve]:
    """Each pick is a curve, except that edges which are picked one after the other and meet are one."""
    chains: list[Curve] = []
    for source, part in picks:
        if chains and _continues(chains[-1], source, part):
            chains[-1][1].append(part)
        else:
            chains.append((source, [part]))
    return [_whole_if_all(chain) for chain in chains]


def several_curves(picks: Sequence[tuple[Any, str]]) -> list[Curve]:
    """The same, unless that gives only one: then two edges count apart, and so do the wires of one object."""
    chains = chained_curves(picks)
    if len(chains) == 1 and len(picks) == 2:
        return single_curves(picks)
    if len(picks) == 1 and not split_name(picks[0][1])[1]:
        return _each_wire(*picks[0]) or chains
    return chains
