"""Holds the order of the source folders: each uses only those before it, so none is in a cycle."""

import ast
import re
import unittest

from support import ROOT

CORE = """options algebra curve measure maps proof refine rows input removal surface fit map_fit driver methods
          operations laws rational points frechet match join loft""".split()
ADAPTERS = """text io geometry gap pcurves analytic batch repair steps join shapes creases sewing models edit json step
              iges verify tables files sections""".split()
FREECAD = """stateless backend units places properties watcher progress certificate verdict colours combs sections
             selection fields panel overlay painting view feature inspection healing reparametrize fitting picked
             matched_section matching distance commands init_gui __init__""".split()


def included_folders(root):
    """For each folder under the root, the other folders there whose headers it includes."""
    folders = {entry.name for entry in root.iterdir()}
    return {name: {used for source in (root / name).rglob("*.?pp")
                   for used in re.findall(r'#include "(?:\.\./)*(\w+)/', source.read_text()) if used in folders}
            for name in folders}


def imported_modules(package):
    """For each module of the package, those of it that it imports, also inside functions."""
    def imports(source):
        for node in ast.walk(ast.parse(source.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level == 1:
                yield from [node.module] if node.module else (alias.name for alias in node.names)

    return {source.stem: set(imports(source)) for source in package.glob("*.py")}


class Layers(unittest.TestCase):
    def assert_ordered(self, uses, order):
        self.assertCountEqual(uses, order, "give each new folder or module its place in this file; no file is loose")
        for place, name in enumerate(order):
            self.assertEqual(uses[name] - set(order[:place + 1]), set(), f"{name} uses what comes after it")

    def test_the_core(self):
        self.assert_ordered(included_folders(ROOT / "core/src"), CORE)

    def test_the_adapters(self):
        self.assert_ordered(included_folders(ROOT / "adapters/src"), ADAPTERS)

    def test_the_freecad_modules(self):
        self.assert_ordered(imported_modules(ROOT / "plugin/freecad/freecad/reparam"), FREECAD)

    def test_a_cycle_is_found(self):
        with self.assertRaisesRegex(AssertionError, "low uses what comes after it"):
            self.assert_ordered({"low": {"high"}, "high": {"low"}}, ["low", "high"])
