#include <fmt/core.h>

#include <Geom2d_Ellipse.hxx>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "edit/policy.hpp"
#include "geometry/knots.hpp"
#include "step/geometry.hpp"

namespace reparam::occt::step {
namespace {

Value slice(const Value& list, std::size_t from, std::size_t to) {
  Value part = {.kind = Value::Kind::kList, .text = list.text};
  to = std::min(to, list.list().size());
  if (from < to)
    part.items.assign(list.items.begin() + static_cast<std::ptrdiff_t>(from),
                      list.items.begin() + static_cast<std::ptrdiff_t>(to));
  return part;
}

bool has_only(const Records& records, Index record, std::initializer_list<std::string_view> parts) {
  return std::ranges::all_of(records.keywords(record),
                             [&](std::string_view part) { return std::ranges::count(parts, part) > 0; });
}

/// The knots that the kind of a curve implies.
void imply_knots(const Records& records, Index record, int degree, std::size_t poles,
                 std::vector<double>& knots, std::vector<double>& multiplicities) {
  const auto p = static_cast<std::size_t>(std::clamp(degree, 1, Curve::kMaxDegree));
  const bool uniform = records.is(record, "UNIFORM_CURVE");
  const bool bezier = records.is(record, "BEZIER_CURVE");
  if (!uniform && !bezier && !records.is(record, "QUASI_UNIFORM_CURVE")) throw Error("it has no knots");
  const std::size_t spans = std::max(poles, p + 1) - p;
  knots.resize(uniform ? poles + p + 1 : bezier ? (spans + p - 1) / p + 1 : spans + 1);
  std::iota(knots.begin(), knots.end(), uniform ? -static_cast<double>(p) : 0.0);
  multiplicities.assign(knots.size(), bezier ? static_cast<double>(p) : 1);
  if (!uniform) multiplicities.front() = multiplicities.back() = static_cast<double>(p + 1);
}

gp_XY read_xy(const Records& records, const Value& reference) {
  const Value numbers = records.parameters(records.target(reference))[1];
  return {numbers[0].real(), numbers[1].real()};
}

std::optional<Approximation> read_conic(const Records& records, const Value& conic, Interval range,
                                        double error) {
  const Value axes = records.parameters(records.target(conic[1]));
  const gp_XY along = axes[2].kind == Value::Kind::kReference ? read_xy(records, axes[2]) : gp_XY(1, 0);
  const double major = conic[2].real();
  const double minor = conic.text == "CIRCLE" ? major : conic[3].real();
  constexpr double kNoDirection = 1e-12;  // Ratios this small are the roundoff of zeros.
  if (!(minor > 0 && major >= minor && along.Modulus() > kNoDirection)) return {};
  return approximation(new Geom2d_Ellipse(gp_Ax2d(read_xy(records, axes[1]), along), major, minor), range,
                       error);
}

/// A line in a surface's parameters.
class Line {
 public:
  Line(const Records& records, Index record) {
    const Value line = records.parameters(record);
    const Value vector = records.parameters(records.target(line[2]));
    origin_ = read_xy(records, line[1]);
    direction_ = read_xy(records, vector[1]);
    speed_ = vector[2].real();
  }

  [[nodiscard]] Curve segment(Interval range) const {
    const auto at = [&](double t) {
      const gp_XY uv = origin_ + direction_ * (t * speed_ / direction_.Modulus());
      return Point{uv.X(), uv.Y(), 0};
    };
    return Curve(
        {2, 1, {range.lower, range.lower, range.upper, range.upper}, {at(range.lower), at(range.upper)}});
  }

  /// The parameters between the feet of these points, of which there is at least one.
  [[nodiscard]] Interval range_past(const std::vector<gp_XY>& points) const {
    std::vector<double> feet;
    feet.reserve(points.size());
    for (const gp_XY& point : points)
      feet.push_back((point - origin_).Dot(direction_) / (speed_ * direction_.Modulus()));
    return {std::ranges::min(feet), std::ranges::max(feet)};
  }

