"""Files on which a repair can lose, misread or misreport something, read back as text where that can tell."""

import re
import resource
import subprocess

import numpy as np

import iges_text
from step_text import records, references, spline
from support import DATA, LINKRODS, OCCT_DATA, PROGRAM, Case, Spline

REPAIR = DATA / "repair"


def numbers_of(content, pattern):
    """The first group of each match in the text without its blanks, as lists of numbers."""
    return [[float(word) for word in found.split(b",")] for found in re.findall(pattern, re.sub(rb"\s", b"", content))]


def pcurves(content):
    """The records of the splines that pcurves hold."""
    found = records(content)
    held = [references(record)[0] for record in found.values() if b"DEFINITIONAL_REPRESENTATION" in record]
    return [number for number in held if b"B_SPLINE" in found[number]]


class Annotations(Case):
    def test_values_stay_in_the_files_unit(self):
        inches = (REPAIR / "pmi_inch.step").read_bytes()
        feet = inches.replace(b"(25.4)", b"(304.8)").replace(b"'INCH'", b"'FOOT'")
        alone = re.sub(rb"#6[0-3]=.*\n", b"", inches)  # The writer has no unit for a tolerance without a dimension.
        for content, unit, sizes in (inches, 25.4, [[2]]), (feet, 304.8, [[2]]), (alone, 25.4, []):
            self.reparam("heal", self.put("in.step", content), "-o", "out.step", "--rebuild")
            written = self.bytes_of("out.step")
            found = records(written)
            flatness = next(references(record)[0] for record in found.values() if b"FLATNESS_TOLERANCE" in record)
            np.testing.assert_allclose(numbers_of(found[flatness], rb"LENGTH_MEASURE\(([^)]*)\)"), [[0.002]])
            factor = references(found[references(found[flatness])[0]])[0]
            np.testing.assert_allclose(numbers_of(found[factor], rb"LENGTH_MEASURE\(([^)]*)\)"), [[unit]])
            np.testing.assert_allclose(numbers_of(written, rb"POSITIVE_LENGTH_MEASURE\(([^)]*)\)"), sizes)
            np.testing.assert_allclose(numbers_of(written, rb"'centrepoint',\(([^)]*)\)"), [[1, 0.5, 0]])

    def test_no_record_of_a_split_face_lacks_an_attribute(self):
        self.reparam("heal", REPAIR / "crease_pmi.step", "-o", "out.step", "--split-creases", "--verify")
        self.assertRegex(self.bytes_of("out.step"), rb"DIMENSIONAL_SIZE\(#")
        self.assertNotIn(b"NUL REF", self.bytes_of("out.step"))


