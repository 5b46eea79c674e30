"""Lean fits, corners and the warning of a crossing, through the program and through Python."""

import sys

import numpy as np

from support import BUILD, DATA, Case, Spline

sys.path.insert(0, str(BUILD / "python"))
import reparam  # noqa: E402

NACA = DATA / "tables/naca0012_4dp.dat"
CHINE = DATA / "tables/chine.csv"


class Fit(Case):
    def test_a_rounded_airfoil_is_lean_and_convex(self):
        line, = self.report("fit", NACA, "--tolerance", "1e-4", "-o", "out.json")["curves"]
        curve = Spline(self.curves("out.json")[0])
        self.assertLessEqual(line["poles_after"], 23)
        self.assertLessEqual(line["distance_bound"], 1e-4)
        distance = curve.distance_to(np.loadtxt(NACA, skiprows=1))
        self.assertAlmostEqual(distance, line["distance_bound"], delta=1e-8)
        steps = np.diff(curve.points(20_000), axis=0)
        self.assertTrue((steps[:-1, 0] * steps[1:, 1] > steps[:-1, 1] * steps[1:, 0]).all())

    def test_a_chosen_rule_is_kept(self):
        points = np.loadtxt(NACA, skiprows=1)
        for name, word in ("knots", "averaged"), ("parameters", "centripetal"):
            line, = self.report("fit", NACA, "--tolerance", "1e-4", f"--{name}", word, "-o", "out.json")["curves"]
            self.assertEqual(line["poles_after"], 175)
            self.assertEqual(len(reparam.fit(points, tolerance=1e-4, **{name: word}).curve.poles), 175)
        self.assertLessEqual(len(reparam.fit(points, tolerance=1e-4, knots="auto").curve.poles), 23)

    def test_a_chine_stays_sharp(self):
        self.reparam("fit", CHINE, "--corner-angle", "30", "-o", "out.json")
        curve = reparam.fit(np.loadtxt(CHINE, delimiter=",", skiprows=1), corner_angle=30, tolerance=0.01).curve
        for x, y in Spline(self.curves("out.json")[0]).points().T, curve.point(np.linspace(0, 1, 2000)).T:
            self.assertLess(np.minimum(abs(y - x / 6), abs(x - 900)).max(), 1e-6)
        self.refuses(["fit", CHINE, "--corner-angle", "200", "-o", "other.json"], "0 to 180")

    def test_a_crossing_is_a_warning(self):
        done = self.reparam("fit", self.put("loop.csv", "0,0\n4,2\n3,4\n2,2\n6,0\n"), "-o", "out.json")
        self.assertRegex(done.stdout + done.stderr, "(?i)warning.*crosses itself at")
        self.assertIn("crosses itself", reparam.fit([[0, 0], [4, 2], [3, 4], [2, 2], [6, 0]]).notes[-1])
