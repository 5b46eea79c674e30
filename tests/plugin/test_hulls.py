"""Hulls as they are published: grids of half-breadths, blocks of points, and their mirrored solids."""

import sys

import numpy as np
from support import BUILD, DATA, Case, Spline

sys.path.insert(0, str(BUILD / "python"))
import reparam  # noqa: E402

XS, ZS = [0, 12.5, 30, 45], [0, 0.5, 1.5, 3]
BREADTHS = [[0, 0.25, 1.5, 2.75], [2, 3.5, 4, 4], [1.25, 3, 3.75, 4], [0, 0.5, 0.75, 1.5]]
STATIONS = 1000 * np.array([[[x, y, z] for y, z in zip(row, ZS)] for x, row in zip(XS, BREADTHS)])


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def grid(corner, top="{}", side="{}", separator=",", turned=False):
    across, down, cells = (XS, ZS, zip(*BREADTHS)) if turned else (ZS, XS, BREADTHS)
    return text([[corner, *map(top.format, across)], *([side.format(at), *row] for at, row in zip(down, cells))],
                separator)


class Hulls(Case):
    def read(self, content, *warnings):
        found = reparam.read_points(self.folder / self.put("hull.csv", content))
        self.assertEqual(len(found.warnings), len(warnings), found.warnings)
        for warning, words in zip(found.warnings, warnings):
            self.assertIn(words, warning)
        return list(found.stations.values())

    def solid(self, source, *words):
        return self.report("match", source, "-o", "out.json", "--loft", "hull.brep", "--mirror", "--solid", "--strict",
                           *words)

    def test_the_ways_that_people_write_a_grid(self):
        for content in [
            "Half-breadths [m]\n" + grid("x \\ z"),
            "Units: m\n" + grid("z \\ x", turned=True),
            grid("station_x_m", "z={}"),
            grid("Station [m]", "WL {}", "St {}", ";").replace(".", ",").replace("\n", "\r\n"),
            grid("WATERLINE (M)", "STN {}", turned=True, separator="\t").encode("utf-16"),
            "# Units: m\n" + grid("Station", "WL {}", separator="  "),
            grid("", "wl {} m"),
            grid("x [m]", separator=";").replace(".", ",").replace("0;0,5;1,5;3", "WL0;WL0.5;WL1.5;WL3"),
            grid("x [m]").replace("\n", ",checked\n").replace("checked", "Remarks", 1),
            text(line.split(",")[::-1] for line in grid("x [m]", "WL{}").splitlines()),
            text([["station", "x [m]", *(f"WL{z}" for z in ZS)],
                  *([name, x, *row] for name, x, row in zip(["AP", 1, 2, "FP"], XS, BREADTHS))]),
            text([["x [m]", *ZS[::-1]], *([x, *row[::-1]] for x, row in zip(XS[::-1], BREADTHS[::-1]))]),
        ]:
            with self.subTest(content):
                np.testing.assert_allclose(self.read(content), STATIONS)

    def test_what_a_grid_leaves_open_is_told(self):
        for turned, kind in (False, "stations"), (True, "waterlines"):
            found = self.read("Units: m\n" + grid("", turned=turned), f"rows were taken as {kind}")
            np.testing.assert_allclose(found, STATIONS)
        numbered = text([["station [m]", *ZS], *([k, *row] for k, row in zip([0, 0.5, 5, 10], BREADTHS))])
        self.read(numbered, "rows were taken as their positions")
        self.read("station,WL1,WL2,WL3\n0,1,2,3\n500,1,2,4\n", "columns were taken as their positions")
        decked = grid("x [m]").replace("\n", ",4.5\n").replace("4.5", "Deck", 1)
        np.testing.assert_allclose(self.read(decked, 'column 6 of the grid was not used, as its name "Deck"'), STATIONS)

    def test_a_blank_cell_has_no_point(self):
        for blank in "", "-":
            first, *_ = self.read(grid("x [m]").replace("\n0,0,", f"\n0,{blank},"))
            np.testing.assert_allclose(first, STATIONS[0, 1:])

    def test_numbered_coordinates_are_no_grid(self):
        points = [[5, 1, 2], [7, 4, 3], [9, 9, 7], [6, 12, 8]]
        np.testing.assert_array_equal(self.read("n,x1,x2,x3\n" + text([k, *row] for k, row in enumerate(points, 1))),
                                      [points])
        frames = text([f"frame {name}", *point] for name, station in zip("ABCD", STATIONS) for point in station)
        np.testing.assert_array_equal(self.read("station,x,y,z\n" + frames), STATIONS)

    def test_a_damaged_grid_names_the_line(self):
        for content, *causes in [(grid("x [m]").replace("3.75", "3.7.5"), "line 4", "3.7.5"),
                                 (grid("x [m]").replace("\n30,", "\n12.5,"), "line 4", "two stations"),
                                 (grid("x", "{} m").replace("3 m", "3000 mm"), "line 1", "another unit"),
                                 (grid("x [m]").replace(",0,", ",Base,", 1), "line 1", "column 2", "Base"),
                                 (grid("x [yd]"), "line 1", "not understood")]:
            with self.subTest(content):
                self.refuses(["fit", self.put("in.csv", content), "-o", "out.json"], *causes)

    def test_blocks_between_blank_lines_are_stations(self):
        blocks = [text(station, " ") for station in STATIONS]
        np.testing.assert_array_equal(self.read("\n".join(blocks)), STATIONS)
        np.testing.assert_array_equal(self.read("\n".join(blocks).replace("\n", "\r\r\n")), STATIONS)
        for content in "".join(blocks), "".join(blocks).replace("\n", "\n\n"):
            np.testing.assert_array_equal(self.read(content), [STATIONS.reshape(-1, 3)])

    def test_a_flat_bottom_is_carried_to_the_centreplane(self):
        self.solid(self.put("hull.csv", grid("x [m]")), "--html", "hull.html", "--tolerance", 0.01)
        for curve, station in zip(self.curves("out.json"), STATIONS, strict=True):
            points = Spline(curve).points()
            np.testing.assert_allclose(points[0], [station[0, 0], 0, 0], atol=1e-9)
            self.assertLess(Spline(curve).distance_to(station), 0.01)
            self.assertGreater(points[:, 1:].min(), -0.01)
            self.assertLess(points[:, 1].max(), station[:, 1].max() + 0.01)

    def test_a_barge_keeps_its_corners(self):
        report = self.solid(self.put("barge.csv", "x [m],0,0.5,1.5\n0,2,2,2\n9,3,3,3\n20,2,2,2\n"))
        self.assertEqual((report["files"][0]["warnings"], len(report["corners"])), ([], 6))

    def test_zeros_beyond_the_hull_are_left_out(self):
        content = grid("x [m]").replace("\n0,0,0.25,", "\n0,0,0,") + "50,0,0,0,0\n55,0,0,0,0\n"
        report = self.solid(self.put("hull.csv", content))
        self.assertIn("station 55 was left out", report["files"][0]["warnings"][-1])
        np.testing.assert_allclose(Spline(self.curves("out.json")[0]).points()[0], [0, 0, 500], atol=1e-9)

    def test_the_tolerance_suits_the_decimals_unless_one_is_given(self):
        source = DATA / "lofts/wigley_grid.csv"
        self.assertTrue(0.01 <= self.solid(source)["files"][0]["tolerance"] <= 1)
        self.assertEqual(self.solid(source, "--tolerance", 0.003)["files"][0]["tolerance"], 0.003)
        self.assertLess(self.report("match", source, "-o", "out.json")["files"][0]["tolerance"], 0.01)