class Pcurves(Case):
    def test_a_preferred_pcurve_keeps_its_trace(self):
        preferred = (REPAIR / "master_pcurve.step").read_bytes()
        self.reparam("heal", self.put("in.step", preferred), "-o", "out.step")
        self.assertEqual(self.bytes_of("out.step"), preferred)
        self.put("other.step", preferred.replace(b".PCURVE_S1.", b".CURVE_3D."))
        self.assertEqual(self.report("heal", "other.step", "-o", "out.step")["files"][0]["pcurves_rebuilt"], 1)

    def test_a_preferred_pcurve_of_iges_follows_with_a_bound_or_stays(self):
        def model(preference, bulge):
            curves = [[(0, 0, 0), (1, 2, 0), (6, 12, 0), (40, 0, 0)],
                      [(0, 0, 0), (1, 2, 0), (6, 12 + bulge, 0), (40, 0, 0)]]
            back = [110, 40., 0., 0., 0., 0., 0.]
            return iges_text.iges(iges_text.PLANE, *map(iges_text.spline_entity, curves), back, back, [102, 2, 3, 7],
                                  [102, 2, 5, 9], [142, 0, 1, 13, 11, preference], [144, 1, 1, 0, 15])

        def move(command, preference, bulge):
            before = model(preference, bulge)
            file = self.report(command, self.put("in.igs", before), "-o", "out.igs", "--tolerance", "1e-4")["files"][0]
            old, new = (Spline(iges_text.spline(content, 5)) for content in (before, self.bytes_of("out.igs")))
            return new.distance_to(old.points(200)), file["pcurve_deviation_bound"]

        self.assertGreater(move("heal", 2, 0.01)[0], 1e-3)
        for command in "heal", "clean":
            moved, bound = move(command, 1, 0.01)
            self.assertLessEqual(moved, bound + 1e-8, command)
            self.assertLessEqual(bound, 1e-4)
        self.assertGreater(bound, 0)

    def test_an_added_pcurve_covers_the_part_that_the_edge_uses(self):
        file = self.report("clean", REPAIR / "part_of_curve.step", "-o", "out.step", "--verify")["files"][0]
        self.assertLess(file["verified"]["sampled_gap"]["after"], 1e-7)
        added = [Spline(spline(self.bytes_of("out.step"), number)) for number in pcurves(self.bytes_of("out.step"))]
        self.assertEqual(len(added), 2)
        for pcurve in added:
            self.assertGreater(np.ptp(pcurve.points(), axis=0).max(), 0.1)

    def test_none_is_added_that_an_importer_would_not_scale(self):
        file = self.report("clean", REPAIR / "extrusion_inch.step", "-o", "out.step", "--verify")["files"][0]
        self.assertEqual(file["verified"]["boolean_check_faults"], {"before": 0, "after": 0})

    def test_an_added_pcurve_is_a_shape_representation_in_ap203(self):
        self.reparam("clean", REPAIR / "ap203.step", "-o", "out.step", "--verify")
        holders = [record for record in records(self.bytes_of("out.step")).values() if b"DEFINITIONAL" in record]
        self.assertEqual([b"SHAPE_REPRESENTATION()" in record for record in holders], [True])
        self.assertIn("0 improved", self.reparam("clean", "out.step", "-o", "again.step").stdout)


class Checks(Case):
    def test_wires_are_verified(self):
        self.refuses(["clean", REPAIR / "wire.brep", "-o", "out.brep", "--method", "moebius-c0", "--verify"],
                     "passed OCCT's Boolean")

    def test_a_cycle_among_properties_only_warns(self):
        for output in "out.brep", "out.step":
            said = self.reparam("heal", REPAIR / "self_ref_property.step", "-o", output).stderr
            self.assertIn("#9001 refers to #9001, which leads back to it; no shape depends on it", said)

    def test_one_pass_does_all(self):
        for model in LINKRODS, OCCT_DATA / "iges/hammer.iges":
            self.reparam("heal", model, "-o", "out.brep")
            file = self.report("heal", "out.brep", "-o", "again.brep")["files"][0]
            self.assertEqual([count for key, count in file.items() if key.endswith(("raised", "lowered", "rebuilt"))],
                             [0] * 5, model.name)

    def test_a_want_of_memory_is_not_taken_for_a_fault_of_the_file(self):
        head, tail = (REPAIR / "ap203.step").read_bytes().rsplit(b"ENDSEC;", 1)
        points = b"".join(b"#%d=CARTESIAN_POINT('',(0.,0.,0.));\n" % n for n in range(10_000, 510_000))
        self.put("in.step", head + points + b"ENDSEC;" + tail)
        if b"libclang_rt.asan" in self.call("ldd", PROGRAM).stdout.encode():
            self.skipTest("the sanitizer needs all the address space")
        messages = set()
        for megabytes in 250, 300, 350:
            done = subprocess.run([PROGRAM, "heal", "in.step", "-o", "out.brep", "--threads", "1"], cwd=self.folder,
                                  capture_output=True, text=True,
                                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2))
            if done.returncode not in (0, 127):  # 127: not even the libraries fit.
                messages.add((done.returncode, done.stderr.strip()))
        self.assertEqual(messages, {(1, "reparam: error: in.step: there is not enough memory")})
