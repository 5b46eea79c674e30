#include "step/editor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "geometry/knots.hpp"
#include "step/geometry.hpp"
#include "step/importer.hpp"
#include "text/numbers.hpp"
#include "text/strings.hpp"

namespace reparam::occt::step {
namespace {

std::string reals(std::span<const double> numbers) {
  std::string text;
  for (const double number : numbers) text += (text.empty() ? "" : ",") + real_text(number);
  return text;
}

/// Whether the record is geometry, which means nothing once no one refers to it.
bool is_auxiliary_geometry(const Records& records, Index record) {
  constexpr auto kKinds = std::to_array<std::string_view>(
      {"CARTESIAN_POINT", "DIRECTION", "VECTOR", "AXIS1_PLACEMENT", "AXIS2_PLACEMENT_2D",
       "AXIS2_PLACEMENT_3D", "LINE", "CIRCLE", "ELLIPSE", "PCURVE", "TRIMMED_CURVE", "SURFACE_CURVE",
       "SEAM_CURVE", "INTERSECTION_CURVE"});
  return std::ranges::find(kKinds, records.type(record)) != kKinds.end() ||
         is_spline_curve(records, record) || records.is(record, "DEFINITIONAL_REPRESENTATION");
}

}  // namespace

Editor::Editor(const Records& records)
    : records_(&records),
      newline_(newline_of(records.text())),
      last_id_(records.largest_id()),
      users_(records.size()) {
  // Many readers hold an id in 32 bits. Past this one, new records fill the gaps between the old ids.
  constexpr std::uint64_t kHighId = 1'000'000'000;
  if (last_id_ > kHighId) last_id_ = 0;
  for (Index i = 0; i < records.size(); ++i) users_[i] = records.users(i).size();
}

std::uint64_t Editor::new_id() {
  while (records_->taken(++last_id_)) continue;
  return last_id_;
}

/// An end that has not moved keeps its point, which a vertex may share.
std::uint64_t Editor::point_id(const Point& point, int dimension, Index old, std::string& lines) {
  if (old < records_->size() && records_->type(old) == "CARTESIAN_POINT" &&
      read_point(*records_, old) == point) {
    ++users_[old];
    return (*records_)[old].id;
  }
  const std::uint64_t id = new_id();
  lines +=
      fmt::format("#{}=CARTESIAN_POINT('',({}));{}", id, reals(std::span(point).first(dimension)), newline_);
  return id;
}

std::string Editor::wrapped(std::string_view start, std::string_view rest) const {
  constexpr std::size_t kWidth = 78;  // Some readers expect lines of at most 80 characters.
  std::string text(start);
  for (std::size_t column = start.size(); !rest.empty();) {
    const std::string_view piece = rest.substr(0, std::min(rest.find_first_of(", "), rest.size() - 1) + 1);
    if (column + piece.size() > kWidth) {
      text += newline_;
      column = 0;
    }
    text += piece;
    column += piece.size();
    rest.remove_prefix(piece.size());
  }
  return text;
}

std::string Editor::spline_text(std::uint64_t id, std::string_view name, std::string_view flags,
                                const Curve& curve, std::span<const Index> old_poles) {
  std::string lines;
  std::string poles;
  for (std::size_t i = 0; i < curve.poles().size(); ++i) {
    const bool last = i + 1 == curve.poles().size();
    const Index old = old_poles.empty() || (i > 0 && !last) ? records_->size()
                      : last                                ? old_poles.back()
                                                            : old_poles.front();
    poles +=
        fmt::format("{}#{}", i > 0 ? "," : "", point_id(curve.poles()[i], curve.dimension(), old, lines));
  }
  const auto [values, multiplicities] = distinct(curve.knots());
  const std::string general = fmt::format("{},({}),.UNSPECIFIED.,{}", curve.degree(), poles, flags);
  const std::string knots =
      fmt::format("({}),({}),.UNSPECIFIED.", fmt::join(multiplicities, ","), reals(values));
  if (curve.rational()) {
    lines += wrapped(fmt::format("#{}=", id),
                     fmt::format("(BOUNDED_CURVE() B_SPLINE_CURVE({}) B_SPLINE_CURVE_WITH_KNOTS({}) CURVE() "
                                 "GEOMETRIC_REPRESENTATION_ITEM() "
                                 "RATIONAL_B_SPLINE_CURVE(({})) REPRESENTATION_ITEM(",
                                 general, knots, reals(curve.data().weights)));
    lines += fmt::format("{}));", name);
  } else {
    lines += wrapped(fmt::format("#{}=B_SPLINE_CURVE_WITH_KNOTS({},", id, name),
                     fmt::format("{},{});", general, knots));
  }
  return lines;
}

std::string_view Editor::name_text(const Value& name) const {
  return name.end > name.begin ? trimmed(records_->text().substr(name.begin, name.end - name.begin)) : "''";
}

std::string Editor::spline_like(Index record, std::uint64_t id, const Curve& curve) {
  const Records& records = *records_;
  const bool was_spline = is_spline_curve(records, record);
  Value old_name;
  std::string closed = ".U.";
  std::string self_intersects = ".U.";
  if (was_spline) {
    const SplineRecord old(records, record, "CURVE");
    old_name = old.name;
    closed = old.lists_one_period() && curve.periodic() ? ".T." : old.general[3].text;
    self_intersects = old.general[4].text;
  } else {
    old_name = records.parameters(record)[0];
  }
  const std::string flags =
      fmt::format("{},{}", survives_closed_flag(curve) ? closed : ".F.", self_intersects);
  return spline_text(id, name_text(old_name), flags, curve,
                     was_spline ? records.uses(record) : std::span<const Index>{});
}

void Editor::put_spline(Index record, const Curve& curve) {
  const Records::Record& place = (*records_)[record];
  edits_[place.begin] = {place.end, spline_like(record, place.id, curve)};
  replaced_.push_back(record);
}

void Editor::put_own_spline(Index user, std::size_t place, const Curve& curve) {
  const Value reference = records_->parameters(user)[place];
  const Index old = records_->target(reference);
  if (records_->users(old).size() == 1) return put_spline(old, curve);
  const std::uint64_t id = new_id();
  (additions_[(*records_)[user].begin] += spline_like(old, id, curve)) += newline_;
  put_word(reference, fmt::format("#{}", id));
  let_go(old);
}

void Editor::put_surface(Index record, const Surface& surface) {
  const SplineRecord old(*records_, record, "SURFACE");
  const Surface::Data& data = surface.data();
  const std::size_t columns = data.knots[1].size() - data.degrees[1] - 1;
  std::string lines;
  std::vector<std::string> poles;
  std::vector<std::string> weights;
  for (std::size_t row = 0; row < data.poles.size(); row += columns) {
    std::vector<std::uint64_t> ids;
    for (const Point& pole : std::span(data.poles).subspan(row, columns))
      ids.push_back(point_id(pole, 3, records_->size(), lines));
    poles.push_back(fmt::format("(#{})", fmt::join(ids, ",#")));
    if (surface.rational())
      weights.push_back(fmt::format("({})", reals(std::span(data.weights).subspan(row, columns))));
  }
  const DistinctKnots u = distinct(data.knots[0]);
  const DistinctKnots v = distinct(data.knots[1]);
  const std::string general =
      fmt::format("{},{},({}),.UNSPECIFIED.,{},{},{}", data.degrees[0], data.degrees[1],
                  fmt::join(poles, ","), old.general[4].text, old.general[5].text, old.general[6].text);
  const std::string knots = fmt::format("({}),({}),({}),({}),.UNSPECIFIED.", fmt::join(u.multiplicities, ","),
                                        fmt::join(v.multiplicities, ","), reals(u.values), reals(v.values));
  const Records::Record& place = (*records_)[record];
  if (surface.rational()) {
    lines += wrapped(
        fmt::format("#{}=", place.id),
        fmt::format("(BOUNDED_SURFACE() B_SPLINE_SURFACE({}) B_SPLINE_SURFACE_WITH_KNOTS({}) "
                    "GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_SURFACE(({})) REPRESENTATION_ITEM(",
                    general, knots, fmt::join(weights, ",")));
    lines += fmt::format("{}) SURFACE());", name_text(old.name));
  } else {
    lines += wrapped(fmt::format("#{}=B_SPLINE_SURFACE_WITH_KNOTS({},", place.id, name_text(old.name)),
                     fmt::format("{},{});", general, knots));
  }
  edits_[place.begin] = {place.end, std::move(lines)};
  replaced_.push_back(record);
}

void Editor::put_record(Index record, std::string_view type, std::string_view attributes) {
  const Records::Record& place = (*records_)[record];
  const Value name = records_->attributes(record, "REPRESENTATION_ITEM", 0)[0];
  edits_[place.begin] = {place.end, wrapped(fmt::format("#{}={}({},", place.id, type, name_text(name)),
                                            fmt::format("{});", attributes))};
  replaced_.push_back(record);
}

std::uint64_t Editor::add_record(Index before, std::string_view body) {
  const std::uint64_t id = new_id();
  (additions_[(*records_)[before].begin] += wrapped(fmt::format("#{}=", id), fmt::format("{};", body))) +=
      newline_;
  return id;
}

std::uint64_t Editor::add_pcurve(Index before, Index surface, const Curve& pcurve) {
  if (parameter_space_ == 0) {
    parameter_space_ = add_record(before,
                                  "(GEOMETRIC_REPRESENTATION_CONTEXT(2) PARAMETRIC_REPRESENTATION_CONTEXT() "
                                  "REPRESENTATION_CONTEXT('',''))");
  }
  const std::uint64_t curve = new_id();
  (additions_[(*records_)[before].begin] += spline_text(curve, "''", ".F.,.U.", pcurve, {})) += newline_;
  const std::string attributes = fmt::format("('',(#{}),#{})", curve, parameter_space_);
  // In the first edition of AP203, every representation has to be a shape representation too.
  const std::uint64_t holder = add_record(
      before,
      records_->declares_schema("CONFIG_CONTROL_DESIGN")
          ? fmt::format("(DEFINITIONAL_REPRESENTATION() REPRESENTATION{} SHAPE_REPRESENTATION())", attributes)
          : "DEFINITIONAL_REPRESENTATION" + attributes);
  ++users_[surface];
  return add_record(before, fmt::format("PCURVE('',#{},#{})", (*records_)[surface].id, holder));
}

void Editor::let_go(Index record) { let_go_.push_back(record); }

void Editor::put_number(const Value& old, double value) { edits_[old.begin] = {old.end, real_text(value)}; }

void Editor::put_word(const Value& old, std::string word) { edits_[old.begin] = {old.end, std::move(word)}; }

void Editor::put_reference(const Value& old, Index record) {
  put_word(old, fmt::format("#{}", (*records_)[record].id));
  ++users_[record];
  let_go(records_->target(old));
}

void Editor::blank(Index record) {
  const Records::Record& place = (*records_)[record];
  edits_[place.begin] = {place.end, fmt::format("#{}=UNREADABLE_CURVE('');", place.id)};
}

void Editor::release(Index record) {
  for (const Index used : records_->uses(record)) let_go(used);
}

/// A record that has its line to itself takes the line along.
void Editor::drop(Index record) {
  const std::string_view text = records_->text();
  const Records::Record& place = (*records_)[record];
  const std::size_t begin = text.find_last_not_of(" \t", place.begin - 1) + 1;
  const std::size_t end = text.find_first_not_of(" \t", place.end);
  const bool alone = text[begin - 1] == newline_.back() && text.substr(end).starts_with(newline_);
  edits_[alone ? begin : place.begin] = {alone ? end + newline_.size() : place.end, ""};
  release(record);
}

std::string Editor::text() {
  for (const Index record : std::exchange(replaced_, {})) release(record);
  while (!let_go_.empty()) {
    const Index record = let_go_.back();
    let_go_.pop_back();
    if (--users_[record] == 0 && is_auxiliary_geometry(*records_, record)) drop(record);
  }
  for (const auto& [at, lines] : std::exchange(additions_, {}))
    edits_.try_emplace(at, Edit{at, ""}).first->second.text.insert(0, lines);
  const std::string_view old = records_->text();
  std::string text;
  text.reserve(old.size());
  std::size_t copied = 0;
  for (const auto& [begin, edit] : edits_) {
    if (begin < copied) continue;  // Inside a record that went.
    text += old.substr(copied, begin - copied);
    text += edit.text;
    copied = edit.end;
  }
  return text += old.substr(copied);
}

}  // namespace reparam::occt::step
