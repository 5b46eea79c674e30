"""Real models, measured by the independent judge. REPARAM_METHODS may list other methods to try."""

import os
import subprocess
import unittest
from collections import Counter

from step_text import stray_changes
from support import BUILD, ROOT, SHARED, Case

MODELS = sorted(path for path in SHARED.glob("corpus/*") if path.suffix != ".tsv")
JUDGE = BUILD / "judge"
JUDGE_NOISE = 1e-7  # In mm: its searches for nearest points stop at about OCCT's least tolerance.


@unittest.skipUnless(MODELS and (SHARED / "judge").is_dir(), "the corpus is not beside the checkout")
class Corpus(Case):
    @classmethod
    def setUpClass(cls):
        names = f"-DCMAKE_PROJECT_INCLUDE={ROOT}/tests/plugin/old_toolkits.cmake"
        for words in ["-S", SHARED / "judge", "-B", JUDGE, names], ["--build", JUDGE, "--target", "compare"]:
            subprocess.run(["cmake", *words], check=True, stdout=subprocess.DEVNULL)

    def setUp(self):
        super().setUp()
        self.totals = Counter()
        self.addCleanup(lambda: print(self.id(), dict(self.totals)))

    def compared(self, model, output):
        lines = map(str.split, self.call(JUDGE / "compare", model, output).stdout.splitlines())
        before, after = {}, {}
        for name, old, new in (line for line in lines if len(line) == 3):
            before[name], after[name] = float(old), float(new)
        return before, after

    def judged(self, model, output, *words):
        """The report's curves, and the judge's figures before and after, of which it checks the common promises."""
        curves = self.report("clean", model, "-o", output, "--tolerance", "1e-4", *words)["curves"]
        before, after = self.compared(model, output)
        for name in "uneven_edges", "c0_edges", "poles", "invalid_faces":
            self.totals.update({f"{name} before": int(before[name]), f"{name} after": int(after[name])})
        self.totals.update(proven_gaps=sum(curve["gap_bound"] is not None for curve in curves),
                           unproven_gaps=sum(bool(curve["gap_note"]) for curve in curves),
                           spared=sum(curve["spared"] for curve in curves))
        self.totals.update(curve["status"] for curve in curves)
        for name in "solids", "faces":
            self.assertEqual(after[name], before[name], name)
        self.assertLessEqual(after["invalid_faces"], before["invalid_faces"])
        deviation = after["max_deviation"]
        if deviation > 1e-4:  # The judge's search goes astray on a curve that doubles back. This one tries every chord.
            file = self.report("clean", model, "-o", output, "--tolerance", "1e-4", "--verify", *words)["files"][0]
            deviation = file["verified"]["sampled_deviation"]["after"]
        self.assertLessEqual(deviation, 1e-4)
        return curves, before, after

    def test_to_brep(self):
        for method in os.environ.get("REPARAM_METHODS", "smooth").split():
            for model in MODELS:
                with self.subTest(model=model.name, method=method):
                    curves, before, after = self.judged(model, "out.brep", "--method", method)
                    for name in "edges", "vertices", "unpaired_edges":
                        self.assertEqual(after[name], before[name], name)
                    self.assertLessEqual(after["not_same_parameter"], before["not_same_parameter"])
                    self.assertLessEqual(after["max_edge_tolerance"], before["max_edge_tolerance"] + 1e-4)
                    self.assertEqual([c for c in curves if "refuses" in c["reason"]], [])
                    if method == "smooth":
                        self.assertLessEqual(after["uneven_edges"], sum(bool(curve["reason"]) for curve in curves))
                        self.assertLessEqual(after["c0_edges"], before["c0_edges"])
                        again = self.report("clean", "out.brep", "-o", "again.brep", "--tolerance", "1e-4")["curves"]
                        self.assertEqual([c["name"] for c in again if c["status"] in ("improved", "partial")], [])
        self.assertLessEqual(self.totals["unproven_gaps"], self.totals["proven_gaps"] / 100)

    def test_to_the_same_format(self):
        for model in (model for model in MODELS if model.suffix != ".brep"):
            with self.subTest(model=model.name):
                output = "out" + model.suffix
                curves, before, after = self.judged(model, output)
                for name in "coloured_shapes", "names_lost", "vertices":
                    self.assertEqual(after[name], before[name], name)
                excused = ("surface", "C0 knots at its corners")
                self.assertEqual([c for c in curves if c["reason"] and not c["spared"]
                                  and not any(words in c["reason"] for words in excused)], [])
                if model.suffix.lower() in (".step", ".stp"):
                    self.assertEqual(stray_changes(model.read_bytes(), self.bytes_of(output))[:3], [])
                self.reparam("clean", output, "-o", "again" + model.suffix, "--tolerance", "1e-4")
                self.assertTrue(self.bytes_of("again" + model.suffix) == self.bytes_of(output))

    def test_heal_to_brep(self):
        for model in MODELS:
            with self.subTest(model=model.name):
                report = self.report("heal", model, "-o", "out.brep", "--tolerance", "1e-4")
                before, after = self.compared(model, "out.brep")
                for name in "solids", "faces", "edges", "vertices", "unpaired_edges":
                    self.assertEqual(after[name], before[name], name)
                self.assertLessEqual(after["invalid_faces"], before["invalid_faces"])
                for name, lines in ("max_deviation", "curves"), ("face_deviation", "surfaces"):
                    bound = max((line["deviation_bound"] for line in report[lines]), default=0)
                    self.assertLessEqual(after[name], bound + JUDGE_NOISE, name)
                again = self.reparam("heal", "out.brep", "-o", "again.brep", "--tolerance", "1e-4").stdout
                self.assertNotRegex(again, "Mended|now fits")
