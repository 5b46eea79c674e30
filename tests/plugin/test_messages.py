"""Messages as data: the catalogue fits the sources, and the reports' diagnostics fit their texts."""

import re
import sys
import unittest

from support import BUILD, DATA, HOOK, OCCT_DATA, ROOT, SAMPLES, Case
from test_remedies import polyline, square

sys.path.insert(0, str(BUILD / "python"))
import reparam  # noqa: E402

STRING = r'"(?:[^"\\]|\\.)*"'


def catalogue():
    """Each code, with the number of its figures."""
    return [(code, len(set(re.findall(r"\{(\w+)", re.sub(r'"\s+"', "", wording)))))
            for source in ROOT.glob("messages/*.cpp")
            for code, wording in re.findall(rf'^ *\{{"([^"]*)",((?:\s*R"\(.*?\)"|\s*{STRING})+)\}}',
                                            source.read_text(), re.M)]


def arguments_at(text, start):
    """Those of the call whose bracket ends at `start`."""
    found, depth = [""], 0
    for token in re.compile(rf"{STRING}|'(?:[^'\\]|\\.)'|.", re.S).finditer(text, start):
        depth += (token[0] in "([{") - (token[0] in ")]}")
        if depth < 0:
            return found
        if token[0] == "," and depth == 0:
            found.append("")
        else:
            found[-1] += token[0]


def sayings():
    """Each code that a source says, with the number of figures that it gives."""
    for layer in "core", "adapters", "options", "messages", "plugin":
        for source in (ROOT / layer).rglob("*.?pp"):
            text = source.read_text()
            for call in re.finditer(r"(?<![\w.>])say\(", text):
                first, *figures = arguments_at(text, call.end())
                yield from ((code, len(figures)) for code in re.findall(r'"([a-z0-9-]+)"', first))


class Catalogue(unittest.TestCase):
    def test_no_code_is_listed_twice(self):
        codes = [code for code, _ in catalogue()]
        self.assertEqual({code for code in codes if codes.count(code) > 1}, set())

    def test_what_is_said_is_listed_with_as_many_figures(self):
        self.assertEqual(set(sayings()) - set(catalogue()), set())

    def test_what_is_listed_is_said(self):
        self.assertEqual(set(dict(catalogue())) - set(dict(sayings())), set())

    def test_the_codes_that_front_ends_go_by_are_listed(self):
        used = re.findall(r'\{k[\w |]+,\s*"([^"]*)"', (ROOT / "plugin/cli/remedies.cpp").read_text())
        self.assertGreater(len(used), 40)
        for layer in "core", "adapters", "plugin":
            for source in [*(ROOT / layer).rglob("*.?pp"), *(ROOT / layer).rglob("*.py")]:
                for codes in re.findall(r'(?:data|notes|message|diagnostic\(\))\.has\([^)]*|has_code\([^)]*',
                                        source.read_text()):
                    used += re.findall(r'[( ]"([a-z0-9-]+)"', codes)
        self.assertEqual(set(used) - set(dict(catalogue())), set())


