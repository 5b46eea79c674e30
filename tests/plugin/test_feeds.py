"""Feeds, and tables whose speeds are kept, in the program and in Python."""

import sys

import numpy as np
from support import BUILD, DATA, HOOK, Case, Spline

sys.path.insert(0, str(BUILD / "python"))
import reparam  # noqa: E402

TABLES = DATA / "tables"
CORNER = TABLES / "corner_path.json"  # 100 along x, and 100 along y.
LINE = {"name": "line", "degree": 1, "knots": [0, 0, 1, 1], "poles": [[0, 0], [200, 0]]}
line = reparam.Curve.from_dict(LINE)


class Motion(Case):
    def run_on(self, source, *words):
        """The report and the first curve."""
        return self.report("retime", source, "-o", "out.json", *words), Spline(self.curves("out.json")[0])

    def duration(self, table, *words):
        source = self.put("in.json", {"curves": [LINE]})
        return self.run_on(source, "--law", self.put("law.csv", table), *words)[1].domain[1]

    def refuses_table(self, table, *causes, words=()):
        self.refuses(["retime", CORNER, "-o", "no.json", "--law", self.put("law.csv", table), *words], *causes)


class Feeds(Motion):
    def test_each_curve_takes_its_length_over_the_feed(self):
        source = self.put("in.json", {"curves": [HOOK, LINE]})
        for method in "smooth", "moebius-c1":
            report, _ = self.run_on(source, "--feed", "1200mm/min", "--speed-tolerance", "1e-3", "--method", method)
            for given, entry, keys in zip([HOOK, LINE], self.curves("out.json"), report["curves"], strict=True):
                length = np.linalg.norm(np.diff(Spline(given).points(20_000), axis=0), axis=1).sum()
                curve = Spline(entry)
                np.testing.assert_allclose([*curve.domain, keys["duration"]], [0, length / 20, length / 20], 1e-7)
                speeds = np.linalg.norm(np.diff(curve.points(), axis=0), axis=1) * 2000 / curve.domain[1]
                np.testing.assert_allclose(speeds, 20, 1e-3)
                self.assertLessEqual(keys["speed_bound"], 1e-3)
                self.assertEqual((keys["status"], keys["stretch"], keys["corner_times"]), ("improved", 1, []))

    def test_units(self):
        for speed, texts in {
            20: ["1200mm/min", " 1200 MM / Min ", "1 200 mm/min", "1.2m/min", "1,2 m/min", "2cm/s", "20 mm per sec",
                 "2e4um/s", "20000 µm/s", "0,020 m/s", "72 m/h", "1200 mm·min⁻¹", "20 mm s^-1", "1200\u00a0mm/min"],
            25.4: ["60ipm", "60 IPM", "1 ips", "60in/min", "1 inch/s", "5 ft/min", "5fpm", '60"/min'],
        }.items():
            for text in texts:
                with self.subTest(text):
                    self.assertAlmostEqual(reparam.retime(line, feed=text).duration, 200 / speed, 10)

    def test_a_feed_is_never_guessed(self):
        for text, cause in [
            ("1200", "has no unit; write 1200mm/min"), ("1,200mm/min", "decimal mark or part the thousands"),
            *((text, "must be a positive speed") for text in [
                "0mm/s", "-5mm/s", "nan mm/s", "inf mm/s", "5mm", "5 s", "5 mm/m", "5 mm/rev", "5 mm/s^2", "5 mm/s²",
                "5 mm/s/s", "5 min/m", "fast", "1.2.3 mm/s", "12 34 mm/s", "5 mm/s^-1"])
        ]:
            with self.subTest(text):
                self.assertRaisesRegex(reparam.Error, cause, reparam.retime, line, feed=text)
        self.assertRaisesRegex(reparam.Error, "has no unit", reparam.retime, line, feed=20)
        self.assertRaisesRegex(reparam.Error, "beyond floating", reparam.retime, line, feed="1e-307mm/s")
        for words, cause in [(["1200"], "no unit"), (["5mm/s", "--duration", 2], "excludes --duration"),
                             (["5mm/s", "--no-stretch"], "whole length"), (["", "--law", "smooth"], "must be a speed")]:
            self.refuses(["retime", CORNER, "-o", "no.json", "--feed", *words], cause, code=2)

    def test_with_a_law_the_feed_is_its_top_speed(self):
        for law, mean in ("smooth", 8 / 15), ("constant-acceleration", 1 / 2):
            self.assertAlmostEqual(reparam.retime(line, law, feed="20mm/s").duration, 10 / mean, 6)
        self.assertAlmostEqual(self.duration("time [min],speed\n5,0\n6,3\n7,0\n", "--feed", "20mm/s"), 20, 6)

    def test_the_speeds_of_a_table_are_kept(self):
        for words in ["--feed", TABLES / "feed.csv"], ["--law", TABLES / "feed.csv", "--keep-speeds"]:
            _, curve = self.run_on(CORNER, *words)
            np.testing.assert_allclose(curve.domain, [0, 10])
            np.testing.assert_allclose(curve([2.5, 7.5]), [[50, 0], [100, 50]], atol=1e-4)
        told = self.reparam("retime", CORNER, "-o", "out.json", "--law", TABLES / "feed.csv").stderr
        self.assertIn("--keep-speeds", told)
        ramp = reparam.retime(line, times=[0, 1, 2], speeds=[0, 8, 0], keep_speeds=True)
        np.testing.assert_allclose([ramp.duration, ramp.curve.derivative(25)[0]], [50, 8], 1e-2)
        faster = reparam.retime(line, "constant-acceleration", speeds=[10, 30], keep_speeds=True)
        self.assertAlmostEqual(faster.duration, 10)


