#include "step/scales.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>

#include "reparam/error.hpp"
#include "step/roles.hpp"

namespace reparam::occt::step {
namespace {

/// The scale of an operator, which is its only number, and 1 for any other record. NaN if it is unreadable.
double scale_in(const Records& records, Index record) {
  if (!is_operator(records, record)) return 1;
  try {
    std::vector<double> scales;
    const Value parts = records.parts(record);
    for (const Value& part : parts.items) {
      for (const Value& value : part.items) {
        if (value.kind == Value::Kind::kNumber) scales.push_back(std::abs(value.number));
        // A value of another file, or a constant.
        if (value.kind == Value::Kind::kWord && value.text.find_first_of("@#") == 0) return NAN;
      }
    }
    return scales.empty() ? 1 : std::ranges::max(scales);
  } catch (const Error&) {
    return NAN;
  }
}

/// A transformation takes one item onto another. Some importers heed only the scale of the second.
double scale_between(const Records& records, Index from, Index to) {
  const double ratio = scale_in(records, to) / scale_in(records, from);
  return std::isnan(ratio) ? ratio : std::max(ratio, scale_in(records, to));
}

/// What a record does to the geometry that it refers to.
double own_scale(const Records& records, Index record) {
  const std::span<const Index> used = records.uses(record);
  if (used.size() != 2) return 1;
  if (records.is(record, "MAPPED_ITEM") && !records.uses(used[0]).empty())
    return scale_between(records, records.uses(used[0])[0], used[1]);
  return records.type(record).find("_REPLICA") != std::string::npos ? scale_in(records, used[1]) : 1;
}

/// Whether a product definition has this representation as its shape.
bool has_shape(const Records& records, Index definition, Index representation) {
  return std::ranges::any_of(records.users(representation), [&](Index link) {
    return records.is(link, "SHAPE_DEFINITION_REPRESENTATION") &&
           std::ranges::count(records.uses(records.uses(link)[0]), definition) > 0;
  });
}

/// A relationship places its first representation in its second, but some writers swap the two. Importers
/// then go by the assembly's own link, from the whole to the component.
bool is_swapped(const Records& records, Index relationship, Index first, Index second) {
  for (const Index link : records.users(relationship)) {
    if (!records.is(link, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION")) continue;
    for (const Index occurrence : records.uses(records.uses(link).back())) {
      const std::span<const Index> products = records.uses(occurrence);
      if (products.size() == 2 && products[0] != products[1] &&
          (has_shape(records, products[0], first) || has_shape(records, products[1], second)))
        return true;
    }
  }
  return false;
}

/// From a representation to each one that a relationship places in it, with the scale.
using Components = std::multimap<Index, std::pair<Index, double>>;

void add_components(const Records& records, Index relationship, Components& components) {
  const std::span<const Index> used = records.uses(relationship);
  if (used.size() < 2 || role_of(records, used[0]) != Role::kRepresentation ||
      role_of(records, used[1]) != Role::kRepresentation)
    return;
  if (used.size() == 2) {  // The two share one space.
    components.insert({{used[0], {used[1], 1}}, {used[1], {used[0], 1}}});
    return;
  }
  const std::span<const Index> items = records.uses(used[2]);
  const bool by_items = records.is(used[2], "ITEM_DEFINED_TRANSFORMATION") && items.size() == 2;
  const double scale = by_items ? scale_between(records, items[0], items[1]) : scale_in(records, used[2]);
  if (is_swapped(records, relationship, used[0], used[1])) {
    components.insert({used[0], {used[1], std::max(scale, 1 / scale)}});
  } else {
    components.insert({used[1], {used[0], scale}});
  }
}

}  // namespace

bool is_operator(const Records& records, Index record) {
  return records.type(record).find("CARTESIAN_TRANSFORMATION_OPERATOR") != std::string::npos;
}

// Scales are passed down until none grows, as in Bellman and Ford's search for shortest paths.
std::vector<double> scales_of(const Records& records) {
  // A record's scale grows once for each level of the assembly at most, unless instances hold one another.
  constexpr int kMaxRaises = 256;
  std::vector<double> scales(records.size(), 1);
  bool scaled = false;
  for (Index i = 0; i < records.size() && !scaled; ++i) scaled = scale_in(records, i) != 1;
  if (!scaled) return scales;

  Components components;
  std::deque<Index> open;
  std::vector<bool> waiting(records.size(), true);
  std::vector<int> raises(records.size());
  for (Index i = 0; i < records.size(); ++i) {
    if (records.type(i).find("REPRESENTATION_RELATIONSHIP") != std::string::npos)
      add_components(records, i, components);
    open.push_back(i);
  }
  const auto raise = [&](Index record, double scale) {
    constexpr double kRoundoff = 1e-12;  // A scale times its inverse must not count as growth.
    if (std::isnan(scale)) scale = INFINITY;
    if (scale <= (1 + kRoundoff) * scales[record]) return;
    scales[record] = ++raises[record] > kMaxRaises ? INFINITY : scale;
    if (!waiting[record]) open.push_back(record);
    waiting[record] = true;
  };
  for (; !open.empty(); open.pop_front()) {
    const Index record = open.front();
    waiting[record] = false;
    // A style only points at a shape that lives elsewhere.
    if (records.type(record).ends_with("STYLED_ITEM")) continue;
    const double passed = scales[record] * own_scale(records, record);
    for (const Index used : records.uses(record)) raise(used, passed);
    for (auto [link, end] = components.equal_range(record); link != end; ++link)
      raise(link->second.first, scales[record] * link->second.second);
  }
  return scales;
}

}  // namespace reparam::occt::step
