"""The feature Match sections: sections that correspond, and the loft through them."""

import math
import re
from typing import Any, Mapping, Optional, Sequence

import FreeCAD

from .backend import reparam
from .certificate import CERTIFICATE, EXACT_METHODS, FORM, certificate_texts, certify, figure, form_options
from .feature import SOURCE_COLOURS, Feature, add_feature, put_shape
from .matched_section import MatchedSection, matched_sections, section_objects, split_wires
from .picked import as_object, owner_of
from .places import common_container, shape_in
from .progress import progress_dialog
from .properties import UNMEASURED, Property
from .sections import as_section, curves_of
from .units import bound_text, length_text

# Documents of the first release look for MatchedSection here.
__all__ = ["MatchSections", "MatchedSection", "make_match", "matched_sections"]

RULINGS = 24  # Enough to show a twist, and few enough to see through.


def _is_lofted(obj: Any) -> bool:
    return bool(obj.Surface != "none" or obj.Solid or obj.Ring or obj.Guides)


def _has_ends(obj: Any) -> bool:
    return _is_lofted(obj) and not obj.Ring


def _takes_pins(obj: Any) -> bool:
    return obj.By in ("arc-length", "closest")


def _options(obj: Any) -> dict[str, Any]:
    pinned, ends = _takes_pins(obj), _has_ends(obj)
    return {"by": obj.By, "ruled": obj.Surface == "ruled", "solid": obj.Solid, "ring": obj.Ring,
            "start_tangent": "normal" if ends and obj.StartTangent == "normal" else None,
            "end_tangent": "normal" if ends and obj.EndTangent == "normal" else None,
            "axis": tuple(obj.Axis) if obj.By == "axis" else None,
            "centre": tuple(obj.Centre) if obj.By == "radial" and obj.UseCentre else None,
            "pin": [tuple(pin) for pin in obj.Pins if pinned],
            "pin_extreme": [tuple(way) for way in obj.PinExtremes if pinned], **form_options(obj)}


def _frame(obj: Any) -> Optional[Any]:
    """The container in whose coordinates the work is done, so that pins and axes move with the sections."""
    return common_container(map(owner_of, [*obj.Sections, *obj.Guides]))


def _guides(obj: Any) -> list[tuple[Any, Any]]:
    """Each curve of each guide, after its object."""
    frame = _frame(obj)
    return [(guide, curve) for guide in obj.Guides for curve in curves_of(shape_in(frame, guide), guide.Label)]


def _tapers(edges: Sequence[Any], corners: Sequence[float]) -> bool:
    """Whether a side of one section is a point in another."""
    return any(len(reparam().section_wire(edge, corners)[0].Edges) < len(corners) - 1 for edge in edges if edge.Edges)


def _by_section(edges: Sequence[Any], report: Mapping[str, Any], count: int) -> list[Any]:
    """The outer curve and the holes of each input. The program gives them wall by wall, in the order of the loft."""
    import Part

    order = [int(k) for k in report.get("order", range(len(edges)))]
    if len(order) != count:
        raise ValueError("A section has edges that do not meet. Close its gaps, or pick each piece as a section.")
    return [Part.makeCompound(edges[order.index(k)::count]) if len(edges) > count else edges[order.index(k)]
            for k in range(count)]


def _wires(obj: Any) -> tuple[list[Any], float]:
    """The matched curves as wires and vertices, and how far that has moved them. One without corners stays periodic."""
    import Part

    wires, further = [], 0.0
    for section in obj.Curves.childShapes():
        wires += [] if section.Edges else [section]
        for edge, (wire, report) in zip(section.Edges, split_wires(obj, section, room=0)):
            is_split = len(wire.Edges) > 1
            wires.append(wire if is_split else Part.Wire(edge))
            further = max(further, report["deviation_bound"] if is_split else 0.0)
    return wires, further


