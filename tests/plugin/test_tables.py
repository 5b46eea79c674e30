"""Airfoil files, section tables and offset tables, on the command line and in Python."""

import shutil
import sys

import numpy as np
from support import BUILD, DATA, SAMPLES, Case, Spline

sys.path.insert(0, str(BUILD / "python"))
import reparam  # noqa: E402

TABLES = DATA / "tables"
UPPER = [[0, 0], [0.067, 0.0463], [0.25, 0.0766], [0.5, 0.0723], [0.75, 0.0444], [0.933, 0.0135], [1, 0]]
LOWER = [[0, 0], [0.067, -0.034], [0.25, -0.0422], [0.5, -0.0334], [0.75, -0.018], [0.933, -0.0051], [1, 0]]
SHARP = UPPER[::-1] + LOWER[1:]
BLUNT = [[1, 0.0013], *SHARP[1:-1], [1, -0.0013]]
OFFSETS = np.loadtxt(TABLES / "offsets.csv", delimiter=",", skiprows=1)
STATIONS = OFFSETS[:, 1:].reshape(3, 5, 3)


def text(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def placed(points, chord, x, y, z, twist=0):
    """A wing's section: a positive twist lowers the trailing edge."""
    turned = chord * (np.array(points) @ [1, 1j]) * np.exp(-1j * np.radians(twist))
    return np.column_stack([x + turned.real, np.full(len(turned), y), z + turned.imag])


class AirfoilFiles(Case):
    def read(self, source, *warnings):
        found = reparam.read_points(source if not isinstance(source, str) else self.folder / self.put("a.dat", source))
        self.assertEqual(len(found.warnings), len(warnings), found.warnings)
        for warning, words in zip(found.warnings, warnings):
            self.assertIn(words, warning)
        points, = found.stations.values()
        return points.tolist()

    def test_the_points_decide_where_the_counts_are_wrong(self):
        self.assertEqual(self.read(TABLES / "lednicer_miscount.dat", "line 2 counts 6 and 7 points"), SHARP)
        for counts, warnings in ("7. 7.", []), ("6 8", ["have 7 and 7"]), ("61. 61.", ["starts on line 10"]):
            self.assertEqual(self.read(f"title\n{counts}\n" + text(UPPER + LOWER), *warnings), SHARP)
        self.assertEqual(self.read("title\n" + text(UPPER + LOWER), "line 9 starts at the leading edge again"), SHARP)

    def test_a_first_point_of_whole_numbers_is_no_count(self):
        for points in [[5, 3], *UPPER[::-1]], [[200, 2], *(200 * np.array(SHARP[1:])).tolist()]:
            self.assertEqual(self.read(text(points)), points)

    def test_the_marks_of_printed_tables(self):
        self.assertEqual(self.read(TABLES / "dots_parens.dat", "line 2 and 1 more were left out"), BLUNT)

    def test_parentheses_may_be_a_minus_sign(self):
        accounts = text([x, y if y >= 0 else f"({-y})"] for x, y in SHARP)
        self.refuses(["fit", self.put("a.dat", accounts), "-o", "out.json"], "line 8", "(0.034)")

    def test_a_stray_row_is_left_out_at_an_end_and_refused_elsewhere(self):
        self.assertEqual(self.read("title\n" + text(BLUNT + [[100, 0]]), "line 15 was left out"), BLUNT)
        self.assertEqual(self.read("64 012\n" + text(BLUNT), "line 1 was left out"), BLUNT)
        self.assertEqual(self.read(text(SHARP) + "\n\n0.9989 -0.001\n", "line 16 was left out"), SHARP)
        self.assertEqual(self.read(text(SHARP).replace("\n", "\n\n")), SHARP)
        for content, line in [(text(SHARP[:3] + [[50, 0.07]] + SHARP[4:]), "line 4"),
                              (text(SHARP) + "\n" + text(BLUNT), "line 15"),
                              (text(SHARP) + "\nthe same with a flap\n" + text(BLUNT), "line 15")]:
            self.refuses(["fit", self.put("a.dat", content), "-o", "out.json"], line)


class OffsetTables(Case):
    def read(self, content, **options):
        found = reparam.read_points(self.folder / self.put("hull.csv", content), **options)
        self.warnings = found.warnings
        return list(found.stations.values())

    def test_fit_gives_a_curve_for_each_station(self):
        report = self.report("fit", TABLES / "offsets.csv", "-o", "out.json")
        self.assertEqual([(curve["name"], curve["points"]) for curve in report["curves"]],
                         [(f"station {k}", 5) for k in range(3)])
        for curve, points in zip(self.curves("out.json"), STATIONS):
            self.assertLess(Spline(curve).distance_to(points), 1e-5)
            np.testing.assert_allclose(np.array(curve["poles"])[:, 0], points[0, 0])

    def test_the_ways_that_people_write_offsets(self):
        rows = OFFSETS.tolist()
        labels = {0: "AP", 1: "5", 2: "FP"}
        for content in [
            "STATION;X;Y;Z\r\n" + text(rows, ";").replace(".", ","),
            ("Hull lines, by station: x, y, z\n\nSection #\tx\ty\tz\n" + text(rows, "\t")).encode("utf-16"),
            "# station x y z\n" + text(rows),
            "station,x,y,z\n" + text(sorted(rows, key=lambda row: row[3]), ","),
            "station,x,y,z\n" + text(rows[10:] + rows[:5] + rows[5:10], ","),
            "station,x,y,z\n" + text(([labels[row[0]], *row[1:]] for row in rows[5:] + rows[:5]), ","),
            "station,x,y,z\n" + text((["", "", *row[2:]] if k % 5 else row for k, row in enumerate(rows)), ","),
            "z,y,x,station,note\n" + text(([*row[::-1], '"a ""b"", c"'] for row in rows), ","),
            "Station,x (fwd),y (half-breadth),z (up)\n" + text(rows, ","),
            "Station,Half-breadth,Height\n" + text((row[1:] for row in rows), ","),
            "station,y,z\nm,mm,mm\n" + text(([row[0], *row[2:]] for row in rows), ","),
        ]:
            with self.subTest(content):
                np.testing.assert_array_equal(self.read(content), STATIONS)
                self.assertEqual(self.warnings, [])

    def test_what_is_assumed_is_told(self):
        short = text(OFFSETS[:, [0, 2, 3]], ",")
        self.assertEqual(self.read("station,y,z\n" + short)[2][0, 0], 2)
        self.assertIn("if they are only numbers, add a column x", self.warnings[0])
        self.read("station,x,z\n" + text(10 * OFFSETS[:, [0, 1, 3]], ","))
        self.assertIn("add a column y", self.warnings[0])
        self.assertEqual(self.read("station,y [ft],z [ft]\n" + short)[1][0, 0], 304.8)
        self.assertIn('"station" has no unit', self.warnings[0])
        self.assertEqual(len(self.read("station,x,y,z\n" + text(OFFSETS, ",") + "Total,,5000,4000\n")), 3)
        self.assertIn("line 17 is not a row", self.warnings[0])
        self.assertEqual(len(self.read("station,y\n" + text(OFFSETS[:, 1:3], ","))), 1)
        self.assertIn("all rows were taken as one curve", self.warnings[0])
        renumbered = text(([(1, 3, 2)[int(row[0])], *row[1:]] for row in OFFSETS), ",")
        np.testing.assert_array_equal(self.read("station,x,y,z\n" + renumbered), STATIONS)
        self.assertIn("not that of their numbers", self.warnings[0])

    def test_a_station_that_is_new_in_every_row_parts_nothing(self):
        rows = [[0, 1, 5], [20, 2, 7], [40, 4, 8]]
        np.testing.assert_array_equal(self.read("station,x,y\n" + text(rows, ",")), [np.array(rows)[:, 1:]])
        np.testing.assert_array_equal(self.read("blade section x y\n" + text(SHARP)), [SHARP])

    def test_doubt_names_the_line(self):
        for content, words in [("station,x,y,z\n0,0,0,0\n0,0,,1\n", "line 3"),
                               ("station,x,y,z\n0,0,0,0\n0,0,1,5,2\n", "line 3"),
                               ("station,x,y,z\n,0,0,0\n0,0,1,2\n", "line 2"),
                               ("station,y,z\n0,0,0\n0,1,2\nFP,0,0\nFP,1,1\n", "line 4"),
                               ("station,x [yd],y,z\n0,0,0,0\n0,0,1,2\n", "x [yd]"),
                               ("station\tx\ty\tz\n0\t0\t0\t0\n0\t0\t1,250\t2\n", "--decimal"),
                               ("station y z\n" + text([k // 2, k, 0] for k in range(20_002)), "10000 stations")]:
            with self.subTest(content[:60]):
                self.refuses(["fit", self.put("in.csv", content), "-o", "out.json"], words)

    def test_match_makes_a_hull(self):
        curves, report = reparam.match_files(TABLES / "offsets.csv", loft=self.folder / "hull.brep", strict=True,
                                             tolerance=1e-4)
        self.assertEqual((report["files"][0]["warnings"], report["corners"]), ([], [0, 1]))
        for curve, points in zip(curves, STATIONS, strict=True):
            self.assertEqual(curve.knots.tolist(), curves[0].knots.tolist())
            self.assertLess(Spline(curve.to_dict()).distance_to(points), 1e-4)

    def test_chines_correspond(self):
        _, report = reparam.match_files(SAMPLES / "hull.csv", tolerance=0.01)
        self.assertIn("--corner-angle keeps a chine sharp", report["files"][0]["warnings"][0])
        curves, report = reparam.match_files(SAMPLES / "hull.csv", corner_angle=30, tolerance=0.01)
        _, chine, _ = report["corners"]
        offsets = 1000 * np.loadtxt(SAMPLES / "hull.csv", delimiter=",", skiprows=1)[:, 1:].reshape(5, 7, 3)
        np.testing.assert_allclose([curve.point(chine) for curve in curves[:4]], offsets[:4, 3], atol=0.01)

    def test_closed_stations_and_a_pointed_nose(self):
        angles = np.radians(np.arange(13) * 30 % 360)
        rows = [[0, 0, 0]] + [[x, r * np.cos(a), r * np.sin(a)] for x, r in ((50, 30), (200, 40)) for a in angles]
        source = self.put("body.csv", "station,y,z\n" + text(rows, ","))
        report = self.report("match", source, "-o", "out.json", "--loft", "body.step", "--solid", "--strict",
                             "--tolerance", 0.01)
        self.assertEqual(report["corners"], [0, 1])
        for curve, radius in zip(self.curves("out.json"), (0, 30, 40), strict=True):
            np.testing.assert_allclose(np.hypot(*Spline(curve).points()[:, 1:].T), radius, atol=0.02)
        curves, _ = reparam.fit_file(self.folder / source, closed=True)
        self.assertEqual(curves[0].poles.tolist(), [[0, 0, 0]] * 2)


class SectionTables(Case):
    ROWS = [["blunt.dat", 300, 0, 0, 0, 2], ["sharp.dat", 150.5, 40, 1200, 30, -3]]
    HEADER = "file,chord,x,y,z,twist\n"

    def setUp(self):
        super().setUp()
        (self.folder / "wing").mkdir()
        self.put("wing/sharp.dat", "sharp\n" + text(SHARP))
        self.put("wing/blunt.dat", "blunt\n" + text(BLUNT))

    def match(self, content, *words):
        report = self.report("match", self.put("wing/wing.csv", content), "-o", "out.json", "--tolerance", 0.01, *words)
        self.warnings = report["files"][0]["warnings"]
        return report

    def assert_through(self, *sections):
        for curve, points in zip(self.curves("out.json"), sections, strict=True):
            self.assertLess(Spline(curve).distance_to(points), 0.01)

    def test_airfoils_are_placed_and_their_leading_edges_correspond(self):
        nose, = self.match(self.HEADER + text(self.ROWS, ","), "--loft", "wing.step", "--solid", "--strict")["pins"]
        self.assertEqual(self.warnings, [])
        self.assert_through(placed(BLUNT, *self.ROWS[0][1:]), placed(SHARP, *self.ROWS[1][1:]))
        for curve, row in zip(self.curves("out.json"), self.ROWS):
            np.testing.assert_allclose(Spline(curve)(nose), row[2:5], atol=0.1)
        self.assertEqual(self.bytes_of("wing.step").count(b"MANIFOLD_SOLID_BREP"), 1)

    def test_the_ways_that_people_write_the_table(self):
        self.match(self.HEADER + text(self.ROWS, ","))
        expected = [curve["poles"] for curve in self.curves("out.json")]
        shutil.copy(self.folder / "wing/sharp.dat", self.folder / "Tip #2 – Flügel.DAT")
        for content in [
            "Airfoil;Chord;X;Y;Z;Twist\r\n" + "blunt.dat;300;0;0;0;2°\r\nsharp.dat;150,5;40;1200;30;-3°\r\n",
            "# file chord x y z twist\n" + text(self.ROWS).replace("\n", " # a rib\n"),
            "file\t\tchord\tx\ty\tz\ttwist\n" + text(self.ROWS, "\t"),
            "twist,z [m],y [m],x [cm],chord [cm],file\n2,0,0,0,30,BLUNT\n-3,0.03,1.2,4,15.05,sharp\n",
            (self.HEADER + text(self.ROWS, ",").replace("sharp", "..\\tip #2 – Flügel")).encode("cp1252"),
            self.HEADER + text(([self.folder / "wing" / row[0], *row[1:]] for row in self.ROWS), ","),
        ]:
            with self.subTest(content):
                self.match(content)
                self.assertEqual(self.warnings, [])
                for curve, poles in zip(self.curves("out.json"), expected, strict=True):
                    np.testing.assert_allclose(curve["poles"], poles, atol=1e-5)

    def test_a_span_along_z_and_a_pointed_tip(self):
        self.match("file,chord,z,twist [rad]\nsharp.dat,100,0,0.1\nsharp.dat,0,300,0\n", "--loft", "fin.brep",
                   "--solid", "--strict")
        root, tip = self.curves("out.json")
        self.assertLess(Spline(root).distance_to(placed(SHARP, 100, 0, 0, 0, np.degrees(0.1))[:, [0, 2, 1]]), 0.01)
        np.testing.assert_allclose(Spline(tip).points(4), [[0, 0, 300]] * 5)

    def test_outlines_as_airfoil_files_give_them(self):
        open_end = [*SHARP[:-1], [0.999, -0.0001]]
        for points, meant, corners, warning in [
            (100 * np.array(BLUNT), BLUNT, 3, None),
            (BLUNT[::-1], BLUNT, 3, None),
            (BLUNT + BLUNT[:1], BLUNT, 3, None),
            ([[1, 0], *BLUNT, [1, 0]], BLUNT, 3, None),
            (UPPER + LOWER[-2::-1], SHARP, 2, None),
            ([[x, 0, y] for x, y in SHARP], SHARP, 2, None),
            (open_end, SHARP, 2, None),
            (250 * np.array(SHARP) + [20, 5], SHARP, 2, "runs from 20 to 270"),
            ([[1.00001, 0], *SHARP[1:]], SHARP, 2, "joined in a sharp trailing edge"),
            ([[1, -0.0002], *SHARP[1:-1], [1, 0.0002]], SHARP, 2, "cross by 0.0004"),
        ]:
            with self.subTest(points):
                self.put("wing/a.dat", text(points))
                report = self.match("file,chord,y\na.dat,100,0\na.dat,100,50\n")
                self.assert_through(placed(meant, 100, 0, 0, 0), placed(meant, 100, 0, 50, 0))
                self.assertEqual(len(report["corners"]), corners)
                self.assertEqual([warning in told for told in self.warnings], [True] if warning else [])

    def test_a_cusp_does_not_cross_unless_its_points_do(self):
        x = np.array([0, 0.03, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 1])
        half = 0.2 * np.sqrt(x) * (1 - x) ** 2
        cusp = np.column_stack([[*x[::-1], *x[1:]], [*half[::-1], *-half[1:]]])
        self.assertIn("crosses itself", self.reparam("fit", self.put("wing/a.dat", text(cusp)), "-o", "a.json").stderr)
        content = "file,chord,y\na.dat,100,0\na.dat,100,50\n"
        self.match(content)
        self.assertEqual(self.warnings, [])
        self.assert_through(placed(cusp, 100, 0, 0, 0), placed(cusp, 100, 0, 50, 0))
        cusp[1, 1] = -0.002
        self.put("wing/a.dat", text(cusp))
        self.match(content)
        self.assertIn("section 1 (a.dat): the curve crosses itself", self.warnings[0])

    def test_other_rules_and_pins_replace_the_leading_edge(self):
        content = "file,chord,y\nsharp.dat,100,0\nsharp.dat,80,50\n"
        self.assertEqual(self.match(content, "--by", "axis")["pins"], [])
        self.assertEqual(len(self.match(content, "--pin-extreme", "z")["pins"]), 1)

    def test_a_fit_tolerance_smooths_rounded_points(self):
        rounded = np.loadtxt(SAMPLES / "naca2412.dat", skiprows=1).round(3)
        self.put("wing/a.dat", text(rounded))
        content = "file,chord,y\na.dat,200,0\na.dat,200,500\n"
        through = self.match(content)["curves"][0]["poles_after"]
        self.assertLess(self.match(content, "--fit-tolerance", 0.2)["curves"][0]["poles_after"], through)
        self.assertLess(Spline(self.curves("out.json")[0]).distance_to(placed(rounded, 200, 0, 0, 0)), 0.21)

    def test_a_column_that_places_nothing_is_told(self):
        self.match("file,chord,y,sweep\nsharp.dat,100,0,5\nsharp.dat,80,50,5\n")
        self.assertIn('"sweep" was not used', self.warnings[0])

    def test_mistakes_name_the_line(self):
        self.put("wing/cowl.dat", text(UPPER))
        self.put("wing/bad.dat", "0 0\n1 1\n2 oops\n3 0\n")
        start = "file,chord,y\nsharp.dat,100,0\n"
        for content, *causes in [(start + "gone.dat,100,50\n", "line 3", "gone.dat"),
                                 (start + "sharp.dat,-1,50\n", "line 3", "chord"),
                                 (start + "sharp.dat,80,\n", "line 3", "empty"),
                                 (start + "sharp.dat\n", "line 3", "empty"),
                                 (start + "cowl.dat,80,50\n", "line 3", "no airfoil"),
                                 (start + "sharp.dat,80,9\nbad.dat,80,50\n", "line 4", "bad.dat: line 3"),
                                 ("file,chord\nsharp.dat,100\nblunt.dat,80\n", "line 3", "its own y"),
                                 ("file,chord,twist [gon]\nsharp.dat,100,1\n", "line 1", "deg"),
                                 ("file,chord,y\n", "no rows"),
                                 ("sharp.dat,100,0,0,0\nsharp.dat,80,0,50,0\n", "needs a header"),
                                 ("file,y,z\nsharp.dat,0,0\nsharp.dat,50,1\n", "has the header file,chord"),
                                 (start + "sharp.dat,80,50\n" * 10_000, "limit of 10000 rows")]:
            with self.subTest(content[:80]):
                self.refuses(["match", self.put("wing/wing.csv", content), "-o", "o.json", "--loft", "l.step"], *causes)
        self.put("wing/wing.csv", start + "sharp.dat,80,50\n")
        self.refuses(["match", "wing/wing.csv", "-o", "o.json", "--json", "wing/sharp.dat"], "an airfoil", code=2)

    def test_bare_airfoils_point_to_the_table(self):
        self.refuses(["match", TABLES / "sharp.dat", TABLES / "blunt.dat", "-o", "out.json"],
                     "one plane", "section table", "file,chord,x,y,z,twist")

    def test_tables_of_points_in_space_are_a_section_each(self):
        files = [self.put(f"rib{k}.csv", "x,y,z\n" + text(points, ",")) for k, points in enumerate(STATIONS)]
        self.reparam("match", *files, "-o", "out.json", "--tolerance", 0.01)
        self.assert_through(*STATIONS)
