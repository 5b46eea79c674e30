#include "shapes/colours.hpp"

#include <NCollection_DataMap.hxx>
#include <NCollection_IndexedDataMap.hxx>
#include <NCollection_Sequence.hxx>
#include <TDF_Label.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XCAFPrs.hxx>
#include <algorithm>
#include <cmath>
#include <vector>

namespace reparam::occt {
namespace {

using Colour = ColourCounts::key_type;

Colour rounded(const Quantity_ColorRGBA& colour) {
  std::array<double, 3> rgb{};
  colour.GetRGB().Values(rgb[0], rgb[1], rgb[2], Quantity_TOC_sRGB);
  return {std::lround(255 * rgb[0]), std::lround(255 * rgb[1]), std::lround(255 * rgb[2]),
          std::lround(255 * colour.Alpha())};
}

/// A style, and the shapes that show it unless a style of fewer shapes covers them.
struct Coat {
  XCAFPrs_Style style;
  TopAbs_ShapeEnum owner;
  std::vector<TopoDS_Shape> shapes = {};
};

std::vector<Coat> coats_of(const Handle(TDocStd_Document) & document) {
  NCollection_Sequence<TDF_Label> roots;
  XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
  NCollection_IndexedDataMap<TopoDS_Shape, XCAFPrs_Style, TopTools_ShapeMapHasher> styles;
  for (const TDF_Label& root : roots) XCAFPrs::CollectStyleSettings(root, {}, styles);
  std::vector<Coat> coats;
  for (int i = 1; i <= styles.Extent(); ++i) {
    Coat& coat = coats.emplace_back(Coat{styles(i), styles.FindKey(i).ShapeType()});
    for (const auto& [type, outside] :
         {std::pair{TopAbs_FACE, TopAbs_SHAPE}, {TopAbs_EDGE, TopAbs_FACE}, {TopAbs_VERTEX, TopAbs_EDGE}}) {
      for (TopExp_Explorer all(styles.FindKey(i), type, outside); all.More(); all.Next())
        coat.shapes.push_back(all.Current());
    }
  }
  std::ranges::stable_sort(coats, {},
                           [](const Coat& coat) { return std::pair(-std::ssize(coat.shapes), coat.owner); });
  return coats;
}

}  // namespace

ColourCounts colour_counts(const Handle(TDocStd_Document) & document) {
  NCollection_DataMap<TopoDS_Shape, Colour, TopTools_ShapeMapHasher> shown;
  for (const auto& [style, owner, shapes] : coats_of(document)) {
    for (const TopoDS_Shape& shape : shapes) {
      if (shape.ShapeType() == TopAbs_FACE ? style.IsSetColorSurf()
                                           : !style.IsSetColorCurv() && style.IsSetColorSurf()) {
        shown.Bind(shape, rounded(style.GetColorSurfRGBA()));
      } else if (shape.ShapeType() != TopAbs_FACE && style.IsSetColorCurv()) {
        shown.Bind(shape, rounded(Quantity_ColorRGBA(style.GetColorCurv())));
      }
    }
  }
  ColourCounts counts;
  for (const Colour& colour : shown) ++counts[colour];
  return counts;
}

int lost_colours(const ColourCounts& before, const ColourCounts& after) {
  int lost = 0;
  for (const auto& [colour, count] : before) {
    int kept = 0;
    for (const auto& [other, other_count] : after) {  // Writing may round a channel the other way.
      const auto close = [](long a, long b) { return std::abs(a - b) <= 1; };
      kept += std::ranges::equal(colour, other, close) ? other_count : 0;
    }
    lost += std::max(count - kept, 0);
  }
  return lost;
}

}  // namespace reparam::occt
