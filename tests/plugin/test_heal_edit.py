"""`heal` edits STEP and IGES: a surface changes with all that refer to it or not at all, and the rest stays."""

import re

import iges_text
import numpy as np
from iges_text import iges, parameters, spline_entity
from step_text import records, references, spline
from support import DATA, Case, Spline

# An arch in x and z, swept 10 along y. Its speed jumps at the C0 knot, which healing moves to 1/2.
ARCH = [(0, 0), (5, 4), (10, 4), (15, 4), (20, 0)]
KNOTS = (0, 0, 0, .25, .25, 1, 1, 1)
PARABOLA = [(0, 0), (10, 8), (20, 0)]
BEZIER = (0, 0, 0, 1, 1, 1)
HEAD = """ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));ENDSEC;DATA;
#1=APPLICATION_CONTEXT('');#2=PRODUCT_CONTEXT('',#1,'');#3=PRODUCT('sheet','sheet','',(#2));
#4=PRODUCT_DEFINITION_FORMATION('','',#3);#5=PRODUCT_DEFINITION_CONTEXT('',#1,'design');
#6=PRODUCT_DEFINITION('','',#4,#5);#7=PRODUCT_DEFINITION_SHAPE('','',#6);#8=SHAPE_DEFINITION_REPRESENTATION(#7,#9);
#9=MANIFOLD_SURFACE_SHAPE_REPRESENTATION('',(#14),#10);
#10=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#13))
GLOBAL_UNIT_ASSIGNED_CONTEXT((#11,#12))REPRESENTATION_CONTEXT('',''));
#11=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));#12=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#13=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-3),#11,'','');
#14=SHELL_BASED_SURFACE_MODEL('',(#15));#15=OPEN_SHELL('',(#16));#16=ADVANCED_FACE('',(#17),#50,.T.);
#17=FACE_OUTER_BOUND('',#18,.T.);#18=EDGE_LOOP('',(#21,#22,#23,#24));
#21=ORIENTED_EDGE('',*,*,#31,.T.);#22=ORIENTED_EDGE('',*,*,#32,.T.);
#23=ORIENTED_EDGE('',*,*,#33,.F.);#24=ORIENTED_EDGE('',*,*,#34,.F.);
#19=DIRECTION('',(0.,1.,0.));#20=VECTOR('',#19,1.);
#25=(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()REPRESENTATION_CONTEXT('',''));
"""