class SpeedAgainstDistance(Motion):
    def test_it_is_not_read_as_time_and_speed(self):
        report, curve = self.run_on(CORNER, "--law", TABLES / "feed_by_dist.csv")
        half = 100 / 7.5
        np.testing.assert_allclose([*curve.domain, *report["curves"][0]["corner_times"]], [0, 2 * half, half])
        t = np.linspace(0, half, 50)
        np.testing.assert_allclose(curve(t)[:, 0], 10 * t - 2.5 * t * t / half, atol=1e-4)

    def test_the_speed_at_each_row_is_the_given_one(self):
        random = np.random.default_rng(5)
        for _ in range(10):
            distances = np.concatenate([[0], np.sort(random.uniform(1, 199, 5)), [200]])
            speeds = np.concatenate([[0], random.uniform(1, 50, 5), [0]])
            found = reparam.retime(line, distances=distances, speeds=speeds, exact=True)
            times = np.concatenate([[0], np.cumsum(2 * np.diff(distances) / (speeds[1:] + speeds[:-1]))])
            np.testing.assert_allclose(found.curve.point(times)[:, 0], distances, atol=1e-8)
            np.testing.assert_allclose(found.curve.derivative(times)[:, 0], speeds, atol=1e-7)

    def test_a_repeated_distance_is_a_jump(self):
        self.assertAlmostEqual(self.duration("distance,speed\n0,10\n100,10\n100,5\n200,5\n"), 30)

    def test_another_length_keeps_the_speeds_and_warns(self):
        self.assertAlmostEqual(self.duration("distance,speed\n0,10\n50,10\n"), 20)
        self.assertIn("stretched by 4", self.reparam("retime", "in.json", "-o", "out.json", "--law", "law.csv").stderr)
        self.assertAlmostEqual(self.duration("distance,speed\n0,10\n50,10\n", "--no-stretch"), 5)

    def test_bad_rows_are_refused_with_their_line(self):
        self.refuses_table("distance,speed\n0,5\n50,0\n100,0\n200,5\n", "line 4", "never reached")
        self.refuses_table("distance,speed\n0,5\n50,5\n40,5\n", "line 4", "does not come after")
        self.refuses_table("distance,speed\n0,5\n50,-5\n", "line 3")


