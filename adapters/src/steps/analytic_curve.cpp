// A spline becomes a line if it is one, and else a circle. Either keeps the tangents at its ends. A circle on
// a face is first tried about that face's own axis, so that it lies on the face exactly.
#include <ElCLib.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Line.hxx>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "analytic/form_bound.hpp"
#include "analytic/form_fit.hpp"
#include "geometry/exact_curve.hpp"
#include "geometry/transform.hpp"
#include "say.hpp"
#include "steps/steps.hpp"

namespace reparam::occt {
namespace {

using std::numbers::pi;

struct Candidate {
  EdgeCurve curve;
  double deviation;
};

class CurveRecognizer {
 public:
  CurveRecognizer(const Curve& spline, double limit) : spline_(spline), limit_(limit) {
    constexpr int kSteps = 48;  // Each goes less than half way round a circle, however uneven its speed is.
    for (int i = 0; i <= kSteps; ++i) points_.push_back(at(1.0 * i / kSteps));
    for (int i = 0; i < kSteps; ++i)
      lengths_.push_back(lengths_.back() + points_[i].Distance(points_[i + 1]));
  }

  /// `forms` are those of its faces.
  [[nodiscard]] std::optional<Candidate> simplest(const std::vector<Form>& forms) const {
    constexpr double kShortest = 8;  // Of the limit. A shorter curve has no shape to speak of.
    if (!(lengths_.back() > kShortest * limit_)) return {};
    if (std::optional<Candidate> found = line()) return found;
    const std::optional<gp_Circ> circle = through_ends();
    if (!circle) return {};
    for (const Form& form : forms) {
      const std::optional<gp_Circ> shared = on_form(*circle, form, forms);
      if (std::optional<Candidate> found = shared ? arc_of(*shared) : std::nullopt) return found;
    }
    return arc_of(*circle);
  }

 private:
  [[nodiscard]] gp_Pnt at(double share) const {
    return to_pnt(spline_.point(std::lerp(spline_.domain().lower, spline_.domain().upper, share)));
  }
  [[nodiscard]] bool closed() const { return points_.front().Distance(points_.back()) <= limit_; }

  /// A spline may start at zero speed, where a short chord stands in for its tangent.
  [[nodiscard]] bool keeps_tangents(const EdgeCurve& fresh) const {
    constexpr double kShort = 1e-3;
    const auto keeps = [&](double t, double share, double inner, double own) {
      gp_Vec tangent(to_pnt(spline_.derivative(t)).XYZ());
      if (tangent.Magnitude() * spline_.domain().width() < kShort * lengths_.back())
        tangent = gp_Vec(at(std::min(share, inner)), at(std::max(share, inner)));
      const gp_Vec now = fresh.curve->DN(own, 1);
      return tangent.Crossed(now).Magnitude() <= kTangentAngle * tangent.Dot(now);
    };
    return keeps(spline_.domain().lower, 0, kShort, fresh.range.lower) &&
           keeps(spline_.domain().upper, 1, 1 - kShort, fresh.range.upper);
  }

  template <class Shape>
  [[nodiscard]] std::optional<Candidate> proven(const Shape& shape, const EdgeCurve& fresh) const {
    const auto is_near = [&](const gp_Pnt& point) { return shape.Distance(point) <= limit_; };
    if (!std::ranges::all_of(points_, is_near) || !keeps_tangents(fresh)) return {};
    const double bound = distance_bound(spline_, shape, fresh.range, limit_);
    return bound <= limit_ ? std::optional(Candidate{fresh, bound}) : std::nullopt;
  }

  [[nodiscard]] std::optional<Candidate> line() const {
    if (closed()) return {};
    const gp_Vec chord(points_.front(), points_.back());
    const gp_Lin line(points_.front(), chord);
    return proven(line, {new Geom_Line(line), {0, chord.Magnitude()}});
  }

