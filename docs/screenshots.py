"""Takes the screenshots of freecad.md by doing its steps in the real window. The tests run it, and leave the pictures
in the build folder. To renew the manual's: ctest --test-dir build -R plugin.freecad && cp build/freecad-*.png docs"""

import json
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
import Part
from freecad.reparam.backend import reparam
from PySide import QtCore, QtGui

SAMPLES = Path(__file__).resolve().parents[1] / "samples"
WINDOW = 900, 740
PANEL_WIDTH = 430


def pause(milliseconds: int) -> None:
    loop = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(milliseconds, loop.quit)
    loop.exec_()


def field(name: str) -> Any:
    return FreeCADGui.getMainWindow().findChildren(QtGui.QWidget, name)[-1]


def run(command: str, shapes: dict[str, Any]) -> None:
    """Runs a command on some shapes in a new document."""
    document = FreeCAD.newDocument(command)
    for label, shape in shapes.items():
        obj = document.addObject("Part::Feature", label)
        obj.Shape, obj.ViewObject.ShapeColor, obj.ViewObject.Deviation = shape, (0.85, 0.7, 0.4), 0.05
        FreeCADGui.Selection.addSelection(obj)
    document.recompute()
    FreeCADGui.runCommand(f"Reparam_{command}")


def photograph(path: Path, direction: str = "viewIsometric") -> str:
    """Of the panel and the 3D view. Returns what the panel says."""
    pause(500)
    window, view = FreeCADGui.getMainWindow(), FreeCADGui.ActiveDocument.ActiveView
    dock = field("ReparamPanel")
    while not isinstance(dock, QtGui.QDockWidget):
        dock = dock.parent()
    for other in window.findChildren(QtGui.QDockWidget):
        other.setVisible(other is dock)
    window.resizeDocks([dock], [PANEL_WIDTH], QtCore.Qt.Horizontal)
    view.setAnimationEnabled(False)
    getattr(view, direction)()
    pause(100)
    view.fitAll()
    pause(400)
    area = dock.geometry().united(window.centralWidget().geometry()).translated(window.geometry().topLeft())
    picture = QtGui.QApplication.primaryScreen().grabWindow(0).copy(area).toImage()
    if not picture.convertToFormat(QtGui.QImage.Format_RGB888).save(str(path), "PNG", 0):  # 0 packs it tightest.
        raise OSError(f"{path} cannot be written")
    return str(field("Outcome").toPlainText())


def sample(name: str) -> dict[str, Any]:
    entries = json.loads((SAMPLES / name).read_text())["curves"]
    return {entry["name"]: Part.Wire(reparam().Curve.from_dict(entry).to_freecad().toShape()) for entry in entries}


def walk_through(folder: Path) -> list[str]:
    def close() -> None:
        FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
        pause(0)

    look = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    look.SetBool("Gradient", False)
    look.SetBool("ShowNaviCube", False)
    look.SetUnsigned("BackgroundColor", 0xF4F5F7FF)
    FreeCADGui.activateWorkbench("ReparamWorkbench")
    FreeCADGui.getMainWindow().showNormal()
    FreeCADGui.getMainWindow().setGeometry(0, 0, *WINDOW)

    run("Heal", {"Bush": Part.makeCylinder(20, 25).cut(Part.makeCylinder(12, 25)).toNurbs()})
    said = [photograph(folder / "freecad-heal.png")]
    close()

    uneven = next(iter(sample("curves.json").values()))
    even, _ = reparam().clean_shape(uneven.translated((0, -22, 0)))
    run("Inspect", {"Curves": Part.makeCompound([uneven, even])})
    field("Combs").setChecked(True)
    said.append(photograph(folder / "freecad-inspect.png", "viewTop"))
    close()

    corners = [FreeCAD.Vector(x, y, 0) for x, y in [(20, 20), (-20, 20), (-20, -20), (20, -20), (20, 20)]]
    run("Match", {"Inlet": Part.makePolygon(corners),
                  "Stray": Part.makeCircle(15, FreeCAD.Vector(0, 0, 15), FreeCAD.Vector(0, 0, 1), 0, 250),
                  "Waist": Part.Ellipse(FreeCAD.Vector(0, 0, 30), 16, 11).toShape(),
                  "Outlet": Part.makeCircle(14, FreeCAD.Vector(0, 8, 55))})
    said.append(photograph(folder / "freecad-refusal.png"))
    field("Sections").findChild(QtGui.QListWidget).setCurrentRow(1)
    next(button for button in field("Sections").findChildren(QtGui.QToolButton) if button.text() == "Remove").click()
    field("Solid").setChecked(True)
    said.append(photograph(folder / "freecad-match.png"))
    close()
    return said
