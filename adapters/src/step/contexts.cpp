#include "step/contexts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "reparam/error.hpp"
#include "say.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace reparam::occt::step {
namespace {

/// Relative. Writers round a conversion factor, such as that of the foot, to as few as seven digits.
constexpr double kSameUnit = 1e-6;

double prefix(const std::string& word) {
  constexpr std::array<std::pair<std::string_view, double>, 11> kPrefixes = {{{"$", 1},
                                                                              {".MILLI.", 1e-3},
                                                                              {".CENTI.", 1e-2},
                                                                              {".DECI.", 0.1},
                                                                              {".MICRO.", 1e-6},
                                                                              {".NANO.", 1e-9},
                                                                              {".PICO.", 1e-12},
                                                                              {".DECA.", 10},
                                                                              {".HECTO.", 100},
                                                                              {".KILO.", 1e3},
                                                                              {".MEGA.", 1e6}}};
  const auto* found = std::ranges::find(kPrefixes, word, &decltype(kPrefixes)::value_type::first);
  if (found == kPrefixes.end()) throw Error(fmt::format("the prefix {} is unknown", excerpt(word)));
  return found->second;
}

double measure(const Records& records, Index record, int depth);

/// In millimetres or radians.
double unit_size(const Records& records, Index unit, int depth) {
  constexpr int kMaxDepth = 16;  // Of units that are defined by one another: a foot by an inch by a metre.
  const Value parts = records.parts(unit);
  if (const Value* si = parts.find("SI_UNIT")) {
    const std::size_t last = std::max<std::size_t>(si->items.size(), 2) - 1;
    return prefix((*si)[last - 1].text) * ((*si)[last].text == ".METRE." ? 1000 : 1);
  }
  const Value* converted = parts.find("CONVERSION_BASED_UNIT");
  if (converted == nullptr || depth > kMaxDepth)
    throw Error(fmt::format("the unit #{} is of an unknown kind", records[unit].id));
  return measure(records, records.target((*converted)[converted->items.size() - 1]), depth + 1);
}

double measure(const Records& records, Index record, int depth) {
  const Value parts = records.parts(record);
  const Value* general = parts.find("MEASURE_WITH_UNIT");
  const Value& pair = general != nullptr ? *general : parts[0];
  return pair[0].real() * unit_size(records, records.target(pair[1]), depth);
}

const std::vector<Value>& last_list(const Value& part) { return part[part.items.size() - 1].list(); }

Context read_context(const Records& records, Index record) {
  Context context = {.unit_fault = say("no-unit-of-length")};
  try {
    const Value parts = records.parts(record);
    const Value* units = parts.find("GLOBAL_UNIT_ASSIGNED_CONTEXT");
    for (const Value& reference : units != nullptr ? last_list(*units) : parts[0].list()) {
      const Index unit = records.target(reference);
      if (records.is(unit, "PLANE_ANGLE_UNIT")) context.angle = unit_size(records, unit, 0);
      if (!records.is(unit, "LENGTH_UNIT")) continue;
      const double length = unit_size(records, unit, 0);
      constexpr double kExtreme = 1e15;  // Beyond any prefix of the metre that is known here.
      if (!(length > 1 / kExtreme && length < kExtreme))
        throw Error(fmt::format("the unit #{} is {} mm long", records[unit].id, length));
      context.length = length;
      context.unit_fault = {};
    }
    const Value* uncertainties = parts.find("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT");
    for (std::size_t i = 0; uncertainties != nullptr && i < last_list(*uncertainties).size(); ++i) {
      const Index given = records.target(last_list(*uncertainties)[i]);
      const bool length = std::ranges::any_of(records.uses(given),
                                              [&](Index unit) { return records.is(unit, "LENGTH_UNIT"); });
      if (!length || (context.uncertainty_record && measure(records, given, 0) >= context.uncertainty))
        continue;
      context.uncertainty = measure(records, given, 0);
      context.uncertainty_record = given;
    }
  } catch (const Error& error) {
    if (!context.unit_fault.empty()) context.unit_fault = say("units-unreadable", error);
  }
  return context;
}

/// The product that a definition leads to, within a few references.
std::string product_name(const Records& records, Index record, int depth) {
  if (records.type(record) == "PRODUCT") {
    const Value product = records.parameters(record);
    const auto text = [&](std::size_t i) {
      return i < product.items.size() && product[i].kind == Value::Kind::kString
                 ? decoded(trimmed(product[i].text))
                 : "";
    };
    return text(1).empty() ? text(0) : text(1);
  }
  for (const Index used : records.uses(record)) {
    const std::string& type = records.type(used);
    const bool leads =
        type == "PRODUCT" || (type.starts_with("PRODUCT_DEFINITION") && type != "PRODUCT_DEFINITION_CONTEXT");
    if (leads && depth > 0) return product_name(records, used, depth - 1);
  }
  return {};
}

}  // namespace

