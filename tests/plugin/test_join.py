"""clean --join, through each format and front end."""

import sys

import numpy as np
from scipy.interpolate import BSpline

from support import BUILD, Case, Spline

sys.path.insert(0, str(BUILD / "python"))
import reparam  # noqa: E402

PATH = {"name": "path", "degree": 3, "knots": [0, 0, 0, 0, 0.3, 0.5, 0.8, 1, 1, 1, 1],
        "poles": [[0, 0, 0], [20, 40, 5], [50, -30, 10], [80, 50, 0], [110, 0, -10], [140, 30, 5], [160, -10, 0]]}


def pieces(count):
    """The path as so many Bézier curves, to six decimals."""
    spline = BSpline(np.array(PATH["knots"], float), np.array(PATH["poles"], float), 3)
    ends, slopes = spline(np.linspace(0, 1, count + 1)), spline(np.linspace(0, 1, count + 1), 1) / (3 * count)
    return [{"name": f"piece {k + 1}", "degree": 3, "knots": [0] * 4 + [1] * 4, "layer": k,
             "poles": np.round([ends[k], ends[k] + slopes[k], ends[k + 1] - slopes[k + 1], ends[k + 1]], 6).tolist()}
            for k in range(count)]


def polyline(sides):
    angles = np.linspace(0, 2, sides + 1)
    return {"name": "arc", "degree": 1, "knots": [0, *np.linspace(0, 1, sides + 1), 1],
            "poles": (50 * np.column_stack([np.cos(angles), np.sin(angles)])).tolist()}


class Join(Case):
    def test_400_tangent_edges_become_one_in_every_format(self):
        self.put("pieces.json", {"curves": pieces(400)})
        self.put("path.json", PATH)
        for extension in "json", "brep", "iges":
            with self.subTest(extension):
                source, path = f"pieces.{extension}", f"path.{extension}"
                for name in [] if extension == "json" else ["pieces", "path"]:
                    self.reparam("clean", f"{name}.json", "-o", f"{name}.{extension}", "--speed-tolerance", 0.9)
                # An edge gets more knots than a curve in JSON, for OCCT's sweeps.
                needed = self.report("clean", path, "-o", "even.json", "--tolerance", 1e-4)["curves"][0]["poles_after"]
                (curve,) = self.report("clean", source, "--join", "--verify", "-o", f"one.{extension}")["curves"]
                self.assertEqual((curve["status"], curve["joined"]), ("improved", 400))
                self.assertLessEqual(curve["poles_after"], 1.5 * needed)
                self.reparam("clean", f"one.{extension}", "-o", "back.json", "--tolerance", 1e-4)
                (back,) = self.curves("back.json")
                points = np.array([piece["poles"][0] for piece in pieces(400)])
                self.assertLessEqual(Spline(back).distance_to(points), curve["deviation_bound"] + 1e-7)
                self.assertLessEqual(curve["deviation_bound"], 1e-4)

    def test_json_keeps_its_other_curves_and_keys(self):
        function = {"name": "law", "degree": 1, "knots": [0, 0, 1, 1], "poles": [0, 1]}
        self.put("mixed.json", {"author": "=1+1", "curves": [function, *pieces(20)[::-1], polyline(2)]})
        done = self.reparam("clean", "mixed.json", "--join", "-o", "out.json")
        self.assertIn("Joined 20 curves into 1.", done.stdout)
        self.assertEqual([(curve["name"], curve.get("layer")) for curve in self.curves("out.json")],
                         [("law", None), ("piece 20", 19), ("arc", None)])
        self.assertIn(b'"=1+1"', self.bytes_of("out.json"))

    def test_a_polyline_is_told_the_tolerance_that_makes_it_smooth(self):
        self.put("arc.json", {"curves": [polyline(60)]})
        advice = self.reparam("clean", "arc.json", "--join", "-o", "kept.step").stderr
        tolerance = advice.split("--tolerance ")[1].split()[0]
        self.reparam("clean", "kept.step", "--join", "--tolerance", tolerance, "--verify", "-o", "smooth.step")
        (curve,) = self.report("inspect", "smooth.step")["curves"]
        self.assertEqual((curve["c0_knots"], curve["needs_cleaning"]), ([], False))

    def test_an_exact_method_is_refused(self):
        self.refuses(["clean", self.put("path.json", PATH), "--join", "--exact", "-o", "out.json"], "smooth method")

    def test_python(self):
        chain = [reparam.Curve.from_dict(piece) for piece in pieces(40)]
        (stretch,) = reparam.join(chain, tolerance=1e-3).stretches
        self.assertEqual((stretch.first, stretch.count, stretch.status), (0, 40, "improved"))
        t = np.linspace(*stretch.input.domain, 500)
        moved = np.linalg.norm(stretch.curve.point(stretch.map.forward(t)) - stretch.input.point(t), axis=1).max()
        self.assertTrue(0 < moved <= stretch.deviation_bound <= 1e-3)
        coarse = reparam.join([reparam.Curve.from_dict(polyline(60))])
        self.assertEqual((coarse.stretches, coarse.coarse_vertices), ([], 59))
