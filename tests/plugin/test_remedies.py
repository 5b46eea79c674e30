"""Help, suggestions for typos, and the options that mend a refusal."""

import re

from support import DATA, HOOK, SAMPLES, Case

CURVES = SAMPLES / "curves.json"


def polyline(*corners):
    return {"degree": 1, "knots": [0, *range(len(corners)), len(corners) - 1], "poles": corners}


def square(z, gap=0):
    return polyline([0, 0, z], [9, 0, z], [9, 9, z], [0, 9, z], [0, gap, z])


class Help(Case):
    def test_help_is_a_command(self):
        overview = self.reparam("help").stdout
        self.assertEqual(overview, self.reparam("--help").stdout)
        commands = re.findall(r"^  ([a-z]+) ", overview, re.M)
        self.assertIn("sample", commands)
        for command in commands:
            self.assertEqual(self.reparam("help", command).stdout, self.reparam(command, "--help").stdout)

    def test_a_typo_gets_a_suggestion(self):
        for typed, meant in [("claen", "clean"), ("Heal", "heal"), ("insp", "inspect"), ("standardise", "standardize"),
                             ("mach", "match"), ("loft", "match"), ("hlep", "help")]:
            self.refuses([typed, CURVES], f'did you mean "{meant}"?', code=2)
        self.refuses(["help", "retme"], 'did you mean "retime"?', code=2)
        self.refuses(["part.step"], "the commands are inspect, clean", code=2)
        self.refuses(["clean", CURVES, "-o", "no.json", "--tolerence=1"], "did you mean --tolerance?", code=2)
        self.refuses(["retime", CURVES, "--ouput", "no.json"], "did you mean --output?", code=2)
        self.refuses(["clean", CURVES, "-o", "no.json", "--split-creases"], "but of heal", code=2)


class Remedies(Case):
    def curves_in(self, *curves):
        return self.put("in.json", {"curves": list(curves)})

    def assert_mends(self, words, cause, *remedy, code=1, instead=()):
        """The line with the cause names the remedy's flag, and with the remedy the cause is gone."""
        done = self.reparam(*words, *instead, "--strict", code=code)
        line, = (line for line in (done.stdout + done.stderr).splitlines() if cause in line)
        self.assertIn(remedy[0], line)
        done = self.reparam(*words, *remedy, "--strict")
        self.assertNotIn(cause, done.stdout + done.stderr)

    def test_a_wire_with_a_gap(self):
        edges = [polyline([x, 0, z], [x + 10, 0, z]) for z in (0, 5) for x in (0, 10.01)]
        self.reparam("clean", self.curves_in(*edges), "-o", "gap.brep")
        for words in (["retime", "gap.brep", "--feed", "1m/s", "-o", "out.json"], ["distance", "gap.brep", "gap.brep"],
                      ["sample", "gap.brep", "--count", 2, "-o", "out.csv"]):
            self.assert_mends(words, "has a gap", "--no-join")
        self.assert_mends(["match", "gap.brep", "-o", "out.json"], "has a gap", "--tolerance", 0.041)

    def test_match(self):
        def match(*curves):
            return ["match", self.curves_in(*curves), "-o", "out.json"]

        self.assert_mends(match(square(0), square(5, 0.01)), "is open", "--tolerance", 0.041)
        slopes = match(polyline([0, 0, 0], [0, 5, 0]), polyline([0, 0, 1], [0, 6, 1]))
        self.assert_mends([*slopes, "--by", "axis"], "straight across", "--axis", "y")
        self.assert_mends([*slopes, "--by", "radial"], "encloses no area", "--centre", "5,2")
        squares = match(square(0), square(5))
        self.assert_mends([*squares, "--by", "radial"], "star-shaped", "--centre", "4,4", instead=["--centre", "20,4"])
        self.assert_mends([*squares, "--pin", "1:4,0,0"], "cannot be paired", "--pin", "2:5,0,5")
        self.assert_mends(["match", DATA / "lofts/tube_faces.brep", "-o", "out.json"], "has holes", "--loft", "l.brep")
        self.reparam("clean", self.curves_in(polyline([0, 0], [5, 1]), polyline([5, 1], [0, 2])), "-o", "two.brep")
        self.assert_mends(["match", "two.brep", "-o", "out.json"], "there is 1", "--no-join")

    def test_retime(self):
        retime = ["retime", CURVES, "-o", "out.json", "--law", self.put("law.csv", "time,distance\n0,0\n1,1000\n")]
        self.assert_mends(retime, "the law runs from", "--stretch", instead=["--no-stretch"])
        kinked = ["retime", self.curves_in(polyline([0, 0], [9, 0], [18, 0.1])), "-o", "out.json", "--feed", "1m/s"]
        self.assert_mends(kinked, "at speed", "--corner-angle", 1, code=0)

    def test_clean(self):
        clean = ["clean", self.curves_in(HOOK), "-o", "out.json"]
        self.assert_mends([*clean, "--exact"], "ran out", "--max-pieces", 1000, instead=["--max-pieces", 1], code=3)
        self.assert_mends(clean, "below roundoff", "--tolerance", 1e-4, instead=["--tolerance", 1e-15])
        self.assert_mends([*clean, "--length-tolerance", 1e-3], "exact methods only", "--exact", code=2)
        self.assert_mends([*clean, "--continuity", 4], "degree is", "--max-degree", 7,
                          instead=["--max-degree", 3], code=2)
        self.curves_in({**HOOK, "poles": [[0, 0], [0, 0], [5, 0], [9, 0]]})
        self.assert_mends(clean, "zero speed", "--method", "smooth", instead=["--exact"], code=3)
        held = self.put("held.step", (DATA / "wires.step").read_text().replace("#40=", "#35=VENDOR_CAM(#20);\n#40="))
        self.assert_mends(["clean", held, "-o", "out.step"], "cannot update", "--rebuild", code=3)

    def test_distance(self):
        first, second = (self.put(f"{y}.json", {"curves": [polyline([0, y], [9, y])]}) for y in (0, 1))
        self.assert_mends(["distance", first, second], "undecided", "--tolerance", 1.1,
                          instead=["--tolerance", 1], code=3)
