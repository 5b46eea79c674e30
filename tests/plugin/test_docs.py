"""The manual's shell and Python examples run. Its other examples are with the tests of their hosts."""

import os
import re
import shutil
import sys

from support import BUILD, LINKRODS, OCCT_DATA, ROOT, SAMPLES, Case, examples


class Manual(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(SAMPLES, self.folder / "samples")
        shutil.copy(LINKRODS, self.folder / "part.step")

    def test_the_command_line(self):
        shutil.copytree(OCCT_DATA / "step", self.folder / "library/old parts")
        self.call("bash", "-euo", "pipefail", "-c", "".join(examples("cli.md", "sh")),
                  env={"PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}", "HOME": self.folder})
        self.assertEqual(sorted(os.listdir(self.folder / "cleaned/library/old parts")),
                         sorted(os.listdir(OCCT_DATA / "step")))

    def test_the_readme_heals_a_model_and_lofts_a_wing(self):
        (self.folder / "build").symlink_to(BUILD)
        shutil.copy(OCCT_DATA / "step/screw.step", self.folder / "part.step")
        done = self.call("bash", "-euo", "pipefail", "-c", examples("../README.md", "sh")[1])
        self.assertIn("boolean check faults 6 -> 0", done.stdout)
        self.assertIn(b"MANIFOLD_SOLID_BREP", self.bytes_of("wing.step"))

    def test_joining(self):
        done = self.call("bash", "-euo", "pipefail", "-c", "".join(examples("join.md", "sh")),
                         env={"PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"})
        self.assertIn("1 improved", done.stdout)

    def test_python(self):
        done = self.call(sys.executable, "-B", "-c", "".join(examples("python.md", "python")),
                         env={"PYTHONPATH": BUILD / "python"})
        self.assertIn("improved", done.stdout)

    def test_every_option_is_in_the_manual(self):
        manual = (ROOT / "docs/cli.md").read_text()
        for command in "inspect", "clean", "retime", "sample", "invert", "standardize", "fit", "distance", "match":
            for option in set(re.findall(r"--[a-z-]+", self.reparam(command, "--help").stdout)):
                self.assertIn(option, manual)

    def test_links_lead_somewhere(self):
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
            prose = re.sub("```.*?```", "", page.read_text(), flags=re.S)
            for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
                target = page.parent / file if file else page
                self.assertTrue(target.exists(), f"{page.name}: {file}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings])