def sheet(profile=ARCH, knots=KNOTS, weights=None, swept=False, pcurves=False, more=""):
    """One face on the surface #50, between the splines #61 and #63 and two lines. Their pcurves are #81 to #84."""
    lines = []

    def listed(numbers):
        return "(" + ",".join(map(str, numbers)) + ")"

    def point(*place):
        lines.append(f"#{1000 + len(lines)}=CARTESIAN_POINT('',{listed(map(float, place))});")
        return f"#{999 + len(lines)}"

    def curve(number, poles, own, rational=None):
        values, counts = np.unique(np.array(own, float), return_counts=True)
        general = f"{len(own) - len(poles) - 1},{listed(point(*pole) for pole in poles)},.UNSPECIFIED.,.F.,.F."
        rest = f"{listed(counts)},{listed(values)},.UNSPECIFIED."
        lines.append(f"#{number}=B_SPLINE_CURVE_WITH_KNOTS('',{general},{rest});" if not rational else
                     f"#{number}=(BOUNDED_CURVE()B_SPLINE_CURVE({general})B_SPLINE_CURVE_WITH_KNOTS({rest})CURVE()"
                     f"GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE({listed(rational)})"
                     "REPRESENTATION_ITEM(''));")

    values, counts = np.unique(np.array(knots, float), return_counts=True)
    net = listed(listed((point(x, 0, z), point(x, 10, z))) for x, z in profile)
    lines.append("#50=SURFACE_OF_LINEAR_EXTRUSION('',#61,#20);" if swept else
                 f"#50=B_SPLINE_SURFACE_WITH_KNOTS('roof',2,1,{net},.UNSPECIFIED.,.F.,.F.,.F.,{listed(counts)},(2,2),"
                 f"{listed(values)},(0.,10.),.UNSPECIFIED.);")
    for number, y in (61, 0), (63, 10):
        curve(number, [(x, y, z) for x, z in profile], knots, weights)
    for number, x in (62, 20), (64, 0):
        lines.append(f"#{number}=LINE('',{point(x, 0, 0)},#20);")
    for number, corner in enumerate([(0, 0), (20, 0), (20, 10), (0, 10)], 41):
        lines.append(f"#{number}=VERTEX_POINT('',{point(*corner, 0)});")
    for k, (start, end, trace) in enumerate([(41, 42, [(0, 0), (1, 0)]), (42, 43, [(1, 0), (1, 10)]),
                                             (44, 43, [(0, 10), (1, 10)]), (41, 44, [(0, 0), (0, 10)])], 1):
        lines.append(f"#3{k}=EDGE_CURVE('',#{start},#{end},#{7 if pcurves else 6}{k},.T.);")
        if pcurves:
            curve(80 + k, trace, (0, 0, 1, 1) if k % 2 else (0, 0, 10, 10))
            lines.append(f"#7{k}=SURFACE_CURVE('',#6{k},(#9{k}),.CURVE_3D.);#9{k}=PCURVE('',#50,#10{k});"
                         f"#10{k}=DEFINITIONAL_REPRESENTATION('',(#8{k}),#25);")
    return (HEAD + "\n".join(lines) + more + "\nENDSEC;\nEND-ISO-10303-21;\n").encode()


def iges_sheet(profile=ARCH, knots=KNOTS, front=((0, 0, 0), (1, 0, 0)), swept=False, more=()):
    """The same as a trimmed surface on D1. The pcurve D11 of its front edge D3 has the poles `front`."""
    poles = [float(value) for y in (0, 10) for x, z in profile for value in (x, y, z)]
    arch = spline_entity([(x, 0, z) for x, z in profile], knots)
    surface = [122, 27, 0., 10., 0.] if swept else [
        128, len(profile) - 1, 1, 2, 1, 0, 0, 1, 0, 0, *map(float, knots), 0., 0., 1., 1., *[1.] * 2 * len(profile),
        *poles, 0., 1., 0., 1.]

    def line(*ends):
        return [110, *map(float, ends)]

    return iges(surface, arch, line(20, 0, 0, 20, 10, 0),
                spline_entity([(x, 10, z) for x, z in profile[::-1]], [1 - knot for knot in knots[::-1]]),
                line(0, 10, 0, 0, 0, 0), spline_entity(front, [0] * len(front) + [1] * len(front)),
                line(1, 0, 0, 1, 1, 0), line(1, 1, 0, 0, 1, 0), line(0, 1, 0, 0, 0, 0),
                [102, 4, 3, 5, 7, 9], [102, 4, 11, 13, 15, 17], [142, 1, 1, 21, 19, 3], [144, 1, 1, 0, 23],
                *[arch] * swept, *more)


class HealCase(Case):
    def heal(self, content, extension):
        """The output, which OCCT has checked and a second pass leaves alone, and the report."""
        words = "--tolerance", "1e-4"
        report = self.report("heal", self.put("in" + extension, content), "-o", "out" + extension, "--verify", *words)
        self.reparam("heal", "out" + extension, "-o", "again" + extension, *words)
        self.assertEqual(self.bytes_of("again" + extension), self.bytes_of("out" + extension))
        return self.bytes_of("out" + extension), report

    def assert_passes_now(self, report):
        faults = report["files"][0]["verified"]["boolean_check_faults"]
        self.assertTrue(faults["before"] > 0 == faults["after"], (faults, report["surfaces"]))
        self.assertEqual({line["status"] for line in report["surfaces"]} - {"unchanged"}, {"improved"})

    def assert_surface_stays(self, report, cause):
        self.assertEqual(report["surfaces"][0]["status"], "skipped")
        self.assertIn(cause, report["surfaces"][0]["reason"])


