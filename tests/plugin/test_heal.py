"""`heal` and the faults that `inspect` finds, through the program and Python. `--verify` has OCCT check them."""

import sys

from support import BUILD, DATA, LINKRODS, OCCT_DATA, SAMPLES, Case

C0_FACE = DATA / "harm/c0surf.brep"


class Heal(Case):
    def test_c0_surfaces_are_mended_to_roundoff(self):
        for model in C0_FACE, DATA / "harm/nurbs_cylinder.step":
            report = self.report("heal", model, "-o", "out.brep", "--verify", "--strict")
            self.assertEqual(report["files"][0]["verified"]["boolean_check_faults"], {"before": 3, "after": 0})
            self.assertEqual(report["surfaces"][0]["status"], "improved")
            self.assertLess(max(line["deviation_bound"] for line in report["surfaces"] + report["curves"]), 1e-10)

    def test_a_real_model_passes_and_a_second_pass_changes_nothing(self):
        file = self.report("heal", OCCT_DATA / "step/screw.step", "-o", "out.brep", "--verify")["files"][0]
        faults = file["verified"]["boolean_check_faults"]
        self.assertTrue(faults["before"] > 0 == faults["after"], faults)
        self.assertGreater(file["edge_tolerances_raised"], 0)
        again = self.report("heal", "out.brep", "-o", "again.brep")
        self.assertEqual({line["status"] for line in again["surfaces"] + again["curves"]}, {"unchanged"})
        counts = [count for key, count in again["files"][0].items() if key.endswith(("raised", "lowered", "rebuilt"))]
        self.assertEqual(counts, [0] * 5)

    def test_inspect_names_the_faults_and_counts_them_only_when_asked(self):
        self.reparam("clean", C0_FACE, "-o", "even.brep")
        said = self.reparam("inspect", "even.brep", "--strict").stdout
        self.assertIn("(a C0 knot).\n  Run: reparam heal even.brep", said)
        self.reparam("inspect", "even.brep", "--strict", "--count-faces", code=3)
        self.reparam("heal", "even.brep", "-o", "out.brep")
        self.assertEqual(self.report("inspect", "out.brep", "--no-verdict")["files"][0]["c0_faces"], [])
        gaps = self.report("inspect", LINKRODS, "--no-verdict")["files"][0]["gaps"]
        self.assertTrue(any(edge["proven"] and edge["gap"] > edge["edge_tolerance"] for edge in gaps))

    def test_creases_are_reported_or_split(self):
        said = self.reparam("heal", LINKRODS, "-o", "out.brep", "--strict", code=3).stdout
        self.assertIn("folds by more than", said)
        self.assertIn("Run: reparam heal out.brep -o out_healed.brep --split-creases", said)
        file = self.report("heal", "out.brep", "-o", "split.brep", "--split-creases", "--strict",
                           "--no-verdict")["files"][0]
        self.assertGreater(file["new_faces"], 0)
        self.assertEqual(self.report("inspect", "split.brep", "--no-verdict")["files"][0]["c0_faces"], [])

    def test_a_list_of_curves_is_refused(self):
        self.refuses(["heal", SAMPLES / "curves.json", "-o", "out.json"], "no model to heal")

    def test_python(self):
        script = f"import reparam; print(reparam.heal_file({str(C0_FACE)!r}, 'out.brep')['surfaces'][0]['status'])"
        said = self.call(sys.executable, "-c", script, env={"PYTHONPATH": BUILD / "python"}).stdout
        self.assertEqual(said, "improved\n")
