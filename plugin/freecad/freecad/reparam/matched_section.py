"""The object for one section of a match, which the lofts of Part and PartDesign, Ruled Surface and Sweep take."""

import math
from typing import Any, Sequence

import FreeCAD

from .backend import reparam
from .certificate import DEVIATION, REMARKS
from .feature import SOURCE_COLOURS, Feature, add_object, put_shape
from .picked import owner_of
from .places import common_container, container_of, moved, shape_of
from .properties import Property
from .units import bound_text

# These take a section's coordinates as their own, so it has to be in their container.
BUILDERS = "Part::Loft", "Part::Sweep", "Part::RuledSurface", "PartDesign::ProfileBased"
NO_ROOM = "The tolerance leaves no room to keep FreeCAD's lofts from cutting it anew. Raise that of the match a little."


def _corners(match: Any, edge: Any, is_hole: bool) -> Sequence[float]:
    if not match.SplitAtCorners:
        return []
    if not is_hole:
        return list(match.Corners)
    # The report has the corners of the outer wall only. The curves of an inner wall share their C0 knots too.
    return list(reparam().inspect(reparam().Curve.from_freecad(edge)).c0_knots)


def split_wires(match: Any, section: Any, room: float) -> list[tuple[Any, dict[str, Any]]]:
    """The wire of each curve of a matched section, the outer one first, with its report."""
    return [reparam().section_wire(edge, _corners(match, edge, k > 0), room) for k, edge in enumerate(section.Edges)]


def _in_its_plane(shape: Any, upwards: Any) -> Any:
    """The same shape, placed so that x and y lie in its plane. From that, PartDesign takes a profile's normal."""
    import Part

    plane = shape.findPlane() if shape.Edges else None
    if plane is None:
        return shape
    normal = plane.Axis if plane.Axis.dot(upwards) >= 0 else -plane.Axis
    placement = FreeCAD.Placement(plane.Position, FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), normal))
    local = moved(shape, placement.inverse())
    result = Part.Wire(local.OrderedEdges) if shape.ShapeType == "Wire" else Part.makeCompound(local.childShapes())
    result.Placement = placement
    return result


class MatchedSection(Feature):
    type_id = "Part::Part2DObjectPython"  # Like a sketch, so that a Body takes it.
    icon = "reparametrize"
    inputs = (
        Property("Match", "LinkGlobal", None, "The feature that matches the sections"),
        Property("Section", "LinkGlobal", None, "Which of its sections this is"),
        SOURCE_COLOURS,
    )
    outputs = (*DEVIATION, REMARKS)

    def compute(self, obj: Any) -> None:
        import Part

        match = obj.Match
        if match is None or obj.Section not in match.Sections:
            raise ValueError("Its section is no longer matched. Add that to the match again, or delete this object.")
        # A match of the first release has the curves only in its shape, until it is recomputed.
        curves = moved(shape_of(match), match.Placement.inverse()) if match.Curves.isNull() else match.Curves
        shape = curves.childShapes()[match.Sections.index(obj.Section)]
        found = split_wires(match, shape, room=match.ToleranceUsed - match.DeviationBound)
        if found:
            shape = found[0][0] if len(found) == 1 else Part.makeCompound([wire for wire, _ in found])
        shape = moved(shape, match.Placement)
        if obj.isDerivedFrom("Part::Part2DObject"):
            shape = _in_its_plane(shape, obj.Section.Placement.Rotation.multVec(FreeCAD.Vector(0, 0, 1)))
        put_shape(obj, shape, container_of(match))
        further = max((report["deviation_bound"] for _, report in found), default=0.0)
        obj.DeviationBound = math.nextafter(match.DeviationBound + further, math.inf)
        obj.Remarks = [] if all(report["keeps_matching"] for _, report in found) else [NO_ROOM]

    def before_recompute(self, obj: Any) -> None:
        """It goes to the Part or the Body of the lofts that use it, and stays where it is seen."""
        homes = {container_of(user) for user in obj.InList if any(map(user.isDerivedFrom, BUILDERS))}
        if len(homes) != 1 or container_of(obj) in homes or not obj.isDerivedFrom("Part::Part2DObject"):
            return
        # By the property, as the methods of a Part would take the match and its sources along.
        for group in obj.InList:
            if group.hasExtension("App::GroupExtension") and obj in group.Group:
                group.Group = [member for member in group.Group if member != obj]
        home, = homes
        if home is not None:
            home.Group += [obj]

    def figures(self, obj: Any) -> dict[str, str]:
        return {"Deviation": bound_text(obj.DeviationBound)}

    def model(self, obj: Any) -> tuple[Any, list[str]]:
        return obj.Section, []


def section_objects(match: Any) -> list[Any]:
    return [user for user in dict.fromkeys(match.InList) if isinstance(getattr(user, "Proxy", None), MatchedSection)]


def matched_sections(match: Any) -> list[Any]:
    """The object for each section of a match. Those that are missing are added, to the Body of the sections if they
    have one."""
    known = {user.Section.Name: user for user in section_objects(match) if user.Section is not None}
    container = container_of([*known.values()][0]) if known else common_container(map(owner_of, match.Sections))
    for section in match.Sections:
        if section.Name not in known:
            added = add_object(MatchedSection, "MatchedSection", match.Document, container,
                               {"Match": match, "Section": section})
            added.Label = f"{section.Label} matched"
            known[section.Name] = added
    return [known[section.Name] for section in match.Sections]
