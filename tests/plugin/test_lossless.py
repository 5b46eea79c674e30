"""STEP to STEP and IGES to IGES change the curves and nothing else."""

import re

import numpy as np
from step_text import records, spline, stray_changes
from support import DATA, LINKRODS, OCCT_DATA, SAMPLES, Case, Spline

WIRES = (DATA / "wires.step").read_bytes()


def with_records(added):
    return WIRES.replace(b"#40=", added + b"\n#40=")


class Step(Case):
    def clean(self, content, *words):
        report = self.report("clean", self.put("in.step", content), "-o", "out.step", "--tolerance", "1e-4", *words)
        return self.bytes_of("out.step"), report

    def test_only_curves_points_and_dependents_change(self):
        after, report = self.clean(WIRES)
        self.assertEqual([(c["name"], c["part"], c["status"]) for c in report["curves"]],
                         [("#20", "Höhe", "improved"), ("#30", "Höhe", "improved")])
        self.assertEqual(stray_changes(WIRES, after), [])
        self.assertIn(b"'hook; #12 ''a'''", records(after)[20])
        self.assertIn(21, records(after), "the curve set still uses it")
        self.assertNotIn(22, records(after))
        for number in 20, 30:
            old, new = Spline(spline(WIRES, number)), Spline(spline(after, number))
            self.assertLess(new.unevenness(), 0.01)
            self.assertLess(old.distance_to(new.points()), 1e-4)

    def test_the_check_for_stray_changes_can_fail(self):
        self.assertEqual([key for key, *_ in stray_changes(WIRES, WIRES.replace(b"1.50", b"1.5"))], [40])

    def test_trims_and_points_follow_the_parameter(self):
        after, _ = self.clean(WIRES)
        moved = re.findall(rb"[(,](\d+\.[-+\dE]*)\)", records(after)[25] + records(after)[26])
        np.testing.assert_allclose(Spline(spline(after, 20))([float(t) for t in moved]),
                                   Spline(spline(WIRES, 20))([0.25, 0.75, 0.5]), rtol=0, atol=1e-4)

    def test_a_file_with_nothing_to_improve_stays_byte_identical(self):
        for content in WIRES, LINKRODS.read_bytes():
            once, _ = self.clean(content, "--verify")
            self.assertNotEqual(once, content)
            self.assertEqual(stray_changes(content, once), [])
            self.assertEqual(self.clean(once)[0], once)

    def test_other_line_endings_marks_and_cases_give_the_same_curves(self):
        expected, _ = self.clean(WIRES)
        self.assertEqual(self.clean(WIRES.replace(b"\n", b"\r\n"))[0], expected.replace(b"\n", b"\r\n"))
        self.assertEqual(self.clean(b"\xef\xbb\xbf" + WIRES)[0], b"\xef\xbb\xbf" + expected)
        self.assertEqual(self.clean(WIRES.decode().encode("utf-16"))[0], expected.decode().encode("utf-16"))
        for content in WIRES.replace(b"\n", b""), WIRES.replace(b"CARTESIAN_POINT", b"/* p */ cartesian_point "):
            self.assertEqual(spline(self.clean(content)[0], 20), spline(expected, 20))

    def test_the_tolerance_is_in_millimetres_whatever_the_unit(self):
        metres = WIRES.replace(b".MILLI.", b"$")
        after, report = self.clean(metres)
        self.assertAlmostEqual(report["curves"][1]["length"], 5000 * np.pi, 5)
        self.assertLess(abs(np.linalg.norm(Spline(spline(after, 30)).points()[:, :2], axis=1) - 10).max(), 1e-7)

    def test_the_declared_uncertainty_is_told_or_kept(self):
        self.assertIn("uncertainty of 1e-06 mm", self.clean(WIRES)[1]["files"][0]["warnings"][0])
        for line in self.clean(WIRES, "--keep-tolerances")[1]["curves"]:
            self.assertTrue(0 < line["deviation_bound"] <= 1e-6)

    def test_a_curve_under_a_surface_or_an_unknown_user_stays(self):
        for user, reason in [(b"#35=SURFACE_OF_LINEAR_EXTRUSION('',#20,#36);#36=VECTOR('',#37,1.);"
                              b"#37=DIRECTION('',(0.,0.,1.));", "surface"),
                             (b"#35=VENDOR_CAM(#20,0.3);", "VENDOR_CAM")]:
            after, report = self.clean(with_records(user))
            self.assertEqual([line["status"] for line in report["curves"]], ["skipped", "improved"])
            self.assertIn(reason, report["curves"][0]["reason"])
            self.assertEqual(records(after)[20], records(WIRES)[20])
            self.assertIn(reason, self.report("inspect", "in.step")["curves"][0]["obstacle"])

    def test_broken_files_are_refused_with_the_place(self):
        for content, causes in [
            (with_records(b"#22=CARTESIAN_POINT('',(1.,1.,1.));"), ["#22", "line"]),
            (WIRES.replace(b"TRIMMED_CURVE('',#20", b"TRIMMED_CURVE('',#25"), ["#25", "cycl"]),
            (WIRES[:WIRES.index(b"#33=")], ["truncated", "line"]),
            (with_records(b"#35=A(" + b"(" * 100_000), ["nest"]),
        ]:
            for output in "out.step", "out.brep":
                with self.subTest(causes=causes, output=output):
                    self.refuses(["clean", self.put("in.step", content), "-o", output], *causes)

    def test_a_broken_curve_is_named_and_spares_the_model(self):
        for content, number, cause in [(WIRES.replace(b"(1.,2.,8.)", b"(1.,-2.,8.)"), 30, "weight"),
                                       (WIRES.replace(b"(4,4)", b"(4,3)"), 20, "knots"),
                                       (WIRES.replace(b"(6.,16.,0.)", b"(6.,1.E999,0.)"), 20, "#23")]:
            after, report = self.clean(content)
            self.assertEqual([line["status"] for line in report["curves"]], ["improved"])
            self.assertEqual(records(after)[number], records(content)[number])
            self.assertRegex(report["files"][0]["warnings"][0], f"stays as it is: #{number} .*{cause}")
            self.assertIn(f"is left out: #{number}", self.reparam("clean", "in.step", "-o", "out.brep").stderr)
            self.refuses(["match", "in.step", "-o", "out.json"], f"#{number}", cause)

    def test_a_dangling_reference_only_warns(self):
        _, report = self.clean(with_records(b"#35=VENDOR_LINK(#41);"))
        self.assertIn("#41", " ".join(report["files"][0]["warnings"]))
        self.assertEqual(report["curves"][0]["status"], "improved")
        self.assertNotIn(41, records(self.bytes_of("out.step")), "a new point must not answer to that id")

    def test_a_face_whose_surface_dangles_only_warns(self):
        _, report = self.clean(with_records(b"""#54=VERTEX_POINT('',#21);#56=EDGE_CURVE('',#54,#54,#30,.T.);
            #57=ORIENTED_EDGE('',*,*,#56,.T.);#58=EDGE_LOOP('',(#57));#59=FACE_BOUND('',#58,.T.);
            #60=ADVANCED_FACE('',(#59),#61,.T.);"""))
        self.assertIn("#61", " ".join(report["files"][0]["warnings"]))
        self.assertEqual(report["curves"][1]["status"], "improved")

    def test_a_speed_jump_on_a_spline_surface_gets_a_pcurve_with_a_kink(self):
        face = b"""#50=B_SPLINE_CURVE_WITH_KNOTS('',1,(#51,#52,#53),.UNSPECIFIED.,.F.,.F.,
            (2,1,2),(0.,1.,2.),.UNSPECIFIED.);#51=CARTESIAN_POINT('',(0.,0.,0.));
            #52=CARTESIAN_POINT('',(1.,0.,0.));#53=CARTESIAN_POINT('',(9.,0.,0.));
            #54=VERTEX_POINT('',#51);#55=VERTEX_POINT('',#53);#56=EDGE_CURVE('',#54,#55,#50,.T.);
            #57=ORIENTED_EDGE('',*,*,#56,.T.);#58=EDGE_LOOP('',(#57));#59=FACE_BOUND('',#58,.T.);
            #60=ADVANCED_FACE('',(#59),#61,.T.);#62=AXIS2_PLACEMENT_3D('',#51,$,$);
            #63=SHAPE_REPRESENTATION('',(#60),#10);"""
        curved = b"""#61=B_SPLINE_SURFACE_WITH_KNOTS('',1,1,((#51,#52,#53),(#21,#21,#21)),.UNSPECIFIED.,.F.,.F.,.F.,
            (2,2),(2,1,2),(0.,1.),(0.,1.,2.),.UNSPECIFIED.);"""
        for surface, pcurves in (curved, 1), (b"#61=PLANE('',#62);", 0):
            after, report = self.clean(with_records(face + surface))
            self.assertEqual(report["curves"][2]["status"], "improved")
            self.assertLess(report["curves"][2]["gap_bound"], 1e-7)
            self.assertEqual(after.count(b"=PCURVE("), pcurves)

    def test_a_conversion_says_what_it_drops(self):
        self.assertIn("does not carry", self.reparam("clean", LINKRODS, "-o", "out.brep").stderr)