class Step(HealCase):
    def changed_records(self, before, after):
        old, new = records(before), records(after)
        self.assertTrue(all(b"CARTESIAN_POINT" in old[key] for key in old.keys() - new.keys()))
        return {key for key in old.keys() & new.keys() if old[key] != new[key]}

    def test_a_nurbs_cylinder_is_mended_to_roundoff_and_keeps_its_pcurves(self):
        before = (DATA / "harm/nurbs_cylinder.step").read_bytes()
        after, report = self.heal(before, ".step")
        self.assert_passes_now(report)
        mended = [line for line in report["surfaces"] + report["curves"] if line["status"] == "improved"]
        self.assertLess(max(line["deviation_bound"] for line in mended), 1e-10)
        self.assertEqual(self.changed_records(before, after), {int(line["name"][1:]) for line in mended})

    def test_a_sound_model_stays_byte_for_byte(self):
        before = sheet(PARABOLA, BEZIER)
        self.assertEqual(self.heal(before, ".step")[0], before)

    def test_points_and_trims_follow_their_surface(self):
        before = sheet(more="#200=POINT_ON_SURFACE('',#50,0.25,3.);"
                            "#201=RECTANGULAR_TRIMMED_SURFACE('',#50,0.125,0.625,1.,2.,.T.,.T.);")
        after, report = self.heal(before, ".step")
        self.assert_passes_now(report)
        numbers = [float(x) for key in (200, 201) for x in re.findall(rb",(\d\.[\dE+-]*)", records(after)[key])]
        np.testing.assert_allclose(numbers, [.5, 3, .25, .75, 1, 2], atol=1e-12)
        self.assertIn(b"'roof'", records(after)[50])

    def test_a_surface_changes_with_all_of_its_pcurves_or_not_at_all(self):
        after, report = self.heal(sheet(pcurves=True, more="#200=OFFSET_CURVE_3D('',#61,1.,.F.,#19);"), ".step")
        self.assert_surface_stays(report, "#61 cannot follow")
        after, report = self.heal(sheet(pcurves=True), ".step")
        self.assert_passes_now(report)
        np.testing.assert_allclose(Spline(spline(after, 81))(.5), [.5, 0], atol=1e-8)
        np.testing.assert_allclose(Spline(spline(after, 61))(.5), [10, 0, 4], atol=1e-8)

    def test_a_surface_stays_for_a_user_that_cannot_follow(self):
        for more, cause in [
            ("#200=OFFSET_SURFACE('',#50,1.,.F.);", "#200 (OFFSET_SURFACE)"),
            ("#200=DEGENERATE_PCURVE('',#50,#25);", "#200 (DEGENERATE_PCURVE)"),
            ("#200=RECTANGULAR_TRIMMED_SURFACE('',#50,.1,.6,1.,2.,.T.,.T.);"
             "#201=POINT_ON_SURFACE('',#200,.2,.5);", "#201"),
            ("#200=PCURVE('',#50,#201);#201=DEFINITIONAL_REPRESENTATION('',(#202),#25);#202=POLYLINE('',(#203,#204));"
             "#203=CARTESIAN_POINT('',(0.,0.));#204=CARTESIAN_POINT('',(1.,1.));", "the pcurve #202"),
        ]:
            with self.subTest(cause):
                before = sheet(more=more)
                after, report = self.heal(before, ".step")
                self.assert_surface_stays(report, cause)
                self.assertNotIn(50, self.changed_records(before, after))

    def test_a_swept_surface_gets_its_own_copy_of_a_curve_that_an_edge_shares(self):
        after, report = self.heal(sheet(swept=True), ".step")
        self.assert_passes_now(report)
        profile = references(records(after)[50])[0]
        self.assertNotEqual(profile, 61)
        np.testing.assert_allclose(Spline(spline(after, profile))(.5), [10, 0, 4], atol=1e-12)

    def test_a_swept_surface_that_stays_keeps_its_old_curve(self):
        before = sheet(swept=True, more="#200=OFFSET_SURFACE('',#50,1.,.F.);")
        after, report = self.heal(before, ".step")
        self.assert_surface_stays(report, "#200")
        self.assertEqual(spline(after, references(records(after)[50])[0]), spline(before, 61))

    def test_an_edge_that_the_importer_leaves_loose_gets_a_pcurve(self):
        before = sheet(PARABOLA, BEZIER, weights=(1., 6., 36.))
        after, report = self.heal(before, ".step")
        file = report["files"][0]
        self.assertEqual((file["pcurves_rebuilt"], file["wide_gaps"]), (2, 0))
        self.assertTrue(file["verified"]["sampled_gap"]["before"] > 1e-4 > file["verified"]["sampled_gap"]["after"])
        self.assertEqual(self.changed_records(before, after), {31, 33})

    def test_what_only_a_brep_can_mend_is_told(self):
        shared = "#200=TRIMMED_CURVE('',#61,(PARAMETER_VALUE(0.)),(PARAMETER_VALUE(1.)),.T.,.PARAMETER.);" \
                 "#201=POINT_ON_CURVE('',#200,.5);"
        file = self.heal(sheet(PARABOLA, BEZIER, weights=(1., 6., 36.), more=shared), ".step")[1]["files"][0]
        self.assertEqual(file["wide_gaps"], 1)
        self.assertEqual(file["left_for_brep"]["pcurves"], 1)
        summary = self.reparam("heal", "in.step", "-o", "told.step", "--tolerance", "1e-4").stdout
        self.assertIn("Run: reparam heal told.step -o told_healed.brep", summary)

    def test_other_routes_write_the_file_anew(self):
        for option in "--rebuild", "--split-creases":
            self.reparam("heal", self.put("in.step", sheet()), "-o", "out.step", option)
            self.assertNotIn(b"'roof'", self.bytes_of("out.step"))


