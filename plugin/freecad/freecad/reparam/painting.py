"""Gives a feature the colours of its source, face by face."""

from typing import Any, Iterator, Optional, Sequence

from .places import change_of_frame, container_of, moved, own_shape, split_name

Colour = tuple[float, ...]
STYLE = "ShapeColor", "Transparency", "LineColor", "PointColor", "LineWidth", "PointSize"


def _leaves(source: Any, path: str) -> Iterator[str]:
    """The paths to the visible shapes under a path, in the order in which FreeCAD makes a compound of them."""
    obj = source.getSubObject(path, retType=1)
    children = obj.getSubObjects()
    for child in children:
        shown = obj.isElementVisible(child[:-1])
        if shown > 0 or shown < 0 and obj.getSubObject(child, retType=1).Visibility:
            yield from _leaves(source, path + child)
    if not children and not own_shape(source, path).isNull():
        yield path


def _view_at(source: Any, path: str) -> Any:
    obj = source.getSubObject(path, retType=1).getLinkedObject(True)
    shows_its_tip = getattr(obj.ViewObject, "DisplayModeBody", "") == "Through" and obj.Tip is not None
    return (obj.Tip if shows_its_tip else obj).ViewObject


def _override(source: Any, path: str) -> Optional[Colour]:
    """The colour that a Link on the path gives all that it shows."""
    for obj in source.getSubObjectList(path):
        while obj is not None:
            if getattr(obj.ViewObject, "OverrideMaterial", False):
                material = obj.ViewObject.ShapeMaterial
                return (*material.DiffuseColor[:3], material.Transparency)
            linked = obj.getLinkedObject(False)
            obj = None if linked == obj else linked
    return None


def _coloured_faces(source: Any, path: str) -> list[tuple[Any, Colour]]:
    faces = own_shape(source, path).Faces
    override = _override(source, path)
    colours = [override] if override else getattr(_view_at(source, path), "DiffuseColor", [])
    return list(zip(faces, colours if len(colours) == len(faces) else colours[:1] * len(faces)))


def _inner_point(face: Any) -> Any:
    """The middle of the largest triangle of a coarse mesh, moved onto the face."""
    points, triangles = face.copy().tessellate(face.BoundBox.DiagonalLength / 20)
    if not triangles:
        return face.CenterOfMass
    a, b, c = max(([points[k] for k in corners] for corners in triangles),
                  key=lambda corners: float((corners[1] - corners[0]).cross(corners[2] - corners[0]).Length))
    return face.valueAt(*face.Surface.parameter((a + b + c) / 3))


def _by_position(faces: Sequence[Any], known: Sequence[tuple[Any, Colour]]) -> list[Colour]:
    """For faces that are pieces of the known ones, or only some of them."""
    import Part

    boxes = [face.BoundBox for face, _ in known]
    for box in boxes:
        box.enlarge(box.DiagonalLength / 100)  # A box may be that of the mesh, which cuts curves short.
    colours = []
    for point in map(_inner_point, faces):
        near = [each for each, box in zip(known, boxes) if box.isInside(point)] or list(known)
        if len({colour for _, colour in near}) > 1:
            near.sort(key=lambda each: float(each[0].distToShape(Part.Vertex(point))[0]))
        colours.append(near[0][1])
    return colours


def paint(obj: Any, source: Any, parts: Sequence[str], same_faces: bool, reordered: bool) -> None:
    """With `same_faces`, the object's faces are the source's, or pieces of them, in their order unless `reordered`."""
    named = [split_name(part) for part in parts or [""]]
    leaves = [leaf for path in dict.fromkeys(path for path, _ in named) for leaf in _leaves(source, path)]
    if not leaves:
        return
    view, model = obj.ViewObject, _view_at(source, leaves[0])
    if hasattr(model, "ShapeAppearance"):
        view.ShapeAppearance = model.ShapeAppearance[:1]
    for name in STYLE:
        if hasattr(model, name):
            setattr(view, name, getattr(model, name))
    whole = not reordered and not any(element for _, element in named)
    if same_faces and whole and len(getattr(model, "LineColorArray", [])) == len(obj.Shape.Edges):
        view.LineColorArray = model.LineColorArray
    known = [each for leaf in leaves for each in _coloured_faces(source, leaf)]
    faces, colours = obj.Shape.Faces, [colour for _, colour in known]
    if not faces or not colours:
        return
    if not same_faces or len(set(colours)) == 1:
        view.ShapeColor = colours[0][:3]
        colours = colours[:1]
    elif not whole or len(faces) != len(known):
        colours = _by_position(moved(obj.Shape, change_of_frame(container_of(obj), container_of(source))).Faces, known)
    view.DiffuseColor = colours
