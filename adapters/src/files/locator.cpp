#include "files/locator.hpp"

#include <algorithm>
#include <charconv>
#include <set>

#include "files/open_file.hpp"
#include "iges/entities.hpp"
#include "shapes/topology.hpp"
#include "step/records.hpp"

namespace reparam::occt {
namespace {

using Users = std::unordered_multimap<std::uint64_t, std::uint64_t>;

Users step_users(std::string_view text) {
  const step::Records records(text);
  Users users;
  for (step::Index i = 0; i < records.size(); ++i) {
    if (records.is(i, "CARTESIAN_POINT")) continue;  // Most of a file, and never sought.
    for (const step::Index user : records.users(i)) users.emplace(records[i].id, records[user].id);
  }
  return users;
}

/// A curve of a solid belongs to the loops that use it, not to all that share its list of edges.
Users iges_users(std::string_view text) {
  const iges::Records records(text);
  const iges::Entities entities(records, lock_translators);
  Users users;
  for (int entity = 1; entity <= records.size(); ++entity) {
    for (const iges::EdgeUse& use : entities.edge_uses(entity)) users.emplace(entity, use.loop);
    if (!entities.edge_uses(entity).empty()) continue;
    for (const int user : entities.users(entity)) {
      if (user > 0) users.emplace(entity, user);
    }
  }
  return users;
}

/// Zero if the name is not that word and a number.
std::uint64_t number_after(std::string_view word, std::string_view name) {
  std::uint64_t number = 0;
  if (name.starts_with(word)) std::from_chars(name.data() + word.size(), name.data() + name.size(), number);
  return number;
}

}  // namespace

Locator::Locator(const Input& input, const Model& model)
    : model_(&model), edges_(all_of(model.whole(), TopAbs_EDGE)), faces_(all_of(model.whole(), TopAbs_FACE)) {
  for (const std::vector<TopoDS_Shape>* shapes : {&edges_, &faces_}) {
    for (const TopoDS_Shape& shape : *shapes) instances_.emplace(shape.TShape().get(), &shape);
  }
  if (input.format == Format::kStep) users_ = step_users(input.text.content);
  if (input.format == Format::kIges) users_ = iges_users(input.text.content);
}

std::vector<TopoDS_Shape> Locator::imported_from(std::uint64_t entity) const {
  const auto origin = model_->origins.find(entity);
  if (origin == model_->origins.end()) return {};
  std::vector<TopoDS_Shape> shapes = all_of(origin->second, TopAbs_FACE);
  if (shapes.empty()) shapes = all_of(origin->second, TopAbs_EDGE);
  // The importer also notes what it has replaced since, such as a face before it was trimmed.
  std::erase_if(shapes,
                [&](const TopoDS_Shape& shape) { return !instances_.contains(shape.TShape().get()); });
  return shapes;
}

std::vector<TopoDS_Shape> Locator::shapes_of(std::string_view name) const {
  // From a STEP curve by its trim, edge, oriented edge, loop and bound to a face, with one to spare.
  constexpr int kMostSteps = 7;
  for (const auto& [word, shapes] : {std::pair{"edge ", &edges_}, {"face ", &faces_}}) {
    if (const std::uint64_t number = number_after(word, name); number > 0 && number <= shapes->size())
      return {(*shapes)[number - 1]};
  }
  // An IGES entity is named by the first of its two directory lines.
  std::set<std::uint64_t> entities = {std::max(number_after("#", name), (number_after("D", name) + 1) / 2)};
  std::vector<TopoDS_Shape> found;
  for (int step = 0; step <= kMostSteps && found.empty(); ++step) {
    std::set<std::uint64_t> next;
    for (const std::uint64_t entity : entities) {
      std::ranges::move(imported_from(entity), std::back_inserter(found));
      for (auto [user, end] = users_.equal_range(entity); user != end; ++user) next.insert(user->second);
    }
    entities = std::move(next);
  }
  return found;
}

std::vector<TopoDS_Shape> Locator::instances_of(const TopoDS_Shape& shape) const {
  std::vector<const TopoDS_Shape*> places;
  for (auto [one, end] = instances_.equal_range(shape.TShape().get()); one != end; ++one)
    places.push_back(one->second);
  std::ranges::sort(places);
  std::vector<TopoDS_Shape> found;
  found.reserve(places.size());
  for (const TopoDS_Shape* place : places) found.push_back(*place);
  return found;
}

}  // namespace reparam::occt
