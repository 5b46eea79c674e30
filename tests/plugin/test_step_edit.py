"""A curve of a STEP file changes only if all that depends on it is understood, and stays true."""

import gzip
import re

import numpy as np
from step_text import records, spline
from support import DATA, Case, Spline


def sample(name):
    return (DATA / "files" / name).read_bytes()


def added(content, text):
    return content.replace(b"\nENDSEC;\nEND-ISO", b"\n" + text + b"\nENDSEC;\nEND-ISO")


def changed(content, *pairs):
    for old, new in pairs:
        assert old in content, old
        content = content.replace(old, new)
    return content


WIRE = changed(sample("page.step"), (b"Norm \\S\\' 5", b"part"))  # The spline #100 in the set #20.
FACE = changed(sample("pc_bounded.step"), (b"BOUNDED_PCURVE", b"PCURVE"))  # With the pcurve #200 on a plane.
PCURVE_KNOTS = b"(#201,#202,#203,#204),.UNSPECIFIED.,.F.,.F.,(4,4),(0.0,1.0)"
LINE = b"#60=LINE('',#16,#61);#61=VECTOR('',#18,1.);"


class StepCase(Case):
    def clean(self, content, *words):
        """The output, the line of the report on #100, and the warnings."""
        report = self.report("clean", self.put("in.step", content), "-o", "out.step", "--tolerance", "1e-4", *words)
        line = next((line for line in report["curves"] if line["name"] == "#100"), None)
        return self.bytes_of("out.step"), line, " ".join(report["files"][0]["warnings"])

    def improves(self, content, *words):
        after, line, _ = self.clean(content, *words)
        self.assertEqual(line["status"], "improved", line)
        return after

    def stays(self, content, *causes):
        after, line, _ = self.clean(content)
        self.assertEqual(line["status"], "skipped")
        self.assertEqual(after, content)
        for cause in causes:
            self.assertIn(cause, line["reason"])


