"""A curve of an IGES file changes only if all that depends on it is understood, and stays true."""

import numpy as np
from iges_text import HOOK, PLANE, iges, parameters, spline, spline_entity
from support import DATA, Case, Spline

CURVE = spline_entity()
LINE = [110, 40., 0., 0., 45., 30., 0.]
FIGURE = [308, 0, "1Hf", 1, 1]  # Holds D1.


def sample(name):
    return (DATA / "files" / name).read_bytes()


def matrix(scale, parent=0):
    return [124, scale, 0., 0., 0., 0., scale, 0., 0., 0., 0., scale, 0., {"matrix": parent}]


class IgesCase(Case):
    def clean(self, content, *words):
        """The output, the lines of the report by name, and the warnings."""
        report = self.report("clean", self.put("in.igs", content), "-o", "out.igs", "--tolerance", "1e-4", *words)
        lines = {line["name"]: line for line in report["curves"]}
        return self.bytes_of("out.igs"), lines, " ".join(report["files"][0]["warnings"])

    def improves(self, content, *words, name="D1"):
        after, lines, _ = self.clean(content, *words)
        self.assertEqual(lines[name]["status"], "improved", lines[name])
        return after

    def stays(self, content, cause, name="D1"):
        after, lines, _ = self.clean(content)
        self.assertEqual(lines[name]["status"], "skipped")
        self.assertIn(cause, lines[name]["reason"])
        self.assertEqual(after, content)


class Users(IgesCase):
    def test_a_directrix_stays_at_any_depth(self):
        for name in "tab_direct.igs", "tab_via_102.igs":
            self.stays(sample(name), "D11 (type 122)", "D3")
        self.stays(iges(CURVE, [102, 1, 1], PLANE, [142, 0, 5, 0, 3, 2], [102, 1, 7], LINE, [118, 9, 11, 0, 0]),
                   "D13 (type 118)")

    def test_an_unknown_user_is_named_at_any_depth(self):
        self.stays(iges(CURVE, [5001, "3Ha;b", 1, .5]), "is referenced by D3 (type 5001), which reparam cannot update")
        self.stays(iges(CURVE, FIGURE, [5001, 3, .5]), "through D3")
        self.improves(iges(CURVE, [402, 1, 1, {"form": 7}], [5001, "3H,1,", 2]))

    def test_groups_and_planes_that_it_points_back_to_do_not_hinder(self):
        self.improves(iges([*CURVE, 2, 3, 5], [402, 1, 1, {"form": 1}], [402, 1, 1, 0, 1, {"form": 16, "use": 1}]))

    def test_what_the_curve_points_to_counts(self):
        self.stays(sample("segviews.igs"), "D5 (type 402, form 19)")
        view, segments = [410, 1, 1., 0, 0, 0, 0, 0, 0], [402, 1, 3, .5, 0, 1, 1, 1, {"form": 19}]
        self.stays(iges(CURVE, view, segments, [102, 1, 1, {"view": 5}]), "D7 points to D5")
        self.stays(iges([*CURVE, 0, 1, 3], [406, 1, .5, {"form": 6000}]), "form 6000")
        after = self.improves(iges([*CURVE, 0, 1, 5, {"view": 3}], view, [406, 1, "1Hn", {"form": 15}]))
        self.assertEqual(parameters(after, 1)[-3:], ["0", "1", "5"])

    def test_annotation_stays(self):
        self.improves(sample("plain.igs"))
        self.stays(sample("annot.igs"), "annotation")
        self.stays(iges(CURVE, [102, 1, 1, {"use": 1}]), "annotation")
        self.stays(iges(CURVE, FIGURE, [408, 3, 0., 0., 0., 1., {"use": 1}]), "annotation")

    def test_every_scale_between_the_curve_and_the_model_counts(self):
        plain = self.clean(sample("plain.igs"))[1]["D1"]["length"]
        for kind, content in {
            "global": sample("scale.igs"),
            "matrices": iges([*CURVE, {"matrix": 3}], matrix(10., 5), matrix(10.)),
            "instance": iges(CURVE, FIGURE, [408, 3, 0., 0., 0., 10.], scale=.1),
            "array": iges(CURVE, [412, 1, 100., 0., 0., 0., 1, 1, 1., 1., 0., 0, 0]),
            "network": iges(CURVE, [320, 0, "1Hn", 1, 1, 0, "1Hr", 0, 0],
                            [420, 3, 0., 0., 0., 1., 100., 1., 0, "1Hr", 0, 0]),
            "on a surface": iges(CURVE, PLANE, [142, 0, 3, 0, 1, 2, {"matrix": 7}], matrix(100.)),
        }.items():
            with self.subTest(kind):
                after, lines, _ = self.clean(content, "--force")
                self.assertAlmostEqual(lines["D1"]["length"] / plain, 100, 4)
                moved = 100 * Spline(spline(content, 1)).distance_to(Spline(spline(after, 1)).points())
                self.assertTrue(0 < moved <= lines["D1"]["deviation_bound"] <= 1e-4, (moved, lines))


