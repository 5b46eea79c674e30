#include "verify/bodies.hpp"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <iterator>
#include <sstream>

#include "batch/parallel.hpp"
#include "gap/sampler.hpp"
#include "shapes/body_check.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

std::optional<double> real_in(const std::string& word) {
  double value = 0;
  const auto [end, fault] = std::from_chars(word.data(), word.data() + word.size(), value);
  return fault == std::errc() && end == word.data() + word.size() ? std::optional(value) : std::nullopt;
}

/// Whether two bodies are the same but for the last digits, which a file may round.
bool is_unchanged(const TopoDS_Shape& before, const TopoDS_Shape& after) {
  constexpr double kDigits = 1e-14;
  std::array<std::stringstream, 2> texts;
  BRepTools::Write(before, texts[0], false, false, TopTools_FormatVersion_VERSION_1);
  BRepTools::Write(after, texts[1], false, false, TopTools_FormatVersion_VERSION_1);
  const auto same = [](const std::string& a, const std::string& b) {
    if (a == b) return true;
    const std::optional<double> x = real_in(a);
    const std::optional<double> y = real_in(b);
    return x && y && std::abs(*x - *y) <= kDigits * std::max(std::abs(*x), 1.0);
  };
  using Words = std::istream_iterator<std::string>;
  return std::equal(Words(texts[0]), Words(), Words(texts[1]), Words(), same);
}

void measure_faces(const TopoDS_Shape& body, BodyCheck& found) {
  for (const TopoDS_Shape& face : all_of(body, TopAbs_FACE)) {
    found.invalid_faces += is_valid(face) ? 0 : 1;
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
      const auto [curve, side] = edge_on_face(TopoDS::Edge(edges.Current()), TopoDS::Face(face));
      if (has_curve(TopoDS::Edge(edges.Current())) && !side.bare())
        found.gap = std::max(found.gap, GapSampler(curve.curve, side).peak(found.gap));
    }
  }
}

/// Bodies to check, each with the place for its outcome.
struct Checklist {
  std::vector<TopoDS_Shape> bodies = {};
  std::vector<BodyCheck*> outcomes = {};

  void add(const Body& body, BodyCheck& outcome) {
    outcome.instances = body.instances;
    bodies.push_back(body.shape);
    outcomes.push_back(&outcome);
  }

  void add_faults(BodyChecks checks, int threads) const {
    checks.patience = 6;  // One who asks to verify will wait for longer than one who only heals.
    const std::vector<BodyFaults> found = check_bodies(bodies, checks, threads, {});
    for (std::size_t i = 0; i < found.size(); ++i) {
      outcomes[i]->checked = outcomes[i]->checked && found[i];
      for (const BodyFault& fault : found[i].value_or(std::vector<BodyFault>{}))
        outcomes[i]->faults += fault.kind == BodyFault::kInvalid ? 0 : 1;
    }
  }
};

}  // namespace

BodyComparison compare_bodies(const TopoDS_Shape& before, const TopoDS_Shape& after, int threads) {
  const std::vector<Body> old = bodies_of(before);
  const std::vector<Body> fresh = bodies_of(after);
  const auto size_of = [](const Body& body) { return all_of(body.shape, TopAbs_FACE).size(); };
  BodyComparison found = {std::vector<BodyCheck>(old.size()), std::vector<BodyCheck>(fresh.size()),
                          std::ranges::equal(old, fresh, {}, size_of, size_of)};
  Checklist all;
  Checklist changed;
  std::vector<std::size_t> unchanged;
  for (std::size_t i = 0; i < old.size(); ++i) {
    all.add(old[i], found.before[i]);
    found.paired&& is_unchanged(old[i].shape, fresh[i].shape) ? unchanged.push_back(i)
                                                              : changed.add(old[i], found.before[i]);
  }
  for (std::size_t i = 0; i < fresh.size(); ++i) {
    if (std::ranges::binary_search(unchanged, i)) continue;
    all.add(fresh[i], found.after[i]);
    changed.add(fresh[i], found.after[i]);
  }
  for_each_job(std::vector<double>(all.bodies.size(), 1), threads, {}, [&](std::size_t i) {
    all.outcomes[i]->valid = is_valid(all.bodies[i]);
    measure_faces(all.bodies[i], *all.outcomes[i]);
  });
  // Apart, so that the quick findings stand where the slow search runs out of its time.
  all.add_faults({.validity = false, .interference = false}, threads);
  changed.add_faults({.validity = false, .geometry = false}, threads);
  for (const std::size_t i : unchanged) found.after[i] = found.before[i];
  found.unchanged = static_cast<int>(unchanged.size());
  return found;
}

BodyCheck total_of(const std::vector<BodyCheck>& bodies) {
  BodyCheck total;
  for (const BodyCheck& body : bodies) {
    total.invalid_faces += body.instances * body.invalid_faces;
    total.valid = total.valid && body.valid;
    total.faults += body.instances * body.faults;
    total.checked = total.checked && body.checked;
    total.gap = std::max(total.gap, body.gap);
  }
  return total;
}

}  // namespace reparam::occt
