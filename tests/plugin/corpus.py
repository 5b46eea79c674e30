"""The public models, and the programs of tests/bench/checker, which measure them with none of the product's code."""

import csv
import unittest
from collections import Counter

from support import BUILD, SHARED, Case

MODELS = sorted(path for path in SHARED.glob("corpus/*") if path.suffix != ".tsv")
EDITABLE = [model for model in MODELS if model.suffix != ".brep"]


@unittest.skipUnless(MODELS, "the corpus is not beside the checkout")
class CorpusCase(Case):
    def setUp(self):
        super().setUp()
        self.totals = Counter()
        self.addCleanup(lambda: print(self.id(), dict(self.totals)))

    def compared(self, model, output):
        """The figures before and after, of which it checks what every command promises."""
        before, after = {}, {}
        for line in self.call(BUILD / "bin/reparam_compare", model, output).stdout.splitlines():
            if len(words := line.split()) == 3:  # OCCT may print too.
                before[words[0]], after[words[0]] = map(float, words[1:])
        for name in "solids", "faces":
            self.assertEqual(after[name], before[name], name)
        self.assertLessEqual(after["invalid_faces"], before["invalid_faces"])
        return before, after

    def bodies(self, model, steps):
        """A row for each body. Only solids get more than the step `valid`, as the others take minutes."""
        table = self.call(BUILD / "bin/reparam_steps", "--only", steps, "--solids-only", model).stdout
        return list(csv.DictReader((line for line in table.splitlines() if "\t" in line), delimiter="\t"))