class Headers(Motion):
    def test_units_are_honoured(self):
        for table in [
            "distance [m],feed [mm/min]\n0,1200\n0.2,1200\n", "Feed Rate (m/min);Position (cm)\n1,2;0\n1,2;20\n",
            "dist_mm,speed_mm_per_s\n0,20\n200,20\n", "s/mm,v/(m/s)\n0,0.02\n200,0.02\n",
            "distance in m,speed in cm/s\n0,2\n0.2,2\n", "distance,speed\nm,m/min\n0,1.2\n0.2,1.2\n",
            "no,arc length [mm],spindle speed [rpm],F [mm/min]\n1,0,9000,1200\n2,200,9000,1200\n",
            "Zeit [s],Vorschub [mm/min]\n0,1200\n10,1200\n", "elapsed time,distance_cm\n0,0\n10,20\n",
            "depth,2 mm\nwidth,6 mm\ndistance,speed\n0,20\n200,20\n",
            "distance;feed\n0 m;1,2 m/min\n0,2 m;1,2 m/min\n", "time [s],speed [cm/s]\n0 s,2\n10 s,2\n",
            "time [s],speed [cm/s]\ns,-\n0,2\n10,2\n",
        ]:
            with self.subTest(table):
                self.assertAlmostEqual(self.duration(table, "--no-stretch"), 10)
                self.assertAlmostEqual(self.curves("out.json")[0]["poles"][-1][0], 200)
        for speed in "feed [ipm]", "feed in/min", "feed in in/min", "feed\nin,ipm":
            self.assertAlmostEqual(self.duration(f"distance [in],{speed}\n0,60\n5,60\n", "--no-stretch"), 5)
        self.refuses_table("distance,feed\n0,5 mm/s\n9,5 mm/s\n200,5 m/s\n", "line 4", "unit")

    def test_what_is_not_understood_is_refused(self):
        for header, cause in [
            ("angle,speed", '"angle"'), ("x [mm],speed", '"x [mm]"'), ("s,v", '"s"'), ("time,height", '"height"'),
            ("time step,speed", '"time step"'), ("time,speed [knots]", "knots"), ("time,speed_rpm", "rpm"),
            ("time [s],speed [mm/s^2]", "mm/s^2"), ("time [frames],speed", "frames"), ("distance [%],speed", "%"),
            ("time,speed [mm]", "[mm]"), ("distance [0.1 mm],speed", "0.1"), ("time,speed x10 [mm/s]", "x10"),
            ("distance [m],speed", "the speed's unit"), ("speed,feed", "--columns"),
        ]:
            with self.subTest(header):
                self.refuses_table(header + "\n0,1\n200,2\n", "law.csv", cause)

    def test_by_names_a_column_but_cannot_contradict_it(self):
        self.assertEqual(self.duration("Zeit,Weg\n0,0\n4,200\n", "--by", "distance"), 4)
        self.refuses_table("time,speed\n0,1\n4,2\n", '"speed"', words=["--by", "distance"])
        self.refuses_table("Zeit,Tempo [rpm]\n0,1\n4,2\n", "rpm", words=["--by", "speed"])


class Corners(Motion):
    def test_passing_one_at_speed_is_a_warning(self):
        done = self.reparam("retime", CORNER, "-o", "out.json", "--feed", "1200mm/min", "--json", "report.json")
        words = "turns by 90 degrees at (100, 0, 0), at 5 s and 20 mm/s"
        self.assertIn(words, done.stderr)
        self.assertIn(words, self.bytes_of("report.json").decode())
        corner = reparam.Curve.from_dict(self.curves(CORNER)[0])
        for law in {"feed": "20mm/s"}, {"law": "smooth", "duration": 10}:
            found = reparam.retime(corner, **law)
            np.testing.assert_allclose(found.corner_times, [5])
            self.assertIn("passes a corner at speed", found.warnings[0])

    def test_stopping_there_is_none(self):
        table = self.put("law.csv", "distance,speed\n0,0\n50,10\n100,0\n150,10\n200,0\n")
        report, curve = self.run_on(CORNER, "--law", table)
        self.assertEqual((report["files"][0]["warnings"], report["curves"][0]["corner_times"]), ([], []))
        np.testing.assert_allclose(curve(20), [100, 0], atol=1e-4)