class Pcurves(IgesCase):
    def test_one_pcurve_along_two_curves_keeps_both(self):
        for name in "D3", "D5":
            self.stays(sample("comp142.igs"), "D9", name)

    def test_two_pcurves_along_one_curve_keep_it(self):
        second = [(40, 0, 0), (41, 2, 0), (42, 6, 0), (45, 30, 0)]
        whole = spline_entity(HOOK + second[1:], [0] * 4 + [1] * 3 + [2] * 4)
        self.stays(iges(whole, CURVE, spline_entity(second), [102, 2, 3, 5], PLANE, [142, 0, 9, 7, 1, 3]), "D3")

    def test_a_pcurve_follows_from_another_place_in_its_row_and_under_a_matrix(self):
        halved = spline_entity([(x / 2, y / 2, 0) for x, y, _ in HOOK])
        after = self.improves(iges(CURVE, halved, [110, 20., 0., 0., 21., 6., 0.], [110, 21., 6., 0., 22.5, 15., 0.],
                                   [102, 3, 3, 5, 7, {"matrix": 11}], matrix(2.), LINE, [102, 2, 1, 13], PLANE,
                                   [142, 0, 17, 9, 15, 3]))
        np.testing.assert_allclose(2 * Spline(spline(after, 3)).points(), Spline(spline(after, 1)).points(),
                                   rtol=0, atol=1e-4)

    def test_pieces_with_a_parameter_of_their_own_stay_with_a_warning(self):
        head, tail = ([(0, 0, 0), (.5, 1, 0), (2, 4, 0), (7.625, 5.25, 0)],
                      [(7.625, 5.25, 0), (13.25, 6.5, 0), (23, 6, 0), (40, 0, 0)])  # The halves of HOOK.
        pieces = (spline_entity(poles, weights=[1, 2, 4, 8]) for poles in (head, tail))
        content = iges(CURVE, *pieces, [102, 2, 3, 5], PLANE, [142, 0, 9, 7, 1, 3])
        after, lines, warnings = self.clean(content, "--force")
        self.assertEqual((lines["D1"]["status"], parameters(after, 3)), ("improved", parameters(content, 3)))
        self.assertIn("D1 with D3", warnings)

    def test_one_that_spans_the_curve_at_its_own_pace_is_fitted_anew(self):
        for weights in [1, 1.1, 1.21, 1.331], [1, 2, 4, 8]:
            _, lines, warnings = self.clean(iges(CURVE, spline_entity(weights=weights), PLANE, [142, 0, 5, 3, 1, 3]))
            self.assertLess(lines["D1"]["gap_bound"], 1e-4)
            self.assertNotIn("D1 with D3", warnings)


class Records(IgesCase):
    def test_pieces_that_meet_at_a_full_knot_are_one_curve(self):
        poles = HOOK + [(40, 0, 0), (41, -2, 0), (46, -12, 0), (80, 0, 0)]
        weighted = iges(CURVE, spline_entity(poles, [0] * 4 + [1] * 4 + [2] * 4, [1, 1, 1, 2, 5, 4, 3, 3]))
        for content in sample("mult4.igs"), weighted:
            old = Spline(spline(content, 3))
            after, lines, _ = self.clean(content)
            self.assertLessEqual(lines["D3"]["speed_bound"], 0.01)
            self.assertLess(old.distance_to(Spline(spline(after, 3)).points()), 1e-4)
            self.reparam("clean", "in.igs", "-o", "out.json", "--tolerance", "1e-4")
            self.assertLess(old.distance_to(Spline(self.curves("out.json")[1]).points()), 1e-4)

    def test_one_bad_curve_never_refuses_the_model(self):
        for bad, cause in [(spline_entity(HOOK * 2, [0] * 4 + [1] * 4 + [2] * 4), "breaks"),
                           (spline_entity(weights=[1, 0, 1, 1]), "weight"),
                           (spline_entity(HOOK * 7, [0] * 28 + [1] * 28), "degree"),
                           ([126, 900, *CURVE[2:]], "count")]:
            content = iges(CURVE, bad, [102, 2, 1, 3])
            after, lines, warnings = self.clean(content)
            self.assertEqual((lines["D1"]["status"], parameters(after, 3)), ("improved", parameters(content, 3)))
            self.assertRegex(warnings, f"stays as it is: D3.*{cause}")
            self.put("in.igs", iges(CURVE, bad))
            self.assertIn("is left out: D3", self.reparam("clean", "in.igs", "-o", "out.brep").stderr)

    def test_a_record_that_importers_read_differently_stays(self):
        self.stays(iges(spline_entity(weights=[1, 3, 1, 1], flags=(1, 0, 1, 0))), "polynomial")
        self.stays(iges(spline_entity(used=(-1, .5))), "range")

    def test_flags_are_true_of_the_new_curve(self):
        ring = [(10, 0, 0), (9, 3, 0), (-20, 9, 0), (-5, -9, 0), (6, -4, 0)]
        for used, flags in (None, ["1", "1", "1", "1"]), ((0, 3), ["1", "0", "1", "0"]):
            after = self.improves(iges(spline_entity(ring + ring[:3], range(-3, 9), used=used, flags=(1, 1, 1, 1))))
            self.assertEqual(parameters(after, 1)[3:7], flags)
            self.assertEqual({pole[2] for pole in spline(after, 1)["poles"]}, {0})

    def test_an_edge_on_a_part_of_its_curve_halves_the_speed_tolerance(self):
        end = [float(x) for x in Spline(spline(iges(CURVE), 1))(.5)]
        content = iges(CURVE, [502, 2, 0., 0., 0., *end, {"form": 1}], [504, 1, 1, 3, 1, 3, 2, {"form": 1}],
                       [508, 1, 0, 5, 1, 1, 0, {"form": 1}])
        self.assertLess(self.clean(content, "--exact")[1]["D1"]["speed_bound"], 0.005)
