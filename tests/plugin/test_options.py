"""An option has one name and one syntax, whichever front end it is given to."""

import re
import sys

from support import BUILD, HOOK, SAMPLES, Case

sys.path.insert(0, str(BUILD / "python"))
import reparam  # noqa: E402

CURVES = SAMPLES / "curves.json"
SECTIONS = SAMPLES / "sections.json"
hook = reparam.Curve.from_dict(HOOK)


class Options(Case):
    def output(self, *words: object) -> bytes:
        self.reparam(*words, "-o", "out.json")
        return self.bytes_of("out.json")

    def test_each_method_of_the_help_gives_one_curve_in_the_program_and_the_library(self) -> None:
        methods = re.findall(r"--method \{(.*?)\}", self.reparam("clean", "--help").stdout)[0].split(",")
        self.assertGreaterEqual(len(methods), 9)
        for method in methods:
            with self.subTest(method):
                self.output("clean", CURVES, "--method", method.upper(), "--tolerance=1e-3", "--max-degree", "5")
                ours = reparam.by_arc_length(hook, method=method, tolerance=1e-3, max_degree=5.0).curve
                self.assertEqual(reparam.Curve.from_dict(self.curves("out.json")[0]), ours)

    def test_the_help_tells_the_defaults_that_are_used(self) -> None:
        for command, source in ("clean", CURVES), ("match", SECTIONS), ("fit", SAMPLES / "points.csv"):
            shown = re.sub(r"\n {10,}", " ", self.reparam(command, "--help").stdout)
            defaults = re.findall(r"^ +(--[a-z-]+) .* \[([\w.-]+)\] *$", shown, re.M)
            words = [word for pair in defaults if pair[0] != "--axis" for word in pair]
            self.assertGreaterEqual(len(words), 6)
            self.assertEqual(self.output(command, source, *words), self.output(command, source))

    def test_the_ways_to_write_lists_and_points(self) -> None:
        retime = "retime", CURVES, "--law", "constant-acceleration"
        self.assertEqual(self.output(*retime, "--speeds", 1, 3), self.output(*retime, "--speeds=1,3"))
        fit = "fit", SAMPLES / "points.csv"
        self.assertEqual(self.output(*fit, "--columns", 2, "--columns", 1), self.output(*fit, "--columns", "2,1"))
        match = "match", SECTIONS, "--tolerance", 0.01
        self.assertEqual(self.output(*match, "--pin-extreme", "-x"), self.output(*match, "--pin-extreme", "-1,0"))
        self.assertNotEqual(self.output(*match, "--pin-extreme", "-x"), self.output(*match))
        radial = *match, "--by", "radial"
        self.assertEqual(self.output(*radial, "--center", "1,1"), self.output(*radial, "--centre", "1, 1, 0"))

    def test_mistakes_name_the_option(self) -> None:
        for words, cause in [
            (["clean", "--exact", "--method", "linear"], "--exact excludes --method"),
            (["clean", "--max-degree", "2.5"], '--max-degree is "2.5"'), (["clean", "--threads", "-1"], "0 or more"),
            (["clean", "--tolerance", "1", "--tolerance", "2"], "--tolerance"), (["clean", "--closed"], "--closed"),
            (["fit", "--poles", "0"], "positive"), (["fit", "--poles", "5", "--tolerance", "1"], "excludes --poles"),
            (["match", "--axis", "x"], "--axis needs --by axis"), (["match", "--ruled"], "--ruled needs --loft"),
            (["match", "--by", "radial", "--centre", "1,,2"], "--centre"), (["match", "--pin", "top:1"], "X,Y,Z"),
            (["retime"], "--law"), (["retime", "--law", "smooth", "--times=0,1"], "--times"),
        ]:
            with self.subTest(words):
                self.refuses([words[0], CURVES, "-o", "out.json", *words[1:]], cause, code=2)

    def test_the_library_refuses_what_has_no_use(self) -> None:
        for options, cause in [
            ({"law": "smooth", "speeds": [0, 1]}, "speeds"), ({"law": "smooth", "by": "distance"}, "by"),
            ({"law": "smooth", "times": [0, 1]}, "times excludes law"), ({}, "a law is needed"),
            ({"times": [0, 1], "speeds": [1, 1], "duration": 2}, "duration"), ({"law": "fast"}, "one of: smooth"),
            ({"law": "smooth", "exact": True, "method": "linear"}, "exact excludes method"),
        ]:
            with self.subTest(options):
                self.assertRaisesRegex(reparam.Error, cause, reparam.retime, hook, **options)
        self.assertEqual(reparam.fit(hook.poles, poles=0, tolerance=0).curve, reparam.fit(hook.poles).curve)
