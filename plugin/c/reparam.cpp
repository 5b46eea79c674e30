// Copies values across the C boundary, which no exception passes.
#include "reparam/reparam.h"

#include <fmt/core.h>

#include <cmath>
#include <list>

#include "operations.hpp"

struct reparam_call {
  reparam::plugin::Request request;
  std::vector<reparam::plugin::Entry> entries;
  std::list<std::vector<double>> lent;  ///< Poles that were handed out.
  std::array<char, 1024> error = {};    ///< Of fixed size, so that it can tell of a lack of memory.
};

namespace {

using reparam::Error;

template <class Action>
int guarded(reparam_call* call, const Action& action) noexcept {
  if (call == nullptr) return 1;
  const auto fail = [&](const char* cause) {
    std::snprintf(call->error.data(), call->error.size(), "%s", cause);
    return 1;
  };
  try {
    action();
    return 0;
  } catch (const std::bad_alloc&) {
    return fail("there is not enough memory");
  } catch (const std::exception& error) {
    return fail(error.what());
  }
}

template <class T>
T* given(T* pointer, const char* what) {
  if (pointer == nullptr) throw Error(fmt::format("{} is NULL", what));
  return pointer;
}

std::vector<double> copy_of(const double* values, std::size_t count, const char* what) {
  return count == 0 ? std::vector<double>{} : std::vector<double>(given(values, what), values + count);
}

const reparam::plugin::Entry& entry_at(const reparam_call& call, std::size_t entry) {
  if (entry >= call.entries.size())
    throw Error(fmt::format("there is no entry {} among {}", entry, call.entries.size()));
  return call.entries[entry];
}

template <class Map>
const typename Map::mapped_type& named(const Map& values, const char* name) {
  const auto found = values.find(given(name, "the name"));
  if (found == values.end()) throw Error(fmt::format(R"(the entry has no "{}" of that kind)", name));
  return found->second;
}

}  // namespace

const char* reparam_version() { return REPARAM_VERSION; }

reparam_call* reparam_new() { return new (std::nothrow) reparam_call; }

void reparam_free(reparam_call* call) { delete call; }

const char* reparam_error(const reparam_call* call) {
  return call == nullptr ? "the call is NULL" : call->error.data();
}

int reparam_add_curve(reparam_call* call, const reparam_curve* curve) {
  return guarded(call, [&] {
    const auto [dimension, degree, count, knots, poles, weights] = *given(curve, "the curve");
    if (dimension < 1 || dimension > 3)
      throw Error(fmt::format("the dimension is {}, but must be 1, 2 or 3", dimension));
    if (degree < 1 || degree > reparam::Curve::kMaxDegree)
      throw Error(fmt::format("the degree is {}, but must be 1 to {}", degree, reparam::Curve::kMaxDegree));
    if (count > reparam::Curve::kMaxPoles)
      throw Error(fmt::format("{} poles are more than the limit of {}", count, reparam::Curve::kMaxPoles));
    call->request.curves.push_back(
        {dimension, degree, copy_of(knots, count + degree + 1, "the knots"),
         reparam::plugin::points_of(copy_of(poles, count * dimension, "the poles"), dimension),
         copy_of(weights, weights == nullptr ? 0 : count, "the weights")});
  });
}

int reparam_set_option(reparam_call* call, const char* name, const char* value) {
  return guarded(call,
                 [&] { call->request.settings.set(given(name, "the name"), given(value, "the value")); });
}

int reparam_set_array(reparam_call* call, const char* name, const double* values, size_t count) {
  return guarded(
      call, [&] { call->request.arrays[given(name, "the name")] = copy_of(values, count, "the array"); });
}

int reparam_run(reparam_call* call, const char* operation) {
  return guarded(call, [&] {
    call->entries.clear();
    call->lent.clear();
    try {
      call->entries = run(given(operation, "the operation"), call->request);
    } catch (const Error& error) {
      call->entries = {reparam::plugin::entry_for(error)};
      throw;
    }
  });
}

const char* reparam_get_text(reparam_call* call, size_t entry, const char* name) {
  const char* text = nullptr;
  guarded(call, [&] { text = named(entry_at(*call, entry).texts, name).c_str(); });
  return text;
}

const double* reparam_get_numbers(reparam_call* call, size_t entry, const char* name, size_t* count) {
  static constexpr double kNone = 0;  // An empty list is no failure, so it needs an address.
  const double* numbers = nullptr;
  if (count != nullptr) *count = 0;
  guarded(call, [&] {
    const std::vector<double>& found = named(entry_at(*call, entry).numbers, name);
    numbers = found.empty() ? &kNone : found.data();
    if (count != nullptr) *count = found.size();
  });
  return numbers;
}

int reparam_get_curve(reparam_call* call, size_t entry, const char* name, reparam_curve* curve) {
  return guarded(call, [&] {
    const reparam::Curve::Data& data = named(entry_at(*call, entry).curves, name).data();
    std::vector<double>& poles = call->lent.emplace_back();
    for (const reparam::Point& pole : data.poles)
      poles.insert(poles.end(), pole.begin(), pole.begin() + data.dimension);
    *given(curve, "the curve") = {data.dimension,    data.degree,
                                  data.poles.size(), data.knots.data(),
                                  poles.data(),      data.weights.empty() ? nullptr : data.weights.data()};
  });
}

int reparam_map(reparam_call* call, size_t entry, int inverse, double* values, size_t count) {
  return guarded(call, [&] {
    const std::optional<reparam::ParameterMap>& map = entry_at(*call, entry).map;
    if (!map) throw Error("the entry has no change of parameter");
    for (double& value : std::span(count == 0 ? values : given(values, "the array"), count)) {
      if (!std::isnan(value)) value = inverse != 0 ? map->inverse(value) : map->forward(value);
    }
  });
}