def entities(content):
    """The global section, and for each entity its directory fields but the line numbers, and its parameters."""
    lines = content.decode("latin-1").splitlines()
    section = {letter: [line for line in lines if line[72:73] == letter] for letter in "SGDP"}
    found = []
    for first, second in zip(section["D"][::2], section["D"][1::2]):
        start = int(first[8:16]) - 1
        data = "".join(line[:64].rstrip() for line in section["P"][start:start + int(second[24:32])])
        found.append((first[:8] + first[16:72] + second[:24] + second[40:72], data))
    return section["S"] + section["G"], found


class Iges(Case):
    def test_only_splines_change(self):
        source = OCCT_DATA / "iges/bearing.iges"
        # OCCT rebuilds some of its curves from their pcurves, to within 1e-5.
        report = self.report("clean", source, "-o", "out.igs", "--verify", "--tolerance", "1e-5")
        self.assertIn("improved", {line["status"] for line in report["curves"]})
        (head, old), (new_head, new) = entities(source.read_bytes()), entities(self.bytes_of("out.igs"))
        self.assertEqual(head, new_head)
        for (fields, data), (new_fields, new_data) in zip(old, new, strict=True):
            if data.startswith("110") and new_data.startswith("126"):  # A straight pcurve has followed its curve.
                fields = fields.replace("     110", "     126")
            self.assertEqual(fields, new_fields)
            self.assertTrue(data == new_data or new_data.startswith("126"), data[:80])
        self.reparam("clean", "out.igs", "-o", "again.igs", "--tolerance", "1e-5")
        self.assertEqual(self.bytes_of("again.igs"), self.bytes_of("out.igs"))

    def test_a_spline_with_wrong_counts_is_named(self):
        self.reparam("clean", SAMPLES / "curves.json", "-o", "in.iges")
        broken = self.put("in.iges", re.sub(rb"\n126,(\d+),\d,", rb"\n126,\1,x,", self.bytes_of("in.iges"), count=1))
        self.assertRegex(self.reparam("clean", broken, "-o", "out.iges").stderr, "D1.*parameter 2")
        self.refuses(["match", broken, "-o", "out.iges"], "D1", "parameter 2")

    def test_a_header_that_counts_characters_keeps_its_unit(self):
        self.reparam("clean", SAMPLES / "curves.json", "-o", "in.iges")
        accented = self.bytes_of("in.iges").replace(b"Open CASCADE", "Öpèn CÄSCÄDÉ".encode())
        found = self.report("inspect", self.put("in.iges", accented))["curves"]
        self.assertAlmostEqual(found[1]["length"], 5 * np.pi, 3)

    def test_other_line_endings_give_the_same_file(self):
        self.reparam("clean", SAMPLES / "curves.json", "-o", "in.iges", "--speed-tolerance", "0.5")
        self.reparam("clean", "in.iges", "-o", "expected.iges")
        for ending in b"\r\n", b"\r", b"":
            other = self.put("other.iges", self.bytes_of("in.iges").replace(b"\n", ending))
            self.reparam("clean", other, "-o", "o.iges")
            self.assertEqual(self.bytes_of("o.iges"), self.bytes_of("expected.iges").replace(b"\n", ending))
