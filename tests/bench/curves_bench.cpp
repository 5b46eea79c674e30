// From an OCCT curve to a certified OCCT curve, beside Approx_CurvilinearParameter, on the uneven edges of
// models. The two take turns, and the quickest round of each counts.
#include <benchmark/benchmark.h>

#include <Approx_CurvilinearParameter.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <algorithm>
#include <ctime>
#include <map>

#include "batch/parallel.hpp"
#include "models.hpp"
#include "reparam/occt/curves.hpp"
#include "support/promises.hpp"

namespace bench {
namespace {

using Curves = std::vector<Handle(Geom_Curve)>;
using Results = std::vector<reparam::occt::CurveResult<Geom_BSplineCurve>>;

constexpr double kTolerance = 1e-4;
constexpr int kRounds = 3;

const Curves& edges_of(const std::filesystem::path& model) {
  static std::map<std::filesystem::path, Curves> known;
  if (!known.contains(model)) known[model] = uneven_edges(load(model));
  return known[model];
}

Curves edges_of(const Paths& models) {
  Curves all;
  for (const auto& model : models) std::ranges::copy(edges_of(model), std::back_inserter(all));
  return all;
}

double peer_poles(const Curves& curves) {
  double poles = 0;
  for (const Handle(Geom_Curve) & curve : curves) {
    try {
      const auto result =
          Approx_CurvilinearParameter(new GeomAdaptor_Curve(curve), kTolerance, GeomAbs_C2, 7, 1000)
              .Curve3d();
      poles += result.IsNull() ? 0 : result->NbPoles();
    } catch (const Standard_Failure&) {
      continue;  // A failure of the peer counts in its favour.
    }
  }
  return poles;
}

Results ours(const Curves& curves, int threads) {
  std::vector<double> costs;
  for (const Handle(Geom_Curve) & curve : curves) costs.push_back(GeomAdaptor_Curve(curve).NbPoles());
  Results results(curves.size());
  reparam::occt::for_each_job(costs, threads, {}, [&](std::size_t i) {
    results[i] = reparam::occt::clean(curves[i], {.tolerance = kTolerance});
  });
  return results;
}

/// Unlike the clock on the wall, this does not count the time that other programs take.
double processor_seconds_of(const auto& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

void beside_peer(benchmark::State& state, const Paths& models) {
  const Curves curves = edges_of(models);
  double theirs = INFINITY;
  double own = INFINITY;
  double their_poles = 0;
  Results results;
  for ([[maybe_unused]] const auto round : state) {
    theirs = std::min(theirs, processor_seconds_of([&] { their_poles = peer_poles(curves); }));
    const double seconds = processor_seconds_of([&] { results = ours(curves, 1); });
    state.SetIterationTime(seconds);
    own = std::min(own, seconds);
  }
  state.counters["edges"] = static_cast<double>(curves.size());
  if (curves.empty()) return;
  for (const auto& [curve, certificate] : results) {
    state.counters["pole_share"] += curve->NbPoles() / their_poles;
    state.counters["missed"] += certificate.reason.empty() ? 0 : 1;
  }
  state.counters.insert({{"peer_ms", 1e3 * theirs}, {"own_ms", 1e3 * own}, {"times_as_fast", theirs / own}});
}

void on_two_threads(benchmark::State& state, const Paths& models) {
  const Curves curves = edges_of(models);
  std::array<double, 2> least = {INFINITY, INFINITY};
  std::array<Results, 2> results;
  for ([[maybe_unused]] const auto round : state) {
    for (const int k : {0, 1})
      least[k] = std::min(least[k], seconds_of([&] { results[k] = ours(curves, k + 1); }));
    state.SetIterationTime(least[1]);
  }
  const auto curve_of = [](const auto& result) { return reparam::occt::to_curve(result.curve); };
  if (!std::ranges::equal(results[0], results[1], {}, curve_of, curve_of))
    state.SkipWithError("the results differ");
  state.counters["times_one_thread"] = least[0] / least[1];
}

/// The bound over the least distance that any coupling can have: from each sample to the nearest point of the
/// result.
void tightness(benchmark::State& state, const Paths& models) {
  const Curves curves = edges_of(models);
  std::vector<double> ratios;
  for ([[maybe_unused]] const auto round : state) {
    const Results results = ours(curves, 0);
    for (std::size_t i = 0; i < curves.size(); ++i) {
      const reparam::Result result = {reparam::occt::to_curve(results[i].curve), results[i].certificate};
      ratios.push_back(result.certificate.deviation /
                       support::normal_deviation(reparam::occt::to_curve(curves[i]), result));
    }
  }
  std::ranges::sort(ratios);
  if (!ratios.empty())
    state.counters.insert({{"least", ratios.front()}, {"median", ratios[ratios.size() / 2]}});
}

}  // namespace

void register_curves(const Paths& models) {
  const auto add = [](const std::string& name, auto run, const Paths& some, int rounds) {
    benchmark::RegisterBenchmark(name.c_str(), run, some)
        ->Iterations(rounds)
        ->UseManualTime()
        ->Unit(benchmark::kMillisecond);
  };
  for (const auto& model : models) add("model/" + model.filename().string(), beside_peer, {model}, kRounds);
  add("all/one_thread", beside_peer, models, kRounds);
  add("all/two_threads", on_two_threads, models, 5 * kRounds);
  add("all/bound_over_truth", tightness, models, 1);
}

}  // namespace bench
