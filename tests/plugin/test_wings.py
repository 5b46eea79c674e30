"""Wings and blades from the tables of XFLR5, AVL and OpenFAST."""

import numpy as np
from support import DATA, Case, Spline

LOFTS = DATA / "lofts"
X = (1 - np.cos(np.linspace(0, np.pi, 21))) / 2
HALF = 0.6 * (0.2969 * np.sqrt(X) - X * (0.126 + X * (0.3516 - X * (0.2843 - X * 0.1036)))) * (X < 1)
OUTLINE = "".join(f"{x:.5f} {y:.5f}\n" for x, y in zip([*X[::-1], *X[1:]], [*HALF[::-1], *-HALF[1:]]))


class Wings(Case):
    def setUp(self):
        super().setUp()
        self.put("a.dat", "NACA 0012\n" + OUTLINE)

    def sections(self, source, *words):
        """Each as points from the trailing edge, with its leading edge."""
        report = self.report("match", self.put("wing.csv", source) if isinstance(source, str) else source,
                             "-o", "out.json", "--loft", "wing.brep", "--solid", "--strict", *words)
        self.warnings = report["files"][0]["warnings"]
        splines = [Spline(curve) for curve in self.curves("out.json")]
        self.noses = np.array([spline(report["pins"][0]) for spline in splines])
        return np.array([spline.points(400) for spline in splines])

    def test_a_winglet_keeps_its_thickness(self):
        tip = self.sections(LOFTS / "winglet.csv")[-1]
        span = np.array([0, 20, 190]) / np.hypot(20, 190)
        self.assertLess(np.ptp(tip @ span), 0.01)
        self.assertAlmostEqual(np.ptp(tip @ np.cross([1, 0, 0], span)) / 80, 0.12, delta=0.005)

    def test_a_gentle_dihedral_leaves_sections_upright_and_a_column_overrules_it(self):
        upright = self.sections("file,chord,y,z\na.dat,100,0,0\na.dat,100,500,100\n")
        np.testing.assert_allclose(np.ptp(upright[..., 1], axis=1), 0, atol=1e-9)
        root, tip = self.sections("file,chord,y,z,tilt\na.dat,100,0,0,0\na.dat,100,500,400,30\n")
        np.testing.assert_allclose([np.ptp(root[:, 1]), np.ptp(tip @ [0, np.sqrt(3), 1])], 0, atol=1e-6)

    def test_the_panels_of_xflr5(self):
        self.sections(LOFTS / "panels.csv")
        self.assertEqual(self.warnings, [])
        rise = np.radians(10)
        np.testing.assert_allclose(self.noses, [[0, 0, 0], [10, 500, 0],
                                                [45, 500 + 400 * np.cos(rise), 400 * np.sin(rise)]], atol=0.4)

    def test_the_names_of_avl(self):
        expected = self.sections("file,chord,x,y,z,twist\na.dat,200,0,0,0,2\na.dat,100,30,500,20,-1\n")
        found = self.sections("#Xle Yle Zle Chord Ainc AFILE\n0 0 0 200 2 a.dat\n30 500 20 100 -1 a.dat\n")
        np.testing.assert_array_equal(found, expected)

    def test_a_radius_a_pitch_axis_and_a_thickness(self):
        for header, axis, thick in [("pitch axis,thickness", 0.3, 0.24), ("pitch_axis [%],t/c [%]", 30, 24),
                                    ("axis [mm],thickness [mm]", 30, 24)]:
            with self.subTest(header):
                root, tip = self.sections(f"airfoil,radius,chord,twist,{header}\na.dat,50,100,0,{axis},{thick}\n"
                                          f"a.dat,450,100,30,{axis},{thick / 2}\n")
                self.assertEqual(self.warnings, [])
                np.testing.assert_allclose(self.noses, [[-30, 50, 0], [-15 * np.sqrt(3), 450, 15]], atol=0.05)
                # The thickness is that of the points, and the curve has its crest between two of them.
                np.testing.assert_allclose([np.ptp(root[:, 2]), np.ptp(tip @ [0.5, 0, np.sqrt(0.75)])], [24, 12],
                                           rtol=0.005)
        self.refuses(["match", self.put("w.csv", "file,chord,y,thickness\na.dat,9,0,0.1\na.dat,9,5,0\n"),
                      "-o", "o.json"], "line 3", "thickness")

    def test_an_airfoil_file_of_openfast(self):
        root, _ = self.sections(LOFTS / "aerodyn.csv")
        self.assertEqual(self.warnings, [])
        np.testing.assert_allclose(np.ptp(root, axis=0), [300, 0, 36], atol=1.5)

    def aerodyn(self, number=2, count=42):
        self.put("coords.txt", f"{count} NumCoords ! with the reference point\n! x/c y/c\n0.4 0\n! shape\n" + OUTLINE)
        self.put("far.dat", '! polar\n@"coords.txt" NumCoords ! in a file\n1 NumTabs\n')
        self.put("near.dat", "! polar\n42 NumCoords\n0.25 0\n" + OUTLINE + "1 NumTabs\n-180 0 0.5\n180 0 0.5\n")
        self.put("blade.dat", "--- BLADE ---\nA title\n=== Properties ===\n2 NumBlNds - nodes\n"
                 "BlSpn BlCrvAC BlSwpAC BlCrvAng BlTwist BlChord BlAFID\n(m) (m) (m) (deg) (deg) (m) (-)\n"
                 f"0 0 0 0 30 2 1\n10 0.5 0.1 0 0 1 {number}\n\n!old\n11 0 0 0 0 1 1\n")
        return self.folder / self.put("main.dat", '--- AERODYN ---\n2 NumAFfiles - files\n"near.dat" AFNames - names\n'
                                      '"far.dat"\nTrue UseBlCm\n"blade.dat" ADBlFile(1) - blade 1\n')

    def test_a_blade_of_aerodyn(self):
        self.sections(self.aerodyn())
        self.assertEqual(self.warnings, [])
        np.testing.assert_allclose(self.noses, [[-250 * np.sqrt(3), 0, -250], [100 - 400, 10_000, 500]], atol=1)

    def test_mistakes_in_aerodyn_are_named(self):
        self.refuses(["match", self.aerodyn(number=3), "-o", "o.json"], "blade.dat", "line 8", "airfoil 3")
        self.refuses(["match", self.aerodyn(count=50), "-o", "o.json"], "coords.txt", "line 1", '"50" rows')
        self.refuses(["match", "blade.dat", "-o", "o.json"], "main input file")
        self.refuses(["fit", "far.dat", "-o", "o.json"], "coords.txt")