class Users(StepCase):
    def test_a_user_that_cannot_be_updated_is_named_at_any_depth(self):
        composite = b"#30=COMPOSITE_CURVE_SEGMENT(.DISCONTINUOUS.,.T.,#100);#31=COMPOSITE_CURVE('',(#30),.F.);"
        trimmed = b"#30=TRIMMED_CURVE('',#100,(PARAMETER_VALUE(.2)),(PARAMETER_VALUE(.8)),.T.,.PARAMETER.);"
        for base, text, cause in [
            (WIRE, composite + b"#812=POINT_ON_CURVE('',#31,.5);",
             "is referenced by #812 (POINT_ON_CURVE), which reparam cannot update"),
            (WIRE, trimmed + b"#812=POINT_ON_CURVE('',#30,.1);", "#812 (POINT_ON_CURVE)"),
            (WIRE, composite + b"#812=SWEPT_DISK_SOLID('',#31,1.,$,0.,.5);", "#812 (SWEPT_DISK_SOLID)"),
            (WIRE, b"#812=(CURVE()POINT_ON_CURVE(#100,.5)VENDOR_MARK(.5));", "VENDOR_MARK"),
            (WIRE, b"#812=VENDOR_REPRESENTATION('',(#100),.5);", "#812"),
            (WIRE, b"#812=B_SPLINE_CURVE_KNOT_LOCATOR(#100,1);", "#812"),
            (WIRE, b"#812=ANNOTATION_CURVE_OCCURRENCE('',(),#20);", "annotation"),
            (FACE, b"#812=POINT_ON_EDGE_CURVE('',*,.5,#47);", "#812 (POINT_ON_EDGE_CURVE)"),
            (FACE, b"#812=VENDOR_PATH(#53,.5);", "through #53"),
            (FACE, b"#812=POINT_ON_CURVE('',#43,.5);", "#200"),
        ]:
            with self.subTest(text=text):
                self.stays(added(base, text), cause)

    def test_styles_and_complex_instances_of_known_entities_do_not_hinder(self):
        after = self.improves(added(WIRE, b"""#30=STYLED_ITEM('',(#33),#100);
            #31=PRESENTATION_LAYER_ASSIGNMENT('','',(#20));#33=PRESENTATION_STYLE_BY_CONTEXT((),#34);
            #34=MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#30),#10);
            #32=(GEOMETRIC_REPRESENTATION_ITEM()POINT()POINT_ON_CURVE(#100,0.5)REPRESENTATION_ITEM(''));"""))
        moved = float(re.search(rb"#100,([^)]*)", records(after)[32])[1])
        np.testing.assert_allclose(Spline(spline(after, 100))(moved), Spline(spline(WIRE, 100))(0.5), atol=1e-4)

    def test_a_record_that_is_more_than_a_spline_stays(self):
        self.stays(changed(WIRE, (b"B_SPLINE_CURVE_WITH_KNOTS('',3", b"(B_SPLINE_CURVE(3"),
                           (b".F.,(4,4)", b".F.)B_SPLINE_CURVE_WITH_KNOTS((4,4)"),
                           (b"1.0),.UNSPECIFIED.)", b"1.0),.UNSPECIFIED.)REPRESENTATION_ITEM('')VENDOR_FEED(.5))")),
                   "VENDOR_FEED")

    def test_every_scale_between_the_curve_and_the_model_counts(self):
        operator = b"#32=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,#16,%s,$);"
        unmapped = changed(sample("scaled.step"), (b"#33=MAPPED_ITEM('',#31,#32);", b""), (b"(#33,#19)", b"(#19)"))
        relation = (b"#36=(REPRESENTATION_RELATIONSHIP('','',#30,#9)"
                    b"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#32)SHAPE_REPRESENTATION_RELATIONSHIP());")
        replicas = operator % b"10." + b"#33=CURVE_REPLICA('',#100,#32);#34=CURVE_REPLICA('',#33,#32);"
        plain = self.clean(WIRE)[1]["length"]
        for content in sample("scaled.step"), added(unmapped, relation), added(WIRE, replicas):
            after, line, _ = self.clean(content)
            self.assertAlmostEqual(line["length"] / plain, 100, 4)
            moved = 100 * Spline(spline(content, 100)).distance_to(Spline(spline(after, 100)).points())
            self.assertTrue(0 < moved <= line["deviation_bound"] <= 1e-4, (moved, line))
        self.stays(changed(sample("scaled.step"), (b"100.,$", b"@1,$")), "scale")


