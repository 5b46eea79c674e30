"""Works the real window as a user does."""

import FreeCAD
import FreeCADGui as Gui
from parts import InDocument
from PySide import QtCore, QtGui


def wait(milliseconds=0):
    pause = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(milliseconds, pause.quit)
    pause.exec_()


def select(*picks):
    """Objects, or pairs of a top object and a path below it."""
    Gui.Selection.clearSelection()
    for pick in picks:
        obj, path = pick if isinstance(pick, tuple) else (pick, "")
        Gui.Selection.addSelection(obj.Document.Name, obj.Name, path)


def field(name):
    return Gui.getMainWindow().findChildren(QtGui.QWidget, "ReparamPanel")[-1].findChild(QtGui.QWidget, name)


def press(name, text):
    next(button for button in field(name).findChildren(QtGui.QToolButton) if button.text() == text).click()


def outcome():
    """What the panel says, once its preview is up to date."""
    timer = field("Outcome").parent().findChild(QtCore.QTimer)
    if timer.isActive():
        timer.start(0)
        wait(1)
    return field("Outcome").toPlainText()


def close_panel(button):
    """Returns whether it has closed."""
    task = field("Outcome")
    while task.findChild(QtGui.QDialogButtonBox) is None:
        task = task.parent()
    task.findChild(QtGui.QDialogButtonBox).button(button).click()
    QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)
    return not Gui.Control.activeDialog()


def ok():
    return close_panel(QtGui.QDialogButtonBox.Ok)


def cancel():
    return close_panel(QtGui.QDialogButtonBox.Cancel)


def start(name, *picks):
    """Runs a command, and returns what it told the user in a box or in its panel."""
    Gui.activateWorkbench("ReparamWorkbench")
    select(*picks)
    Gui.runCommand(f"Reparam_{name}")
    boxes = [box for box in Gui.getMainWindow().findChildren(QtGui.QMessageBox) if box.isVisible()]
    told = " ".join(box.text() for box in boxes)
    for box in boxes:
        box.accept()
    return outcome() if Gui.Control.activeDialog() else told


class InWindow(InDocument):
    def setUp(self):
        super().setUp()
        self.addCleanup(lambda: Gui.Control.activeDialog() and cancel())

    def use_units(self, schema):
        super().use_units(schema)
        if hasattr(self.document, "UnitSystem"):  # From FreeCAD 1.0 on, the active document sets the schema.
            self.document.UnitSystem = schema
            FreeCAD.Units.setSchema(schema)

    def command(self, name, *picks):
        """Runs it and accepts it. Returns the new features."""
        before = self.document.Objects
        told = start(name, *picks)
        self.assertTrue(Gui.Control.activeDialog() and ok(), told)
        return [obj for obj in self.document.Objects if obj not in before]
