"""`heal --sew` and `heal --analytic` on files, measured by the checker."""

import csv
import re

from support import BUILD, DATA, Case


class Files(Case):
    def bodies(self, model):
        table = self.call(BUILD / "bin/reparam_steps", "--only", "check", model).stdout
        rows = csv.DictReader((line for line in table.splitlines() if "\t" in line), delimiter="\t")
        return [(row["kind"], int(row["faces"]), row["check"]) for row in rows]

    def test_inspect_names_both_options_until_they_are_used(self):
        said = self.reparam("inspect", DATA / "verdict/loose_bush.igs").stdout
        self.assertIn("close into 1 solid, which --sew makes", said)
        self.assertIn("in disguise; --analytic", said)
        for output in "bush.step", "bush.igs", "bush.brep":
            with self.subTest(output):
                self.reparam("heal", DATA / "verdict/loose_bush.igs", "-o", output, "--sew", "--analytic", "--strict",
                             "--verify")
                self.assertEqual(self.bodies(output), [("solid", 8, "1")])
                self.assertRegex(self.reparam("inspect", output).stdout, r"^.*\n  Sound: .*\n$")

    def test_in_step_the_forms_are_an_edit(self):
        self.reparam("heal", DATA / "verdict/loose_bush.igs", "-o", "sewn.step", "--sew")
        text = self.bytes_of("sewn.step").replace(b"DATA;", b"DATA;\n/* Checked by the workshop. */")
        file, = self.report("heal", self.put("sewn.step", text), "-o", "out.step", "--analytic", "--verify")["files"]
        forms = [line["form"] for line in file["forms"] if line["kind"] == "surface"]
        self.assertEqual(sorted(forms), ["cone", "cylinder", *["plane"] * 6])
        edited = self.bytes_of("out.step").decode()
        self.assertIn("Checked by the workshop.", edited)
        self.assertEqual([edited.count(kind) for kind in ("CYLINDRICAL_SURFACE", "CONICAL_SURFACE")], [1, 1])
        self.assertEqual(self.bodies("out.step"), [("solid", 8, "1")])
        self.reparam("heal", "out.step", "-o", "again.step", "--analytic", "--sew")
        self.assertEqual(self.bytes_of("again.step"), self.bytes_of("out.step"))

    def test_a_plane_may_be_a_spline_that_lists_no_knots(self):
        self.reparam("heal", DATA / "verdict/loose_bush.igs", "-o", "sewn.step", "--sew")
        bilinear = rb"B_SPLINE_SURFACE_WITH_KNOTS\('',1,1,([^;]*?\.F\.),\s*\(2,2\)[^;]*;"
        text, count = re.subn(bilinear, rb"QUASI_UNIFORM_SURFACE('',1,1,\1);", self.bytes_of("sewn.step"))
        for outer, curve in re.findall(rb"(#\d+) = S\w+_CURVE\('',(#\d+)", text):  # The pcurves no longer fit.
            text = text.replace(outer + b",", curve + b",")
        text = re.sub(rb"#\d+ = (SURFACE_CURVE|SEAM_CURVE|PCURVE)\([^;]*;", b"", text)
        self.assertEqual(count, 6)
        self.reparam("heal", self.put("in.step", text), "-o", "out.step", "--analytic")
        self.assertEqual(len(re.findall(rb"= ?PLANE\(", self.bytes_of("out.step"))), 6)

    def test_a_tolerance_needs_sewing(self):
        self.refuses(["heal", DATA / "verdict/loose_bush.igs", "-o", "out.step", "--sew-tolerance", "0.1"], "--sew",
                     code=2)
