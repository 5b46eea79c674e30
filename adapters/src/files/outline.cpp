// Each distinct edge is sampled once, and thinned by Douglas and Peucker's rule. It is a picture: nothing
// here is proven.
#include "reparam/occt/outline.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <Bnd_Box.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>
#include <span>

#include "files/locator.hpp"
#include "files/open_file.hpp"
#include "geometry/transform.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

using Points = std::vector<gp_Pnt>;

/// Of a size: under a pixel of a small drawing.
constexpr double kSag = 2e-3;

double size_of(const Points& points) {
  Bnd_Box box;
  for (const gp_Pnt& point : points) box.Add(point);
  return std::sqrt(box.SquareExtent());
}

double distance_to_chord(const gp_Pnt& point, const gp_Pnt& from, const gp_Pnt& to) {
  const gp_Vec chord(from, to);
  const double share =
      chord.SquareMagnitude() > 0 ? gp_Vec(from, point).Dot(chord) / chord.SquareMagnitude() : 0;
  return point.Distance(from.Translated(chord * std::clamp(share, 0.0, 1.0)));
}

/// Adds the points that are needed after the first.
void thin(std::span<const gp_Pnt> points, double sag, Points& kept) {
  const auto offset = [&](const gp_Pnt& point) {
    return distance_to_chord(point, points.front(), points.back());
  };
  const auto furthest =
      static_cast<std::size_t>(std::ranges::max_element(points, {}, offset) - points.begin());
  if (furthest == 0 || furthest + 1 == points.size() || !(offset(points[furthest]) > sag))
    return kept.push_back(points.back());
  thin(points.first(furthest + 1), sag, kept);
  thin(points.subspan(furthest), sag, kept);
}

Points thinned(const Points& points, double sag) {
  if (points.empty()) return {};
  Points kept = {points.front()};
  thin(points, sag, kept);
  return kept;
}

template <class Function>
Points traced(const Function& point_at, Interval range, int poles) {
  // Enough for a circle, and at the most for a spring of thirty turns.
  const int steps = std::clamp(4 * poles, 48, 512);
  Points points;
  for (int i = 0; i <= steps; ++i)
    points.push_back(point_at(std::lerp(range.lower, range.upper, 1.0 * i / steps)));
  return thinned(points, kSag * size_of(points));
}

Points traced(const Curve& curve) {
  return traced([&](double t) { return to_pnt(curve.point(t)); }, curve.domain(),
                static_cast<int>(curve.poles().size()));
}

class EdgeTracer {
 public:
  /// In the edge's own coordinates. Empty for one that has no curve or no end.
  const Points& own(const TopoDS_Shape& shape) {
    const auto [known, fresh] = traces_.try_emplace(shape.TShape().get());
    const TopoDS_Edge edge = TopoDS::Edge(shape.Located({}));
    if (!fresh || !has_curve(edge)) return known->second;
    const BRepAdaptor_Curve curve(edge);
    const Interval range = {curve.FirstParameter(), curve.LastParameter()};
    if (Precision::IsInfinite(range.width())) return known->second;
    if (curve.GetType() == GeomAbs_Line)
      return known->second = {curve.Value(range.lower), curve.Value(range.upper)};
    return known->second = traced([&](double t) { return curve.Value(t); }, range,
                                  curve.GetType() == GeomAbs_BSplineCurve ? curve.NbPoles() : 0);
  }

  Points placed(const TopoDS_Shape& edge) {
    Points points = own(edge);
    for (gp_Pnt& point : points) point.Transform(edge.Location().Transformation());
    return points;
  }

 private:
  std::unordered_map<const TopoDS_TShape*, Points> traces_;
};

/// The largest lines that have at most so many points, once they are thinned to that sag. The first is
/// thinned until it fits.
std::vector<Polyline> within_budget(const std::vector<Points>& lines, double sag, std::size_t budget) {
  std::vector<std::pair<double, const Points*>> order;
  for (const Points& line : lines) {
    if (!line.empty()) order.emplace_back(size_of(line), &line);
  }
  std::ranges::stable_sort(order, std::greater(), [](const auto& entry) { return entry.first; });
  std::vector<Polyline> kept;
  for (const auto& [size, line] : order) {
    Points points = thinned(*line, sag);
    for (double coarser = kSag * size; kept.empty() && points.size() > std::max<std::size_t>(budget, 2);
         coarser *= 2)
      points = thinned(*line, coarser);
    if (points.size() > budget) break;
    budget -= points.size();
    kept.emplace_back();
    for (const gp_Pnt& point : points) kept.back().push_back({point.X(), point.Y(), point.Z()});
  }
  return kept;
}

