"""Matched sections in FreeCAD's lofts, and the match's own."""

import math

import FreeCAD
import Part
from freecad.reparam import make_fit, make_match, make_reparametrize
from parts import INCHES, ROOT, InDocument, at, circle, faults, hook, polygon, rings, samples, seen, square, wires


class Matching(InDocument):
    def setUp(self):
        super().setUp()
        self.sources = [self.add(ring, "Ring") for ring in rings()]
        self.match, self.sections = make_match(self.sources, Tolerance=1e-3)

    def test_loft_ruled_surface_and_sweep_take_the_results(self):
        loft = self.document.addObject("Part::Loft")
        loft.Sections, loft.Solid = self.sections, False
        ruled = self.document.addObject("Part::RuledSurface")
        ruled.Curve1, ruled.Curve2 = [(section, ["Edge1"]) for section in self.sections[:2]]
        sweep = self.document.addObject("Part::Sweep")
        sweep.Sections = [self.add(Part.Wire(Part.makeCircle(0.5, FreeCAD.Vector(), FreeCAD.Vector(1, 2, 0))))]
        sweep.Spine, sweep.Solid = (make_reparametrize(self.add(hook())), ["Edge1"]), False
        self.document.recompute()
        for result in loft, ruled, sweep:
            self.assertTrue(result.Shape.isValid() and len(result.Shape.Faces) == 1, result.Name)
        self.assertLessEqual(loft.Shape.Faces[0].Surface.NbUPoles, self.match.PolesAfter / 3 + 8)
        self.assertLess(self.match.LongestRuling, 27)
        self.assertTrue(self.match.DeviationBound < self.sections[0].DeviationBound < self.match.DeviationBound + 1e-7)
        loft.Solid = True
        self.document.recompute()
        self.assertTrue(loft.Shape.isValid() and loft.Shape.ShapeType == "Solid" and len(loft.Shape.Faces) == 3)

    def test_it_recomputes_after_saving(self):
        self.document.recompute()
        self.reopen()
        self.document.Ring002.Placement.Base.z = 10
        self.document.MatchSections.Surface = "smooth"
        self.document.recompute()
        self.assertAlmostEqual(self.document.MatchedSection002.Shape.Vertexes[0].Z, 60)
        self.assertEqual(len(self.document.MatchSections.Shape.Faces), 1)

    def test_a_wrong_section_is_named_by_its_label(self):
        self.sources[1].Shape, self.sources[1].Label = hook(), "open one"
        self.document.recompute()
        self.assertRegex(self.match.getStatusString(), r"^open one is open, .* 40\.2 mm apart")

    def test_the_bound_of_a_section_covers_its_slid_pole(self):
        self.recompute()
        for section, whole in zip(self.sections, self.match.Shape.Edges):
            moves = [(a - b).Length for a, b in zip(samples(section.Shape.Edges[0], 2000), samples(whole, 2000))]
            self.assertTrue(1e-10 < max(moves) <= section.DeviationBound - self.match.DeviationBound)


class Lofts(InDocument):
    def match(self, shapes, **properties):
        found = make_match([self.add(shape) for shape in shapes], **properties)
        self.recompute()
        return found

    def loft(self, sections):
        loft = self.document.addObject("Part::Loft")
        loft.Sections, loft.Solid = sections, True
        self.recompute()
        return loft.Shape

    def test_a_square_and_a_circle_pass_the_check(self):
        for shapes in [square(10), circle(7, 20)], [square(10), circle(7, 20), square(5, 40)]:
            match, sections = self.match(shapes)
            self.assertEqual([len(section.Shape.Edges) for section in sections], [4] * len(shapes))
            solid = self.loft(sections)
            self.assertEqual((faults(solid), len(solid.Faces), faults(match.Shape)), ("", 6, ""))
            for section, shape in zip(sections, shapes):
                self.assert_on(section.Shape, shape, section.DeviationBound + 1e-7)

    def test_a_blunt_and_a_sharp_edge_keep_equally_many_edges(self):
        blunt = polygon([(100, -0.3), (100, 0.3), (30, 9), (0, 0), (30, -9)])
        sharp = polygon([(80, 0), (25, 7), (0, 0), (25, -7)], 90)
        match, sections = self.match([blunt, sharp])
        self.assertEqual([len(section.Shape.Edges) for section in sections], [5, 5])
        solid = self.loft(sections)
        self.assertEqual((faults(solid), len(solid.Faces)), ("", 7))

    def test_a_wing_of_fitted_airfoils(self):
        ribs = []
        for name, chord, span in ("naca4415.dat", 300, 0), ("naca0009.dat", 140, 900):
            ribs.append(self.link(make_fit(ROOT / "samples" / name, ClosingLine=True), at(span / 20, 0, span)))
            ribs[-1].Scale = chord
        match, sections = make_match(ribs, PinExtremes=[FreeCAD.Vector(-1, 0, 0)], Tolerance=0.01)
        self.recompute()
        for section, rib in zip(sections, ribs):
            self.assert_on(section.Shape, seen(rib), 0.01)
        self.assertEqual(faults(self.loft(sections)), "")

    def test_a_point_ends_a_loft(self):
        match, sections = self.match([square(6), Part.Vertex(0, 0, 10)])
        self.assertAlmostEqual(self.loft(sections).Volume, 480, 2)

    def test_a_solid_is_the_whole_shape(self):
        match, sections = self.match([circle(10), circle(5, 12)], Solid=True)
        self.assertEqual((match.Shape.ShapeType, faults(match.Shape)), ("Solid", ""))
        self.assertAlmostEqual(match.Shape.Volume / (math.pi * 4 * 175), 1, 3)
        self.assert_on(sections[1].Shape, circle(5, 12))

    def test_a_ring(self):
        around = [circle(3).rotated((0, 0, 0), (1, 0, 0), 90).translated((20, 0, 0)).rotated((0, 0, 0), (0, 0, 1), turn)
                  for turn in range(0, 361, 60)]
        for shapes in around[:-1], around:
            match, sections = self.match(shapes, Ring=True, Solid=True, Tolerance=1e-3)
            self.assertAlmostEqual(match.Shape.Volume / (2 * math.pi ** 2 * 20 * 9), 1, 1)
            self.assert_on(sections[-1].Shape, shapes[-1], 2e-3)

    def test_guides_sort_the_sections_and_are_named_in_a_refusal(self):
        ribs, rails = wires("ribs.json"), [self.add(rail, "Rail") for rail in wires("rails.json")]
        ribs.insert(0, ribs.pop(1))
        match, sections = self.match(ribs, Guides=rails, Tolerance=1e-3)
        self.assert_on(sections[0].Shape, ribs[0], 2e-3)
        self.assertLess(match.LoftDistanceBound, 1e-3)
        for point in samples(rails[1].Shape.Edges[0], 5):
            self.assertLess(Part.makeCompound(match.Shape.Faces).distToShape(Part.Vertex(point))[0], 1e-3)
        rails[1].Label, rails[1].Placement = "the keel", at(0, 0, -3)
        self.use_units(INCHES)
        self.document.recompute()
        self.assertRegex(match.getStatusString(), r"^the keel misses Source\d* by 0\.11\d* in .* of 0\.0000394 in")

    def test_faces_with_holes(self):
        tubes = [Part.Face(square(9, z)).cut(Part.Face(circle(radius, z))).Faces[0] for z, radius in ((0, 4), (10, 4))]
        match, sections = self.match(tubes)
        self.assertEqual([[len(wire.Edges) for wire in section.Shape.Wires] for section in sections], [[4, 1]] * 2)
        self.assertEqual(match.Shape.Faces, [])
        match.Solid = True
        self.recompute()
        self.assertAlmostEqual(match.Shape.Volume / (10 * tubes[0].Area), 1, 3)


