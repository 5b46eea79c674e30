"""`heal` on the public models by both routes, measured by the checker."""

import re

from corpus import EDITABLE, MODELS, CorpusCase
from support import ROOT

SOLIDS, PASSING, PASSING_EDITS = 96, 94, 87  # The README's headline.
NOISE = 1e-7  # In mm: the checker's searches for nearest points stop at about OCCT's least tolerance.
SMALL = 1_000_000  # Bytes. The verdicts on larger models would take minutes.
REPAIRS = ("pcurves_rebuilt", "edge_tolerances_raised", "edge_tolerances_lowered", "vertex_tolerances_raised",
           "vertex_tolerances_lowered")


class Heal(CorpusCase):
    originals = {}  # The bodies of each model, which both routes need.

    def heal(self, model, output, verdict=False):
        return self.report("heal", model, "-o", output, "--tolerance", "1e-4", *([] if verdict else ["--no-verdict"]))

    def check_verdicts(self, file, bodies):
        """Those on the solids are the checker's, and healing again is advised only with another option."""
        verdicts = [body["verdict"] for body in file["bodies"] if body["name"].startswith("solid")]
        for verdict, check in zip(verdicts, (body["check"] for body in bodies if body["kind"] == "solid"), strict=True):
            if verdict != "unchecked" and check != "-1":
                self.assertEqual(verdict == "sound", check == "1")
        self.assertTrue(file["verdict"] != "mendable" or file["needs"])

    def check_bodies(self, model, bodies):
        """They are those of the model, and each that was valid still is."""
        if model not in self.originals:
            self.originals[model] = self.bodies(model, "valid")
        before = self.originals[model]
        self.assertEqual(*([(body["kind"], body["faces"]) for body in rows] for rows in (bodies, before)))
        self.assertEqual([new["body"] for old, new in zip(before, bodies) if int(new["valid"]) < int(old["valid"])], [])

    def check_figures(self, model, output, report, *kept):
        """The topology stays, and so do these figures. Nothing moved further than the report says."""
        before, after = self.compared(model, output)
        for name in "edges", "vertices", "unpaired_edges", *kept:
            self.assertEqual(after[name], before[name], name)
        for name, lines in ("max_deviation", "curves"), ("face_deviation", "surfaces"):
            bound = max((line["deviation_bound"] for line in report[lines]), default=0)
            self.assertLessEqual(bound, 1e-4, lines)
            # From an edited file, OCCT's importer derives the ends of edges anew, and some edges altogether.
            self.assertLessEqual(after[name], bound + NOISE if output.endswith(".brep") else 1e-4, name)

    def test_to_brep(self):
        solids = {}
        for model in MODELS:
            with self.subTest(model=model.name):
                report = self.heal(model, "out.brep", verdict=model.stat().st_size < SMALL)
                bodies = self.bodies("out.brep", "check")
                if report["files"][0]["verdict"]:
                    self.check_verdicts(report["files"][0], bodies)
                solids.update({(model.name, body["body"]): body["check"] for body in bodies if body["kind"] == "solid"})
                self.check_bodies(model, bodies)
                self.check_figures(model, "out.brep", report)
                again = self.heal("out.brep", "again.brep")
                self.assertEqual([line["name"] for line in again["surfaces"] + again["curves"]
                                  if line["status"] in ("improved", "partial")], [])
                self.assertEqual({key: again["files"][0][key] for key in REPAIRS}, dict.fromkeys(REPAIRS, 0))
        failing = [name for name, check in solids.items() if check != "1"]
        self.totals.update(solids=len(solids), passing=len(solids) - len(failing))
        self.assertLessEqual(len(failing), SOLIDS - PASSING, failing)
        listed = re.findall(r"^\| `corpus/(.*?)`", (ROOT / "docs/models.md").read_text(), re.M)
        with self.subTest("the number of solids"):
            if set(listed) - {model.name for model in MODELS}:
                self.skipTest("only a part of the corpus is here")
            self.assertEqual(len(solids), SOLIDS)

    def test_as_an_edit(self):
        failing = []
        for model in EDITABLE:
            with self.subTest(model=model.name):
                output, again = "out" + model.suffix, "again" + model.suffix
                report = self.heal(model, output)
                self.assertLessEqual(report["files"][0]["pcurve_deviation_bound"], 1e-4)
                bodies = self.bodies(output, "check")
                failing += [model.name for body in bodies if body["kind"] == "solid" and body["check"] != "1"]
                if self.bytes_of(output) == model.read_bytes():
                    self.totals.update(unchanged=1)
                    continue
                self.totals.update(edited=1)
                self.check_bodies(model, bodies)
                self.check_figures(model, output, report, "coloured_shapes", "names_lost")
                self.heal(output, again)
                self.assertTrue(self.bytes_of(again) == self.bytes_of(output), "a second pass changed the file")
        self.assertLessEqual(len(failing), SOLIDS - PASSING_EDITS, failing)
