"""The Python package, and through it the C interface."""

import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy.interpolate import make_interp_spline, splrep, BSpline
from support import BUILD, HOOK, LINKRODS, SAMPLES, Case, Spline

sys.path.insert(0, str(BUILD / "python"))
import reparam  # noqa: E402

hook = reparam.Curve.from_dict(HOOK)
t = np.linspace(0, 1, 501)


class Curves(Case):
    def test_evaluation_agrees_with_scipy(self):
        np.testing.assert_allclose(hook.point(t), Spline(HOOK)(t), atol=1e-12)
        np.testing.assert_allclose(hook.derivative(0.5), hook.to_scipy()(0.5, 1), atol=1e-12)
        self.assertEqual(pickle.loads(pickle.dumps(hook)), hook)

    def test_scipy_round_trips(self):
        circle = np.column_stack([np.cos(2 * np.pi * t[::50]), np.sin(2 * np.pi * t[::50])])
        circle[-1] = circle[0]
        closed = make_interp_spline(t[::50], circle, bc_type="periodic")
        for spline in closed, BSpline(*splrep(t, t ** 4, s=1e-6)):
            np.testing.assert_allclose(reparam.Curve.from_scipy(spline).to_scipy()(t), spline(t), atol=1e-12)
        self.assertTrue(reparam.by_arc_length(reparam.Curve.from_scipy(closed), speed_tolerance=1e-4).curve.periodic)

    def test_weights_are_never_dropped(self):
        arc = reparam.Curve.from_dict(self.curves(SAMPLES / "curves.json")[1])
        self.assertRaisesRegex(reparam.Error, "homogeneous", arc.to_scipy)
        self.assertEqual(reparam.Curve.from_scipy(arc.to_scipy(homogeneous=True), homogeneous=True), arc)

    def test_bad_input_raises_with_the_cause(self):
        for cause, action in [
            ("knots", lambda: reparam.Curve(3, [0, 1], HOOK["poles"])),
            ("weights", lambda: reparam.Curve(3, HOOK["knots"], HOOK["poles"], [1])),
            ("finite", lambda: reparam.Curve(1, [0, 0, 1, 1], [[0, 0], [np.nan, 1]])),
            ("regular array", lambda: reparam.Curve(1, [0, 0, 1, 1], [[0, 0], ["a", 1]])),
            ("positive", lambda: reparam.by_arc_length(hook, tolerance=0)),
            ("tolerence", lambda: reparam.by_arc_length(hook, tolerence=1)),
            ("from_scipy", lambda: reparam.by_arc_length(hook.to_scipy())),
            ("FreeCAD", hook.to_freecad), ("2 sections", lambda: reparam.match([])),
            ("No such file", lambda: reparam.clean_file(self.folder / "none.step", self.folder / "out.step")),
        ]:
            with self.subTest(cause):
                self.assertRaisesRegex(reparam.Error, cause, action)

    def test_a_missing_library_or_program_says_what_to_do(self):
        for variable, use in ("LIBRARY", "Curve(1, [0, 0, 1, 1], [0, 1])"), ("PROGRAM", "inspect_file('a.step')"):
            done = self.call(sys.executable, "-c", f"import reparam; reparam.{use}", code=1,
                             env={"PYTHONPATH": BUILD / "python", f"REPARAM_{variable}": self.folder / "none"})
            self.assertRegex(done.stderr, f"NotInstalled: .* set REPARAM_{variable}")


