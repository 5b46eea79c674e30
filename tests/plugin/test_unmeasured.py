"""A figure that was not measured is null in every front end, and nothing is called proven of a skipped curve."""

import math
import sys

from support import BUILD, HOOK, SAMPLES, Case

sys.path.insert(0, str(BUILD / "python"))
import reparam  # noqa: E402
from reparam._native import Call  # noqa: E402
from reparam._operations import _splines  # noqa: E402

DOT = {**HOOK, "name": "dot", "poles": [[1, 1]] * 4}
# It stands still for a third of its parameter, so q, the longest over the shortest step, is infinite.
PAUSE = {"name": "pause", "degree": 1, "knots": [0, 0, 1, 2, 3, 3], "poles": [[0, 0], [1, 0], [1, 0], [2, 0]]}
LAW_FIGURES = "law_deviation", "speed_error", "distance_error", "stretch"


class Program(Case):
    def retime(self, *curves: dict[str, object]) -> list[str]:
        return ["retime", self.put("in.json", {"curves": curves}), "--law", "smooth", "-o", "out.json"]

    def test_nothing_is_claimed_when_every_curve_is_skipped(self) -> None:
        line, = self.report(*self.retime(DOT))["curves"]
        self.assertEqual([line[key] for key in ("status", *LAW_FIGURES)], ["skipped", None, None, None, None])
        told = self.reparam(*self.retime(DOT), "--html", "page.html").stdout
        self.assertIn("dot is skipped", told)
        for text in told, self.bytes_of("page.html").decode():
            self.assertNotRegex(text, "Proven|are true to")

    def test_a_claim_is_about_the_changed_curves_alone(self) -> None:
        hook, dot = self.report(*self.retime(HOOK, DOT))["curves"]
        self.assertTrue(0 < hook["law_deviation"] <= 1e-4 and dot["law_deviation"] is None)
        self.assertRegex(self.reparam(*self.retime(HOOK, DOT)).stdout, "each changed curve is within [1-9]")
        self.assertRegex(self.reparam(*self.retime(HOOK)).stdout, "each is within [1-9]")

    def test_nothing_is_claimed_of_a_second_pass(self) -> None:
        self.assertIn("Proven", self.reparam("clean", SAMPLES / "curves.json", "-o", "out.json").stdout)
        self.assertNotIn("Proven", self.reparam("clean", "out.json", "-o", "again.json").stdout)

    def test_an_infinite_figure(self) -> None:
        name = self.put("in.json", {"curves": [PAUSE]})
        self.assertIsNone(self.report("inspect", name)["curves"][0]["q"])
        self.assertEqual(self.reparam("inspect", name).stdout.splitlines()[3].split()[1], "none")


class Libraries(Case):
    def test_python_has_none(self) -> None:
        found = reparam.retime(reparam.Curve.from_dict(DOT), "smooth")
        self.assertEqual([getattr(found, key) for key in ("status", *LAW_FIGURES)], ["skipped", None, None, None, None])
        self.assertIsNone(reparam.inspect(reparam.Curve.from_dict(PAUSE)).q)

    def test_c_has_nan(self) -> None:
        call = Call("retime", _splines(reparam.Curve.from_dict(DOT)), {"law": "smooth"})
        self.assertEqual([math.isnan(call.number(key)) for key in LAW_FIGURES], [True] * 4)