class Reports(Case):
    def codes_in(self, message):
        """All that it mentions, after checking that its wording and its figures give its text."""
        codes, texts = {message["code"]}, {}
        for figure in message["figures"]:
            texts[figure["name"]] = figure.get("message", figure)["text"]
            if figure["kind"] == "message":
                codes |= self.codes_in(figure["message"])
            elif figure["kind"] != "text":
                values = figure["value"] if figure["kind"] == "point" else [figure["value"]]
                for value, shown in zip(values, figure["text"].strip("()").split(", "), strict=True):
                    self.assertAlmostEqual(value, float(shown), delta=0.05 * abs(value))
        self.assertEqual(message["wording"].format_map(texts), message["text"])
        return codes

    def checked_codes(self, *words, code=0):
        """Those in the report of a command, after checking that each text has its diagnostic and no other is there."""
        report, codes = self.report(*words, code=code), set()
        for entry in [report, *(each for key in ("files", "curves", "surfaces") for each in report.get(key, []))]:
            messages = entry.get("diagnostics", [])
            for role in "reason", "note", "warning", "gap_note", "obstacle", "error":
                self.assertEqual([*filter(None, ["; ".join(entry.get(role + "s", [entry.get(role, "")]))])],
                                 [*filter(None, ["; ".join(m["text"] for m in messages if m["role"] == role)])])
            if "reason" in entry:
                self.assertEqual(entry["reason_code"], "".join(m["code"] for m in messages if m["role"] == "reason"))
            codes = codes.union(*map(self.codes_in, messages))
        return codes

    def assert_says(self, wanted, *words, code=0):
        self.assertLessEqual(set(wanted.split()), self.checked_codes(*words, code=code))

    def curves_in(self, *curves):
        return self.put("in.json", {"curves": list(curves)})

    def test_reasons_and_notes(self):
        self.assert_says("target-missed speed-uneven out-of-pieces",
                         "clean", self.curves_in(HOOK), "-o", "out.json", "--exact", "--max-pieces", 2)
        self.assert_says("proven-against-shape corner-at-speed", "retime",
                         self.curves_in(polyline([0, 0], [9, 0], [9, 9])), "-o", "out.json", "--feed", "1m/s")
        first, second = (self.put(f"{y}.json", {"curves": [polyline([0, y], [9, y])]}) for y in (0, 1))
        self.assert_says("distance-near-tolerance", "distance", first, second, "--tolerance", 1)

    def test_warnings_of_tables_and_lofts(self):
        loop = self.put("loop.csv", "x,y,z\n0,0,0\n9,5,0\n9,5,0\n5,9,0\n1,5,0\n10,0,0\nthe end\n")
        self.assert_says("points-repeat curve-crosses-itself line-not-a-row", "fit", loop, "-o", "out.json")
        self.assert_says("sections-double-back surface-folds", "match", self.curves_in(square(0), square(9), square(4)),
                         "-o", "out.json", "--loft", "loft.brep")

    def test_models(self):
        held = self.put("held.step", (DATA / "wires.step").read_text().replace("#40=", "#35=VENDOR_CAM(#20);\n#40="))
        self.assertTrue(self.checked_codes("inspect", held))
        self.assertTrue(self.checked_codes("clean", held, "-o", "out.step"))
        self.checked_codes("heal", OCCT_DATA / "step/screw.step", "-o", "out.brep")

    def test_errors(self):
        self.assert_says("named error", "clean", self.put("empty.step", ""), "-o", "out.step", code=1)
        self.assert_says("named at-line", "fit", self.put("bad.csv", "x,y\n0,0\n1,\n2,2\n"), "-o", "out.json", code=1)
        self.assert_says("open-among-closed", "match", self.curves_in(square(0), square(5, 0.25)), "-o", "out.json",
                         code=1)

    def test_the_library_gives_python_what_the_program_does(self):
        result = reparam.by_arc_length(reparam.Curve.from_dict(HOOK), method="moebius-c1", max_pieces=2)
        entry, = self.report("clean", self.curves_in(HOOK), "-o", "out.json", "--method", "moebius-c1",
                             "--max-pieces", 2)["curves"]
        self.assertEqual((result.reason_code, result.diagnostics), ("target-missed", entry["diagnostics"]))
        matching = reparam.match([reparam.Curve.from_dict(square(z)) for z in (0, 9, 4)])
        self.assertEqual([each["text"] for each in matching.warning_diagnostics], matching.warnings)
        self.assertEqual(self.codes_in(matching.warning_diagnostics[0]), {"sections-double-back"})

    def test_pythons_exceptions(self):
        sections = [square(0), square(5, 0.25)]
        with self.assertRaises(reparam.Error) as of_library:
            reparam.match([reparam.Curve.from_dict(each) for each in sections])
        with self.assertRaises(reparam.Error) as of_program:
            reparam.match_files(self.folder / self.curves_in(*sections))
        for error in of_library.exception, of_program.exception:
            self.assertEqual(self.codes_in(error.diagnostic), {"open-among-closed"})
            self.assertEqual(error.diagnostic["figures"][2],
                             {"name": "gap", "kind": "length", "value": 0.25, "text": "0.25"})
            self.assertEqual(str(error), "; ".join(filter(None, [error.diagnostic["text"], error.advice])))
        self.assertIn("--tolerance", of_program.exception.advice)
        with self.assertRaisesRegex(reparam.Error, "--colour") as unknown:
            reparam.inspect_file(SAMPLES / "curves.json", colour="red")
        self.assertEqual(self.codes_in(unknown.exception.diagnostic), {"error"})