class Operations(Case):
    def test_the_certificate_is_true(self):
        result = reparam.by_arc_length(hook, tolerance=np.float64(1e-5), max_degree=5)
        new = Spline(result.curve.to_dict())
        moved = np.linalg.norm(new(result.map.forward(t)) - Spline(HOOK)(t), axis=1).max()
        self.assertTrue(0 < moved <= result.deviation_bound <= 1e-5)
        self.assertTrue(new.unevenness() <= result.speed_bound <= 0.01)
        np.testing.assert_allclose(result.map.inverse(result.map.forward(t)), t, atol=1e-12)
        self.assertEqual((reparam.inspect(hook).needs_cleaning, reparam.inspect(result.curve).needs_cleaning),
                         (True, False))

    def test_threads_get_the_same_result(self):
        with ThreadPoolExecutor(4) as pool:
            results = list(pool.map(reparam.by_arc_length, [hook] * 16))
        self.assertTrue(all(result.curve == results[0].curve for result in results))

    def test_remove_knots(self):
        fine = reparam.Curve.from_scipy(make_interp_spline(t[::25], hook.point(t[::25])))
        np.testing.assert_allclose(reparam.remove_knots(fine, tolerance=1e-8).curve.poles, hook.poles, atol=1e-8)

    def test_retime_and_invert(self):
        square = reparam.Curve(2, [0, 0, 0, 1, 1, 1], [0, 0, 1])
        np.testing.assert_allclose(reparam.retime(hook, square).curve.point(t), hook.point(t * t), atol=1e-4)
        self.assertLess(np.linalg.norm(reparam.retime(hook, "smooth").curve.derivative([0, 1])), 0.1)
        self.assertEqual(reparam.retime(hook, times=[0, 1, 3], speeds=np.array([1, 2, 1])).curve.domain, (0, 3))
        root = reparam.invert(square.segment(0.5, 1), metric="inverse", tolerance=1e-8)
        self.assertAlmostEqual(root.curve.point(0.5)[0], 0.5 ** 0.5, 7)

    def test_standardize(self):
        form = reparam.standardize_rational([[1, 0], [0, 2], [-1, 0]], [1, 0, 1], (-3, 3))
        np.testing.assert_allclose(form.curve.point(2), [-0.6, 0.8], atol=1e-12)
        major = reparam.standardize(2, [0, 0, 0, 1, 1, 1], [[1, 0], [1, 1], [0, 1]], [1, -0.5 ** 0.5, 1]).curve
        np.testing.assert_allclose(np.linalg.norm(major.point(t), axis=1), 1, atol=1e-12)

    def test_fit(self):
        found = reparam.fit(hook.point(t), tolerance=1e-3, parameters="chord")
        self.assertTrue(Spline(found.curve.to_dict()).distance_to(hook.point(t)) <= found.distance_bound + 1e-9 <= 1e-3)
        self.assertLess(len(found.curve.poles), 40)

    def test_distance_and_match(self):
        other = reparam.Curve(3, hook.knots, hook.poles[::-1] + [0, 3])
        found = reparam.distance(hook, other)
        self.assertTrue(found.reversed and found.lower <= 3 <= found.upper <= 3.03)
        first, second = reparam.match([hook, other], pins=[hook.point(0.5), other.point(0.4)]).sections
        np.testing.assert_array_equal(first.curve.knots, second.curve.knots)
        np.testing.assert_allclose(second.curve.point(first.map.forward(0.5)), other.point(0.4), atol=0.01)

    def test_a_loft_follows_its_guides_and_takes_holes(self):
        def polygon(*corners):
            return reparam.Curve(1, [0, *range(len(corners)), len(corners) - 1], corners)

        def square(half, z):
            return polygon(*([half * x, half * y, z] for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1))))

        guide = reparam.Curve(2, [0, 0, 0, 1, 1, 1], [[2, 2, 0], [4, 2, 3], [2, 2, 6]])
        found = reparam.loft([square(2, 0), square(2, 6)], guides=[guide])
        wall, = found.walls
        edge = BSpline(wall.v_knots, wall.poles[0], wall.degrees[1])
        self.assertLessEqual(Spline(guide.to_dict()).distance_to(edge(t)), found.distance_bound)
        self.assertTrue(found.distance_bound <= 1e-4 and found.order == [0, 1] and not found.faults)
        tube = reparam.loft([square(2, 0), square(3, 6)], holes=[[square(1, 0)], [square(2, 6)]], solid=True,
                            start_tangent="normal")
        self.assertEqual([wall.outward for wall in tube.walls], [True, False])
        self.assertIsNone(tube.distance_bound)
        self.assertRaisesRegex(reparam.Error, "guide 1 misses section 2", reparam.loft, [square(2, 0), square(3, 6)],
                               [guide])

    def test_a_wall_lists_each_corner_and_each_section_once(self):
        def square(angle):
            corners = [[(10 + r) * np.cos(angle), (10 + r) * np.sin(angle), z]
                       for r, z in ((1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1))]
            return reparam.Curve(1, [0, 0, 1, 2, 3, 4, 4], corners)

        sections = [square(k * np.pi / 3) for k in range(6)]
        for given in sections, sections + sections[:1]:
            wall, = reparam.loft(given, ring=True).walls
            np.testing.assert_allclose(wall.corners, np.arange(5) / 4, atol=1e-6)
            np.testing.assert_allclose(wall.stations, np.arange(len(given)) / 6, atol=1e-6)

    def test_a_law_is_given_to_c_as_text(self):
        line = reparam.Curve(1, [0, 0, 1, 1], [[0, 0], [8, 0]])
        found = reparam.retime(line, times="0, 4", speeds="0 4", exact=True)
        np.testing.assert_allclose(found.curve.point(2), [2, 0], atol=1e-9)

    def test_options_take_the_command_lines_short_forms(self):
        self.assertEqual(reparam.by_arc_length(hook, exact=True, continuity=0).curve.degree, 3)
        other = reparam.Curve(3, hook.knots, hook.poles * [0.5, 1] + [0, 3])
        self.assertLess(reparam.match([hook, other], by="axis", axis="x").mismatch, 1e-3)

    def test_files_with_progress_and_cancellation(self):
        output, shares = self.folder / "out.step", []
        self.assertRaises(reparam.Cancelled, reparam.clean_file, SAMPLES / "curves.json", output, lambda share: True,
                          tolerance=1e-9, method="linear", speed_tolerance=1e-5)
        self.assertFalse(output.exists())
        report = reparam.clean_file(LINKRODS, output, shares.append, tolerance=1e-4, keep_tolerances=False)
        self.assertGreater(max(share or 0 for share in shares), 0.5)
        self.assertEqual(len(reparam.inspect_file(output)["curves"]), len(report["curves"]))