class InPartDesign(InDocument):
    def setUp(self):
        super().setUp()
        self.body = self.document.addObject("PartDesign::Body", "Body")
        self.body.Placement = at(50, 20, 0, 35)

    def loft(self, kind, sections):
        loft = self.body.newObject(f"PartDesign::{kind}Loft", kind)
        loft.Profile, loft.Sections = sections[0], sections[1:]
        self.recompute()
        self.assertEqual(faults(loft.Shape), "")
        return loft.Shape

    def outline(self, half):
        return [Part.LineSegment(*(end.Point for end in edge.Vertexes)) for edge in square(half).Edges]

    def test_sketches_of_a_moved_body_add_and_subtract(self):
        def sections(half, radius):
            sketches = [self.sketch(self.body, 0, *self.outline(half)),
                        self.sketch(self.body, 20, Part.Circle(FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), radius))]
            match, matched = make_match(sketches, Solid=True, Tolerance=1e-3)
            self.recompute()
            self.assertEqual([each.getParentGeoFeatureGroup() for each in matched], [self.body] * 2)
            self.assert_on(seen(matched[1]), seen(sketches[1]), 2e-3)
            return match.Shape.Volume, matched

        outer, matched = sections(10, 8)
        self.assertAlmostEqual(self.loft("Additive", matched).Volume / outer, 1, 3)
        inner, matched = sections(4, 3)
        self.assertAlmostEqual(self.loft("Subtractive", matched).Volume / (outer - inner), 1, 3)

    def test_sections_from_outside_stay_in_place_when_they_join_the_body(self):
        sources = [self.add(ring) for ring in rings()]
        match, sections = make_match(sources, Tolerance=1e-3)
        self.recompute()
        self.body.addObject(sections[0])  # The loft brings in the others.
        self.assertEqual(len(self.loft("Additive", sections).Faces), 3)
        self.assertEqual([each.getParentGeoFeatureGroup() for each in sections], [self.body] * 3)
        for source in sources[0], sources[2]:
            self.assert_on(source.Shape, seen(self.body), 2e-3)

    def test_sections_leave_the_body_for_a_loft_of_part(self):
        part = self.part(at(0, 9, 9, 20), self.body)
        sketches = [self.sketch(self.body, z, *self.outline(half)) for z, half in ((0, 9), (20, 4))]
        match, sections = make_match(sketches)
        loft = self.document.addObject("Part::Loft")
        loft.Sections = sections
        for part.Placement in at(0, 9, 9, 20), at(5, 0, 0, 70):
            self.recompute()
            self.assert_on(seen(sketches[1]), loft.Shape)
        self.assertEqual(match.getParentGeoFeatureGroup(), part)

    def test_a_pad_rises_along_the_normal_of_a_matched_section(self):
        match, sections = make_match([self.add(square(5, z).rotated((0, 0, 0), (1, 0, 0), 60)) for z in (0, 9)])
        self.body.addObject(sections[0])
        pad = self.body.newObject("PartDesign::Pad", "Pad")
        pad.Profile, pad.Length = sections[0], 3
        self.recompute()
        self.assertAlmostEqual(pad.Shape.Volume, 300, 3)