class Pcurves(StepCase):
    def assert_follows(self, content, shift=(0, 0), factor=1):
        after = self.improves(content)
        curve, pcurve = Spline(spline(after, 100)), Spline(spline(after, 200))
        self.assertEqual(curve.domain, pcurve.domain)
        np.testing.assert_allclose(factor * pcurve.points() + shift, curve.points()[:, :2], rtol=0, atol=1e-4)

    def test_a_subtype_or_another_range_follows(self):
        self.assert_follows(sample("pc_bounded.step"))
        self.assert_follows(changed(FACE, (b"PCURVE('',#40,#42)", b"(BOUNDED_CURVE()BOUNDED_PCURVE()CURVE()"
                                           b"GEOMETRIC_REPRESENTATION_ITEM()PCURVE(#40,#42)REPRESENTATION_ITEM(''))")))
        self.assert_follows(changed(FACE, (PCURVE_KNOTS, PCURVE_KNOTS.replace(b"(0.0,1.0)", b"(2.0,7.0)"))))

    def test_both_readings_of_a_trimmed_surface_follow(self):
        trimmed = changed(FACE, (b"PCURVE('',#40", b"PCURVE('',#41"))
        self.assert_follows(trimmed)
        for shift, factor, trims in ((-10, 1, b"-10.,60.,-10.,60.,.T.,.T."), (60, -1, b"60.,-10.,60.,-10.,.F.,.F.")):
            content = re.sub(rb"(#20\d=CARTESIAN_POINT\('',\()([^)]*)", lambda point: point[1] + b",".join(
                b"%r" % (factor * (float(x) - shift)) for x in point[2].split(b",")), trimmed)
            self.assert_follows(changed(content, (b"-10.,60.,-10.,60.,.T.,.T.", trims)), shift, factor)

    def test_a_coarse_one_on_the_same_range_follows(self):
        self.assert_follows(added(changed(FACE, (b"AXIS2_PLACEMENT_3D('',#16", b"AXIS2_PLACEMENT_3D('',#70")),
                                  b"#70=CARTESIAN_POINT('',(0.,0.,2.));"))

    def test_one_that_is_tied_but_cannot_follow_keeps_the_curve(self):
        self.stays(sample("pc_comp.step"), "#200")
        self.stays(changed(FACE, (b"(#201,#202,#203,#204)", b"(#204,#203,#202,#201)")), "#200")
        self.stays(added(changed(FACE, (b"(#200),#15", b"(#71),#15")),
                         b"#70=COMPOSITE_CURVE_SEGMENT(.DISCONTINUOUS.,.T.,#200);#71=COMPOSITE_CURVE('',(#70),.F.);"),
                   "#71")
        self.stays(changed(FACE, (b"#40=PLANE('',#19)", b"#40=VENDOR_SURFACE('',#19)")), "#40")

    def test_one_with_a_parameter_of_its_own_stays_with_a_warning(self):
        # Weights 1, r, r^2, r^3 change a cubic's parameter, and not its shape.
        content = changed(FACE, (b"#200=B_SPLINE_CURVE_WITH_KNOTS('',3", b"#200=(B_SPLINE_CURVE(3"),
                          (PCURVE_KNOTS + b",.UNSPECIFIED.)",
                           PCURVE_KNOTS.replace(b",(4,4)", b")B_SPLINE_CURVE_WITH_KNOTS((4,4)")
                           + b",.UNSPECIFIED.)RATIONAL_B_SPLINE_CURVE((1.,2.,4.,8.))REPRESENTATION_ITEM(''))"))
        after, line, warnings = self.clean(content)
        self.assertEqual((line["status"], records(after)[200]), ("improved", records(content)[200]))
        self.assertIn("#100 with #200", warnings)

    def test_the_gap_to_a_plane_is_bounded_without_a_pcurve(self):
        bare = changed(FACE, (b"(#43),.PCURVE_S1.", b"(#40),.CURVE_3D."))
        lifted = added(changed(bare, (b"AXIS2_PLACEMENT_3D('',#16", b"AXIS2_PLACEMENT_3D('',#70")),
                       b"#70=CARTESIAN_POINT('',(0.,0.,0.001));")
        self.assertAlmostEqual(self.clean(lifted)[1]["gap_bound"], 0.001, 5)
        curved = changed(bare, (b"PLANE('',#19)", b"SPHERICAL_SURFACE('',#19,1.)"))
        self.assertIsNone(self.clean(curved, "--force")[1]["gap_bound"])


