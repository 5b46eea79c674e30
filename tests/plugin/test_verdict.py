"""The verdict with which `inspect` and `heal` open, and the command that it advises."""

import shlex
import unittest

from support import DATA, OCCT_DATA, SHARED, Case

CORPUS = SHARED / "corpus"
SCREW = OCCT_DATA / "step/screw.step"


class Verdict(Case):
    def lines(self, *words):
        return [line.strip() for line in self.reparam(*words).stdout.splitlines()[1:]]

    def follow_advice(self, model):
        """Returns the commands that lead to a sound model."""
        lines, commands = self.lines("inspect", model), []
        while lines[0].startswith("Mendable"):
            self.assertLess(len(commands), 3, "the advice goes in circles")
            commands.append(shlex.split(next(line for line in lines if line.startswith("Run: ")))[2:])
            lines = self.lines(*commands[-1])
        self.assertRegex(lines[0], "^Sound")
        return commands

    def test_an_open_solid_is_broken_and_says_where(self):
        for command in ["inspect"], ["heal", "-o", "out.brep"], ["heal", "-o", "out.brep", "--sew"]:
            lines = self.lines(*command, DATA / "verdict/open_box.brep")
            self.assertRegex(lines[0], "^Broken: .* heal cannot mend")
            self.assertRegex(lines[1], r"^Solid 1: it is open in 1 place; .* 10 mm across, at \(")
            self.assertNotRegex("\n".join(lines), "Run|needed mending")
        self.reparam("heal", DATA / "verdict/open_box.brep", "-o", "out.brep", "--sew", "--strict", code=3)

    def test_inflated_tolerances_are_mendable(self):
        model = self.put("wide vertices.brep", (DATA / "verdict/wide_vertices.brep").read_bytes())
        self.assertIn("its tolerances reach 12 mm", self.lines("inspect", model)[1])
        self.assertEqual(self.follow_advice(model), [["heal", model, "-o", "wide vertices_healed.brep"]])

    def test_a_step_file_is_led_to_a_sound_one(self):
        self.assertEqual(self.follow_advice(self.put("screw.step", SCREW.read_bytes())),
                         [["heal", "screw.step", "-o", "screw_healed.step"]])

    def test_the_report_and_the_page_lead_with_it(self):
        file, = self.report("inspect", SCREW, "--html", "page.html")["files"]
        body, = file["bodies"]
        self.assertEqual((file["verdict"], file["needs"], body["verdict"]), ("mendable", [], "mendable"))
        page = self.bytes_of("page.html").decode()
        self.assertLess(page.index("Mendable: "), page.index(body["faults"][0].split(",")[0]))

    def test_speeds_are_no_faults_and_come_only_on_request(self):
        self.assertNotIn("to clean", self.reparam("inspect", DATA / "wires.step").stdout)
        self.assertIn("to clean", self.reparam("inspect", DATA / "wires.step", "--all").stdout)

    @unittest.skipUnless(CORPUS.is_dir(), "the corpus is not beside the checkout")
    def test_public_models(self):
        wing = self.report("inspect", CORPUS / "openvsp_wing_no_curves.stp")["files"][0]
        invalid = [fault["figures"][0]["value"] if fault["figures"] else 1 for body in wing["bodies"]
                   for fault in body["diagnostics"] if fault["code"].startswith("fault-invalid")]
        self.assertEqual((wing["verdict"], sum(invalid)), ("broken", 4))
        self.assertRegex(self.lines("inspect", CORPUS / "ug_as1_asm_ap203e2.stp")[0], "^Sound")
        self.assertRegex(self.lines("heal", CORPUS / "solidedge_switch_asm.stp", "-o", "out.stp")[0], "^Sound")
        self.assertNotIn("heal", "".join(self.lines("inspect", "out.stp")))
