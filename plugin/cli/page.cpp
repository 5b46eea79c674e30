// The summary goes into page.html as escaped text, and the curves as JSON, which its script shows as text.
#include "page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <gp_Pnt.hxx>
#include <gp_Vec.hxx>
#include <numeric>
#include <utility>

#include "console.hpp"
#include "figures.hpp"
#include "page_template.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam::cli {
namespace {

/// Only the worst curves are drawn. Each adds about 15 kB, so the drawings stay under 2 MB for any model.
constexpr std::size_t kDrawnCurves = 100;
/// And so many faces and gaps.
constexpr std::size_t kDrawnFaults = 60;
/// A point of a view takes about 12 bytes. These bound one model's edges, those of all the models on a page,
/// and what marks one curve or face, so that the views stay under 1.5 MB. More would only blot a small
/// picture.
constexpr std::size_t kModelPoints = 12'000;
constexpr std::size_t kPagePoints = 60'000;
constexpr std::size_t kMarkPoints = 300;
/// A drawing is 340 pixels wide, so a segment of its polyline is about two.
constexpr int kPolylineSteps = 200;
/// Enough dots to show where they crowd, and few enough not to touch where the speed is even.
constexpr int kDotSteps = 20;
/// A comb has a tooth at every so many points of the polyline, which leaves a few pixels between teeth.
constexpr int kStepsToTooth = 2;

std::string replaced(std::string_view text, std::initializer_list<std::pair<char, std::string_view>> rules) {
  std::string out;
  for (const char& c : text) {
    const auto* rule = std::ranges::find(rules, c, &std::pair<char, std::string_view>::first);
    out += rule == rules.end() ? std::string_view(&c, 1) : rule->second;
  }
  return out;
}

std::string escaped(std::string_view text) {
  return replaced(printable(text), {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}});
}

/// JSON that cannot end its script element.
std::string script_text(const Value& value) {
  return replaced(json_text(value), {{'<', "\\u003c"}, {'>', "\\u003e"}, {'&', "\\u0026"}});
}

double parameter(const Curve& curve, int step, int steps) {
  return std::lerp(curve.domain().lower, curve.domain().upper, 1.0 * step / steps);
}

gp_XYZ xyz(const Point& point) { return {point[0], point[1], point[2]}; }

/// Four decimals of a curve's size are far below a pixel, and keep the page small.
double rounded(double value) { return std::round(value * 1e4) / 1e4; }

/// Onto a plane in which a curve shows well, with its size as the unit. The first axis points to the furthest
/// point from the start, and the second to the furthest from that line.
class Projection {
 public:
  explicit Projection(const Curve& curve) : origin_(xyz(curve.point(curve.domain().lower))) {
    constexpr double kStraight = 1e-9;  // Of the size. A smaller offset is roundoff, and has no direction.
    for (gp_XYZ& axis : axes_) {
      gp_XYZ longest;
      for (int i = 0; i <= kPolylineSteps; ++i) {
        gp_XYZ offset = xyz(curve.point(parameter(curve, i, kPolylineSteps))) - origin_;
        offset -= axes_[0] * offset.Dot(axes_[0]);
        if (offset.Modulus() > longest.Modulus()) longest = offset;
      }
      size_ = std::max(size_, longest.Modulus());
      if (longest.Modulus() > kStraight * size_) axis = longest / longest.Modulus();
    }
  }

  [[nodiscard]] std::vector<double> operator()(const Point& point) const {
    const gp_XYZ offset = (xyz(point) - origin_) / size_;
    return {rounded(offset.Dot(axes_[0])), rounded(offset.Dot(axes_[1]))};
  }

  /// A curvature vector, in the reciprocal of that unit.
  [[nodiscard]] std::vector<double> bend(const gp_XYZ& curvature) const {
    return {rounded(size_ * curvature.Dot(axes_[0])), rounded(size_ * curvature.Dot(axes_[1]))};
  }

 private:
  gp_XYZ origin_;
  std::array<gp_XYZ, 2> axes_ = {};
  double size_ = 1e-300;  ///< Not 0, so that a curve that is a point divides safely.
};