class Flags(StepCase):
    def test_a_closed_curve_is_imported_within_its_bound(self):
        for flag in b".T.", b".U.":
            self.improves(changed(sample("closed.step"), (b".T.,.F.", flag + b",.F.")), "--exact")
            self.assertLess(self.imported_distance("in.step", "out.step"), 1e-5)
        self.reparam("clean", "in.step", "-o", "rebuilt.step", "--exact", "--rebuild")
        self.assertLess(self.imported_distance("in.step", "rebuilt.step"), 1e-5)
        self.assertIn(b".T.,.F.", records(self.improves(sample("closed.step")))[100].replace(b"\n", b""))

    def imported_distance(self, *names):
        """Between the curves that OCCT makes of two files."""
        found = []
        for name in names:
            self.reparam("clean", name, "-o", "imported.json", "--exact")
            found.append(Spline(self.curves("imported.json")[0]))
        return found[0].distance_to(found[1].points(300))

    def test_a_closed_curve_that_importers_read_differently_stays(self):
        content = changed(sample("closed.step"), (b"B_SPLINE_CURVE_WITH_KNOTS('',3", b"(B_SPLINE_CURVE(3"),
                          (b".F.,(4,1", b".F.)B_SPLINE_CURVE_WITH_KNOTS((4,1"),
                          (b"1.0),.UNSPECIFIED.)", b"1.0),.UNSPECIFIED.)"
                           b"RATIONAL_B_SPLINE_CURVE((1.,1.,1.,1.,1.,1.,1.,2.))REPRESENTATION_ITEM(''))"))
        self.stays(content, "closed")
        self.improves(changed(content, (b".T.,.F.", b".F.,.F.")))

    def test_transition_codes_claim_no_more_than_a_refit_keeps(self):
        def codes(middle, *words):
            segments = b"".join(b"#%d=COMPOSITE_CURVE_SEGMENT(.CONT_SAME_GRADIENT_SAME_CURVATURE.,.T.,#%d);" % pair
                                for pair in [(70, 60), (71, middle), (72, 60)])
            after = self.improves(added(WIRE, LINE + segments + b"""#73=COMPOSITE_CURVE('',(#70,#71,#72),.F.);
                #74=TRIMMED_CURVE('',#100,(#101),(#101),.T.,.CARTESIAN.);""" + (middle == 75) * b"""
                #75=TRIMMED_CURVE('',#100,(PARAMETER_VALUE(.2)),(PARAMETER_VALUE(.8)),.T.,.PARAMETER.);"""), *words)
            return [records(after)[k].split(b".")[1].decode() for k in (70, 71, 72)]

        same = "CONT_SAME_GRADIENT_SAME_CURVATURE"
        self.assertEqual(codes(100), [same] * 3)
        self.assertEqual(codes(100, "--curvature-tolerance", "none"), ["CONT_SAME_GRADIENT"] * 2 + [same])
        self.assertEqual(codes(75), ["CONTINUOUS", "CONTINUOUS", same])
        self.assertEqual(codes(100, "--exact"), [same] * 3)


class Reading(StepCase):
    def converts(self):
        return self.report("clean", "in.step", "-o", "out.brep")

    def test_strings_are_read_as_the_grammar_says(self):
        self.assertEqual(self.clean(sample("page.step"))[1]["part"], "Norm § 5")
        for name, text in [("§,§", b"\\S\\',\\S\\'"), ("ä§", b"\\X2\\00E4\\X0\\\\S\\'"), ("§", b"\\S\n\\'"),
                           ("a\\S", b"a\\\\S"), ("Ч", b"\\PE\\\\S\\G"), ("Ü", b"\\S\\\\"), ("a',b", b"a'',b"),
                           ("C:\\S\\", b"C:\\S\\")]:
            with self.subTest(name=name):
                self.assertEqual(self.clean(changed(WIRE, (b"'part',", b"'" + text + b"',")))[1]["part"], name)
                self.assertEqual(self.converts()["curves"][0]["status"], "improved")

    def test_characters_beyond_the_basic_plane_and_damaged_ones_are_read(self):
        name = b"\\X2\\D83DDE00D83D0041\\X0\\\\X4\\0001F600\\X0\\"
        self.assertEqual(self.clean(changed(WIRE, (b"'part',", b"'" + name + b"',")))[1]["part"], "😀\ufffdA😀")
        text = WIRE.decode().replace("'part',", "'😀',")
        for encoding in "utf-16-be", "utf-32":
            after, line, _ = self.clean(text.encode(encoding))
            self.assertEqual(line["part"], "😀")
            self.assertIn("'😀',", after.decode(encoding))

    def test_the_third_edition_is_read(self):
        rich = changed(sample("ed3ref.step"), (b"<a1>=#9;", b"<a'1;>=(#9,<x#100>){tag:@1};"),
                       (b"#900=", b"@1=<b/*c>;\n#109="), (b"DATA;", b"DATA('a',('S'));\\N\\"),
                       (b"#20=", b"ENDSEC;DATA('b',('S'));#21=VENDOR_NOTE(#109,#INCH,@1,\"0FF\");#20="))
        for content in sample("ed3ref.step"), rich:
            after, line, warnings = self.clean(content)
            self.assertEqual(line["status"], "improved")
            self.assertIn("other files", warnings)
            self.assertNotIn("dangling", warnings)
            self.assertEqual(after.count(b"#109="), content.count(b"#109="), "the id of a reference is taken")
            self.assertEqual(self.converts()["curves"][0]["status"], "improved")
        self.stays(changed(sample("ed3ref.step"), (b"<a1>=#9", b"<a1>=#100")), "ANCHOR")

    def test_a_signature_that_no_longer_holds_is_told(self):
        self.assertIn("SIGNATURE", self.clean(sample("ed3anchor.step"))[2])
        self.assertNotIn("SIGNATURE", self.clean(self.bytes_of("out.step"))[2])

    def test_pieces_that_meet_at_a_full_knot_are_one_curve(self):
        content = added(changed(WIRE, (b"#104),", b"#104,#104,#105,#106,#107),"),
                                (b"(4,4),(0.0,1.0)", b"(4,4,4),(0.,1.,2.)")),
                        b"""#105=CARTESIAN_POINT('',(41.,-2.,0.));#106=CARTESIAN_POINT('',(46.,-12.,0.));
                        #107=CARTESIAN_POINT('',(80.,0.,0.));""")
        after, line, _ = self.clean(content)
        self.assertLessEqual(line["speed_bound"], 0.01)
        self.assertLess(Spline(spline(content, 100)).distance_to(Spline(spline(after, 100)).points()), 1e-4)
        self.assertLessEqual(self.converts()["curves"][0]["speed_bound"], 0.01)
        after, _, warnings = self.clean(changed(content, (b"#104,#104", b"#104,#101")))
        self.assertIn("#100 of part: it breaks at the knot 1", warnings)


