"""retime, invert, standardize, fit, distance and match on the command line."""

import numpy as np
from support import DATA, HOOK, SAMPLES, Case, Spline

LINE = {"name": "line", "degree": 1, "knots": [0, 0, 1, 1], "poles": [[0, 0], [10, 0]], "weights": [1, 4]}
ROWS = [[0, 0, 1.5], [1.25, 2.5, 2], [3, 3.5, -1.75], [4.5, 1, 0.25], [7, -2.25, 3]]


def table(separator=",", rows=ROWS):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


class Laws(Case):
    def retimed(self, *words):
        self.reparam("retime", self.put("in.json", {"curves": [LINE]}), "-o", "out.json", *words)
        curve = Spline(self.curves("out.json")[0])
        return np.linspace(*curve.domain, 101), curve.points(100)[:, 0]

    def test_constant_acceleration(self):
        for method in "smooth", "moebius-c1":
            t, x = self.retimed("--law", "constant-acceleration", "--duration", "2", "--method", method)
            np.testing.assert_allclose(x, 10 * (t / 2) ** 2, atol=0.02)

    def test_a_table_of_speeds(self):
        t, x = self.retimed("--law", self.put("law.csv", "Time [s];Speed\r\n0;0\r\n2;2,5\r\n4;5\r\n"))
        np.testing.assert_allclose(x, 0.625 * t ** 2, atol=0.02)

    def test_a_speed_is_converted_to_the_unit_of_time(self):
        for law in "time [s],feed [m/min]\n0,0.3\n1,0.3\n", "time,speed\nms,m/s\n0,0.005\n1000,0.005\n":
            self.assertAlmostEqual(self.retimed("--law", self.put("law.csv", law), "--no-stretch")[1][-1], 5, 3)
        told = self.reparam("retime", "in.json", "-o", "out.json", "--law", "law.csv", "--no-stretch").stderr
        self.assertIn("covers only 5 of the 10 mm", told)
        doubtful = self.put("law.csv", "time,feed [mm/min]\n0,1\n1,1\n")
        self.refuses(["retime", "in.json", "-o", "no.json", "--law", doubtful], "time [s]")
        self.refuses(["retime", "in.json", "-o", "no.json", "--law", "smooth", "--no-stretch"], "ready law", code=2)

    def test_a_law_that_turns_back_is_refused(self):
        law = self.put("law.csv", "time,distance\n0,0\n1,5\n2,3\n3,10\n")
        self.refuses(["retime", SAMPLES / "curves.json", "--law", law, "-o", "out.json"], "law.csv", "line 4")

    def test_invert(self):
        line, = self.report("invert", SAMPLES / "function.json", "-o", "out.json", "--tolerance", "1e-7")["curves"]
        function, inverse = Spline(self.curves(SAMPLES / "function.json")[0]), Spline(self.curves("out.json")[0])
        y = np.linspace(0, 1, 999)
        self.assertTrue(abs(function(inverse(y)[:, 0])[:, 0] - y).max() <= line["error_bound"] <= 1e-7)

    def test_standardize(self):
        self.reparam("standardize", SAMPLES / "rational.json", "-o", "out.json")
        curve, = self.curves("out.json")
        self.assertGreater(min(curve["weights"]), 0)
        t = np.linspace(-3, 3, 50)
        np.testing.assert_allclose(Spline(curve)(t).T, [1 - t * t, 2 * t] / (1 + t * t), atol=1e-12)
        pole = self.put("pole.json", {"basis": "power", "numerator": [[1, 0], [0, 1]], "denominator": [-0.25, 1]})
        self.refuses(["standardize", pole, "-o", "no.json"], "0.25")


