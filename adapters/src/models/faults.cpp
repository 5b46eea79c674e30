#include "models/faults.hpp"

#include <BOPAlgo_CheckStatus.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <algorithm>

#include "gap/sampler.hpp"
#include "platform/occt_version.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"
#include "sewing/sew.hpp"
#include "shapes/topology.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

class FaultLister {
 public:
  FaultLister(const TopoDS_Shape& body, const std::vector<BodyFault>& faults, const Options& options)
      : body_(body), faults_(faults), options_(options) {
    TopExp::MapShapes(body, numbered_);
  }

  FaultList run() {
    if (!of_kind(BodyFault::kInvalid).empty()) add_invalid();
    add_interferences();
    add_c0();
    add_false_tolerances();
    if (list_.messages.empty() && !faults_.empty()) add(say("fault-other", faults_.size()));
    return std::move(list_);
  }

 private:
  using Parts = std::vector<TopoDS_Shape>;

  [[nodiscard]] std::vector<Parts> of_kind(int kind) const {
    std::vector<Parts> found;
    for (const BodyFault& fault : faults_) {
      if (fault.kind != kind) continue;
      Parts& parts = found.emplace_back();
      for (const int number : fault.parts) {
        if (number >= 1 && number <= numbered_.Extent()) parts.push_back(numbered_(number));
      }
    }
    return found;
  }

  void add(Diagnostic message) { list_.messages.push_back(std::move(message)); }

  void add_invalid() {
    list_.invalid = true;
    const std::vector<Opening> openings =
        body_.ShapeType() == TopAbs_SOLID ? openings_of(body_) : std::vector<Opening>{};
    if (!openings.empty()) add(say("fault-open", openings.size(), openings[0].width, openings[0].place));
    const auto faces = std::ranges::count(all_of(body_, TopAbs_FACE), false, is_valid);
    if (faces > 0 && body_.ShapeType() != TopAbs_FACE) add(say("fault-invalid-faces", faces));
    if (list_.messages.empty()) add(say("fault-invalid"));
  }

  /// The middle of the vertices of the smallest part.
  static Point place_of(const Parts& parts) {
    Bnd_Box box;
    for (const TopoDS_Shape& vertex :
         all_of(std::ranges::max(parts, {}, &TopoDS_Shape::ShapeType), TopAbs_VERTEX))
      box.Add(BRep_Tool::Pnt(TopoDS::Vertex(vertex)));
    const gp_XYZ middle = box.IsVoid() ? gp_XYZ() : (box.CornerMin().XYZ() + box.CornerMax().XYZ()) / 2;
    return {middle.X(), middle.Y(), middle.Z()};
  }

  void add_interferences() {
    const std::vector<Parts> crossings = of_kind(BOPAlgo_SelfIntersect);
    const std::size_t small = of_kind(BOPAlgo_TooSmallEdge).size();
    if (!crossings.empty())
      add(say("fault-self-intersections", crossings.size(),
              place_of(crossings[0].empty() ? Parts{body_} : crossings[0])));
    if (small > 0) add(say("fault-small-edges", small));
    list_.interferes = crossings.size() + small > 0;
  }

  [[nodiscard]] bool is_creased(const TopoDS_Shape& part) const {
    TopLoc_Location location;
    if (part.ShapeType() == TopAbs_FACE)
      return survey_surface(BRep_Tool::Surface(TopoDS::Face(part), location), options_).creases > 0;
    Interval range;
    const Handle(Geom_Curve) own = BRep_Tool::Curve(TopoDS::Edge(part), location, range.lower, range.upper);
    const Curve curve = spline_part(own, range);
    Options options = options_;
    options.tolerance = std::max(options.tolerance, smallest_tolerance(curve));
    const Inspection found = reparam::inspect(curve, options);
    return found.c0_knots.size() > found.needless_c0_knots.size();
  }

  void add_c0() {
    std::size_t needless = 0;
    for (const Parts& parts : of_kind(BOPAlgo_GeomAbs_C0)) {
      for (const TopoDS_Shape& part : parts) {
        bool creased = false;
        std::ignore = failure_of([&] { creased = is_creased(part); });  // An offset has no knots of its own.
        ++(creased ? list_.creases : needless);
      }
    }
    if (list_.creases > 0) add(say("fault-creases", list_.creases));
    if (needless > 0) add(say("fault-c0", needless));
    list_.parametric += needless;
  }

  void add_false_tolerances() {
    platform::IndexedShapes edges;
    double widest = 0;
    for (Parts& pair : of_kind(BOPAlgo_InvalidCurveOnSurface)) {
      if (pair.size() != 2) continue;
      std::ranges::sort(pair, {}, &TopoDS_Shape::ShapeType);
      edges.Add(pair[1]);
      std::ignore = failure_of([&] {  // What OCCT cannot evaluate has no size to tell.
        const auto [curve, side] = edge_on_face(TopoDS::Edge(pair[1]), TopoDS::Face(pair[0]));
        if (!side.bare()) widest = std::max(widest, GapSampler(curve.curve, side).peak(widest));
      });
    }
    if (!edges.IsEmpty()) add(say("fault-off-faces", edges.Extent(), widest));
    list_.parametric += edges.Extent();
  }

  const TopoDS_Shape& body_;
  const std::vector<BodyFault>& faults_;
  const Options& options_;
  platform::IndexedShapes numbered_;
  FaultList list_;
};

}  // namespace

FaultList list_faults(const TopoDS_Shape& body, const std::vector<BodyFault>& faults,
                      const Options& options) {
  return FaultLister(body, faults, options).run();
}

}  // namespace reparam::occt
