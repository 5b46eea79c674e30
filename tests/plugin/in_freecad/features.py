"""The features, without the GUI."""

import math
import os
import shutil
from unittest import mock

import FreeCAD
import Part
from freecad.reparam import make_inspection, make_match, make_reparametrize
from freecad.reparam.backend import reparam
from parts import ROOT, InDocument, hook, rings, slab, unevenness


class Reparametrizing(InDocument):
    def test_a_placed_solid_gets_even_edges_and_a_certificate(self):
        source = self.add(slab())
        source.Placement = FreeCAD.Placement(FreeCAD.Vector(5, 6, 7), FreeCAD.Rotation(10, 20, 30))
        feature = make_reparametrize(source, Tolerance=1e-4)
        self.document.recompute()
        self.assertEqual((feature.Status, feature.Shape.ShapeType), ("improved", "Solid"))
        self.assertTrue(feature.Shape.isValid() and 0 < feature.DeviationBound <= 1e-4)
        self.assertTrue(unevenness(feature.Shape) <= feature.SpeedBound + 1e-4 < unevenness(source.Shape))
        self.assertLess((feature.Shape.CenterOfMass - source.Shape.CenterOfMass).Length, 1e-3)
        self.assertIn("ReadOnly", feature.getEditorMode("DeviationBound"))

    def test_it_follows_its_source_undoes_and_survives_saving(self):
        source = self.add(hook())
        feature = make_reparametrize(source)
        self.document.recompute()
        self.document.openTransaction("bend")
        source.Shape = hook(30)
        self.document.recompute()
        self.document.commitTransaction()
        self.assertAlmostEqual(feature.Shape.Length, hook(30).Length, 2)
        self.document.undo()
        self.assertAlmostEqual(feature.Shape.Length, hook().Length, 2)
        self.reopen()
        feature = self.document.Reparametrize
        self.assertEqual(feature.Status, "improved")
        feature.SpeedTolerance = 0.01
        self.document.recompute()
        self.assertLess(unevenness(feature.Shape), 1.1e-4)

    def test_a_speed_law_on_a_picked_edge(self):
        source = self.add(slab())
        index = max(range(len(source.Shape.Edges)), key=lambda k: source.Shape.Edges[k].Length)
        feature = make_reparametrize(source, [f"Edge{index + 1}"], Law="smooth")
        self.document.recompute()
        edge, = feature.Shape.Edges
        self.assertLess(edge.derivative1At(0).Length, 1e-3 * edge.derivative1At(0.5).Length)

    def test_failures_are_sentences_and_keep_the_last_shape(self):
        empty = make_reparametrize(self.document.addObject("Part::Feature", "Nothing"))
        feature = make_reparametrize(self.add(hook()))
        self.document.recompute()
        self.assertIn("Nothing has no shape", empty.getStatusString())
        with mock.patch.dict(os.environ, REPARAM_PROGRAM=os.path.abspath("none")):
            feature.touch()
            self.document.recompute()
        self.assertIn("set REPARAM_PROGRAM", feature.getStatusString())
        self.assertEqual((feature.Status, len(feature.Shape.Edges)), ("failed", 1))

    def test_a_figure_that_was_not_measured_is_nan_and_survives_saving(self):
        failed = make_reparametrize(self.document.addObject("Part::Feature", "Nothing"))
        plain = make_reparametrize(self.add(Part.makeBox(1, 1, 1)))
        self.document.recompute()
        self.assertTrue(failed.Status == "failed" and math.isnan(failed.DeviationBound))
        name = plain.Name
        self.reopen()
        plain = self.document.getObject(name)
        self.assertTrue(plain.Status == "unchanged" and math.isnan(plain.SpeedBound))

    def test_inspection_has_an_error_and_dots_for_each_spline(self):
        feature = make_inspection(self.add(slab()), Steps=5)
        self.document.recompute()
        self.assertEqual((feature.UnevenEdges, len(feature.Shape.Edges), len(feature.Shape.Vertexes)), (2, 2, 12))
        self.assertAlmostEqual(feature.WorstSpeedError, unevenness(hook()), delta=0.05)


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
        self.assertIn("open one", self.match.getStatusString())


class Compatibility(InDocument):
    def test_a_stored_document_opens_whole(self):
        self.reopen(os.path.abspath(shutil.copy(ROOT / "tests/data/features.FCStd", "stored.FCStd")))
        self.assertEqual((self.document.Reparametrize.Tolerance, self.document.MatchSections.By), (1e-3, "radial"))
        for obj in self.document.Objects:
            obj.touch()
        self.document.recompute()
        self.assertEqual([obj.Name for obj in self.document.Objects if not obj.isValid()], [])
        self.assertTrue(0 < self.document.Reparametrize.DeviationBound <= 1e-7, "its exact edges stay exact")
        self.document.Reparametrize.Force = True
        self.document.recompute()
        self.assertTrue(1e-4 < self.document.Reparametrize.DeviationBound <= 1e-3)
        self.assertEqual(self.document.Inspect.UnevenEdges, 2)

    def test_curves_cross_both_ways(self):
        closed = Part.BSplineCurve()
        closed.interpolate([(0, 0, 0), (4, 1, 0), (5, 5, 2), (1, 7, 0), (-2, 3, 1)], PeriodicFlag=True)
        for curve in hook().Curve, closed, Part.Circle().toBSpline(), rings()[0].Edges[0].Curve:
            ours = reparam().Curve.from_freecad(curve)
            back = ours.to_freecad()
            self.assertEqual([ours.periodic, back.isPeriodic()], [curve.isPeriodic()] * 2)
            for share in 0, 0.13, 0.5, 0.99:
                t = curve.FirstParameter + share * (curve.LastParameter - curve.FirstParameter)
                for point in FreeCAD.Vector(*ours.point(t)), back.value(t):
                    self.assertLess((point - curve.value(t)).Length, 1e-12)

    def test_the_manual(self):
        names = {}
        exec(os.environ["REPARAM_EXAMPLES"], names)
        self.assertTrue(names["loft"].Shape.isValid())
