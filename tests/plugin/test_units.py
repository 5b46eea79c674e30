"""Units and ambiguous numbers: each kind of table and each option understands them, or refuses."""

import json
import sys

import numpy as np
from support import BUILD, DATA, Case, Spline

sys.path.insert(0, str(BUILD / "python"))
import reparam  # noqa: E402

TABLES = DATA / "tables"
LINE = TABLES / "line45.json"
POINTS = np.array([[0, 0], [1, 1], [2, 0], [3, 1]])
# The name of the column x, and its unit in millimetres.
KNOWN = {
    "x in millimetres": 1, "x (in mm)": 1, "x in [mm]": 1, "x_in [mm]": 1, "x_m [mm]": 1, "x [Millimeters]": 1,
    "x [microns]": 1e-3, "x (µm)": 1e-3, "x_μm": 1e-3, "x in micrometers": 1e-3, "x [centimetres]": 10, "x/cm": 10,
    "x {dm}": 100, "x in m": 1000, "x (m aft of FP)": 1000, "x (measured) [metre]": 1000, "x_km": 1e6, "x_in": 25.4,
    "x (in.)": 25.4, "x in inches": 25.4, "x in in": 25.4, "x (in from nose)": 25.4, "x [″]": 25.4,
    "x [thou]": 0.0254, "x in feet": 304.8, "x [foot]": 304.8, "x": 1, "x [-]": 1, "x (aft)": 1, "x coordinate": 1,
    "x_min": 1, "x/c": 1,
}
REFUSED = ["x [ells]", "x in ells", "x (in ells)", "x/ells", "x_yd", "x mils", "x [nm]", "x [%]", "x [s]", "x_sec",
           "x [mm/s]", "x_mm_min", "x [deg]", "x (°)", "x [0.1 mm]", "x in 0.1 mm", "x [10^-3 m]", "x [mm x 1000]",
           "x [m^2]", "x [mm-1]", "x [mm/step]", "x_cm [mm]", "x [mm] [m]", "x in wing frame"]


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def header(name, separator=","):
    return name + separator + name.replace("x", "y", 1) + "\n"


class Reading(Case):
    def read(self, content, **options):
        found = reparam.read_points(self.folder / self.put("in.csv", content), **options)
        self.warnings = found.warnings
        return np.concatenate(list(found.stations.values()))

    def refuses_points(self, content, *causes):
        self.refuses(["fit", self.put("in.csv", content), "-o", "no.json"], *causes)

    def duration(self, content, *words):
        report = self.report("retime", LINE, "-o", "out.json", "--law", self.put("law.csv", content), *words)
        return report["curves"][0]["duration"]

    def refuses_law(self, content, *causes, words=()):
        self.refuses(["retime", LINE, "-o", "no.json", "--law", self.put("law.csv", content), *words], *causes)


