"""Colours, the legend and combs in the 3D view, and the manual's screenshots."""

import os
import runpy
import shutil
from pathlib import Path

import FreeCAD
import FreeCADGui as Gui
import Part
from freecad.reparam.colours import EVEN, FAR_OFF
from freecad.reparam.overlay import LINE_COLOUR
from parts import ROOT, at, hook, slab
from PySide import QtGui
from window import InWindow, field, ok, start, wait

RED, GREEN, BLUE = (1, 0, 0), (0, 1, 0), (0, 0, 1)


def rgb(colours):
    return [tuple(round(channel, 1) for channel in colour[:3]) for colour in colours]


def coloured(obj, colours):
    obj.ViewObject.DiffuseColor = [tuple(map(float, colour)) for colour in colours]
    return obj


class Colours(InWindow):
    def test_those_of_an_object_and_of_its_faces(self):
        plain, painted = self.add(slab()), coloured(self.add(slab()), [RED, GREEN, BLUE, RED])
        plain.ViewObject.ShapeColor, plain.ViewObject.LineColor = (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
        plain.ViewObject.Transparency = 40
        for name in "Reparametrize", "Heal":
            first, second = (obj.ViewObject for obj in self.command(name, plain, painted))
            self.assertEqual((rgb([first.ShapeColor, first.LineColor]), first.Transparency), ([GREEN, BLUE], 40))
            self.assertEqual(rgb(second.DiffuseColor), [RED, GREEN, BLUE, RED])
        picked, = self.command("Reparametrize", (painted, "Face3"), (painted, "Face2"))
        self.assertEqual(rgb(picked.ViewObject.DiffuseColor), [BLUE, GREEN])
        self.reopen()
        self.assertEqual(rgb(self.document.Heal001.ViewObject.DiffuseColor), [RED, GREEN, BLUE, RED])

    def test_those_of_a_part_with_a_body_and_links(self):
        coloured(self.pad(at(0, 0, 30)), [BLUE, BLUE, RED, RED])
        bolt = coloured(self.add(slab()), [RED, GREEN, BLUE, RED])
        links = [self.link(bolt, at(0, 0, z)) for z in (10, 20, 40)]
        material = links[1].ViewObject.ShapeMaterial
        material.DiffuseColor = (0.0, 1.0, 0.0)
        links[1].ViewObject.OverrideMaterial, links[1].ViewObject.ShapeMaterial = True, material
        part = self.part(at(9, 9, 9, 30), *links, self.document.Body)
        links[2].Visibility = False
        self.recompute()
        healed, = self.command("Heal", part)
        self.assertEqual(rgb(healed.ViewObject.DiffuseColor),
                         [RED, GREEN, BLUE, RED, *[GREEN] * 4, BLUE, BLUE, RED, RED])

    def test_the_pieces_of_a_split_face_keep_its_colour(self):
        bent = Part.BSplineCurve()
        bent.buildFromPoles([FreeCAD.Vector(*pole) for pole in [(0, 0, 0), (9, 0, 0), (9, 9, 0)]], False, 1)
        walls = [bent.toShape().translated((0, 0, z)).extrude(FreeCAD.Vector(0, 0, 5)) for z in (0, 5)]
        start("Heal", coloured(self.add(Part.makeCompound(walls)), [RED, BLUE]))
        field("SplitCreases").setChecked(True)
        ok()
        healed = self.document.Heal
        self.assertEqual(rgb(healed.ViewObject.DiffuseColor),
                         [RED if face.CenterOfMass.z < 5 else BLUE for face in healed.Shape.Faces])
        self.assertEqual(len(healed.Shape.Faces), 4)

    def test_sewn_faces_keep_their_colours_and_the_panel_opens_with_the_verdict(self):
        small, large = Part.makeBox(1, 1, 1, FreeCAD.Vector(0, 0, 9)), Part.makeBox(5, 5, 5)
        faces = [face.copy() for face in small.Faces + large.Faces]
        self.assertRegex(start("Heal", coloured(self.add(Part.makeCompound(faces)), [RED] * 6 + [BLUE] * 6)), "^Sound")
        field("Sew").setChecked(True)
        ok()
        healed = self.document.Heal
        self.assertEqual(len(healed.Shape.Solids), 2)
        self.assertEqual(rgb(healed.ViewObject.DiffuseColor),
                         [RED if face.CenterOfMass.z > 8 else BLUE for face in healed.Shape.Faces])


class Inspecting(InWindow):
    def pixels(self, *colours):
        """How many the 3D view has of each."""
        view = Gui.ActiveDocument.ActiveView
        view.fitAll()
        wait(50)
        view.saveImage(os.path.abspath("view.png"), 400, 300, "White")
        image = QtGui.QImage("view.png").convertToFormat(QtGui.QImage.Format_RGB888)
        data = bytes(image.constBits())
        found = list(zip(data[0::3], data[1::3], data[2::3]))
        return [sum(found.count(pixel) for pixel in set(found)
                    if all(abs(a - 255 * b) < 4 for a, b in zip(pixel, colour))) for colour in colours]

    def test_edges_are_coloured_by_their_speed(self):
        even, = self.command("Reparametrize", self.add(hook()))
        self.command("Inspect", self.document.Source, even)
        self.reopen()
        before, after = (obj.ViewObject.LineColorArray for obj in (self.document.Inspect, self.document.Inspect001))
        for found, wanted in zip([*before, *after], [FAR_OFF, EVEN], strict=True):
            self.assertLess(max(abs(a - b) for a, b in zip(found, wanted)), 0.01)

    def test_the_legend_and_the_combs_show_and_hide_and_come_back_with_the_document(self):
        Gui.ActiveDocument.ActiveView.setAnimationEnabled(False)
        feature, = self.command("Inspect", self.add(hook()))
        self.assertEqual([count > 0 for count in self.pixels(EVEN, LINE_COLOUR)], [True, False])
        feature.Combs = True
        self.recompute()
        self.reopen()
        self.assertEqual([count > 0 for count in self.pixels(EVEN, LINE_COLOUR)], [True, True])
        self.document.Inspect.Visibility = False
        self.assertEqual(self.pixels(EVEN, LINE_COLOUR), [0, 0])

    def test_a_document_that_was_saved_without_the_gui_shows_its_features(self):
        self.reopen(os.path.abspath(shutil.copy(ROOT / "tests/data/placed.FCStd", "stored.FCStd")))
        self.recompute()
        for obj in self.document.Objects:
            obj.ViewObject.Visibility = obj.Name == "Inspect"
        self.assertTrue(self.pixels(EVEN)[0])
        self.assertTrue(self.document.Inspect.ViewObject.isVisible() and self.document.Inspect.ViewObject.DisplayMode)


class Manual(InWindow):
    def test_the_walk_through(self):
        folder = Path(os.environ["REPARAM_SCREENSHOTS"])
        said = runpy.run_path(str(ROOT / "docs/screenshots.py"))["walk_through"](folder)
        self.assertEqual([text.split()[0] for text in said], ["Sound.", "Sound.", "Refused:", "Status:"])
