"""The features, without the GUI."""

import math
import os
import sys
from pathlib import Path
from unittest import mock

import FreeCAD
import Part
from freecad.reparam import make_fit, make_heal, make_inspection, make_reparametrize, units
from freecad.reparam.properties import with_titles
from parts import INCHES, ROOT, InDocument, at, faults, hook, seen, slab, unevenness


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

    def test_a_polygon_of_a_smooth_curve_is_joined(self):
        points = [FreeCAD.Vector(100 * math.cos(k / 200), 100 * math.sin(k / 200), 0) for k in range(100)]
        feature = make_reparametrize(self.add(Part.makePolygon(points)), Join=True, Tolerance=0.01)
        self.recompute()
        self.assertEqual(len(feature.Shape.Edges), 1)
        self.assert_on(feature.Shape, Part.makePolygon(points), feature.DeviationBound + 1e-7)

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
        self.assertFalse(hasattr(sys, "tracebacklimit"), "other code gets its tracebacks")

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

    def test_a_comb_has_teeth_as_long_as_the_curvature(self):
        ellipse = Part.Ellipse(FreeCAD.Vector(), 20, 10).toBSpline().toShape()
        feature = make_inspection(self.add(ellipse), Combs=True, CombTeeth=40)
        self.recompute()
        *teeth, tips = feature.Proxy.lines(feature)
        self.assertEqual((len(teeth), len(tips)), (40, 40))
        scales = [(tip - root).Length * (root.x ** 2 / 20 ** 4 + root.y ** 2 / 10 ** 4) ** 1.5 for root, tip in teeth]
        self.assertAlmostEqual(min(scales) / max(scales), 1, 6)
        self.assertTrue(all(tip.Length > root.Length for root, tip in teeth))
        feature.Source = self.add(Part.makeLine((0, 0, 0), (1, 2, 3)).toNurbs())
        self.recompute()
        self.assertEqual(feature.Proxy.lines(feature), [])


class Healing(InDocument):
    def test_a_model_that_fails_the_check_passes_it(self):
        source = self.add(Part.makeCylinder(10, 30).toNurbs())
        feature = make_heal(source)
        self.recompute()
        self.assertIn("C0", faults(source.Shape))
        self.assertEqual((faults(feature.Shape), feature.Status), ("", "improved"))
        self.assertIn("1 surface", feature.Mended)
        self.assertLess(feature.DeviationBound, 1e-9)

    def test_a_crease_is_reported_and_can_be_split(self):
        bent = Part.BSplineCurve()
        bent.buildFromPoles([FreeCAD.Vector(*pole) for pole in [(0, 0, 0), (9, 0, 0), (9, 9, 0)]], False, 1)
        feature = make_heal(self.add(bent.toShape().extrude(FreeCAD.Vector(0, 0, 5))))
        self.recompute()
        self.assertEqual((feature.Verdict, feature.Findings[0]), ("mendable", "Heal it with Split creases ticked."))
        feature.SplitCreases = True
        self.recompute()
        self.assertEqual((len(feature.Shape.Faces), faults(feature.Shape)), (2, ""))

    def test_a_sound_model_is_unchanged(self):
        feature = make_heal(self.add(Part.makeBox(1, 2, 3)))
        self.recompute()
        self.assertEqual((feature.Status, feature.Mended, feature.DeviationBound), ("unchanged", "nothing", 0))
        self.assertEqual((feature.Verdict, feature.Findings, feature.Remarks), ("sound", [], []))

    def test_inspection_gives_a_verdict_also_without_splines(self):
        box = Part.makeBox(10, 10, 10)
        shapes = box, Part.makeCylinder(10, 30).toNurbs(), Part.Solid(Part.Shell(box.Faces[:5]))
        sound, mendable, broken = features = [make_inspection(self.add(shape)) for shape in shapes]
        self.recompute()
        self.assertEqual([each.Verdict for each in features], ["sound", "mendable", "broken"])
        self.assertEqual((sound.Findings, mendable.Findings[0]), ([], "Run Heal on it."))
        self.assertIn("10 mm across, at (5, 5, 10) mm", broken.Findings[0])

    def test_a_sewn_iges_model_takes_a_pocket_on_a_recovered_plane(self):
        feature = make_heal(self.add(Part.read(str(ROOT / "tests/data/verdict/loose_bush.igs"))))
        self.recompute()
        self.assertIn("which Sew makes", " ".join(feature.Findings))
        feature.Sew = feature.Analytic = True
        body = self.document.addObject("PartDesign::Body", "Body")
        body.BaseFeature = feature
        self.recompute()
        self.assertEqual((feature.Shape.ShapeType, feature.Verdict, feature.Findings), ("Solid", "sound", []))
        top = next(k for k, face in enumerate(feature.Shape.Faces, 1) if face.BoundBox.ZMin > 9.9)
        self.assertIsInstance(feature.Shape.Faces[top - 1].Surface, Part.Plane)
        sketch = body.newObject("Sketcher::SketchObject", "Sketch")
        support = "AttachmentSupport" if hasattr(sketch, "AttachmentSupport") else "Support"
        setattr(sketch, support, [(body.Group[0], f"Face{top}")])
        sketch.MapMode = "FlatFace"
        self.recompute()
        sketch.addGeometry(Part.Circle(sketch.Placement.inverse().multVec(FreeCAD.Vector(30, 15, 10)),
                                       FreeCAD.Vector(0, 0, 1), 3))
        pocket = body.newObject("PartDesign::Pocket", "Pocket")
        pocket.Profile, pocket.Length = sketch, 4
        self.recompute()
        self.assertAlmostEqual(feature.Shape.Volume - pocket.Shape.Volume, math.pi * 3 ** 2 * 4, 3)
        self.assertEqual(faults(pocket.Shape), "")


