"""`clean` leaves a model no worse for its next step. `--verify` is the judge: it fails a body that stops passing."""

import re

from step_text import stray_changes
from support import DATA, Case

PAD = DATA / "harm/spline_pad.step"


def without_pcurves(content):
    """Each edge refers to its curve directly."""
    for holder, curve in re.findall(rb"#(\d+) = SURFACE_CURVE\('',#(\d+)", content):
        content = re.sub(rb"(EDGE_CURVE\('',#\d+,#\d+,#)%b," % holder, rb"\g<1>%b," % curve, content)
    return re.sub(rb"#\d+ = SURFACE_CURVE[^;]*;\n", b"", content)


class NoHarm(Case):
    def clean(self, model, output, *words):
        """The file's report, and those of the curves that changed."""
        report = self.report("clean", model, "-o", output, *words)
        return report["files"][0], [c for c in report["curves"] if c["status"] in ("improved", "partial")]

    def test_exact_edges_stay_exact_on_every_route(self):
        for output, words in ("out.step", []), ("out.step", ["--tolerance", "1e-3"]), ("out.brep", []):
            file, changed = self.clean(PAD, output, "--verify", *words)
            self.assertEqual(file["verified"]["boolean_check_faults"], {"before": 0, "after": 0})
            self.assertEqual(len(changed), 4)
            self.assertLessEqual(max(curve["gap_bound"] for curve in changed), 1e-7)

    def test_a_default_run_does_not_warn_and_tells_the_sizes(self):
        done = self.reparam("clean", PAD, "-o", "out.step")
        self.assertEqual(done.stderr, "")
        self.assertIn(f"The file had 22 kB and has {len(self.bytes_of('out.step')) / 1e3:.0f} kB", done.stdout)

    def test_force_evens_regardless_and_verify_notices(self):
        file, changed = self.clean(PAD, "out.step", "--force")
        self.assertGreater(max(curve["deviation_bound"] for curve in changed), 1e-5)
        self.assertIn("uncertainty", file["warnings"][0])
        self.refuses(["clean", PAD, "-o", "again.step", "--force", "--verify"], "Boolean argument check")

    def test_an_edit_adds_the_pcurves_that_a_file_lacks(self):
        bare = without_pcurves(PAD.read_bytes())
        file, changed = self.clean(self.put("bare.step", bare), "out.step", "--verify")
        self.assertEqual(len(changed), 4)
        self.assertLessEqual(file["verified"]["sampled_gap"]["after"], 1e-7)
        self.assertEqual(self.bytes_of("out.step").count(b"=SURFACE_CURVE"), 4)
        self.assertEqual(stray_changes(bare, self.bytes_of("out.step")), [])
        self.clean("out.step", "again.step")
        self.assertEqual(self.bytes_of("again.step"), self.bytes_of("out.step"))

    def test_circles_stay_circles(self):
        for output in "out.step", "out.brep":
            file, changed = self.clean(DATA / "harm/nurbs_cylinder.step", output, "--verify")
            self.assertLessEqual(file["verified"]["sampled_deviation"]["after"], 1e-9)
            self.assertLessEqual(file["verified"]["sampled_gap"]["after"], 1e-7)

    def test_keeping_tolerances_skips_nothing_that_can_be_done(self):
        tight = re.sub(rb"LENGTH_MEASURE\(1.E-07\)", b"LENGTH_MEASURE(1.E-10)", PAD.read_bytes())
        _, changed = self.clean(self.put("tight.step", tight), "out.step", "--keep-tolerances")
        self.assertEqual(len(changed), 4)
        self.assertLessEqual(max(curve["deviation_bound"] for curve in changed), 1e-10)

    def test_a_larger_polyline_is_not_called_improved(self):
        done = self.reparam("clean", DATA / "harm/poly.brep", "-o", "out.brep")
        self.assertIn("Left to avoid harm: 1 curve", done.stdout)
        self.assertIn("--corner-angle", done.stdout)
        _, changed = self.clean(DATA / "harm/poly.brep", "out.brep", "--force")
        self.assertEqual([curve["status"] for curve in changed], ["partial"])
