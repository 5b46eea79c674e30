"""The commands in the real window, and what they make of a selection."""

from unittest import mock

import FreeCADGui as Gui
import Part
from freecad.reparam import progress
from parts import INCHES, at, circle, hook, rings, seen, slab, square
from PySide import QtCore, QtGui
from window import InWindow, cancel, start


class Commands(InWindow):
    def test_each_is_one_step_of_undo(self):
        source, sections = self.add(slab()), [self.add(ring, "Ring") for ring in rings()]
        before = self.document.Objects
        for name, *picks in ("Inspect", source), ("Heal", source), ("Reparametrize", source), ("Match", *sections):
            made = [obj.Name for obj in self.command(name, *picks)]
            self.assertEqual(picks[0].Visibility, name == "Inspect")
            self.document.undo()
            self.assertEqual((self.document.Objects, picks[0].Visibility), (before, True))
        self.document.redo()
        self.assertEqual([obj.Name for obj in self.document.Objects[len(before):]].count(made[0]), 1)
        self.reopen()
        self.assertEqual([child.Name for child in self.document.MatchSections.ViewObject.claimChildren()],
                         ["Ring", "Ring001", "Ring002"])

    def test_a_wrong_selection_says_what_to_do_and_leaves_nothing(self):
        box, curve = self.add(Part.makeBox(1, 1, 1), "Box"), self.add(hook())
        empty = self.document.addObject("Part::Feature", "Nothing")
        for advice, *command in [("Select an object", "Reparametrize"), ("Nothing has no shape", "Heal", empty),
                                 ("Nothing has no shape", "Inspect", empty), ("two or more", "Match", box),
                                 ("Nothing has no shape", "Match", empty), ("6 wires", "Match", box, curve),
                                 ("Select two curves", "Distance", box), ("not a point", "Fit", (box, "Edge1"))]:
            self.assertIn(advice, start(*command))
            self.assertTrue(not Gui.Control.activeDialog() or cancel())
            self.assertEqual((len(self.document.Objects), box.Visibility), (3, True))

    def test_long_work_shows_progress_and_can_be_cancelled(self):
        source = self.add(Part.makeCompound([hook(16 + k / 100) for k in range(3000)]))
        shown = []

        def stop():
            for dialog in Gui.getMainWindow().findChildren(QtGui.QProgressDialog):
                if dialog.isVisible():
                    shown.append(dialog.labelText())
                    dialog.findChild(QtGui.QPushButton).click()

        timer = QtCore.QTimer()
        timer.timeout.connect(stop)
        timer.start(0)
        with mock.patch.object(progress, "QUIET_SECONDS", 0):
            told = start("Reparametrize", source)
        timer.stop()
        self.assertEqual(shown, ["Reparametrizing Source"])
        self.assertIn("cancelled", told)
        cancel()
        self.assertEqual((self.document.Objects, source.Visibility), ([source], True))


class Instances(InWindow):
    def test_distance_between_parts_and_between_two_instances_of_one(self):
        first, second = self.add(circle(10), "First"), self.add(circle(10), "Second")
        part = self.part(at(0, 0, 50), second)
        self.assertRegex(start("Distance", first, (part, "Second.")), r"from (49\.\d+|50) mm to 50(\.\d\d?)? mm\.$")
        links = [self.link(part, at(0, 0, z)) for z in (100, 150.8)]
        self.use_units(INCHES)
        self.assertRegex(start("Distance", *((link, "Second.Edge1") for link in links)),
                         r"Second in Link001 \(Edge1\) is from (1\.9\d+|2) in to 2(\.\d+)? in")

    def test_a_pad_picked_in_a_moved_body_and_in_a_link_to_it(self):
        pad = self.pad(at(50, 0, 0, 30))
        part = self.part(at(0, 70, 0, 50), self.document.Body)
        link = self.link(part, at(0, 0, 90, 20))
        direct, linked = self.command("Heal", (part, "Body.Pad.Face1"), (link, "Body.Pad.Face2"))
        self.assertEqual([len(feature.Shape.Solids) for feature in (direct, linked)], [1, 1])
        self.assert_on(seen(direct), seen(pad))
        self.assert_on(seen(linked), seen(link, "Body.Pad."))

    def test_match_keeps_the_order_of_picks_across_parts(self):
        low, middle, high = (self.add(circle(5, z), name) for z, name in ((0, "Low"), (10, "Middle"), (20, "High")))
        part = self.part(at(1, 0, 0), low, high)
        match = self.command("Match", (part, "Low.Edge1"), middle, (part, "High."))[0]
        self.assertEqual(match.Sections, [low, middle, high])

    def test_two_instances_are_two_sections(self):
        part = self.part(at(0, 0, 0), self.add(square(5), "Rib"))
        self.command("Match", *((self.link(part, at(0, 0, z)), "Rib.") for z in (10, 40)))
        self.assertAlmostEqual(self.document.MatchSections.LongestRuling, 30, 3)


class Selection(InWindow):
    def lengths(self, *picks):
        made = self.command("Match", *picks)
        return [round(obj.Shape.Length, 3) for obj in made if obj.Name.startswith("MatchedSection")]

    def test_one_edge_of_a_wire(self):
        self.assertEqual(self.lengths((self.add(square(5)), "Edge1"), (self.add(square(3, 9)), "Edge1")), [10, 6])

    def test_faces(self):
        box, disc = self.add(Part.makeBox(4, 5, 6)), self.add(Part.Face(square(1, 20)))
        self.assertEqual(self.lengths((box, "Face6"), disc), [18, 8])
        self.assertTrue(box.Visibility)

    def test_two_edges_of_one_solid(self):
        cone, box = self.add(Part.makeCone(5, 2, 9)), self.add(Part.makeBox(4, 5, 6))
        self.assertEqual(self.lengths((cone, "Edge1"), (cone, "Edge3")), [12.566, 31.416])
        self.assertEqual(self.lengths((box, "Edge1"), (box, "Edge2")), [6, 5], "even if they meet")

    def test_edges_that_meet_are_one_section(self):
        box = self.add(Part.makeBox(4, 5, 6))
        self.assertEqual(self.lengths(*((box, f"Edge{k}") for k in range(1, 9))), [22, 22])

    def test_the_wires_of_one_object(self):
        self.assertEqual(self.lengths(self.add(Part.makeCompound([square(2), square(3, 5), Part.Vertex(0, 0, 9)]))),
                         [16, 24, 0])

    def test_fit_takes_vertices_in_the_order_of_picking(self):
        box = self.add(Part.makeBox(4, 5, 6))
        fit, = self.command("Fit", *((box, f"Vertex{k}") for k in (8, 1, 3, 2)))
        for end, k in zip(fit.Shape.Vertexes, (7, 1)):
            self.assertLess((end.Point - box.Shape.Vertexes[k].Point).Length, 1e-9)
