"""What was written for release 0.1 still works. test_package.py builds its C and C++ programs."""

import os
import re
import shutil
import sys

from support import BUILD, FIRST_RELEASE, OCCT_DATA, ROOT, SAMPLES, Case, examples

import test_draw


def words(kind):
    return set("".join(examples(FIRST_RELEASE, kind)).split())


class FirstRelease(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(SAMPLES, self.folder / "samples")
        shutil.copy(OCCT_DATA / "step/screw.step", self.folder / "part.step")

    def test_its_commands(self):
        (self.folder / "library").mkdir()
        shutil.copy(self.folder / "part.step", self.folder / "library")
        script = "".join(examples(FIRST_RELEASE, "sh"))
        self.call("bash", "-euo", "pipefail", "-c", script,
                  env={"PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}", "HOME": self.folder})
        for name in "cleaned/library/part.step", "out/part.brep", *re.findall(r"(?:-o|--loft) (\w+\.\w+)", script):
            self.assertTrue(self.bytes_of(name))

    def test_its_python(self):
        script = "".join(examples(FIRST_RELEASE, "python")) + "print(*reparam.__all__)"
        printed = self.call(sys.executable, "-B", "-c", script, env={"PYTHONPATH": BUILD / "python"}).stdout
        self.assertRegex(printed, r"(?s)^improved .*\n[1-9]\d* curves changed")
        self.assertLessEqual(words("python-names"), set(printed.split()))

    def test_its_draw_script(self):
        printed = test_draw.Draw.draw(self, "".join(examples(FIRST_RELEASE, "tcl")))
        self.assertIn("moved at most", printed)
        self.assertIn("seems to be valid", printed)

    def test_its_flags_functions_and_headers(self):
        commands = "inspect", "clean", "retime", "invert", "standardize", "fit", "distance", "match"
        shown = self.reparam("--help").stdout + "".join(self.reparam(name, "--help").stdout for name in commands)
        self.assertLessEqual(words("flags"), set(re.findall(r"--[a-z-]+", shown)))
        exported = self.call("nm", "-Dj", "--defined-only", BUILD / "lib/libreparam_c.so").stdout
        self.assertLessEqual(words("c-names"), set(exported.split()))
        headers = {str(path.relative_to(root)) for name in ("core", "adapters", "plugin/c")
                   for root in [ROOT / name / "include"] for path in root.rglob("*")}
        self.assertLessEqual(words("headers"), headers)

    def test_its_report_keys(self):
        curves, output = "samples/curves.json", ("-o", "out.json")
        arguments = {"clean": (curves, *output), "retime": (curves, *output, "--law", "smooth"), "inspect": (curves,),
                     "match": ("samples/sections.json", *output, "--tolerance", "0.01")}
        for command, keys in (line.split(":") for line in examples(FIRST_RELEASE, "keys")[0].splitlines()):
            curve = self.report(command, *arguments[command])["curves"][0]
            self.assertLessEqual(set(keys.split()), set(curve), command)