class MatchSections(Feature):
    """Its shape is the solid; or else a compound of the sections' wires or vertices, and then the surface if any."""

    icon = "match"
    title = "Match sections"
    inputs = (
        Property("Sections", "LinkListGlobal", None, "In the order of the loft. The first and the last may be a point"),
        Property("Surface", "Enumeration", ["none", "smooth", "ruled"], "Also make the loft through the sections"),
        Property("Solid", "Bool", False, "Cap the loft, and make a solid"),
        Property("Ring", "Bool", False, "Close the loft from the last section back to the first"),
        Property("Guides", "LinkListGlobal", None, "Curves that cross every section, for the loft to follow"),
        Property("StartTangent", "Enumeration", ["free", "normal"], "How the loft leaves the first section",
                 applies=_has_ends),
        Property("EndTangent", "Enumeration", ["free", "normal"], "How the loft reaches the last section",
                 applies=_has_ends),
        Property("By", "Enumeration", ["arc-length", "closest", "axis", "radial"],
                 "What points of equal parameter share"),
        Property("Axis", "Vector", FreeCAD.Vector(1, 0, 0), "For matching by axis",
                 applies=lambda obj: bool(obj.By == "axis")),
        Property("UseCentre", "Bool", False, "Match radially about Centre, not about each section's centroid",
                 applies=lambda obj: bool(obj.By == "radial")),
        Property("Centre", "Vector", None, "For radial matching", unit="mm",
                 applies=lambda obj: bool(obj.By == "radial" and obj.UseCentre)),
        Property("Pins", "VectorList", None, "The nearest point of every section to each gets one parameter", unit="mm",
                 applies=_takes_pins),
        Property("PinExtremes", "VectorList", None, "Likewise the furthest point in each of these directions",
                 applies=_takes_pins),
        Property("Method", "Enumeration", ["smooth", *EXACT_METHODS], "All but the first keep the shape exactly"),
        *FORM,
        Property("SplitAtCorners", "Bool", True, "Give each section an edge between each two corners", older=False),
        Property("ShowRulings", "Bool", True, "Draw lines between points of equal parameter", older=False,
                 applies=lambda obj: not _is_lofted(obj)),
        SOURCE_COLOURS,
    )
    outputs = (
        *CERTIFICATE,
        Property("Alignment", "String", "", "Proven: the largest difference along the axis, or in the angle"),
        Property("Mismatch", "Precision", UNMEASURED, "The same in mm, or in radians", hidden=True),
        Property("Rulings", "String", "", "The lines between neighbours at equal parameters, at samples"),
        Property("LongestRuling", "Float", UNMEASURED, "The longest of those, in mm", hidden=True),
        Property("LoftDistance", "String", "", "Proven, with guides: no section or guide is further from the loft"),
        Property("LoftDistanceBound", "Precision", UNMEASURED, "The same in mm", hidden=True),
        Property("Corners", "FloatList", None, "The parameters of the ends and the corners", hidden=True),
        Property("Curves", "Part::PropertyPartShape", None, "The whole curves of each section", hidden=True),
    )

    def compute(self, obj: Any) -> None:
        import Part

        if len(obj.Sections) < 2:
            raise ValueError("Matching needs two or more sections. Add some to the property Sections.")
        frame = _frame(obj)
        shapes = [as_section(shape_in(frame, section), section.Label) for section in obj.Sections]
        edges, loft, report = self._match(obj, shapes)
        obj.Curves = Part.makeCompound(_by_section(edges, report, len(shapes)))
        obj.Corners = report["corners"]
        certify(obj, report)
        wires, further = _wires(obj)
        if further:
            obj.DeviationBound = math.nextafter(obj.DeviationBound + further, math.inf)
        put_shape(obj, loft if obj.Solid else Part.makeCompound([*wires, loft] if _is_lofted(obj) else wires), frame)
        if report.get("faults") and obj.Status != "skipped":
            obj.Status = "partial"
        obj.Mismatch, obj.LongestRuling = figure(report["mismatch"]), figure(report["longest_ruling"])
        obj.LoftDistanceBound = figure(report.get("distance_bound"))

    def _match(self, obj: Any, shapes: list[Any]) -> tuple[list[Any], Any, dict[str, Any]]:
        # The program pairs holes only for a loft.
        lofts = _is_lofted(obj) or any(len(shape.Wires) > 1 for shape in shapes)
        guides = [curve for _, curve in _guides(obj)]
        with progress_dialog("Matching sections") as progress:
            edges, loft, report = reparam().match_shapes(shapes, lofts, progress, guides, **_options(obj))
            if not lofts and obj.SplitAtCorners and len(edges) == 2 and _tapers(edges, report["corners"]):
                # FreeCAD's lofts need equally many edges in each wire. Among three sections, no side tapers.
                edges, loft, report = reparam().match_shapes([*shapes, shapes[-1]], False, progress, **_options(obj))
                del edges[-1], report["curves"][-1]
        return edges, loft, report

    def label_for(self, obj: Any, name: str) -> str:
        """The program knows the sections and guides by number."""
        def label(found: "re.Match[str]") -> str:
            listed = obj.Sections if found[1] else [guide for guide, _ in _guides(obj)]
            number = int(found[1] or found[2])
            return str(listed[number - 1].Label) if 0 < number <= len(listed) else found[0]

        return re.sub(r"(?:curve 1 of )?\bsection (\d+)|curve (\d+) of guides", label, name)

    def figures(self, obj: Any) -> dict[str, str]:
        def if_measured(value: float, text: str) -> str:
            return "" if math.isnan(value) else text

        alignment = bound_text(obj.Mismatch, math.pi / 180, "°") if obj.By == "radial" else bound_text(obj.Mismatch)
        return {**certificate_texts(obj), "Alignment": if_measured(obj.Mismatch, alignment),
                "Rulings": if_measured(obj.LongestRuling, f"up to {length_text(obj.LongestRuling)} long"),
                "LoftDistance": if_measured(obj.LoftDistanceBound, bound_text(obj.LoftDistanceBound))}

    def replaced(self, obj: Any) -> list[Any]:
        return list(dict.fromkeys([*obj.Sections, *getattr(obj, "Guides", [])]))

    def model(self, obj: Any) -> tuple[Any, list[str]]:
        return obj.Sections[0], []

    def lines(self, obj: Any) -> list[list[Any]]:
        def point(section: Any, share: float) -> Any:
            if not section.Edges:
                return section.Vertexes[0].Point
            start, end = section.Edges[0].ParameterRange
            return section.Edges[0].valueAt(start + share * (end - start))

        if not obj.ShowRulings or _is_lofted(obj) or obj.Curves.isNull():
            return []
        sections = obj.Curves.childShapes()
        return [[point(section, k / RULINGS) for section in sections] for k in range(RULINGS + 1)]

    def as_objects(self, curves: Sequence[Any]) -> list[Any]:
        """For the task panel, which adds to Sections and Guides."""
        return [as_object(curve) for curve in curves]

    def finish(self, obj: Any) -> None:
        """Each section gets its object, and that of a section which has gone goes too, unless something uses it."""
        for user in section_objects(obj):
            if user.Section not in obj.Sections and all(hasattr(other, "Group") for other in user.InList):
                obj.Document.removeObject(user.Name)
        known = section_objects(obj)
        for section in matched_sections(obj):
            if section not in known:
                section.Visibility = not _is_lofted(obj)


def add_match(sections: Sequence[Any], properties: Mapping[str, Any]) -> Any:
    """The feature alone."""
    objects, guides = ([as_object(each) for each in curves] for curves in (sections, properties.get("Guides", [])))
    return add_feature(MatchSections, "MatchSections", [*objects, *guides],
                       {"Sections": objects, **properties, "Guides": guides})


def make_match(sections: Sequence[Any], **properties: Any) -> tuple[Any, list[Any]]:
    """Adds the feature, and an object for each matched section. A section, or one of the `Guides`, is an object or a
    pair such as (box, ["Face6"]). The document's recompute fills them."""
    if len(sections) < 2:
        raise ValueError("Select two or more sections, in the order of the loft.")
    match = add_match(sections, properties)
    return match, matched_sections(match)
