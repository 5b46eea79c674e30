"""Points and tangents at equal steps, in the program and in Python."""

import csv
import io
import sys

import numpy as np
from support import BUILD, DATA, HOOK, Case, Spline

sys.path.insert(0, str(BUILD / "python"))
import reparam  # noqa: E402

CORNER = DATA / "tables/corner_path.json"
QUARTER = {"name": "arc", "degree": 2, "knots": [0, 0, 0, 1, 1, 1], "poles": [[10, 0], [10, 10], [0, 10]],
           "weights": [1, 0.5 ** 0.5 * 3, 9]}  # Of radius 10, at an uneven speed.
quarter = reparam.Curve.from_dict(QUARTER)


def columns(rows, *names):
    return np.array([[float(row[name]) for name in names] for row in rows])


class Library(Case):
    def test_a_circle_is_sampled_at_equal_angles(self):
        for options, angles in [({"count": 7}, np.linspace(0, np.pi / 2, 7)),
                                ({"step": 5}, np.array([0, 0.5, 1, 1.5, np.pi / 2])),
                                ({"step": "1 in"}, np.array([0, np.pi / 2]))]:
            found = reparam.sample(quarter, **options)
            np.testing.assert_allclose(found.points.T, [10 * np.cos(angles), 10 * np.sin(angles)], atol=1e-9)
            np.testing.assert_allclose(found.tangents.T, [-np.sin(angles), np.cos(angles)], atol=1e-9)
            np.testing.assert_allclose(found.distances, 10 * angles, atol=1e-9)
            np.testing.assert_allclose(Spline(QUARTER)(found.times), found.points, atol=1e-9)

    def test_a_stop_has_the_tangent_of_its_path(self):
        stopping = reparam.Curve(3, [0, 0, 0, 0, 1, 1, 1, 1], [[0, 0], [0, 0], [3, 4], [3, 4]])
        np.testing.assert_allclose(reparam.sample(stopping, count=5).tangents, [[0.6, 0.8]] * 5)
        for method in "smooth", "moebius-c1":
            for law in {"law": "smooth"}, {"times": [0, 1, 2, 3], "distances": [0, 1, 1, 2]}:
                found = reparam.sample(reparam.retime(quarter, method=method, **law).curve, count=301, by="time")
                np.testing.assert_allclose(found.tangents, found.points[:, ::-1] * [-0.1, 0.1], atol=0.04)

    def test_bad_options(self):
        for options, cause in [({}, "a step, or a count"), ({"count": 1}, "at least 2"), ({"step": -1}, "positive"),
                               ({"step": 1, "count": 5}, "excludes"), ({"step": "1mm/s"}, "length or time"),
                               ({"step": "1s", "by": "length"}, "is a time"), ({"step": 1e-300}, "limit of 2000000")]:
            self.assertRaisesRegex(reparam.Error, cause, reparam.sample, quarter, **options)


class Program(Case):
    def rows(self, source, *words):
        self.reparam("sample", source, "-o", "points.csv", *words)
        return list(csv.DictReader(io.StringIO(self.bytes_of("points.csv").decode("utf-8-sig"))))

    def test_a_corner_has_the_tangent_after_it(self):
        self.assertEqual(columns(self.rows(CORNER, "--step", 50), "x", "y", "tx", "ty", "distance").round(9).tolist(),
                         [[0, 0, 1, 0, 0], [50, 0, 1, 0, 50], [100, 0, 0, 1, 100], [100, 50, 0, 1, 150],
                          [100, 100, 0, 1, 200]])

    def test_the_time_of_a_retimed_curve_in_every_format(self):
        for name in "run.json", "run.step", "run.iges", "run.brep":
            self.reparam("retime", CORNER, "--law", "constant-acceleration", "--duration", 2, "-o", name)
            time, distance, speed = columns(self.rows(name, "--step", "250ms"), "time", "distance", "speed").T
            np.testing.assert_allclose(time, np.arange(9) / 4, atol=1e-9)
            np.testing.assert_allclose([distance, speed], [50 * time ** 2, 100 * time], atol=0.02)

    def test_a_wire_is_one_curve(self):
        source = DATA / "lofts/rounded_rects.brep"
        wires, edges = ({row["section"] for row in self.rows(source, "--count", 2, *words)}
                        for words in ([], ["--no-join"]))
        self.assertEqual(len(edges), 8 * len(wires))

    def test_names_stay_text(self):
        plain = ["hook", 'a,"b";c', "Ölrinne", "翼 1", "Marker 2", "part #3"]
        marked = ["=1+1", "+A1", "-2", "@SUM(A1)", " =1", "007", "1e5", "3/4", "2024-01-02", "Mar 5", "SEPT2", "true",
                  "#N/A", "'x", "(5)", "$5", "＝1+1", "€5", '"=1"']
        broken = {"two\r\nlines": "two  lines", "\t=1": "' =1", "a\n=1": "a =1"}
        source = self.put("in.json", {"curves": [{**HOOK, "name": name} for name in [*plain, *marked, *broken]]})
        cells = [row["curve"] for row in self.rows(source, "--count", 2)][::2]
        self.assertEqual(cells, [*plain, *("'" + name for name in marked), *broken.values()])

    def test_fit_reads_it_back(self):
        curves = [{**HOOK, "name": '=a,"b" #1\n'}, {**QUARTER, "name": '=a,"b" #1\n'}]
        self.rows(self.put("in.json", {"curves": curves}), "--count", 200)
        self.reparam("fit", "points.csv", "-o", "back.json")
        for given, back in zip(curves, self.curves("back.json"), strict=True):
            self.assertLess(Spline(given).distance_to(Spline(back).points(500)[:, :2]), 1e-3)

    def test_a_point_is_left_out_with_a_warning(self):
        source = self.put("in.json", {"curves": [{**HOOK, "name": "dot", "poles": [[1, 1]] * 4}, HOOK]})
        told = self.reparam("sample", source, "--count", 3, "-o", "points.csv", "--strict", code=3).stderr
        self.assertIn("dot has no length", told)
        self.assertEqual(self.bytes_of("points.csv").count(b"\n"), 4)

    def test_refusals(self):
        two = self.put("in.json", {"curves": [HOOK, HOOK]})
        self.refuses(["sample", two, "-o", "no.csv", "--step", "1e-9"], "limit of 2000000", "--step")
        self.refuses(["sample", two, "-o", "no.csv", "--count", "1500000"], "3000000 points", "--count")
        self.refuses(["sample", two, "-o", "no.step", "--count", "3"], ".csv")
        for words in [], ["--step", "0"], ["--count", "1"], ["--step", "1", "--count", "3"]:
            self.refuses(["sample", two, "-o", "no.csv", *words], "step", code=2)
