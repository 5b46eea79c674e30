"""Objects for the tests, and FreeCAD's own view of their speed."""

import json
import unittest
from pathlib import Path

import FreeCAD
import Part
from freecad.reparam.backend import reparam

ROOT = Path(__file__).resolve().parents[3]


def hook(height=16):
    curve = Part.BezierCurve()
    curve.setPoles([FreeCAD.Vector(*pole) for pole in [(0, 0, 0), (1, 2, 0), (6, height, 0), (40, 4, 0)]])
    return curve.toBSpline().toShape()


def slab():
    chord = Part.makeLine((40, 4, 0), (0, 0, 0))
    return Part.Face(Part.Wire([hook(), chord])).extrude(FreeCAD.Vector(0, 0, 8))


def rings():
    entries = json.loads((ROOT / "samples/sections.json").read_text())["curves"]
    return [Part.Wire(reparam().Curve.from_dict(entry).to_freecad().toShape()) for entry in entries]


def unevenness(shape):
    worst = 0
    for edge in shape.Edges:
        start, end = edge.ParameterRange
        speeds = [edge.derivative1At(start + (end - start) * (k + 0.5) / 200).Length for k in range(200)]
        worst = max(worst, *(abs(200 * speed / sum(speeds) - 1) for speed in speeds))
    return worst


class InDocument(unittest.TestCase):
    def setUp(self):
        self.document = FreeCAD.newDocument()
        self.document.UndoMode = 1
        self.addCleanup(lambda: FreeCAD.closeDocument(self.document.Name))

    def add(self, shape, name="Source"):
        obj = self.document.addObject("Part::Feature", name)
        obj.Shape = shape
        return obj

    def reopen(self, path=None):
        if path is None:
            path = Path("saved.FCStd").absolute()
            self.document.saveAs(str(path))
        FreeCAD.closeDocument(self.document.Name)
        self.document = FreeCAD.openDocument(str(path))