class Tables(Case):
    def read(self, content, *words, name="points.csv"):
        self.reparam("fit", self.put(name, content), "-o", "out.json", "--control-points", *words)
        return self.curves("out.json")[0]["poles"]

    def test_the_ways_that_people_save_points(self):
        german = table(";").replace(".", ",")
        for content in [
            table(), table(" "), table("\t"), table(", "), german, table("\t").replace(".", ","),
            "X;Y;Z\r\n" + german.replace("\n", "\r\n"), ("x,y,z\n" + table()).encode("utf-16"),
            table().encode("utf-8-sig"), "Flügel 12\n\nx,y,z\n".encode("cp1252") + table().encode(),
            table().replace("\n", "\r"), table().replace("\n", "\n\n"), "# by a scanner\n" + table(" "),
            "sep=;\n" + german, "z,y,x\n" + table(rows=[row[::-1] for row in ROWS]),
            "name,x,y,z\n" + table(rows=[[f"P{k}", *row] for k, row in enumerate(ROWS)]),
            table(rows=[[f'"{x}"' for x in row] for row in ROWS]), table().replace("\n", ",\n"),
        ]:
            with self.subTest(content):
                self.assertEqual(self.read(content), ROWS)

    def test_a_row_of_units_belongs_to_the_header(self):
        for units, factor in ("-,-,-", 1), ("cm,cm,cm", 10), ("[m],[m],[m]", 1000):
            poles = self.read(f"y,x,z\n{units}\n" + table())
            np.testing.assert_array_equal(poles, factor * np.array(ROWS)[:, [1, 0, 2]])

    def test_both_airfoil_orders(self):
        upper, lower = [[0, 0], [0.3, 0.06], [0.7, 0.04], [1, 0.001]], [[0, 0], [0.3, -0.05], [1, -0.001]]
        selig = upper[::-1] + lower[1:]
        self.assertEqual(self.read("NACA 2412\n" + table(" ", selig), name="a.dat"), selig)
        lednicer = "NACA 2412\n4. 3.\n\n" + table(" ", upper) + "\n" + table(" ", lower)
        self.assertEqual(self.read(lednicer, name="a.dat"), selig)

    def test_doubt_names_the_line(self):
        for content, line in [("0,0\n1,2\n2,oops\n3,1\n4,0\n", "line 3"), ("0,0,0\n1,2\n2,1,1\n3,1,1\n", "line 2"),
                              ("0,0\n1,1\n2,nan\n3,0\n", "line 3"), ("x,y\n0,\n1,1\n2,0\n3,1\n", "line 2"),
                              (",5\n1,1\n2,0\n3,1\n", "line 1"), ("x;y\nn/a;0\n1;1\n2;0\n3;1\n", "line 2"),
                              ("0,0\n1,1\n#DIV/0!,-2\n3,0\n", "line 3")]:
            with self.subTest(content):
                self.refuses(["fit", self.put("in.csv", content), "-o", "out.json"], line)
        self.refuses(["fit", self.put("in.csv", "1,2\n1,2\n"), "-o", "out.json"], "point")

    def test_interpolation_passes_through_repeated_points(self):
        line, = self.report("fit", self.put("in.csv", table(rows=ROWS[:2] + ROWS[1:])), "-o", "out.json")["curves"]
        self.assertLess(Spline(self.curves("out.json")[0]).distance_to(np.array(ROWS)), 1e-7)
        self.assertIn("repeat", line["notes"][0])


class Sections(Case):
    def test_distance_of_translates(self):
        moved = {**HOOK, "poles": [[x, y, 2] for x, y in HOOK["poles"]]}
        files = self.put("a.json", {"curves": [HOOK]}), self.put("b.json", {"curves": [moved]})
        found = self.report("distance", *files)
        self.assertTrue(1.98 <= found["lower"] <= 2 <= found["upper"] <= 2.02)
        self.assertEqual(self.report("distance", *files, "--tolerance", "2.1")["answer"], "within")
        self.assertEqual(self.report("distance", *files, "--tolerance", "1.9")["answer"], "beyond")

    def test_matched_sections_share_their_knots_and_stay_near(self):
        for source in SAMPLES / "sections.json", DATA / "airfoils.json":
            report = self.report("match", source, "-o", "out.json", "--loft", "loft.step", "--tolerance", "1e-3")
            matched = self.curves("out.json")
            for old, new, line in zip(self.curves(source), matched, report["curves"], strict=True):
                self.assertEqual(new["knots"], matched[0]["knots"])
                self.assertTrue(Spline(old).distance_to(Spline(new).points()) <= line["deviation_bound"] <= 1e-3)
            self.assertEqual(self.bytes_of("loft.step").count(b"ADVANCED_FACE"), 1)

    def test_a_point_keeps_its_end_through_any_format(self):
        apex = {"name": "apex", "degree": 1, "knots": [0, 0, 1, 1], "poles": [[0, 0, 70]] * 2}
        cone = self.put("in.json", {"curves": [*self.curves(SAMPLES / "sections.json"), apex]})
        for kind in "step", "iges", "brep":
            self.reparam("match", cone, "-o", f"cone.{kind}", "--tolerance", "0.01")
            self.reparam("match", f"cone.{kind}", "-o", "out.json", "--tolerance", "0.01")
            self.assertEqual([round(curve["poles"][0][2]) for curve in self.curves("out.json")], [0, 25, 50, 70])

    def test_open_and_closed_sections_do_not_mix(self):
        mixed = self.put("in.json", {"curves": [self.curves(SAMPLES / "sections.json")[0], HOOK]})
        self.refuses(["match", mixed, "-o", "out.json", "--loft", "loft.step"], "bottom", "hook", "closed")
