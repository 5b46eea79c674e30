"""The wheel and the FreeCAD add-on, which bring their libraries. tests/bundles.sh tries them on a bare system."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import unittest
import zipfile
from xml.etree import ElementTree

from support import BUILD, OCCT_DATA, PROGRAM, ROOT, Case

sys.path.insert(0, str(ROOT / "packaging"))
import bundle  # noqa: E402

SCREW = OCCT_DATA / "step/screw.step"
FROM_THE_SYSTEM = {"libc.so.6", "libm.so.6", "libgcc_s.so.1", "libstdc++.so.6", "libexpat.so.1"}

# As a host would, it has loaded libraries of the same names first.
IN_A_HOST = f"""
import ctypes, json, re
ctypes.CDLL({str(BUILD / "lib/libreparam_core.so")!r})
import reparam
status = reparam.by_arc_length(reparam.Curve(1, [0, 0, 1, 1], [[0, 0], [1, 0]], [1, 4])).status
reparam.heal_file({str(SCREW)!r}, "python.brep")
mapped = set(re.findall(r"/.*/lib(?:reparam|fmt|stdc|TK).*", open("/proc/self/maps").read()))
print(json.dumps([status, sorted(mapped)]))
"""

IN_FREECAD = f"""
import FreeCAD, Part
from freecad.reparam import make_reparametrize
source = FreeCAD.newDocument().addObject("Part::Feature")
source.Shape = Part.read({str(SCREW)!r})
feature = make_reparametrize(source)
source.Document.recompute()
import reparam
healed, report = reparam.heal_shape(source.Shape)
healed.check(True)
line = reparam.by_arc_length(reparam.Curve(1, [0, 0, 1, 1], [[0, 0], [1, 0]], [1, 4]))
with open("outcome.txt", "w") as outcome:
    print(feature.Status, feature.Shape.isValid(), line.status, reparam.__file__, file=outcome)