 private:
  gp_XY origin_;
  gp_XY direction_;
  double speed_;
};

/// A spline or a polyline in the plane. A polyline's parameter counts its segments.
std::optional<Approximation> read_bounded(const Records& records, Index curve) {
  if (is_spline_curve(records, curve)) {
    Approximation spline = read_spline(records, curve);
    return spline.curve.dimension() == 2 ? std::optional(std::move(spline)) : std::nullopt;
  }
  if (records.type(curve) != "POLYLINE") return {};
  Curve::Data data = {.dimension = 2, .degree = 1, .knots = {0}};
  const Value polyline = records.parameters(curve);
  for (const Value& reference : polyline[1].list()) {
    data.knots.push_back(static_cast<double>(data.poles.size()));
    data.poles.push_back(read_point(records, records.target(reference)));
  }
  data.knots.push_back(data.knots.back());
  return Approximation{Curve(std::move(data))};
}

}  // namespace

Point read_point(const Records& records, Index record, int* dimension) {
  if (!records.is(record, "CARTESIAN_POINT"))
    throw Error(fmt::format("#{} is not a CARTESIAN_POINT", records[record].id));
  const Value parts = records.parts(record);
  const Value* own = parts.find("CARTESIAN_POINT");
  if (own == nullptr) throw Error(fmt::format("#{} has no coordinates", records[record].id));
  const std::vector<Value>& numbers = (*own)[own->items.size() - 1].list();
  if (numbers.empty() || numbers.size() > 3)
    throw Error(fmt::format("#{} has {} coordinates", records[record].id, numbers.size()));
  if (dimension != nullptr) *dimension = static_cast<int>(numbers.size());
  Point point{};
  for (std::size_t axis = 0; axis < numbers.size(); ++axis) {
    point[axis] = numbers[axis].real();
    if (!std::isfinite(point[axis]))
      throw Error(fmt::format("the point #{} is not finite ({})", records[record].id, point[axis]));
  }
  return point;
}

bool is_spline_curve(const Records& records, Index record) {
  if (records.type(record).find("_CURVE") == std::string::npos) return false;
  constexpr std::array<std::string_view, 4> kKinds = {"B_SPLINE_CURVE_WITH_KNOTS", "BEZIER_CURVE",
                                                      "UNIFORM_CURVE", "QUASI_UNIFORM_CURVE"};
  return std::ranges::any_of(kKinds, [&](std::string_view kind) { return records.is(record, kind); });
}

SplineRecord::SplineRecord(const Records& records, Index record, std::string_view kind) {
  const Value parts = records.parts(record);
  const std::string base = fmt::format("B_SPLINE_{}", kind);
  const std::size_t count = kind == "CURVE" ? 5 : 7;
  if (parts.items.size() == 1) {
    name = parts[0][0];
    general = slice(parts[0], 1, 1 + count);
    knots = slice(parts[0], 1 + count, parts[0].items.size());
    return;
  }
  const Value* own = parts.find(base);
  if (own == nullptr) throw Error(fmt::format("it lacks its {} part", base));
  general = *own;
  if (const Value* item = parts.find("REPRESENTATION_ITEM"); item != nullptr && !item->items.empty())
    name = (*item)[0];
  if (const Value* listed = parts.find(base + "_WITH_KNOTS")) knots = *listed;
  if (const Value* rational = parts.find("RATIONAL_" + base)) weights = (*rational)[0];
}

bool SplineRecord::lists_one_period() const {
  if (knots.items.empty()) return false;
  const std::vector<double> multiplicities = knots[0].reals();
  return !multiplicities.empty() && multiplicities.front() == multiplicities.back() &&
         multiplicities.front() <= general[0].real() &&
         std::accumulate(multiplicities.begin() + 1, multiplicities.end(), 0.0) ==
             static_cast<double>(general[1].list().size());
}

bool is_plain_spline(const Records& records, Index record) {
  return has_only(records, record,
                  {"BEZIER_CURVE", "BOUNDED_CURVE", "B_SPLINE_CURVE", "B_SPLINE_CURVE_WITH_KNOTS", "CURVE",
                   "GEOMETRIC_REPRESENTATION_ITEM", "QUASI_UNIFORM_CURVE", "RATIONAL_B_SPLINE_CURVE",
                   "REPRESENTATION_ITEM", "UNIFORM_CURVE"});
}

bool is_plain_spline_surface(const Records& records, Index record) {
  return has_only(
      records, record,
      {"BOUNDED_SURFACE", "B_SPLINE_SURFACE", "B_SPLINE_SURFACE_WITH_KNOTS", "GEOMETRIC_REPRESENTATION_ITEM",
       "RATIONAL_B_SPLINE_SURFACE", "REPRESENTATION_ITEM", "SURFACE"});
}

Approximation read_spline(const Records& records, Index record) {
  const SplineRecord spline(records, record, "CURVE");
  const double degree = spline.general[0].real();
  // `Curve` checks the range; this only makes the cast safe.
  if (degree != std::floor(degree) || std::abs(degree) > 1e6)
    throw Error(fmt::format("the degree is {}", degree));
  if (spline.general.items.size() < 5) throw Error("it lacks its form or one of its two flags");
  Curve::Data data = {.degree = static_cast<int>(degree)};
  for (const Value& reference : spline.general[1].list()) {
    int dimension = 0;
    data.poles.push_back(read_point(records, records.target(reference), &dimension));
    data.dimension = data.poles.size() == 1 ? dimension : std::max(data.dimension, dimension);
  }
  if (spline.weights) data.weights = spline.weights->reals();
  std::vector<double> knots;
  std::vector<double> multiplicities;
  if (records.is(record, "B_SPLINE_CURVE_WITH_KNOTS")) {
    multiplicities = spline.knots[0].reals();
    knots = spline.knots[1].reals();
  } else {
    imply_knots(records, record, data.degree, data.poles.size(), knots, multiplicities);
  }
  const bool periodic = spline.lists_one_period();
  const auto countable = [](double count) {
    return count >= 1 && count <= 2 * Curve::kMaxDegree && count == std::floor(count);
  };
  if (periodic || knots.size() != multiplicities.size() || !std::ranges::all_of(multiplicities, countable))
    return {curve_with_knots(std::move(data), knots, multiplicities, periodic)};
  for (std::size_t i = 0; i < knots.size(); ++i)
    data.knots.insert(data.knots.end(), static_cast<std::size_t>(multiplicities[i]), knots[i]);
  return continuous_spline(std::move(data));
}

std::optional<Approximation> read_pcurve(const Records& records, Index curve, Interval range, double error) {
  const auto within = [&](double from, double to) {
    // A pcurve that falls short of its curve by a rounding error is extended.
    const double noise = kWriterRounding * range.width();
    range = {from > range.lower + noise ? from : range.lower, to < range.upper - noise ? to : range.upper};
    return range.width() > 0;
  };
  if (records.type(curve) == "TRIMMED_CURVE") {
    const Value trimmed = records.parameters(curve);
    const Value* from = trimmed[2].find("PARAMETER_VALUE");
    const Value* to = trimmed[3].find("PARAMETER_VALUE");
    if (from == nullptr || to == nullptr || trimmed[4].text != ".T." || !within(from->real(), to->real()))
      return {};
    curve = records.target(trimmed[1]);
  }
  const std::string& type = records.type(curve);
  if (type == "CIRCLE" || type == "ELLIPSE")
    return read_conic(records, records.parameters(curve), range, error);
  if (type == "LINE") return Approximation{Line(records, curve).segment(range)};
  const std::optional<Approximation> spline = read_bounded(records, curve);
  if (!spline || !within(spline->curve.domain().lower, spline->curve.domain().upper)) return {};
  return Approximation{spline->curve.segment(range), spline->error};
}

std::vector<Curve> read_pcurve_pieces(const Records& records, Index curve, const std::vector<gp_XY>& passed) {
  constexpr std::size_t kMaxRecords = 100'000;  // Composites that share segments can double at each level.
  constexpr double kConicError = 1e-6;          // In a surface's parameters; far below what samples can tell.
  std::vector<Curve> pieces;
  std::vector<Index> open = {curve};
  for (std::size_t k = 0; k < open.size(); ++k) {
    const Index record = open[k];
    const std::string& type = records.type(record);
    std::optional<Approximation> piece;
    if (k < kMaxRecords && records.is(record, "COMPOSITE_CURVE")) {
      // Not `insert`, in which GCC 14 sees an overflow that is not there.
      for (const Index segment : records.uses(record)) open.push_back(segment);
      continue;
    }
    if (type == "TRIMMED_CURVE" || type.ends_with("COMPOSITE_CURVE_SEGMENT")) {
      open.push_back(records.target(records.parameters(record)[type == "TRIMMED_CURVE" ? 1 : 2]));
      continue;
    }
    if (type == "LINE") {
      const Line line(records, record);
      piece = {line.segment(line.range_past(passed))};
    } else if (type == "CIRCLE" || type == "ELLIPSE") {
      piece = read_conic(records, records.parameters(record), {0, 2 * std::numbers::pi}, kConicError);
    } else {
      piece = read_bounded(records, record);
    }
    if (!piece) throw Error(fmt::format("{} is of a kind that reparam cannot read", records.label(record)));
    pieces.push_back(std::move(piece->curve));
  }
  return pieces;
}

}  // namespace reparam::occt::step