/// From the velocities at t and a step further on, or back at the end. Zero where the curve stops.
gp_XYZ curvature(const Curve& curve, double t) {
  constexpr double kStep = 1e-7;  // Of the domain: about the root of roundoff, which balances the two errors.
  const double width = kStep * curve.domain().width();
  const double step = t + width < curve.domain().upper ? width : -width;
  const gp_XYZ velocity = xyz(curve.derivative(t));
  const gp_XYZ acceleration = (xyz(curve.derivative(t + step)) - velocity) / step;
  const double squared = velocity.SquareModulus();
  const gp_XYZ bend = (acceleration - velocity * (acceleration.Dot(velocity) / squared)) / squared;
  return std::isfinite(bend.SquareModulus()) ? bend : gp_XYZ();
}

Record drawing(const Curve& curve, const Projection& projection) {
  const ArcLength lengths(curve);
  const double length = lengths.total().value;
  std::vector<Value> line;
  std::vector<double> speeds;
  std::vector<Value> dots;
  std::vector<Value> comb;
  for (int i = 0; i <= kPolylineSteps; ++i) {
    const double t = lengths.parameter_at(length * i / kPolylineSteps);
    line.emplace_back(projection(curve.point(t)));
    if (i % kStepsToTooth == 0) comb.emplace_back(projection.bend(curvature(curve, t)));
    const double speed = xyz(curve.derivative(parameter(curve, i, kPolylineSteps))).Modulus();
    speeds.push_back(length > 0 ? rounded(speed * curve.domain().width() / length) : 0);
  }
  for (int i = 0; i <= kDotSteps; ++i)
    dots.emplace_back(projection(curve.point(parameter(curve, i, kDotSteps))));
  return Record()
      .set("line", std::move(line))
      .set("speed", speeds)
      .set("dots", std::move(dots))
      .set("comb", std::move(comb));
}

}  // namespace

void Page::say(std::string_view line) {
  summary_ += fmt::format("<p class=\"{}\">{}</p>\n", line.starts_with(' ') ? "line" : "file", escaped(line));
}

void Page::warn(std::string_view line) {
  summary_ += fmt::format("<p class=\"warning\">{}</p>\n", escaped(line));
}

void Page::add(const std::filesystem::path& file, const occt::CurveReport& curve) {
  const Certificate& found = curve.certificate;
  const double before = (found.changed() ? skip(curve.before, "").certificate : found).speed_bound();
  Record cells;
  cells.set("file", file.string());
  cells.set("name", curve.id.name);
  cells.set("part", curve.id.part);
  cells.set("status", to_string(found.status));
  cells.set("before", before);
  cells.set("after", found.speed_bound());
  cells.set("moved", found.status == Status::kSkipped ? plugin::kUnmeasured : found.deviation);
  cells.set("tangent", found.fairness.tangent_error);
  cells.set("curvature", found.fairness.curvature_error);
  cells.set("poles", curve.before.distinct_poles());
  cells.set("polesAfter", curve.after.distinct_poles());
  cells.set("length", found.length.value);
  cells.set("remark", found.reason.empty() ? found.note : found.reason);
  rows_.push_back({curve.id, std::move(cells), !found.reason.empty(), before, curve.before, curve.after});
}

void Page::add(const std::filesystem::path& file, const occt::CurveSurvey& curve) {
  const Inspection& found = curve.inspection;
  Record cells;
  cells.set("file", file.string());
  cells.set("name", curve.id.name);
  cells.set("part", curve.id.part);
  cells.set("status", found.needs_cleaning ? "to clean" : "good");
  cells.set("before", found.p);
  cells.set("q", found.q);
  cells.set("J", found.j);
  cells.set("degree", curve.curve.degree());
  cells.set("poles", curve.curve.distinct_poles());
  cells.set("c0", found.c0_knots.size());
  cells.set("zeros", found.zero_speeds.size());
  cells.set("length", found.length.value);
  cells.set("remark", curve.obstacle);
  rows_.push_back({curve.id, std::move(cells), found.needs_cleaning, found.p, curve.curve, {}});
}

void Page::add(const std::filesystem::path& file, std::vector<Fault> faults) {
  fault_count_ += faults.size();
  std::ranges::stable_sort(faults, std::greater(), &Fault::urgent);
  for (Fault& fault : std::span(faults).first(std::min(faults.size(), kDrawnFaults)))
    faults_.push_back({file.string(), std::move(fault)});
}