"""


class Bundles(Case):
    def host_settings(self):
        """Those of another OCCT: libraries that do not load, and resources that change what an import gives."""
        (self.folder / "host").mkdir()
        for name in re.findall(r"(libT(?:K|BB)\S+) =>", self.call("ldd", PROGRAM).stdout, re.I):
            self.put(f"host/{name}", "not a library")
        self.put("host/STEP", "FromSTEP.exec.op : SplitAngle\nFromSTEP.SplitAngle.Angle : 1\n")
        return {"LD_LIBRARY_PATH": self.folder / "host", "CSF_STEPDefaults": self.folder / "host"}

    def assert_self_contained(self, package, settings):
        folder = package / "_bundle"
        loaded = dict(re.findall(r"(\S+) => (.+)", self.call("ldd", folder / "bin/reparam", env=settings).stdout))
        self.assertTrue(any(name.startswith("libTKernel") for name in loaded))
        outside = {name for name, path in loaded.items() if not path.startswith(str(folder))}
        self.assertLessEqual(outside, FROM_THE_SYSTEM)
        index = (folder / "licenses/README.txt").read_text()
        notices = dict(re.findall(r"^(.+)\t(.+\.txt)\t", index, re.M))
        for name in "Eigen", "CLI11", *(file.name for file in folder.glob("lib/*") if "reparam" not in file.name):
            self.assertRegex((folder / "licenses" / notices[name]).read_text(errors="replace"), "(?i)copyright")
        self.assertIn("LESSER GENERAL PUBLIC", (folder / "licenses/common-licenses/LGPL-2.1").read_text())

    def test_the_wheel(self):
        project = self.folder / "project"  # pip writes into it.
        shutil.copytree(ROOT / "packaging", project / "packaging")
        for name in "pyproject.toml", "setup.py", "README.md", "CMakeLists.txt":
            shutil.copy(ROOT / name, project)
        self.call(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "an env")
        python, command = self.folder / "an env/bin/python", self.folder / "an env/bin/reparam"
        quick = self.put("quick.cfg", "[bdist_wheel]\ncompression = stored\n")
        self.call(python, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-cache-dir", project,
                  env={"REPARAM_BUILD": BUILD, "DIST_EXTRA_CONFIG": self.folder / quick})
        package, = self.folder.glob("an env/lib/*/site-packages/reparam")
        wheel, = package.parent.glob("reparam-*.dist-info/WHEEL")
        self.assertRegex(wheel.read_text(), r"Root-Is-Purelib: false\nTag: py3-none-manylinux_2_\d\d_")
        settings = self.host_settings()
        self.assert_self_contained(package, settings)

        self.reparam("heal", SCREW, "-o", "plain.brep")
        self.call(command, "heal", SCREW, "-o", "command.brep", env={**settings, "REPARAM_PROGRAM": command})
        status, mapped = json.loads(self.call(python, "-c", IN_A_HOST, env=settings).stdout)
        self.assertEqual(self.bytes_of("command.brep"), self.bytes_of("plain.brep"))
        self.assertEqual(self.bytes_of("python.brep"), self.bytes_of("plain.brep"))
        self.reparam("heal", SCREW, "-o", "misled.brep", env={"CSF_STEPDefaults": settings["CSF_STEPDefaults"]})
        self.assertNotEqual(self.bytes_of("misled.brep"), self.bytes_of("plain.brep"))
        self.assertEqual(status, "improved")
        self.assertEqual(len([path for path in mapped if path.startswith(str(package))]), 3, mapped)
        self.assertEqual(len([path for path in mapped if re.search("/lib(stdc|TK)", path)]), 1, mapped)

        self.call(command, "heal", code=2)
        closed, pipe = os.pipe()
        os.close(closed)
        self.addCleanup(os.close, pipe)
        self.assertEqual(subprocess.run([command, "--help"], stdout=pipe).returncode, -signal.SIGPIPE)
        (package / "_bundle/bin/reparam").unlink()
        self.assertIn("Install reparam again", self.call(command, "--version", code=1).stderr)

    def test_the_add_on_in_freecad(self):
        archive = self.call(sys.executable, "-B", ROOT / "packaging/addon.py", "--build", BUILD).stdout.strip()
        mod = self.folder / ".local/share/FreeCAD/Mod"
        with zipfile.ZipFile(archive) as content:
            self.assertEqual(content.namelist()[0], "Reparam/")  # The Addon Manager of 0.20 takes it for the root.
            content.extractall(mod)
        self.assertEqual(os.listdir(mod), ["Reparam"])
        self.assertFalse(os.access(mod / "Reparam/reparam/_bundle/bin/reparam", os.X_OK))
        self.call("env", "-i", f"HOME={self.folder}", "PATH=/usr/bin:/bin", "LANG=C.UTF-8", "freecadcmd",
                  self.put("start.py", IN_FREECAD), stdin=subprocess.DEVNULL)
        self.assertEqual(self.bytes_of("outcome.txt").decode(),
                         f"improved True improved {mod}/Reparam/reparam/__init__.py\n")
        self.assert_self_contained(mod / "Reparam/reparam", self.host_settings())

        metadata = ElementTree.parse(mod / "Reparam/package.xml")
        self.assertEqual(f"reparam {metadata.findtext('{*}version')}\n", self.reparam("--version").stdout)
        self.assertTrue((mod / "Reparam" / metadata.findtext("{*}icon")).is_file())

    def test_an_unfinished_build_is_refused(self):
        done = self.call(sys.executable, "-B", ROOT / "packaging/addon.py", "--build", "nothing", code=1)
        self.assertIn("Build that folder first", done.stderr)
        self.assertEqual(self.files(), {})


class PlatformTag(unittest.TestCase):
    def test_it_promises_no_more_than_the_symbols_allow(self):
        for needs, here, tag in [
            ({"GLIBC": (2, 35), "GLIBCXX": (3, 4, 29)}, (2, 36), "manylinux_2_35_"),
            ({"GLIBC": (2, 2, 5), "GLIBCXX": (3, 4, 30)}, (2, 36), "manylinux_2_35_"),
            ({"GLIBC": (2, 38), "CXXABI": (1, 3, 15)}, (2, 41), "manylinux_2_39_"),
            ({"GLIBC": (2, 41), "ZLIB": (1, 2, 9)}, (2, 41), "manylinux_2_41_"),
            ({"GLIBC": (2, 35), "GLIBCXX": (3, 4, 32)}, (2, 36), "linux_"),  # A new compiler on an old system.
            ({"GLIBCXX": (3, 4, 99)}, (2, 50), "linux_"),
            ({}, (), "linux_"),
        ]:
            self.assertTrue(bundle.platform_tag(set(needs.items()), here).startswith(tag), needs)