Value measure_value(const Records& records, Index record) {
  const Value parts = records.parts(record);
  const Value* general = parts.find("MEASURE_WITH_UNIT");
  const Value& typed = (general != nullptr ? *general : parts[0])[0];
  return typed.items.empty() ? typed : typed[0];
}

Contexts::Contexts(const Records& records)
    : records_(&records), representations_(records.size(), kNone), mixed_units_(records.size()) {
  std::vector<Index> representations;
  std::size_t most = 0;
  for (Index i = 0; i < records.size(); ++i) {
    if (!records.is(i, "GLOBAL_UNIT_ASSIGNED_CONTEXT")) continue;
    const Context context = read_context(records, i);
    for (const Index user : records.users(i)) {
      if (contexts_.emplace(user, context).second) representations.push_back(user);
    }
    if (!context.unit_fault.empty() || records.users(i).empty()) continue;
    one_unit_ = one_unit_ && (most == 0 || context.length == usual_.length);
    if (records.users(i).size() > most) std::tie(usual_, most) = std::pair(context, records.users(i).size());
  }
  // Shapes come first, so that a view or a property that shows them too does not get to name them.
  std::stable_partition(representations.begin(), representations.end(), [&](Index i) {
    return records.type(i).find("SHAPE_REPRESENTATION") != std::string::npos;
  });
  for (const Index representation : representations) assign_items(representation);
  name_parts();
}

void Contexts::assign_items(Index representation) {
  const Context& context = contexts_.at(representation);
  for (std::vector<Index> open = {representation}; !open.empty();) {
    const Index record = open.back();
    open.pop_back();
    for (const Index used : records_->uses(record)) {
      if (contexts_.contains(used) || mixed_units_[used]) continue;
      if (representations_[used] == kNone) {
        representations_[used] = representation;
      } else if (std::abs(contexts_.at(representations_[used]).length / context.length - 1) > kSameUnit &&
                 context.unit_fault.empty()) {
        mixed_units_[used] = true;
      } else {
        continue;
      }
      // A style only points at a shape that lives elsewhere.
      if (!records_->type(used).ends_with("STYLED_ITEM")) open.push_back(used);
    }
  }
}

void Contexts::name_parts() {
  const Records& records = *records_;
  std::vector<Index> named;
  for (Index i = 0; i < records.size(); ++i) {
    if (records.type(i) != "SHAPE_DEFINITION_REPRESENTATION" || records.uses(i).size() != 2) continue;
    constexpr int kShapeToProduct = 3;  // Through the definition and its formation.
    std::string name = product_name(records, records.uses(i)[0], kShapeToProduct);
    if (!name.empty() && parts_.emplace(records.uses(i)[1], std::move(name)).second)
      named.push_back(records.uses(i)[1]);
  }
  for (std::size_t k = 0; k < named.size(); ++k) {
    for (const Index user : records.users(named[k])) {
      if (records.type(user) != "SHAPE_REPRESENTATION_RELATIONSHIP") continue;
      for (const Index other : records.uses(user)) {
        if (parts_.emplace(other, parts_.at(named[k])).second) named.push_back(other);
      }
    }
  }
}

Context Contexts::of(Index record) const {
  Context context = representations_[record] == kNone ? usual_ : contexts_.at(representations_[record]);
  if (representations_[record] == kNone && !one_unit_) context.unit_fault = say("outside-representations");
  if (mixed_units_[record]) context.unit_fault = say("mixed-units");
  return context;
}

std::string Contexts::part(Index record) const {
  const auto found = parts_.find(representations_[record]);
  return found == parts_.end() ? "" : found->second;
}

}  // namespace reparam::occt::step