std::vector<std::size_t> Page::order_from(std::size_t first) const {
  std::vector<std::size_t> order(rows_.size() - first);
  std::iota(order.begin(), order.end(), first);
  if (ranked_)
    std::ranges::stable_sort(order, std::greater(), [this](std::size_t i) {
      return std::pair(rows_[i].urgent, plugin::sortable(rows_[i].unevenness));
    });
  return order;
}

void Page::locate(const std::optional<occt::Outliner>& outliner) {
  std::vector<occt::Sought> sought;
  std::vector<Place*> places;
  for (const std::size_t i : order_from(std::exchange(located_rows_, rows_.size()))) {
    if (sought.size() == kDrawnCurves) break;
    sought.push_back({rows_[i].id, &rows_[i].before});
    places.push_back(&rows_[i].place);
  }
  for (FaultRow& row : std::span(faults_).subspan(std::exchange(located_faults_, faults_.size()))) {
    sought.push_back({row.fault.id});
    places.push_back(&row.place);
  }
  if (!outliner || sought.empty()) return;
  try {
    const auto view = std::make_shared<const ModelView>(outliner->outline(sought, kModelPoints, kMarkPoints));
    for (std::size_t i = 0; i < places.size(); ++i) *places[i] = {view, i};
  } catch (const occt::Cancelled&) {
    throw;
  } catch (const Error& error) {
    warn(fmt::format("There is no view of {}", error.what()));
  }
}

/// The models that the page's cards show, each once.
class Page::Views {
 public:
  void add(const Place& place, Record& card) {
    if (!place.view) return;
    const auto index = static_cast<std::size_t>(std::ranges::find(views_, place.view.get()) - views_.begin());
    if (index == views_.size()) views_.push_back(place.view.get());
    card.set("place", place.view->mark(place.mark).set("model", index));
  }

  [[nodiscard]] std::vector<Value> models() const {
    std::vector<Value> models;
    models.reserve(views_.size());
    for (const ModelView* view : views_) models.emplace_back(view->edges(kPagePoints / views_.size()));
    return models;
  }

 private:
  std::vector<const ModelView*> views_;
};

std::vector<Value> Page::curve_records(Views& views) const {
  std::vector<Value> records;
  for (const std::size_t i : order_from(0)) {
    const Row& row = rows_[i];
    Record& cells = records.emplace_back(row.cells).record;
    if (records.size() > kDrawnCurves) continue;
    const Projection projection(row.before);
    std::vector<Value> drawings;
    drawings.emplace_back(drawing(row.before, projection));
    if (row.after) drawings.emplace_back(drawing(*row.after, projection));
    cells.set("drawings", std::move(drawings));
    views.add(row.place, cells);
  }
  return records;
}

std::vector<Value> Page::fault_records(Views& views) const {
  std::vector<Value> records;
  for (const bool urgent : {true, false}) {
    for (const auto& [file, fault, place] : faults_) {
      if (fault.urgent != urgent || records.size() == kDrawnFaults) continue;
      Record card;
      card.set("file", file).set("name", fault.id.name).set("part", fault.id.part);
      card.set("status", fault.status).set("remark", fault.remark);
      views.add(place, card);
      records.emplace_back(std::move(card));
    }
  }
  return records;
}

std::string Page::html(std::string_view command) const {
  Views views;
  const std::string curves = script_text(curve_records(views));
  Record places;
  places.set("faults", fault_records(views)).set("faultCount", fault_count_);
  places.set("models", views.models());
  // One pass over the template, so that nothing in a name can pass for a placeholder.
  std::string page;
  std::string_view rest = kPageTemplate;
  const std::vector<std::pair<std::string_view, std::string>> fillings = {
      {"{{command}}", escaped(command)},
      {"{{command}}", escaped(command)},
      {"{{summary}}", summary_},
      {"{{curves}}", curves},
      {"{{places}}", script_text(std::move(places))}};
  for (const auto& [mark, text] : fillings) {
    const std::size_t at = rest.find(mark);
    page.append(rest.substr(0, at)).append(text);
    rest.remove_prefix(at + mark.size());
  }
  return page.append(rest);
}

}  // namespace reparam::cli
