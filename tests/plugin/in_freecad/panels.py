"""The task panels."""

import FreeCAD
import FreeCADGui as Gui
import Part
from parts import INCHES, ROOT, circle, hook, polygon, square, wires
from PySide import QtGui
from window import InWindow, cancel, field, ok, outcome, press, select, start, wait


class Panels(InWindow):
    def test_a_refusal_can_be_answered(self):
        crescents = [self.add(polygon([(0, 0), (9, 0), (9, 2), (2, 2), (2, 7), (9, 7), (9, 9), (0, 9)], z), "Crescent")
                     for z in (0, 10)]
        self.assertIn("Status: ", start("Match", *crescents))
        field("By").setCurrentText("radial")
        self.assertRegex(outcome(), "^Refused: .*Crescent")
        self.assertFalse(ok())
        self.assertTrue(crescents[0].Visibility)
        field("By").setCurrentText("closest")
        field("Solid").setChecked(True)
        self.assertIn("Deviation: at most", outcome())
        self.assertAlmostEqual(self.document.MatchSections.Shape.Volume, 460, 1, "the preview is there before OK")
        self.assertTrue(ok())

    def test_a_match_that_fails_at_once_stays_to_be_mended(self):
        sections = [self.add(circle(5)), self.add(hook().translated((0, 0, 5)), "Open"), self.add(square(4, 9))]
        self.assertRegex(start("Match", *sections), "^Refused: Open is open")
        field("Sections").findChild(QtGui.QListWidget).setCurrentRow(1)
        press("Sections", "Remove")
        self.assertTrue(ok())
        self.assertEqual([obj.Visibility for obj in sections], [False, True, False])

    def test_sections_and_guides_are_added_from_the_selection(self):
        ribs = [self.add(rib, "Rib") for rib in wires("ribs.json")]
        rails = self.add(Part.makeCompound(wires("rails.json")), "Rails")
        start("Match", ribs[0])
        select(*ribs[1:])
        press("Sections", "Add")
        select((rails, "Edge1"), (rails, "Edge2"), (rails, "Edge3"))
        press("Guides", "Add")
        field("Guides").findChild(QtGui.QListWidget).setCurrentRow(1)
        press("Guides", "Remove")
        field("Tolerance").setText("0.01")
        self.assertIn("Loft distance: at most", outcome())
        select(self.document.MatchSections)
        press("Guides", "Add")
        self.assertIn("cannot be its source", outcome())
        self.assertTrue(ok())
        self.assertEqual([obj.Label for obj in self.document.findObjects(Name="Picked")],
                         ["Rails (Edge1)", "Rails (Edge3)"])

    def test_a_double_click_edits_and_cancel_takes_it_back(self):
        feature, = self.command("Reparametrize", self.add(hook()))
        poles = feature.PolesAfter
        self.use_units(INCHES)
        feature.ViewObject.doubleClicked()
        field("Tolerance").setText("wide")
        self.assertIn('Tolerance: "wide" is not a length', outcome())
        self.assertFalse(ok())
        field("Tolerance").setText("0,01")
        self.assertIn("of 0.01 in allowed", outcome())
        self.assertTrue(abs(feature.Tolerance - 0.254) < 1e-12 and feature.PolesAfter < poles)
        self.assertTrue(cancel())
        self.assertEqual((feature.Tolerance, feature.PolesAfter), (0, poles))

    def test_fit_asks_for_a_file(self):
        self.assertIn("Choose a file", start("Fit"))
        field("File").findChild(QtGui.QLineEdit).setText(str(ROOT / "samples/points.csv"))
        field("Poles").setValue(7)
        self.assertIn("Poles: 7", outcome())
        self.assertTrue(ok())

    def test_a_hull_from_its_offsets(self):
        start("Fit")
        field("File").findChild(QtGui.QLineEdit).setText(str(ROOT / "samples/hull.csv"))
        field("CornerAngle").setText("30")
        self.assertTrue(ok())
        stations = self.document.Fit.Shape.childShapes()
        start("Match", self.document.Fit)
        field("Surface").setCurrentText("smooth")
        field("Tolerance").setText("0.1")
        self.assertTrue(ok())
        match = self.document.MatchSections
        self.assertTrue(len(match.Sections) == len(stations) > 2 and match.Shape.Faces)

    def test_it_closes_with_its_document(self):
        kept, self.document = self.document, FreeCAD.newDocument()
        start("Reparametrize", self.add(hook()))
        FreeCAD.closeDocument(self.document.Name)
        self.document = kept
        wait()
        self.assertFalse(Gui.Control.activeDialog())
