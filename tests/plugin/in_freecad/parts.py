"""Objects for the tests, and FreeCAD's own view of their speed."""

import json
import unittest
from pathlib import Path

import FreeCAD
import Part
from freecad.reparam.backend import reparam

ROOT = Path(__file__).resolve().parents[3]
INCHES = 3  # FreeCAD's schema "Imperial decimal".


def hook(height=16):
    curve = Part.BezierCurve()
    curve.setPoles([FreeCAD.Vector(*pole) for pole in [(0, 0, 0), (1, 2, 0), (6, height, 0), (40, 4, 0)]])
    return curve.toBSpline().toShape()


def slab():
    chord = Part.makeLine((40, 4, 0), (0, 0, 0))
    return Part.Face(Part.Wire([hook(), chord])).extrude(FreeCAD.Vector(0, 0, 8))


def wires(sample):
    entries = json.loads((ROOT / "samples" / sample).read_text())["curves"]
    curves = [reparam().Curve.from_dict(entry) for entry in entries]
    return [Part.Vertex(*curve.poles[0]) if (curve.poles == curve.poles[0]).all() else
            Part.Wire(curve.to_freecad().toShape()) for curve in curves]


def rings():
    return wires("sections.json")


def circle(radius, z=0):
    return Part.Wire(Part.makeCircle(radius, FreeCAD.Vector(0, 0, z)))


def polygon(corners, z=0):
    return Part.makePolygon([FreeCAD.Vector(x, y, z) for x, y in [*corners, corners[0]]])


def square(half, z=0):
    return polygon([(half, half), (-half, half), (-half, -half), (half, -half)], z)


def at(x, y, z, turn=0):
    return FreeCAD.Placement(FreeCAD.Vector(x, y, z), FreeCAD.Rotation(FreeCAD.Vector(1, 2, 3), turn))


def faults(shape):
    """What Check geometry says, with its Boolean check."""
    try:
        shape.check(True)
    except ValueError as error:
        return str(error)
    return ""


def seen(obj, path=""):
    """Its shape where the 3D view shows it, by FreeCAD's own transformations."""
    while obj.getParentGeoFeatureGroup() is not None:
        obj, path = obj.getParentGeoFeatureGroup(), f"{obj.Name}.{path}"
    return Part.getShape(obj, path, needSubElement=not path.endswith("."))


def samples(edge, count=16):
    start, end = edge.ParameterRange
    return [edge.valueAt(start + (end - start) * k / count) for k in range(count + 1)]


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

    def part(self, placement, *members):
        part = self.document.addObject("App::Part", "Part")
        part.Placement = placement
        part.addObjects(list(members))
        return part

    def link(self, target, placement):
        link = self.document.addObject("App::Link", "Link")
        link.LinkedObject, link.Placement = target, placement
        return link

    def sketch(self, body, z, *curves):
        sketch = body.newObject("Sketcher::SketchObject", "Sketch")
        sketch.Placement.Base.z = z
        sketch.addGeometry(list(curves))
        return sketch

    def pad(self, placement):
        """The slab, in a Body."""
        body = self.document.addObject("PartDesign::Body", "Body")
        chord = Part.LineSegment(FreeCAD.Vector(40, 4, 0), FreeCAD.Vector())
        profile = self.sketch(body, 0, hook().Curve, chord)
        pad = body.newObject("PartDesign::Pad", "Pad")
        pad.Profile, pad.Length, body.Placement = profile, 8, placement
        self.document.recompute()
        return pad

    def recompute(self):
        self.document.recompute()
        self.assertEqual({obj.Name: obj.getStatusString() for obj in self.document.Objects if not obj.isValid()}, {})

    def assert_on(self, shape, other, within=1e-3):
        """The edges of one shape lie on those of another."""
        self.assertTrue(shape.Edges)
        edges = Part.makeCompound(other.Edges)
        for edge in shape.Edges:
            for point in samples(edge, 2):
                self.assertLess(edges.distToShape(Part.Vertex(point))[0], within)

    def use_units(self, schema):
        self.addCleanup(FreeCAD.Units.setSchema, FreeCAD.Units.getSchema())
        FreeCAD.Units.setSchema(schema)

    def reopen(self, path=None):
        if path is None:
            path = Path("saved.FCStd").absolute()
            self.document.saveAs(str(path))
        FreeCAD.closeDocument(self.document.Name)
        self.document = FreeCAD.openDocument(str(path))