  /// It keeps the ends, where other edges meet it.
  [[nodiscard]] std::optional<gp_Circ> through_ends() const {
    const auto along = [&](double share) {
      const auto next = std::lower_bound(lengths_.begin() + 1, lengths_.end() - 2, share * lengths_.back());
      return points_[next - lengths_.begin()].XYZ() - points_.front().XYZ();
    };
    const gp_XYZ chord = points_.back().XYZ() - points_.front().XYZ();
    const bool round = chord.Modulus() < lengths_.back() / 100;  // Ends this close would tell no plane.
    const gp_XYZ a = along(round ? 1.0 / 3 : 0.5);
    const gp_XYZ b = round ? along(2.0 / 3) : chord;
    const gp_XYZ normal = a.Crossed(b);
    const gp_XYZ to_centre = (b * a.SquareModulus() - a * b.SquareModulus()).Crossed(normal);
    if (!(to_centre.Modulus() < 2 * normal.SquareModulus() * kLargestRadius * lengths_.back())) return {};
    const gp_XYZ radius = to_centre / (2 * normal.SquareModulus());
    return gp_Circ(gp_Ax2(points_.front().XYZ() + radius, normal), radius.Modulus());
  }

  /// The parallel of a surface of revolution that is next to a circle, in the plane of another face if that
  /// cuts it there.
  [[nodiscard]] std::optional<gp_Circ> on_form(const gp_Circ& circle, const Form& form,
                                               const std::vector<Form>& others) const {
    const auto is_across = [&](const Form& own) { return own.axis.IsParallel(circle.Axis(), kTangentAngle); };
    if (form.kind == Form::Kind::kPlane || form.kind == Form::Kind::kSphere || !is_across(form)) return {};
    gp_XYZ point = points_.front().XYZ();
    const auto move_onto = [&](const Form& own) {
      const Form::Offset offset = own.offset_of(point);
      point -= offset.normal * offset.distance;
    };
    move_onto(form);
    for (const Form& other : others) {
      if (other.kind == Form::Kind::kPlane && is_across(other)) move_onto(other);
    }
    const gp_Lin axis(form.axis);
    const gp_Dir& up = axis.Direction();
    return gp_Circ(gp_Ax2(ElCLib::Value(ElCLib::Parameter(axis, point), axis),
                          up.Dot(circle.Axis().Direction()) > 0 ? up : up.Reversed()),
                   form.kind == Form::Kind::kCylinder ? form.radius : axis.Distance(gp_Pnt(point)));
  }

  [[nodiscard]] std::optional<Candidate> arc_of(gp_Circ circle) const {
    const gp_Vec start(circle.Location(), points_.front());
    if (!(start.Crossed(circle.Axis().Direction()).Magnitude() > limit_)) return {};
    circle.SetPosition(gp_Ax2(circle.Location(), circle.Axis().Direction(), start));
    const double angle = closed() ? 2 * pi : ElCLib::Parameter(circle, points_.back());
    return angle > 0 ? proven(circle, {new Geom_Circle(circle), {0, angle}}) : std::nullopt;
  }

  const Curve& spline_;
  double limit_;
  std::vector<gp_Pnt> points_;
  std::vector<double> lengths_ = {0};  ///< Of the polygon, up to each of those.
};

}  // namespace

bool is_disguised(const Curve& spline, double tolerance) {
  return CurveRecognizer(spline, kCurveShare * tolerance).simplest({}).has_value();
}

bool analytic_curve(Edge& edge) {
  const SourceCurve& source = edge.source();
  if (!source.spline || source.spline->dimension() != 3 || edge.input() == nullptr) return false;
  const Diagnostic failure = failure_of([&] {
    const Curve& whole = edge.input()->spline.value();
    const Interval range = edge.input()->curve.range;
    const Curve used = range.width() > 0 && range != whole.domain() ? whole.segment(range) : whole;
    const double limit = (kCurveShare * edge.tolerance() - source.slack) / source.unit;
    const std::optional<Candidate> found = CurveRecognizer(used, limit).simplest(edge.forms_of_faces());
    if (!found) return;
    if (!source.obstacle.empty()) throw Error(source.obstacle);
    if (!source.stays_spline.empty()) throw Error(source.stays_spline);
    Result result = {spline_along(found->curve.curve, found->curve.range),
                     {.status = Status::kImproved,
                      .deviation = found->deviation,
                      .map = {used.domain(), found->curve.range}}};
    const double moved = source.unit * found->deviation + source.slack + edge.surface_move();
    edge.replace_curve(std::move(result), close_allowance(moved, edge.tolerance()), {}, found->curve.curve);
  });
  if (!failure.empty()) edge.keep_curve(failure);
  return edge.repair.changes_curve();
}

}  // namespace reparam::occt
