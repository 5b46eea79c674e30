"""The HTML report in headless Chromium. A screenshot stays in the build folder."""

import html
import json
import math
import os
import re

import numpy as np
from support import BUILD, DATA, HOOK, OCCT_DATA, SAMPLES, Case

MARKUP = '</script><img src=x onerror="document.title=1"><!-- {{summary}} &amp; <b>bold</b>'
# A page that loads the report, uses it as a person would, and prints what it found.
DRIVER = """<!DOCTYPE html><meta charset="utf-8"><pre id="found"></pre>
<iframe src="report.html" onload="look(this.contentDocument)"></iframe><script>
function look(page) {
  const all = selector => [...page.querySelectorAll(selector)];
  const column = title => {
    const index = all("th").findIndex(th => th.textContent.startsWith(title));
    return all("tbody tr").map(row => row.cells[index].textContent);
  };
  const click = title => all("button").find(button => button.textContent.startsWith(title)).click();
  document.getElementById("found").textContent = JSON.stringify(QUESTION);
}</script>"""


class Page(Case):
    def chromium(self, *words):
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        return self.call("chromium", "--headless", "--disable-gpu", "--disable-quic",
                         "--no-first-run", "--disable-background-networking", "--disable-component-update",
                         "--disable-sync", f"--user-data-dir={self.folder}/profile", *as_root, *words).stdout

    def ask(self, question):
        driver = self.folder / self.put("driver.html", DRIVER.replace("QUESTION", question))
        shown = self.chromium("--allow-file-access-from-files", "--dump-dom", driver.as_uri())
        return json.loads(html.unescape(re.search('<pre id="found">(.*?)</pre>', shown, re.S)[1]))

    def test_markup_in_names_stays_text(self):
        part = (DATA / "wires.step").read_text().replace(r"H\X2\00F6\X0\he", MARKUP)
        source = self.put("<i>a.step", part.replace("#40=", "#35=VENDOR_CAM(#20);\n#40="))
        self.reparam("clean", source, "-o", "out.step", "--html", "report.html")
        parts, foreign, title, summary, cards = self.ask(
            '[column("Part"), all("img, b, i").length, page.title, all("#summary")[0].textContent, all("h3").length]')
        self.assertEqual((parts, foreign, title, cards), ([MARKUP] * 2, 0, "reparam clean", 2))
        self.assertIn("<i>a.step", summary)
        self.assertIn(MARKUP, summary)
        self.assertNotRegex(self.bytes_of("report.html").decode(), r"<[^<>\n]*\b(src|href)=")

    def test_the_worst_come_first_with_drawings_and_the_table_sorts(self):
        self.reparam("clean", DATA / "hard_curves.json", "-o", "out.json", "--html", "report.html")
        errors, dots, plots, falling, rising = self.ask(
            '[column("Speed error before"), all("#curve-1 svg:not(.place) circle").length, all("#curve-1 svg").length,'
            ' (click("Poles after"), column("Poles after")), (click("Poles after"), column("Poles after"))]')
        self.assertEqual(errors, sorted(errors, key=lambda text: -float(text.strip("<%"))))
        self.assertEqual((len(errors), dots, plots), (17, 42, 4))
        self.assertEqual(list(map(int, rising)), sorted(map(int, falling)))
        self.assertEqual(falling, rising[::-1])
        page = (self.folder / "report.html").as_uri()
        self.chromium(f"--screenshot={BUILD}/report.png", "--window-size=1300,1500", page)

    def test_the_comb_of_a_circle_has_equal_teeth_before_and_after(self):
        self.reparam("clean", DATA / "harm/quarter.json", "-o", "out.json", "--html", "report.html")
        combs, change = self.ask('[all(".comb").map(comb => comb.getAttribute("d")), column("Curvature change")]')
        teeth = [math.dist(map(float, tooth[:2]), map(float, tooth[2:]))
                 for comb in combs for tooth in re.findall("M(.*?),(.*?)L(.*?),([^M]*)", comb)]
        self.assertEqual((len(combs), len(teeth)), (2, 202))
        self.assertTrue(10 < min(teeth) <= max(teeth) < 1.03 * min(teeth))
        self.assertLess(float(change[0].strip("<%")), 1)

    def test_ten_thousand_curves_make_a_small_page(self):
        many = self.put("in.json", {"curves": [{**HOOK, "name": f"c{k}"} for k in range(10_000)]})
        self.reparam("inspect", many, "--html", "report.html")
        self.assertLess(len(self.bytes_of("report.html")), 4e6)
        rows, cards, shown = self.ask(
            '[column("Curve").length, all("h3").length, (click("Next"), all("#shown")[0].textContent)]')
        self.assertEqual((rows, cards, shown), (100, 100, "101 to 200 of 10000"))

    def test_a_skipped_curve_has_no_bound(self):
        curves = self.put("in.json", {"curves": [HOOK, {**HOOK, "name": "dot", "poles": [[1, 1]] * 4}]})
        self.reparam("retime", curves, "--law", "smooth", "-o", "out.json", "--html", "report.html")
        moved = dict(zip(*self.ask('[column("Curve"), column("Moved")]')))
        self.assertEqual(moved["dot"], "none")
        self.assertTrue(0 < float(moved["hook"]) <= 1e-4)

    def test_match(self):
        self.reparam("match", SAMPLES / "sections.json", "-o", "out.json", "--html", "report.html")
        self.assertEqual(self.ask('column("Curve")'), ["bottom", "waist", "top"])

    def test_a_loft_is_drawn_with_its_rulings_and_numbered_sections(self):
        curves = [{**curve, "name": MARKUP} for curve in json.loads((SAMPLES / "sections.json").read_text())["curves"]]
        self.reparam("match", self.put("in.json", {"curves": curves}), "-o", "out.json", "--loft", "loft.brep",
                     "--html", "report.html")
        numbers, rulings, foreign = self.ask('[all("#loft figure:first-child text").map(text => text.textContent),'
                                             ' all("#loft .ruling").length, all("img, b, i").length]')
        self.assertEqual((numbers, rulings, foreign), (["1", "2", "3"], 3 * 23, 0))

    def test_a_face_is_marked_in_a_view_that_turns(self):
        self.reparam("heal", DATA / "harm/nurbs_cylinder.step", "-o", "out.step", "--html", "report.html")
        title, before, after, edges = self.ask(
            '[all("#faults h3")[0].textContent, all("#faults .mark")[0].getAttribute("d"),'
            ' (all("#faults .place")[0].onclick(), all("#faults .mark")[0].getAttribute("d")),'
            ' all("#faults use")[0].getBBox().width]')
        self.assertRegex(title, r"^#\d+.*: mended$")
        self.assertNotEqual(before, after)
        self.assertGreater(edges, 50)