class Gzip(Case):
    def test_every_route_reads_and_writes_it(self):
        self.reparam("clean", self.put("plain.step", WIRE), "-o", "expected.step")
        halves = gzip.compress(WIRE[:700]) + gzip.compress(WIRE[700:]) + bytes(9)
        for name, content in ("a.stpZ", gzip.compress(WIRE)), ("a.STP.GZ", halves), ("a.stpz", WIRE):
            self.reparam("clean", self.put(name, content), "-o", "out" + name)
            self.assertEqual(gzip.decompress(self.bytes_of("out" + name)), self.bytes_of("expected.step"))
            self.assertEqual(self.bytes_of("out" + name), self.bytes_of("outa.stpZ"))
        self.assertEqual(self.bytes_of("outa.stpZ")[3:8], bytes(5), "no name and no time")
        self.reparam("clean", "a.STP.GZ", "-o", "folder/", "--format", "step", "--verify")
        self.assertEqual(self.bytes_of("folder/a.step"), self.bytes_of("expected.step"))
        self.reparam("clean", "a.stpZ", "-o", "rebuilt.step.gz", "--rebuild")
        self.reparam("match", DATA / "rings.json", "-o", "m.stpZ", "--loft", "l.stp.gz")
        for name in "rebuilt.step.gz", "m.stpZ", "l.stp.gz":
            self.assertTrue(gzip.decompress(self.bytes_of(name)).startswith(b"ISO-10303-21;"))
        self.assertEqual(self.report("inspect", "a.stpZ")["curves"][0]["name"], "#100")
        self.reparam("distance", "a.stpZ", "rebuilt.step.gz")

    def test_damage_and_the_limit_are_named(self):
        packed = gzip.compress(WIRE)
        for content, cause in [(packed[:-20], "truncated"), (packed[:-8] + bytes(8), "damaged"),
                               (packed + b"more", "follow"), (gzip.compress(b""), "empty"),
                               (gzip.compress(bytes(1 << 20)) * 1025, "limit of 1 GiB")]:
            self.refuses(["clean", self.put("in.stpZ", content), "-o", "out.stpZ"], "in.stpZ", cause)
