"""inspect, clean and heal on folders of models."""

import gzip
import os

from support import DATA, SAMPLES, Case

STEP = (DATA / "wires.step").read_bytes()
MODELS = {"a.STEP": STEP, "b.Stp.GZ": gzip.compress(STEP), "old parts/c.stpZ": gzip.compress(STEP),
          "old parts/deep/d.IGS": (DATA / "files/plain.igs").read_bytes(),
          "e.brep": (DATA / "harm/c0surf.brep").read_bytes()}
OTHERS = {"notes.txt": "x", "settings.json": "{}", "._a.STEP": "x", ".git/f.step": "x", "pictures/g.png": "x"}


class Folders(Case):
    def library(self, files, top="lib"):
        for name, content in files.items():
            (self.folder / top / name).parent.mkdir(parents=True, exist_ok=True)
            self.put(f"{top}/{name}", content)

    def listing(self, top):
        return {str(path.relative_to(self.folder / top)) for path in (self.folder / top).rglob("*") if path.is_file()}

    def test_the_output_mirrors_the_models_of_the_folder(self):
        self.library({**MODELS, **OTHERS, "curves.json": (SAMPLES / "curves.json").read_bytes()})
        os.mkfifo(self.folder / "lib/pipe.step")
        (self.folder / "lib/loop").symlink_to(".")
        for command, more in ("clean", {"curves.json"}), ("heal", set()):
            self.reparam(command, "lib", "-o", command)
            self.assertEqual(self.listing(command), {*MODELS, *more})
        self.reparam("clean", "lib/a.STEP", "-o", "alone.step")
        self.assertEqual(gzip.decompress(self.bytes_of("clean/old parts/c.stpZ")), self.bytes_of("alone.step"))
        inputs = [file["input"] for file in self.report("inspect", "lib")["files"]]
        self.assertEqual(inputs, sorted(f"lib/{name}" for name in [*MODELS, "curves.json"]))

    def test_an_output_folder_inside_is_not_taken_for_input(self):
        self.library({"a.step": STEP, "sub/b.step": STEP})
        for _ in range(2):
            self.reparam("clean", "lib", "-o", "lib/sub/../out", "--format", "brep")
        self.assertEqual(self.listing("lib"), {"a.step", "sub/b.step", "out/a.brep", "out/sub/b.brep"})

    def test_a_bad_file_loses_no_other(self):
        self.library({"a/broken.step": STEP[:500], "b.step": STEP, "c.iges": ""})
        (self.folder / "lib/d.step").symlink_to("gone.step")
        (self.folder / "empty").mkdir()
        files = self.report("clean", "lib", "empty", "-o", "out", code=1)["files"]
        self.assertEqual({file["input"] for file in files if "error" in file},
                         {"empty", "lib/a/broken.step", "lib/c.iges", "lib/d.step"})
        self.assertEqual(os.listdir(self.folder / "out/lib"), ["b.step"])

    def test_inputs_are_replaced_only_in_place(self):
        self.library({"a.step": STEP, "a.stp": STEP})
        self.refuses(["clean", "lib", "-o", "lib"], "--in-place", code=2)
        self.refuses(["clean", "lib", "-o", "out", "--format", "brep"], "both be written", code=2)
        self.refuses(["inspect", "lib", "--json", "lib/a.stp"], "replace the input", code=2)
        (self.folder / "lib/link.step").symlink_to("a.step")
        self.reparam("clean", "lib", "--in-place")
        self.assertNotEqual(self.bytes_of("lib/a.stp"), STEP)

    def test_a_folder_without_models(self):
        self.library(OTHERS)
        self.refuses(["heal", "lib", "-o", "out", "--json", "report.json"], "lib: the folder holds no STEP")
