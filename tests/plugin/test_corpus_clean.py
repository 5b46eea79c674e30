"""`clean` on the public models, measured by the checker. REPARAM_METHODS may list other methods to try."""

import os

from corpus import EDITABLE, MODELS, CorpusCase
from step_text import stray_changes


class Clean(CorpusCase):
    def cleaned(self, model, output, *words):
        """The report's curves, and the checker's figures before and after."""
        curves = self.report("clean", model, "-o", output, "--tolerance", "1e-4", *words)["curves"]
        before, after = self.compared(model, output)
        for name in "uneven_edges", "c0_edges", "poles", "invalid_faces":
            self.totals.update({f"{name} before": int(before[name]), f"{name} after": int(after[name])})
        self.totals.update(proven_gaps=sum(curve["gap_bound"] is not None for curve in curves),
                           unproven_gaps=sum(bool(curve["gap_note"]) for curve in curves),
                           spared=sum(curve["spared"] for curve in curves))
        self.totals.update(curve["status"] for curve in curves)
        self.assertLessEqual(after["max_deviation"], 1e-4)
        return curves, before, after

    def test_to_brep(self):
        for method in os.environ.get("REPARAM_METHODS", "smooth").split():
            for model in MODELS:
                with self.subTest(model=model.name, method=method):
                    curves, before, after = self.cleaned(model, "out.brep", "--method", method)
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
        for model in EDITABLE:
            with self.subTest(model=model.name):
                output = "out" + model.suffix
                curves, before, after = self.cleaned(model, output)
                for name in "coloured_shapes", "names_lost", "edges", "vertices":
                    self.assertEqual(after[name], before[name], name)
                excused = ("surface", "C0 knots at its corners")
                self.assertEqual([c for c in curves if c["reason"] and not c["spared"]
                                  and not any(words in c["reason"] for words in excused)], [])
                if model.suffix.lower() in (".step", ".stp"):
                    self.assertEqual(stray_changes(model.read_bytes(), self.bytes_of(output))[:3], [])
                self.reparam("clean", output, "-o", "again" + model.suffix, "--tolerance", "1e-4")
                self.assertTrue(self.bytes_of("again" + model.suffix) == self.bytes_of(output))
