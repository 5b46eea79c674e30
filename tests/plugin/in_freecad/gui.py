"""The workbench in the real window."""

import os
from unittest import mock

import FreeCADGui as Gui
import Part
from freecad.reparam import progress
from freecad.reparam.colours import EVEN
from parts import InDocument, hook, rings, slab
from PySide import QtCore, QtGui


class Workbench(InDocument):
    def command(self, name, *selected):
        """Returns what it told the user."""
        Gui.activateWorkbench("ReparamWorkbench")
        Gui.Selection.clearSelection()
        for obj in selected:
            Gui.Selection.addSelection(obj)
        Gui.runCommand(f"Reparam_{name}")
        Gui.Selection.clearSelection()
        boxes = [box for box in Gui.getMainWindow().findChildren(QtGui.QMessageBox) if box.isVisible()]
        told = " ".join(box.text() for box in boxes)
        for box in boxes:
            box.accept()
        return told

    def test_the_commands_make_features_that_undo_and_reload(self):
        source = self.add(slab())
        source.Placement.Base.x = 30
        self.assertEqual(self.command("Inspect", source), "")
        self.assertEqual(self.command("Reparametrize", source), "")
        source.Visibility = True
        self.document.Reparametrize.Source = other = self.add(slab().translated((30, 25, 0)), "Other")
        other.Visibility = False
        self.assertEqual(self.command("Inspect", self.document.Reparametrize), "")
        count = len(self.document.Objects)
        self.assertEqual(self.command("Match", *[self.add(ring, "Ring") for ring in rings()]), "")
        self.document.undo()
        self.assertEqual(len(self.document.Objects), count + 3)
        self.document.redo()
        self.document.MatchSections.Surface = "smooth"
        self.document.recompute()
        self.reopen()
        before, after = (obj.ViewObject.LineColorArray for obj in (self.document.Inspect, self.document.Inspect001))
        self.assertEqual([colour[0] > 0.8 for colour in before], [True, True])
        self.assertAlmostEqual(after[0][2], EVEN[2], 2)
        self.assertEqual(self.document.Reparametrize.ViewObject.claimChildren(), [self.document.Other])
        self.photograph()

    def photograph(self):
        Gui.Selection.addSelection(self.document.MatchSections)
        Gui.getMainWindow().setGeometry(0, 0, 1400, 900)
        Gui.ActiveDocument.ActiveView.setAnimationEnabled(False)
        Gui.ActiveDocument.ActiveView.viewIsometric()
        Gui.ActiveDocument.ActiveView.fitAll()
        pause = QtCore.QEventLoop()
        QtCore.QTimer.singleShot(800, pause.quit)
        pause.exec_()
        self.assertTrue(QtGui.QApplication.primaryScreen().grabWindow(0).save(os.environ["REPARAM_SCREENSHOT"]))

    def test_a_wrong_selection_says_what_to_do_and_leaves_nothing(self):
        box = self.add(Part.makeBox(1, 1, 1), "Box")
        empty = self.document.addObject("Part::Feature", "Nothing")
        self.assertIn("Select an object", self.command("Reparametrize"))
        self.assertIn("Nothing has no shape", self.command("Reparametrize", empty))
        self.assertIn("no spline edges", self.command("Inspect", box))
        self.assertIn("two or more", self.command("Match", box))
        self.assertIn("6 wires", self.command("Match", box, self.add(hook())))
        self.assertIn("Select two curves", self.command("Distance", box))
        self.assertEqual((len(self.document.Objects), box.Visibility), (3, True))

    def test_distance(self):
        told = self.command("Distance", self.add(hook()), self.add(hook().translated((0, 0, 2))))
        self.assertRegex(told, r"from (1\.9|2\.0)\d* to 2\.0")

    def test_long_work_shows_progress_and_can_be_cancelled(self):
        source = self.add(Part.makeCompound([hook(16 + k / 100) for k in range(3000)]))
        seen = []

        def cancel():
            for dialog in Gui.getMainWindow().findChildren(QtGui.QProgressDialog):
                if dialog.isVisible():
                    seen.append(dialog.labelText())
                    dialog.findChild(QtGui.QPushButton).click()

        timer = QtCore.QTimer()
        timer.timeout.connect(cancel)
        timer.start(0)
        with mock.patch.object(progress, "QUIET_SECONDS", 0):
            told = self.command("Reparametrize", source)
        timer.stop()
        self.assertEqual(seen, ["Reparametrizing Source"])
        self.assertIn("cancelled", told)
        self.assertEqual((self.document.Objects, source.Visibility), ([source], True))
