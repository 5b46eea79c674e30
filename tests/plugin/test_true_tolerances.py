"""`heal` has OCCT's importer find true tolerances in STEP and IGES. The checker says whether it does."""

import csv
import math
import re

import numpy as np
from step_text import records, spline
from support import BUILD, OCCT_DATA, SAMPLES, Case
from test_heal_edit import BEZIER, HEAD, PARABOLA, iges_sheet, sheet

INCH = ("#11=(CONVERSION_BASED_UNIT('INCH',#301)LENGTH_UNIT()NAMED_UNIT(#303));"
        "#301=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#302);#303=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);"
        "#302=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));")
DEGREE = ("#12=(CONVERSION_BASED_UNIT('DEGREE',#311)NAMED_UNIT(#313)PLANE_ANGLE_UNIT());"
          f"#311=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE({math.pi / 180}),#312);"
          "#313=DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.);#312=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));")


class Face:
    """A STEP file with one face on the surface #50, whose edges run round it."""

    def __init__(self):
        self.lines = []
        self.edges = []

    def add(self, body):
        self.lines.append(f"#{1000 + len(self.lines)}={body};")
        return f"#{999 + len(self.lines)}"

    def point(self, place):
        return self.add("CARTESIAN_POINT('',(%r,%r,%r))" % tuple(map(float, place)))

    def direction(self, way):
        return self.add("DIRECTION('',(%r,%r,%r))" % tuple(map(float, way)))

    def line(self, start, end):
        way = np.subtract(end, start) / math.dist(start, end)
        vector = self.add(f"VECTOR('',{self.direction(way)},1.)")
        return self.add(f"LINE('',{self.point(start)},{vector})")

    def bezier(self, poles):
        return self.add(f"B_SPLINE_CURVE_WITH_KNOTS('',3,({','.join(map(self.point, poles))}),.UNSPECIFIED.,.F.,.F.,"
                        "(4,4),(0.,1.),.UNSPECIFIED.)")

    def edge(self, start, curve, sense=".T."):
        self.edges.append((self.add(f"VERTEX_POINT('',{self.point(start)})"), curve, sense))

    def text(self, surface, uncertainty="1.E-3", units=""):
        uses = []
        for (start, curve, sense), (end, _, _) in zip(self.edges, self.edges[1:] + self.edges):
            edge = self.add(f"EDGE_CURVE('',{start},{end},{curve},{sense})")
            uses.append(self.add(f"ORIENTED_EDGE('',*,*,{edge},.T.)"))
        head = re.sub(r"#2[1-4]=.*?;", "", HEAD).replace("#21,#22,#23,#24", ",".join(uses))
        for number in re.findall(r"#1[12]=", units):
            head = re.sub(number + ".*?;", "", head)
        return (head.replace("1.E-3", uncertainty) + f"{units}\n#50={surface};\n" + "\n".join(self.lines)
                + "\nENDSEC;\nEND-ISO-10303-21;\n").encode()


def half_disc(trimmed=None, short_edge=0., **head):
    """A line and a circle in z = 0, on a surface that waves about that plane by some 1e-4 and meets it at the
    vertices. `trimmed` is the sense of a TRIMMED_CURVE around the circle."""
    face = Face()
    heights = np.outer([0, 7e-4, -3e-4, 0], [1, 1.5, -1, .5])
    net = ",".join("(" + ",".join(face.point((20 * i / 3 - 10, 5 * j - 2, heights[i, j])) for j in range(4)) + ")"
                   for i in range(4))
    corners = [(-10, 0, 0), *([(10 - short_edge, 0, 0)] if short_edge else []), (10, 0, 0)]
    for start, end in zip(corners, corners[1:]):
        face.edge(start, face.line(start, end))
    axes = face.add(f"AXIS2_PLACEMENT_3D('',{face.point((0, 0, 0))},{face.direction((0, 0, 1))},"
                    f"{face.direction((.6, -.8, 0))})")
    curve = face.add(f"CIRCLE('',{axes},10.)")
    if trimmed:
        ends = [face.point((x, 0, 0)) for x in ((10, -10) if trimmed == ".T." else (-10, 10))]
        curve = face.add(f"TRIMMED_CURVE('',{curve},({ends[0]}),({ends[1]}),{trimmed},.CARTESIAN.)")
    face.edge((10, 0, 0), curve, trimmed or ".T.")
    return face.text(f"B_SPLINE_SURFACE_WITH_KNOTS('',3,3,({net}),.UNSPECIFIED.,.F.,.F.,.F.,(4,4),(4,4),(0.,1.),"
                     "(0.,1.),.UNSPECIFIED.)", **head)


def quarter_pipe(**head):
    """Two cubics for arcs, on a cylinder whose placement does not say where its angle starts."""
    face = Face()

    def arc(x):
        return [(x, -1, 0), (x, -1, -.5525), (x, -.552, -1), (x, 0, -1)]

    face.edge(arc(0)[0], face.bezier(arc(0)))
    face.edge(arc(0)[3], face.line(arc(0)[3], arc(5)[3]))
    face.edge(arc(5)[3], face.bezier(arc(5)[::-1]))
    face.edge(arc(5)[0], face.line(arc(5)[0], arc(0)[0]))
    axes = face.add(f"AXIS2_PLACEMENT_3D('',{face.point((0, 0, 0))},{face.direction((1, 0, 0))},$)")
    return face.text(f"CYLINDRICAL_SURFACE('',{axes},1.)", **head)


def uncertainty_of(content):
    return float(re.search(rb"LENGTH_MEASURE\((.*?)\)", records(content)[13])[1])


