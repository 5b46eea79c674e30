"""Documents and scripts of the first release. It saved the two in tests/data; never save them anew."""

import os
import shutil

import FreeCAD
import Part
from freecad.reparam.backend import reparam
from parts import ROOT, InDocument, at, faults, hook, rings, seen


class Compatibility(InDocument):
    def open(self, name):
        self.reopen(os.path.abspath(shutil.copy(ROOT / "tests/data" / name, "stored.FCStd")))

    def recompute_all(self):
        for obj in self.document.Objects:
            obj.touch()
        self.recompute()

    def test_a_stored_document_opens_whole(self):
        self.open("features.FCStd")
        self.assertEqual((self.document.Reparametrize.Tolerance, self.document.MatchSections.By), (1e-3, "radial"))
        self.assertEqual([section.Name for section in self.document.MatchSections.Sections],
                         ["Ring", "Ring001", "Ring002"])
        self.assertFalse(any(obj.Proxy.mustExecute(obj) for obj in self.document.findObjects("Part::FeaturePython")))
        before = self.document.MatchedSection001.Shape
        self.assertTrue(self.document.MatchedSection001.recompute(), "also before its match is recomputed")
        self.assert_on(self.document.MatchedSection001.Shape, before, 1e-6)
        self.recompute_all()
        self.assertTrue(0 < self.document.Reparametrize.DeviationBound <= 1e-7, "its exact edges stay exact")
        self.document.Reparametrize.Force = True
        self.document.recompute()
        self.assertTrue(1e-4 < self.document.Reparametrize.DeviationBound <= 1e-3)
        self.assertEqual(self.document.Inspect.UnevenEdges, 2)

    def test_stored_features_of_a_moved_body_find_their_place(self):
        self.open("placed.FCStd")
        self.recompute()
        for _ in range(2):
            self.assertEqual(self.document.Reparametrize.Source[0], self.document.Pad)
            for feature in self.document.Reparametrize, self.document.Inspect:
                self.assert_on(seen(feature), seen(self.document.Pad))
            self.reopen()
            self.document.Body.Placement = at(3, 4, 5, 60)
            self.recompute()

    def test_stored_sections_keep_their_one_edge_until_asked(self):
        self.open("placed.FCStd")
        area = self.document.RuledSurface.Shape.Area
        self.recompute_all()
        self.assertAlmostEqual(self.document.RuledSurface.Shape.Area / area, 1, 4)
        self.assertEqual(len(self.document.Part__Loft.Shape.Faces), 3)
        self.document.MatchSections.SplitAtCorners = True
        self.recompute()
        self.assertEqual((len(self.document.Part__Loft.Shape.Faces), faults(self.document.Part__Loft.Shape)), (6, ""))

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