class Places(Case):
    def data(self, *words):
        """The curves and the faces that have a place, and the models."""
        self.reparam(*words, "--html", "report.html")
        curves, rest = (json.loads(text) for text in
                        re.findall('type="application/json">(.*?)</script>', self.bytes_of("report.html").decode()))
        return [curve for curve in curves if "place" in curve], rest["faults"], rest["models"]

    def test_the_marks_are_as_long_as_the_edges_that_are_imported(self):
        source = OCCT_DATA / "step/screw.step"
        edges = sorted(curve["length"] for curve in self.report("inspect", source, "--rebuild")["curves"])
        for name in "screw.iges", "screw.brep":
            self.reparam("heal", source, "-o", name, "--no-verdict")
        for model in source, "screw.iges", "screw.brep":
            with self.subTest(model):
                curves, _, _ = self.data("inspect", model, "--all", "--no-verdict")
                marks = np.array([sum(np.linalg.norm(np.diff(np.reshape(line, (-1, 3)), axis=0), axis=1).sum()
                                      for line in curve["place"]["lines"]) for curve in curves])
                if model == source:  # Two of its edges use half of their curves.
                    lengths, marks = edges, np.sort(marks)
                else:
                    lengths = [curve["length"] for curve in curves]
                self.assertGreater(len(marks), 4)
                np.testing.assert_allclose(marks * (max(lengths) / marks.max()), lengths, 0.05, 0.1)

    def test_a_mark_lies_where_the_assembly_puts_it_also_in_place(self):
        self.put("in.step", (DATA / "files/scaled.step").read_bytes())
        self.reparam("sample", "in.step", "--count", 2000, "-o", "points.csv")
        points = np.loadtxt(self.folder / "points.csv", delimiter=",", skiprows=1, usecols=(2, 3, 4))
        (curve,), _, _ = self.data("clean", "in.step", "--in-place")
        self.assertLess(np.linalg.norm(points - curve["place"]["point"], axis=1).min(), 1e-3 * np.ptp(points, 0).max())

    def test_inspect_shows_c0_faces(self):
        _, (face,), (edges,) = self.data("inspect", DATA / "harm/c0surf.brep")
        self.assertEqual((face["name"], face["status"]), ("face 1", "C0"))
        self.assertCountEqual(face["place"]["lines"], edges)

    def test_the_views_of_a_library_share_one_budget(self):
        (self.folder / "lib").mkdir()
        for k in range(10):
            lines = [{"degree": 1, "knots": [0, 0, 1, 1], "poles": [[i, 0], [i, 900]]} for i in range(4000)]
            self.put(f"lib/{k}.json", {"curves": [HOOK, *lines]})
        _, _, models = self.data("inspect", "lib")
        self.assertEqual(len(models), 10)
        self.assertTrue(50_000 < sum(len(line) for model in models for line in model) / 3 <= 60_000)