class Fitting(InDocument):
    def assert_near(self, shape, points, within):
        for point in points:
            self.assertLessEqual(shape.distToShape(Part.Vertex(point))[0], within + 1e-7)

    def test_a_table_file_that_moves_with_the_document(self):
        points = [FreeCAD.Vector(k, math.sin(k / 5), 2) for k in range(40)]
        Path("wave é.csv").write_text("x;y;z\n" + "".join(f"{p.x};{p.y};2\n".replace(".", ",") for p in points))
        feature = make_fit("wave é.csv", Tolerance=0.01)
        self.recompute()
        self.assertTrue(feature.PolesAfter < 20 and feature.DeviationBound <= 0.01)
        self.assert_near(feature.Shape, points, feature.DeviationBound)
        feature.File, feature.Placement = "/gone/wave é.csv", at(0, 0, 5)
        self.reopen()
        self.document.Fit.touch()
        self.recompute()
        self.assertAlmostEqual(self.document.Fit.Shape.Vertexes[0].Z, 7)

    def test_a_bad_table_is_refused_by_its_name(self):
        feature = make_fit(ROOT / "samples/none.csv")
        self.document.recompute()
        self.assertIn("none.csv", feature.getStatusString())

    def test_points_of_several_parts_in_their_order(self):
        box, lone = self.add(Part.makeBox(10, 10, 10)), self.add(Part.Vertex(1, 2, 3))
        part = self.part(at(30, 0, 0, 40), lone)
        feature = make_fit([(box, ["Vertex2"]), lone, (box, ["Vertex7", "Vertex5"])])
        for part.Placement in at(30, 0, 0, 40), at(30, 9, 0, 10):
            self.recompute()
            corners = [vertex.Point for vertex in box.Shape.Vertexes]
            self.assert_near(seen(feature), [seen(lone).Point, corners[6]], 1e-9)
            self.assertEqual([round((end.Point - corners[k]).Length, 9)
                              for end, k in zip(feature.Shape.Vertexes, (1, 4))], [0, 0])

    def test_corners_of_a_point_cloud_become_vertices(self):
        import Points

        cloud = self.document.addObject("Points::Feature", "Cloud")
        cloud.Points = Points.Points([(k, 0, 0) for k in range(9)] + [(8, k, 0) for k in range(1, 9)])
        feature = make_fit([cloud], CornerAngle=30)
        self.recompute()
        self.assertEqual([round(edge.Length, 6) for edge in feature.Shape.Edges], [8, 8])


class Figures(InDocument):
    def test_they_are_in_the_users_unit_and_bounds_are_rounded_up(self):
        self.assertEqual(units.bound_text(8.4001e-5), "at most 0.0000841 mm")
        self.assertEqual(units.bound_text(math.nan), "no bound")
        self.use_units(INCHES)
        feature = make_reparametrize(self.add(hook()), Tolerance=0.0254)
        self.recompute()
        self.assertRegex(feature.Deviation, r"^at most 0\.000+\d{1,3} in, of 0\.001 in allowed$")
        self.assertGreaterEqual(float(feature.Deviation.split()[2]) * 25.4, feature.DeviationBound)
        self.assertRegex(feature.SpeedError, r"^at most [\d.]{1,7}%$")
        figures = [{"name": "guide", "kind": "text", "text": "guide 2"},
                   {"name": "gap", "kind": "length", "value": 2.54, "text": "2.54"},
                   {"name": "point", "kind": "point", "value": [25.4, 0, -50.8], "text": "(25.4, 0, -50.8)"},
                   {"name": "angle", "kind": "number", "value": 0.5, "text": "0.5"}]
        wording = "{guide} misses section 3 by {gap} mm near {point}, by {angle} degrees"
        self.assertEqual(units.in_user_units({"code": "miss", "wording": wording, "figures": figures}),
                         "guide 2 misses section 3 by 0.1 in near (1, 0, -2) in, by 0.5 degrees")
        for text, length in ("2", 50.8), ("0,5", 12.7), ("3 mm", 3), ("1 thou", 0.0254):
            self.assertAlmostEqual(units.parse_length(text), length, 12)
        for text in "3 kg", "wide", "1e999":
            self.assertRaises(ValueError, units.parse_length, text)

    def test_advice_names_properties_and_none_that_is_missing(self):
        inputs = make_reparametrize(self.add(hook())).Proxy.inputs
        advice = "it has a gap; give a larger --speed-tolerance, or --no-join"
        self.assertEqual(with_titles(advice, inputs), "it has a gap; give a larger Speed tolerance")

    def test_a_label_that_reads_like_a_length_stays(self):
        self.use_units(INCHES)
        source = self.add(Part.Shape())
        source.Label = "Bolt 10 mm"
        feature = make_inspection(source)
        self.document.recompute()
        self.assertIn("Bolt 10 mm has no shape", feature.getStatusString())
