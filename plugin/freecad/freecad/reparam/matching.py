"""The feature Match sections, and for each section an object that Part's Loft, Ruled Surface and Sweep take."""

import math
from typing import Any, Sequence

import FreeCAD

from .backend import reparam
from .feature import CERTIFICATE, EXACT_METHODS, FORM, UNMEASURED, Feature, Property, add_feature
from .feature import certify, figure, form_options, put_shape, shape_of
from .progress import progress_dialog


class MatchSections(Feature):
    """Its shape is a compound: a wire or a vertex for each section, and then the surface if there is one."""

    icon = "match"
    inputs = (
        Property("Sections", "LinkList", None, "In the order of the loft. The first and the last may be a point"),
        Property("By", "Enumeration", ["arc-length", "closest", "axis", "radial"],
                 "What points of equal parameter share"),
        Property("Axis", "Vector", FreeCAD.Vector(1, 0, 0), "For matching by axis"),
        Property("UseCentre", "Bool", False, "Match radially about Centre, not about each section's centroid"),
        Property("Centre", "Vector", None, "For radial matching"),
        Property("Pins", "VectorList", None, "The nearest point of every section to each gets one parameter"),
        Property("PinExtremes", "VectorList", None, "Likewise the furthest point in each of these directions"),
        Property("Surface", "Enumeration", ["none", "smooth", "ruled"], "Also make the loft through the sections"),
        Property("Method", "Enumeration", ["smooth", *EXACT_METHODS], "All but the first keep the shape exactly"),
        *FORM,
    )
    outputs = (
        *CERTIFICATE,
        Property("Mismatch", "Precision", UNMEASURED, "Proven: the largest difference by axis in mm, or in radians"),
        Property("LongestRuling", "Float", UNMEASURED, "Between neighbours at equal parameters, in mm, at samples"),
    )

    def compute(self, obj: Any) -> None:
        import Part

        if len(obj.Sections) < 2:
            raise ValueError("Matching needs two or more sections. Add some to the property Sections.")
        shapes = [shape_of(section) for section in obj.Sections]
        for section, shape in zip(obj.Sections, shapes):
            if len(shape.Wires) > 1:
                raise ValueError(f"{section.Label} has {len(shape.Wires)} wires. Make an object of each section.")
        with progress_dialog("Matching sections") as progress:
            edges, surface, report = reparam().match_shapes(
                shapes, obj.Surface != "none", progress, by=obj.By, ruled=obj.Surface == "ruled",
                axis=tuple(obj.Axis) if obj.By == "axis" else None,
                centre=tuple(obj.Centre) if obj.By == "radial" and obj.UseCentre else None,
                pin=[tuple(pin) for pin in obj.Pins], pin_extreme=[tuple(way) for way in obj.PinExtremes],
                **form_options(obj))
        if len(edges) != len(shapes):
            raise ValueError("A section has edges that do not meet. Close its gaps, or make an object of each piece.")
        wires = [Part.Wire(edge) if edge.ShapeType == "Edge" else edge for edge in edges]
        put_shape(obj, Part.makeCompound(wires + ([] if surface is None else [surface])))
        certify(obj, report)
        obj.Mismatch, obj.LongestRuling = figure(report["mismatch"]), figure(report["longest_ruling"])

    def sources(self, obj: Any) -> list[Any]:
        return list(obj.Sections)


def _for_lofts(wire: Any) -> tuple[Any, float]:
    """The wire in a form that Part's Loft leaves whole, and how far that moved it.

    That loft cuts closed wires by angle, which undoes the matching, unless their speed differs across the seam by more
    than their vertices' tolerance. Sliding one pole along the tangent sees to that, and keeps the knots.
    """
    edge = wire.Edges[0]
    curve = reparam().Curve.from_freecad(edge).segment(*edge.ParameterRange)
    step = curve.poles[1] - curve.poles[0]
    # The slide changes the speed at the start by four tolerances, which is safely more than the one that Loft allows.
    slide = 4 * edge.Vertexes[0].Tolerance * (curve.knots[curve.degree + 1] - curve.knots[0]) / curve.degree
    poles = curve.poles.copy()
    poles[1] += step * slide / math.hypot(*step)
    opened = reparam().Curve(curve.degree, curve.knots, poles, curve.weights)
    # The curve moves by less than its pole; the factor leaves room for weights and roundoff.
    return type(wire)(opened.to_freecad().toShape()), 2 * slide


class MatchedSection(Feature):
    icon = "reparametrize"
    inputs = (
        Property("Match", "Link", None, "The feature that matches the sections"),
        Property("Section", "Link", None, "Which of its sections this is"),
    )
    outputs = (Property("DeviationBound", "Precision", UNMEASURED, "Proven: it is no further from its section, in mm"),)

    def compute(self, obj: Any) -> None:
        match = obj.Match
        if match is None or obj.Section not in match.Sections:
            raise ValueError("Its section is no longer matched. Add that to the match again, or delete this object.")
        shape, moved = shape_of(match).childShapes()[match.Sections.index(obj.Section)], 0.0
        if shape.Edges and shape.isClosed() and match.Method == "smooth":
            ready, slide = _for_lofts(shape)
            if match.DeviationBound + slide <= match.ToleranceUsed:
                shape, moved = ready, slide
        put_shape(obj, shape)
        obj.DeviationBound = match.DeviationBound + moved


def matched_sections(match: Any) -> list[Any]:
    """The object for each section of a match. Those that are missing are added."""
    known = {user.Section.Name: user for user in match.InList
             if isinstance(getattr(user, "Proxy", None), MatchedSection) and user.Section is not None}
    for section in match.Sections:
        if section.Name not in known:
            added = add_feature(MatchedSection, "MatchedSection", match, {"Match": match, "Section": section})
            added.Label = f"{section.Label} matched"
            known[section.Name] = added
    return [known[section.Name] for section in match.Sections]


def make_match(sections: Sequence[Any], **properties: Any) -> tuple[Any, list[Any]]:
    """Adds the feature, and an object for each matched section. The document's recompute fills them."""
    if len(sections) < 2:
        raise ValueError("Select two or more sections, in the order of the loft.")
    match = add_feature(MatchSections, "MatchSections", sections[0], {"Sections": list(sections), **properties})
    return match, matched_sections(match)