/// Whether the points, in units of that size, lie along the path.
bool runs_along(const Points& points, double unit, const Points& path) {
  const double reach = 5 * kSag * size_of(path);  // Both have been thinned.
  return !points.empty() && std::ranges::all_of(points, [&](const gp_Pnt& point) {
    return std::ranges::adjacent_find(path, [&](const gp_Pnt& from, const gp_Pnt& to) {
             return distance_to_chord(point.Scaled({}, 1 / unit), from, to) <= reach;
           }) != path.end();
  });
}

/// The lines of a whole model, and of each mark.
struct Tracing {
  std::vector<Points> edges;
  std::vector<std::vector<Points>> marks;
};

/// Where a curve is known only by the faces or wires that it belongs to, its own edges are those along it.
std::vector<TopoDS_Shape> narrowed(std::vector<TopoDS_Shape> shapes, const Curve& curve, double unit,
                                   EdgeTracer& tracer) {
  const Points path = traced(curve);
  std::vector<TopoDS_Shape> own;
  for (const TopoDS_Shape& shape : shapes) {
    for (const TopoDS_Shape& edge : all_of(shape, TopAbs_EDGE)) {
      const bool known =
          std::ranges::any_of(own, [&](const TopoDS_Shape& other) { return other.IsPartner(edge); });
      if (!known && (runs_along(tracer.own(edge), unit, path) || runs_along(tracer.placed(edge), unit, path)))
        own.push_back(edge);
    }
  }
  return own.empty() ? std::move(shapes) : std::move(own);
}

Tracing trace_model(const Input& input, std::span<const Sought> sought) {
  const Model model = import_model(input, {});
  const Locator locator(input, model);
  EdgeTracer tracer;
  Tracing tracing;
  for (const TopoDS_Shape& edge : locator.edges()) tracing.edges.push_back(tracer.placed(edge));
  for (const auto& [id, curve] : sought) {
    std::vector<TopoDS_Shape> shapes = locator.shapes_of(id.name);
    if (curve != nullptr) shapes = narrowed(std::move(shapes), *curve, model.unit, tracer);
    std::vector<Points>& mark = tracing.marks.emplace_back();
    for (const TopoDS_Shape& shape : shapes) {
      for (const TopoDS_Shape& instance : locator.instances_of(shape)) {
        for (const TopoDS_Shape& edge : all_of(instance, TopAbs_EDGE)) mark.push_back(tracer.placed(edge));
      }
    }
  }
  return tracing;
}

Tracing trace_curves(const Input& input, std::span<const Sought> sought) {
  Tracing tracing;
  const std::unique_ptr<FileSource> file = open_file(input);
  for (const SourceCurve& curve : file->inventory.curves)
    tracing.edges.push_back(traced(curve.spline.value()));
  for (const Sought& one : sought)
    tracing.marks.push_back(one.curve == nullptr ? std::vector<Points>{}
                                                 : std::vector<Points>{traced(*one.curve)});
  return tracing;
}

}  // namespace

struct Outliner::State {
  explicit State(const std::filesystem::path& path) : input(path) {}
  Input input;
};

Outliner::Outliner(const std::filesystem::path& path) {
  about_file(path, [&] { state_ = std::make_shared<const State>(path); });
}

Outline Outliner::outline(std::span<const Sought> sought, std::size_t edge_points,
                          std::size_t mark_points) const {
  const Input& input = state_->input;
  Outline outline;
  about_file(input.path, [&] {
    const Tracing tracing = (input.format == Format::kJson ? trace_curves : trace_model)(input, sought);
    Bnd_Box box;
    for (const Points& line : tracing.edges) {
      for (const gp_Pnt& point : line) box.Add(point);
    }
    const double sag = kSag * std::sqrt(box.SquareExtent());
    outline.edges = within_budget(tracing.edges, sag, edge_points);
    for (const std::vector<Points>& mark : tracing.marks)
      outline.marks.push_back(within_budget(mark, sag, mark_points));
  });
  return outline;
}

}  // namespace reparam::occt
