"""The HTML report in headless Chromium. A screenshot stays in the build folder."""

import html
import json
import math
import os
import re

from support import BUILD, DATA, HOOK, SAMPLES, Case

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
            '[column("Speed error before"), all("#curve-1 circle").length, all("#curve-1 svg").length,'
            ' (click("Poles after"), column("Poles after")), (click("Poles after"), column("Poles after"))]')
        self.assertEqual(errors, sorted(errors, key=lambda text: -float(text.strip("<%"))))
        self.assertEqual((len(errors), dots, plots), (17, 42, 3))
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