class Lengths(Reading):
    def test_millimetres_are_no_inches_and_microns_no_millimetres(self):
        for name, unit in ("in_millimetres.csv", 1), ("microns.csv", 1e-3):
            self.reparam("fit", TABLES / name, "-o", "out.json", "--control-points")
            np.testing.assert_allclose(self.curves("out.json")[0]["poles"], unit * POINTS)

    def test_points_and_offsets_understand_the_same_names(self):
        for name, unit in KNOWN.items():
            with self.subTest(name):
                np.testing.assert_allclose(self.read(header(name) + text(POINTS)), unit * POINTS)
                self.assertEqual(self.warnings, [])
                offsets = "station," + header(name) + text(["FP", *point] for point in POINTS)
                np.testing.assert_allclose(self.read(offsets), unit * POINTS)

    def test_and_refuse_the_same(self):
        for name in REFUSED:
            with self.subTest(name):
                self.refuses_points(header(name) + text(POINTS), "line 1", name, "not understood")
                self.refuses_points("station," + header(name) + text(["FP", *point] for point in POINTS), name)

    def test_the_places_of_a_unit(self):
        cells = [[f"{x} cm", f"{y} centimetres"] for x, y in POINTS]
        for content in [
            "x,y\n" + text(cells), text(cells, ";"), text(cells, " "), text(cells, " ").replace(" c", "c"),
            "x [cm],y [cm]\n" + text(cells), "x,y\ncentimeters,cm\n" + text(POINTS), "x,y\ncm,\n" + text(POINTS),
            "x,y,unit\n" + text([*point, "cm"] for point in POINTS), "r [cm],h [cm]\n" + text(POINTS),
            "cm,cm\n" + text(POINTS), "x [cm],y\n" + text(POINTS), "# Units: cm\n" + text(POINTS),
            "All dimensions are in centimetres\nx,y\n" + text(POINTS), "x in cm y in cm\n" + text(POINTS, " "),
            "# x (in cm) y (in cm)\n" + text(POINTS, " "), "Units: m\nx_cm,y_cm\n" + text(POINTS),
            "x [cm],y [cm]\n# measured, not smoothed\n" + text(POINTS), "r1_cm r2_cm\n" + text(POINTS, " "),
            "Point #,x [cm],y [cm]\n" + text([k, *point] for k, point in enumerate(POINTS)),
        ]:
            with self.subTest(content):
                np.testing.assert_allclose(self.read(content), 10 * POINTS)

    def test_no_place_lets_an_unknown_unit_pass(self):
        for content, cause in [
            ("x,y\nells,ells\n" + text(POINTS), "ells"), ("x,y\nmm,ells\n" + text(POINTS), "ells"),
            ("r (ells),h (ells)\n" + text(POINTS), "ells"), ("units = ells\n" + text(POINTS), "ells"),
            ("x in ells y in ells\n" + text(POINTS, " "), "ells"), ("Dimensions in yards\n" + text(POINTS), "yards"),
            ("x,y,z\n" + text([*point, "1 ell"] for point in POINTS), "1 ell"),
            ("x,y,unit\n" + text([*point, "ell"] for point in POINTS), "ell"),
            (text([f"{x} yd", f"{y} yd"] for x, y in POINTS), "yd"),
            ("x [mm],y\n" + text([f"{x} m", y] for x, y in POINTS), "is not that of"),
            ("x [m], y [m]\n" + text(POINTS, "\t"), "is not the header"),
            ("x,y\n0 m,0\n1 m,1\n2 cm,0\n", "line 4"), ("x [m],y [cm],z\n0,0,0\n1,1,1\n", "needs a unit"),
        ]:
            with self.subTest(content):
                self.refuses_points(content, cause)

    def test_a_word_that_may_be_a_unit_is_told(self):
        np.testing.assert_array_equal(self.read("x_fitted,y\n" + text(POINTS)), POINTS)
        self.assertIn('"fitted" is no known unit', self.warnings[0])

    def test_titles_labels_and_percent_of_a_chord_are_no_units(self):
        for title in ["E193 (10.22%) smoothed", "NASA M AIRFOIL", "Foil in test", "# unit chord", "CLARK Y (mod)",
                      "NASA/LANGLEY LS(1)-0013 AIRFOIL", "Wing root (rev 2)", "NACA 64(2)-415 [NACA 6a series]"]:
            np.testing.assert_array_equal(self.read(title + "\n" + text(POINTS, " ")), POINTS)
        np.testing.assert_array_equal(self.read(text(([*point, "M"] for point in POINTS), " ")), POINTS)
        airfoil = [[100, 0], [30, 6], [0, 0], [30, -4], [100, 0]]
        np.testing.assert_array_equal(self.read("x [% chord],y [% chord]\n" + text(airfoil)), airfoil)


class Sections(Case):
    def words(self, names, chord, twist):
        sharp = TABLES / "sharp.dat"
        table = f"file,y [mm],{names}\n{sharp},0,{chord},{twist}\n{sharp},50,{chord},{twist}\n"
        return ["match", self.put("wing.csv", table), "-o", "out.json", "--tolerance", 0.01]

    def test_chords_and_twists(self):
        for row in [("chord in millimetres,twist in degrees", 100, 30), ("chord [mm],twist_rad", 100, np.pi / 6),
                    ("chord [microns],twist (nose up)", 1e5, 30), ("chord,twist", "10 cm", "30 degrees")]:
            with self.subTest(row):
                self.reparam(*self.words(*row))
                np.testing.assert_allclose(Spline(self.curves("out.json")[0])(0), [50 * 3 ** 0.5, 0, -50], atol=0.01)
        for names in "chord in ells,twist", "chord [% span],twist", "chord_mm,twist_grad", "chord_mm,twist [deg/m]":
            with self.subTest(names):
                self.refuses(self.words(names, 100, 30), "line 1", "not understood")


