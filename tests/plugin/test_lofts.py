"""Solids, faults and guides on the command line."""

import json
import os
import shutil
import unittest

from support import BUILD, DATA, SAMPLES, SHARED, Case, examples

NETWORKS = "bellyfairing", "full_nacelle", "fuselage1", "spiralwing", "test_surface4", "wing2"


def lines(*corners):
    return {"degree": 1, "knots": [0, *range(len(corners)), len(corners) - 1], "poles": corners}


class Lofts(Case):
    def loft(self, sections, *words, **more):
        return self.report("match", sections, "-o", "out.json", "--loft", "loft.step", *words, **more)

    def test_the_manual(self):
        shutil.copytree(SAMPLES, self.folder / "samples")
        shown = self.call("bash", "-euo", "pipefail", "-c", "".join(examples("lofts.md", "sh")),
                          env={"PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"}).stdout
        self.assertIn("of every section and guide", shown)

    def test_faces_with_holes_make_one_solid(self):
        report = self.loft(DATA / "lofts/tube_faces.brep", "--solid", "--strict")
        self.assertEqual((report["walls"], report["faults"], report["distance_bound"]), (2, [], None))
        self.assertEqual([curve["name"] for curve in self.curves("out.json")],
                         ["curve 1", "curve 2", "hole 1 of curve 1", "hole 1 of curve 2"])
        self.assertEqual(self.bytes_of("loft.step").count(b"MANIFOLD_SOLID_BREP"), 1)

    def test_a_fault_is_named_and_fails_strict(self):
        square = [1, 1], [-1, 1], [-1, -1], [1, -1], [1, 1]
        bow_tie = [1, 1], [-1, -1], [-1, 1], [1, -1], [1, 1]
        source = self.put("in.json", {"curves": [{"name": name, **lines(*([*point, z] for point in points))}
                                                 for name, points, z in (("low", square, 0), ("high", bow_tie, 3))]})
        report = self.loft(source)
        self.assertIn("crosses itself between low and high near (", report["faults"][-1])
        self.assertIn(report["faults"][-1], report["files"][0]["warnings"])
        self.loft(source, "--strict", code=3)

    def test_ends_and_rings(self):
        sections = SAMPLES / "sections.json"
        self.loft(sections, "--strict")
        plain = self.bytes_of("loft.step").partition(b"DATA;")[2]
        self.loft(sections, "--start-tangent", "normal", "--end-tangent", "0.2,0,1", "--strict")
        self.assertNotEqual(self.bytes_of("loft.step").partition(b"DATA;")[2], plain)
        self.loft(DATA / "lofts/ring.brep", "--ring", "--solid", "--strict")
        start = "match", sections, "-o", "o.json"
        self.refuses([*start, "--solid"], "--solid needs --loft", code=2)
        self.refuses([*start, "--loft", "l.step", "--ring", "--end-tangent", "z"], "--ring", code=2)
        self.refuses([*start, "--loft", "l.step", "--end-tangent", "up"], "--end-tangent", code=2)

    def test_guides_sort_the_sections_and_name_a_miss(self):
        sections = self.put("in.json", {"curves": [{"name": f"z{z}", **lines([0, 0, z], [4, 0, z])}
                                                   for z in (5, 0, 9)]})
        guides = self.put("guides.json", {"curves": [{"name": "keel", **lines([1, 0, 0], [2, 0, 9])}]})
        report = self.loft(sections, "--guides", guides, "--strict")
        self.assertEqual(report["order"], [1, 0, 2])
        self.assertEqual([curve["name"] for curve in report["curves"]], [f"z{z} of in.json" for z in (0, 5, 9)])
        self.assertLessEqual(report["distance_bound"], report["files"][0]["tolerance"])
        self.refuses(["match", sections, "-o", guides, "--loft", "l.step", "--guides", guides], "two purposes", code=2)
        self.put(guides, json.dumps({"curves": [{"name": "keel", **lines([1, 0.5, 0], [2, 0.5, 9])}]}))
        self.refuses(["match", sections, "-o", "o.json", "--loft", "l.step", "--guides", guides],
                     "keel of guides.json misses z5 of in.json by 0.5")

    @unittest.skipUnless((SHARED / "networks").is_dir(), "the networks are not here")
    def test_the_networks_of_tigl(self):
        reports = [self.loft(SHARED / f"networks/{name}_profiles.brep", "--guides",
                             SHARED / f"networks/{name}_guides.brep", "--tolerance", "1e-3", "--strict")
                   for name in NETWORKS]
        self.assertLessEqual(max(report["distance_bound"] for report in reports), 1e-3)
        self.assertLessEqual(sum(report["surface_poles"] for report in reports), 14_917)