class TrueTolerances(Case):
    def passes(self, name):
        table = self.call(BUILD / "bin/reparam_steps", "--only", "check", name).stdout
        rows = list(csv.DictReader((line for line in table.splitlines() if "\t" in line), delimiter="\t"))
        self.assertTrue(rows)
        return all(row["valid"] == row["check"] == "1" for row in rows)

    def mended(self, content, extension=".step", *words):
        """The output and the file's report. It fails before and passes after, also after a second pass or `clean`."""
        source, output, again = (name + extension for name in ("in", "out", "again"))
        self.put(source, content)
        self.assertFalse(self.passes(source))
        file = self.report("heal", source, "-o", output, "--verify", *words)["files"][0]
        self.assertTrue(self.passes(output))
        self.assertLessEqual(file["pcurve_deviation_bound"], file["tolerance"])
        gap = file["verified"]["sampled_gap"]
        self.assertLessEqual(gap["after"], gap["before"] + file["tolerance"])
        self.assertNotIn("than declared", self.reparam("inspect", output).stdout)
        self.reparam("heal", output, "-o", again, *words)
        self.assertEqual(self.bytes_of(again), self.bytes_of(output))
        self.reparam("clean", output, "-o", again)
        self.assertTrue(self.passes(again))
        return self.bytes_of(output), file

    def test_splines_stay_as_they_are_while_their_pcurves_show_the_gap(self):
        for pcurves in False, True:
            before = sheet(PARABOLA, BEZIER, weights=(1., 1.0001, 1.0003), pcurves=pcurves)
            after, file = self.mended(before)
            self.assertEqual(file["true_on_import"], 2)
            self.assertIsNone(file["uncertainty_raised_to"])
            self.assertEqual([spline(after, key) for key in (61, 63)], [spline(before, key) for key in (61, 63)])
            self.assertEqual(after.count(b"RATIONAL_B_SPLINE_CURVE"), before.count(b"RATIONAL_B_SPLINE_CURVE"))

    def test_a_pcurve_that_only_lags_becomes_exact(self):
        weights = 1., 1.00001, 1.00001 ** 2  # They change the parameter alone.
        _, file = self.mended(sheet([(0, 0), (4, 8), (20, 0)], BEZIER, weights=weights, pcurves=True))
        self.assertLess(file["verified"]["sampled_gap"]["after"], 1e-7)

    def test_lines_and_circles_in_any_unit_and_under_a_trim(self):
        for case in {}, {"units": INCH}, {"units": DEGREE}, {"trimmed": ".T."}, {"trimmed": ".F."}:
            with self.subTest(**case):
                before = half_disc(**case)
                after, file = self.mended(before)
                self.assertEqual(file["true_on_import"], 2)
                for kind in b"LINE(", b"CIRCLE(":
                    self.assertEqual(after.count(b"=" + kind), before.count(b"=" + kind))

    def test_a_cylinder_whose_placement_has_no_reference_direction(self):
        after, _ = self.mended(quarter_pipe())
        self.assertNotRegex(after, rb"AXIS2_PLACEMENT_3D\([^;]*\$\)")

    def test_the_uncertainty_is_raised_as_far_as_needed_and_said(self):
        after, file = self.mended(half_disc(uncertainty="1.E-7"))
        gap = file["verified"]["sampled_gap"]["after"]
        self.assertAlmostEqual(uncertainty_of(after), file["uncertainty_raised_to"], delta=1e-15)
        self.assertTrue(gap / 2 < uncertainty_of(after) < 0.6 * gap)
        self.assertIn("its uncertainty was raised", self.reparam("heal", "in.step", "-o", "told.step").stdout)

    def test_keep_tolerances_forbids_that(self):
        self.put("in.step", half_disc(uncertainty="1.E-7"))
        file = self.report("heal", "in.step", "-o", "out.step", "--keep-tolerances")["files"][0]
        self.assertIsNone(file["uncertainty_raised_to"])
        self.assertEqual(uncertainty_of(self.bytes_of("out.step")), 1e-7)

    def test_a_wider_uncertainty_costs_no_small_edge(self):
        self.put("in.step", half_disc(uncertainty="1.E-7", short_edge=2e-5))
        edges = self.report("heal", "in.step", "-o", "out.step", "--verify")["files"][0]["verified"]["edges"]
        self.assertEqual(edges, {"before": 3, "after": 3})

    def test_iges(self):
        self.mended(iges_sheet(PARABOLA, BEZIER, front=((0, 0, 0), (.3, 4e-6, 0), (.6666, 0, 0), (1, 0, 0))), ".igs")

    def test_every_route_that_ends_in_step_or_iges(self):
        screw = OCCT_DATA / "step/screw.step"  # It has seams.
        self.assertFalse(self.passes(screw))
        self.reparam("heal", screw, "-o", "screw.brep")
        for source, output, *words in ((screw, "edit.step"), (screw, "anew.step", "--rebuild"), (screw, "other.igs"),
                                       ("screw.brep", "from_brep.step"), ("screw.brep", "from_brep.igs")):
            with self.subTest(output):
                self.reparam("heal", source, "-o", output, *words)
                self.assertTrue(self.passes(output))

    def test_our_lofts_pass_after_import(self):
        for table, *words in ("wing.csv", "--solid"), ("hull.csv",):
            for loft in "loft.step", "loft.igs":
                with self.subTest(table=table, loft=loft):
                    self.reparam("match", SAMPLES / table, "-o", "sections.json", "--loft", loft, *words)
                    self.assertTrue(self.passes(loft))