class Laws(Reading):
    def test_a_column_that_by_names_keeps_its_unit(self):
        for table, by in [("Zeit,Weg_cm\n0,0\n2,3\n", "distance"), ("Zeit,Weg in cm\n0,0\n2,3\n", "distance"),
                          ("Units: cm\nZeit,Weg\n0,0\n2,3\n", "distance"),
                          ("Zeit in s,Tempo_m_min\n0,0.9\n2,0.9\n", "speed"),
                          ("time [s],feed (in m per min)\n0,0.9\n2,0.9\n", "speed")]:
            with self.subTest(table):
                self.duration(table, "--by", by, "--no-stretch")
                self.assertAlmostEqual(self.curves("out.json")[0]["poles"][-1][0], 30)
        for name in "Weg in Ellen", "Weg_yd", "Weg [deg]":
            self.refuses_law(f"Zeit,{name}\n0,0\n2,3\n", name, words=["--by", "distance"])

    def test_two_units_of_one_column_must_agree(self):
        self.assertEqual(self.duration("time [s],distance_cm\ns,cm\n0,0\n2,4.5\n"), 2)
        for table in "time,distance_cm [mm]\n0,0\n2,3\n", "time,distance_cm\ns,m\n0,0\n2,3\n":
            self.refuses_law(table, "distance_cm", "not understood")

    def test_options_take_no_angles_and_no_inverses(self):
        line = reparam.Curve.from_dict(self.curves(LINE)[0])
        self.assertAlmostEqual(reparam.retime(line, feed="1’200 millimetres per minute").duration, 2.25)
        for step in "5deg", "5 yd", "5 mil", "5%", "10 s^-1", "5 mm-1":
            self.assertRaisesRegex(reparam.Error, "length or time", reparam.sample, line, step=step)

    def test_a_stretched_lead_in_is_told(self):
        words = ["retime", TABLES / "ell_path.json", "--feed", TABLES / "feed_leadin.csv", "-o", "out.json"]
        self.assertIn("stretched by 4, ramps and lead-ins too", self.reparam(*words, "--json", "report.json").stdout)
        self.assertIn("stretched by 4", json.loads(self.bytes_of("report.json"))["files"][0]["warnings"][0])
        np.testing.assert_allclose(Spline(self.curves("out.json")[0])(8), [40, 0], atol=1e-3)
        done = self.reparam(*words, "--no-stretch")
        self.assertNotIn("stretched", done.stdout + done.stderr)
        np.testing.assert_allclose(Spline(self.curves("out.json")[0])(2), [10, 0], atol=1e-3)


class Thousands(Reading):
    def test_a_point_among_semicolons(self):
        table = (TABLES / "feed_thousands.csv").read_text()
        self.refuses_law(table, "line 3", '"1.200" is ambiguous', "--decimal")
        self.assertAlmostEqual(self.duration(table, "--decimal", "comma"), 3)
        self.assertAlmostEqual(self.duration(table, "--decimal", "point"), 3000)

    def test_each_mark_under_each_separator(self):
        for separator in ",", " ", "\t", ";", "|":
            for number, value in [("1.200", 1.2 if separator in ", " else None), ("1,200", None), ("1'200", 1200),
                                  ("1’200", 1200), ("1.200,5", 1200.5), ("1,200.5", 1200.5), ("0,200", 0.2),
                                  ("1.125", None if separator == ";" else 1.125),
                                  ("1,125", 1.125 if separator == ";" else None)]:
                rows = [["FP", 0, 0], ["FP", 5, f'"{number}"'], ["FP", 9, 0]]
                for content in text((row[1:] for row in rows), separator), text([["station", *"xy"], *rows], separator):
                    with self.subTest(content):
                        if value:
                            self.assertEqual(self.read(content)[1, 1], value)
                        else:
                            self.refuses_points(content, number, "ambiguous")

    def test_other_numbers_settle_it(self):
        for content, value in [("0,5;1.200\n1;2\n", 1200), ("0.5;1.200\n1;2\n", 1.2),
                               ("1,000;1,200\n2,000;3,500\n", 1.2), ("1.000\t1.200\n2.000\t3.500\n", 1.2)]:
            self.assertEqual(self.read(content)[0, 1], value)
