"""An installation as another project sees it, and what the Debian package holds."""

import re
import shutil

from support import BUILD, LINKRODS, ROOT, Case, examples


class Package(Case):
    def test_a_consumer_and_the_manuals_programs_build_and_run_after_a_move(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        consumer = shutil.copytree(ROOT / "tests/consumer", self.folder / "consumer")
        programs = [("c", "c", text) for text in examples("c.md", "c")]
        programs += [("occt" if "reparam/occt" in text else "core", "cpp", text) for text in examples("cpp.md", "cpp")]
        for k, (library, extension, text) in enumerate(programs):
            (consumer / f"example_{library}_{k}.{extension}").write_text(text)
        self.call("cmake", "-S", consumer, "-B", "built", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.call("cmake", "--build", "built")
        self.assertIn("curves changed", self.call("built/clean_model", LINKRODS, "out.step").stdout)
        self.call(prefix / "bin/reparam", "clean", LINKRODS, "-o", "part.brep", "--speed-tolerance", "0.9")
        for k, (library, _, _) in enumerate(programs):
            self.assertTrue(self.call(f"built/example_{library}_{k}").stdout)
        found = self.call("/usr/bin/python3", "-c", "import reparam._locations as at; print(at.locate('library', ''), "
                          "at.locate('program', ''))", env={"PYTHONPATH": prefix / "lib/python3/dist-packages"})
        self.assertEqual(found.stdout.count(str(prefix)), 2)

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
                     "freecad/Mod/Reparam/package.xml", "icons/match.svg"):
            self.assertIn(path, content)