class Iges(HealCase):
    def changed_entities(self, before, after):
        return {k for k in range(1, 27, 2) if parameters(before, k) != parameters(after, k)}

    def test_a_surface_changes_with_its_edges(self):
        after, report = self.heal(iges_sheet(), ".igs")
        self.assert_passes_now(report)
        self.assertLessEqual({1, 3, 7}, self.changed_entities(iges_sheet(), after))
        self.assertLessEqual(self.changed_entities(iges_sheet(), after), {1, 3, 7, 11, 15})
        self.assertIn(.5, map(float, parameters(after, 1)[10:17]))

    def test_an_extrusion_changes_through_its_curve(self):
        after, report = self.heal(iges_sheet(swept=True), ".igs")
        self.assert_passes_now(report)
        np.testing.assert_allclose(Spline(iges_text.spline(after, 27))(.5), [10, 0, 4], atol=1e-12)

    def test_a_pcurve_out_of_step_is_fitted_anew(self):
        before = iges_sheet(PARABOLA, BEZIER, front=((0, 0, 0), (.49, 0, 0), (1, 0, 0)))
        after, report = self.heal(before, ".igs")
        self.assertEqual((report["files"][0]["pcurves_rebuilt"], report["files"][0]["wide_gaps"]), (1, 0))
        self.assertEqual(self.changed_entities(before, after), {11})
        np.testing.assert_allclose(Spline(iges_text.spline(after, 11))(.5), [.5, 0, 0], atol=5e-6)

    def test_a_surface_stays_for_a_user_that_cannot_follow(self):
        for more, cause in [([[140, 0., 0., 1., 1., 1]], "D27 (type 140)"),
                            ([[110, 0., 0., 0., 1., 1., 0.], [142, 1, 1, 27, 0, 1]], "the pcurve D27")]:
            with self.subTest(cause):
                before = iges_sheet(more=more)
                after, report = self.heal(before, ".igs")
                self.assert_surface_stays(report, cause)
                self.assertNotIn(1, self.changed_entities(before, after))
