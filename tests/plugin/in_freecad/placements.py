"""Features lie where their sources are seen: in nested Parts, a moved Body and Links."""

import FreeCAD
import Part
from freecad.reparam import make_heal, make_inspection, make_match, make_reparametrize
from freecad.reparam.distance import distance_text
from parts import InDocument, at, circle, hook, seen, slab

MAKERS = make_reparametrize, make_heal, make_inspection


class Placements(InDocument):
    def assert_all_follow(self, source, path, *movers):
        features = [make(source, [path] if path else []) for make in MAKERS]
        for turn, mover in enumerate([None, *movers]):
            if mover is not None:
                mover.Placement = at(7, -30, 11 * turn, 25 * turn)
            self.recompute()
            for feature in features:
                self.assert_on(seen(feature), seen(source, path), 1e-3)
        return features

    def test_nested_parts(self):
        source = self.add(slab())
        source.Placement = at(1, 2, 3, 15)
        inner = self.part(at(50, 0, 0, 30), source)
        outer = self.part(at(0, 70, 0, 50), inner)
        features = self.assert_all_follow(source, "", outer)
        self.assertEqual(features[0].getParentGeoFeatureGroup(), inner)
        self.assert_all_follow(inner, "", inner)

    def test_a_pad_in_a_moved_body_in_a_moved_part(self):
        pad = self.pad(at(50, 0, 0, 30))
        part = self.part(at(0, 70, 0, 50), self.document.Body)
        features = self.assert_all_follow(pad, "", self.document.Body)
        self.assertEqual(features[0].getParentGeoFeatureGroup(), part)
        self.assert_all_follow(self.document.Body, "")

    def test_links_to_a_shape_and_into_a_part(self):
        bolt = self.add(slab(), "Bolt")
        link = self.link(bolt, at(0, 40, 0, 20))
        self.part(at(5, 5, 5, 45), link)
        self.assert_all_follow(link, "", link)
        self.assert_all_follow(self.link(self.part(at(9, 9, 9, 10), bolt), at(0, 0, 60, 80)), "Bolt.")

    def test_a_scaled_link(self):
        link = self.link(self.add(hook()), at(0, 40, 0, 20))
        link.Scale = 3
        feature = make_reparametrize(link)
        self.recompute()
        self.assert_on(seen(feature), seen(link))
        self.assertAlmostEqual(feature.Shape.Length, 3 * hook().Length, 1)

    def test_both_instances_of_a_part_are_inspected(self):
        bolt = self.add(hook())
        feature = make_inspection(self.part(at(0, 0, 0), self.link(bolt, at(0, 0, 9)), self.link(bolt, at(0, 0, 18))))
        self.recompute()
        self.assertEqual(sorted(round(edge.BoundBox.ZMin) for edge in feature.Shape.Edges), [9, 18])

    def test_distance(self):
        first, second = self.add(circle(10)), self.add(circle(10))
        self.part(at(0, 0, 20), self.part(at(0, 0, 30), second))
        self.assertRegex(distance_text([(first, []), (second, [])]), r"from (49\.\d+|50) mm to 50(\.\d+)? mm")

    def test_a_match_across_parts_and_links(self):
        low, high = self.add(circle(10)), self.add(circle(6))
        part = self.part(at(0, 0, 20, 10), self.part(at(0, 0, 30), high))
        sources = [low, self.link(low, at(0, 0, 25)), high]
        match, sections = make_match(sources, Surface="ruled")
        for part.Placement in at(0, 0, 20, 10), at(2, 0, 40, -10):
            self.recompute()
            for section, source in zip(sections, sources):
                self.assert_on(seen(section), seen(source))
                self.assert_on(seen(section), seen(match))

    def test_a_body_that_an_expression_moves_is_followed_at_once(self):
        pad = self.pad(at(0, 0, 0))
        feature = make_reparametrize(pad)
        driver = self.document.addObject("Part::Box", "Driver")
        self.document.Body.setExpression(".Placement.Base.x", "Driver.Length")
        for driver.Length in 30, 70:
            self.recompute()
            self.assert_on(seen(feature), seen(pad))

    def test_a_feature_takes_its_source_along_into_a_part(self):
        source = self.add(hook())
        feature = make_reparametrize(source)
        self.recompute()
        part = self.part(FreeCAD.Placement(FreeCAD.Vector(0, 0, 30), FreeCAD.Rotation()), feature)
        self.recompute()
        self.assertEqual(source.getParentGeoFeatureGroup(), part)
        self.assertAlmostEqual(seen(feature).BoundBox.ZMin, 30, 3)

    def test_a_source_that_is_set_later_may_be_anywhere(self):
        feature = make_reparametrize(self.add(Part.makeBox(1, 1, 1)))
        feature.Source = pad = self.pad(at(50, 0, 0, 30))
        self.recompute()
        self.assert_on(seen(feature), seen(pad))
