"""An installation as another project sees it, and what the Debian package holds."""

import re
import shutil
import sys

from support import BUILD, FIRST_RELEASE, LINKRODS, OCCT_DATA, ROOT, Case, examples


class Package(Case):
    def installed(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        return (self.folder / "first").rename(self.folder / "moved")

    def build(self, project, prefix):
        self.call("cmake", "-S", project, "-B", "built", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.call("cmake", "--build", "built")

    def test_a_consumer_and_the_programs_of_this_manual_and_the_first_build_and_run_after_a_move(self):
        prefix = self.installed()
        consumer = shutil.copytree(ROOT / "tests/consumer", self.folder / "consumer")
        programs = [("c", "c", text) for text in sorted({*examples("c.md", "c"), *examples(FIRST_RELEASE, "c")})]
        programs += [("occt" if "reparam/occt" in text else "core", "cpp", text)
                     for text in sorted({*examples("cpp.md", "cpp"), *examples(FIRST_RELEASE, "cpp")})]
        for k, (library, extension, text) in enumerate(programs):
            (consumer / f"example_{library}_{k}.{extension}").write_text(text)
        self.build(consumer, prefix)
        self.assertIn("curves changed", self.call("built/clean_model", LINKRODS, "out.step").stdout)
        self.call(prefix / "bin/reparam", "clean", LINKRODS, "-o", "part.brep", "--speed-tolerance", "0.9")
        for k, (library, _, _) in enumerate(programs):
            self.assertTrue(self.call(f"built/example_{library}_{k}").stdout)
        found = self.call("/usr/bin/python3", "-c", "import reparam._locations as at; print(at.locate('library', ''), "
                          "at.locate('program', ''))", env={"PYTHONPATH": prefix / "lib/python3/dist-packages"})
        self.assertEqual(found.stdout.count(str(prefix)), 2)

    def test_the_installed_samples(self):
        prefix = self.installed()
        self.build(prefix / "share/doc/reparam/samples", prefix)
        before, after = ([abs(float(speed) - 1) for speed in line.split()[1:]]
                         for line in self.call("built/even_speed").stdout.splitlines()[:2])
        self.assertGreater(max(before), 0.5)
        self.assertLessEqual(max(after), 0.01)
        healed = self.call("built/heal_model", OCCT_DATA / "step/screw.step", "screw.brep").stdout
        self.assertRegex(healed, r"boolean_check_faults: [1-9]\d* -> 0\n")
        self.assertIn("none.step", self.call("built/heal_model", "none.step", "out.brep", code=1).stderr)
        self.call("built/loft_wing", "wing.brep")
        self.assertRegex(self.call("built/heal_model", "wing.brep", "same.brep").stdout,
                         r"(?s)solids: 1 -> 1\n.*boolean_check_faults: 0 -> 0\n")

    def test_python_is_installed_where_debian_looks(self):
        for k, prefix in enumerate(["/usr", "/usr/local"]):
            stage = self.folder / str(k)
            self.call("cmake", "--install", BUILD, "--prefix", prefix, env={"DESTDIR": stage})
            script = (f"import sys; sys.path[:0] = [{str(stage)!r} + folder for folder in sys.path]; import reparam; "
                      "print(reparam._locations.locate('library', ''))")
            self.assertIn(f"{stage}{prefix}/lib", self.call(sys.executable, "-IB", "-c", script).stdout)
        self.assertEqual(list(self.folder.glob("0/usr/l*/python3.*")), [])

    def test_only_names_from_the_public_headers_are_exported(self):
        headers = [*ROOT.glob("*/include/reparam/**/*.hpp"), ROOT / "plugin/c/include/reparam/reparam.h"]
        public = set(re.findall(r"\w+", "".join(header.read_text() for header in headers))) | {"PLUGINFACTORY"}
        for name in "core", "occt", "c", "draw":
            symbols = self.call("nm", "-DCj", "--defined-only", BUILD / f"lib/libreparam_{name}.so").stdout.splitlines()
            self.assertTrue(symbols)
            for symbol in symbols:
                qualified = re.sub(r"^\w+( name)? for |\[abi:\w+\]|\(.*", "", symbol)
                self.assertLessEqual(set(re.findall(r"\w+", qualified)), public, symbol)
                self.assertRegex(qualified, "^reparam|^PLUGINFACTORY$")

    def test_the_debian_package(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package, = self.folder.glob("reparam_*.deb")
        for needed in "libocct-data-exchange", "libocct-draw", "libtbb", "libfmt", "python3-numpy":
            self.assertIn(needed, self.call("dpkg-deb", "--field", package, "Depends").stdout)
        content = self.call("dpkg-deb", "--contents", package).stdout
        for path in ("bin/reparam", "libreparam_draw.so", "DrawResources/ReparamPlugin", "reparam/py.typed",
                     "freecad/Mod/Reparam/package.xml", "icons/match.svg", "man1/reparam.1.gz",
                     "bash-completion/completions/reparam", "samples/curves.json", "samples/heal_model.cpp"):
            self.assertIn(path, content)
        # The project names neither a maintainer's address nor a holder of its copyright.
        known = "malformed-contact|syntax-error-in-debian-changelog|copyright-without-copyright-notice"
        found = self.call("lintian", "--fail-on", "none", package).stdout.splitlines()
        self.assertEqual([line for line in found if not re.search(known, line)], [])
