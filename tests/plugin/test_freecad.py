"""Starts the real FreeCAD on the tests in in_freecad/. The manual's screenshots stay in the build folder."""

import os
import subprocess

from support import BUILD, ROOT, Case, examples

# Neither start page runs as root.
PREFERENCES = """<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
<FCParamGroup Name="Mod"><FCParamGroup Name="Start"><FCBool Name="ShowOnStartup" Value="0"/></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


class FreeCad(Case):
    def run_inside(self, program, tests, start):
        self.put("start.py", f"import sys\nsys.path.append({str(ROOT / 'tests/plugin/in_freecad')!r})\n"
                             f"import harness\n{start}\n")
        environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "PYTHON"))},
            "HOME": str(self.folder), "PATH": "/usr/bin:/bin", "PYTHONDONTWRITEBYTECODE": "1", "REPARAM_TESTS": tests,
            "REPARAM_SCREENSHOTS": str(BUILD), "REPARAM_EXAMPLES": "".join(examples("freecad.md", "python")),
        }
        (self.folder / ".local/share/FreeCAD/Mod").mkdir(parents=True)
        (self.folder / ".local/share/FreeCAD/Mod/Reparam").symlink_to(BUILD / "Mod/Reparam")
        words = [*program, "-u", self.put("user.cfg", PREFERENCES), "start.py"]
        done = subprocess.run(words, cwd=self.folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True,
                              text=True, errors="replace", timeout=900)
        outcome = self.folder / "outcome.txt"
        log = done.stdout + done.stderr
        self.assertTrue(outcome.exists(), log)
        self.assertEqual(done.returncode, 0, outcome.read_text() + done.stderr[-3000:])
        # FreeCAD only prints what goes wrong in a proxy, and a link that crosses a container.
        self.assertIn("Nothing has no shape", log, "refusals are printed here, so the rest would be too")
        for fault in "Traceback", "AttributeError", "allowed scope", "still touched":
            self.assertFalse(fault in log, log[max(0, log.find(fault) - 300):][:2000])

    def test_in_freecadcmd(self):
        self.run_inside(["freecadcmd"], "features placements lofts documents", "harness.run()")

    def test_in_the_gui(self):
        self.run_inside(["xvfb-run", "-a", "-s", "-screen 0 1400x900x24", "freecad"], "gui panels looks",
                        "from PySide import QtCore\nQtCore.QTimer.singleShot(0, harness.run)")
