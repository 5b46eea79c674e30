// Whole files: where the time of a conversion to BREP goes, and a STEP edit beside OCCT's plain read and
// write.
#include <benchmark/benchmark.h>

#include <STEPCAFControl_Reader.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <XCAFApp_Application.hxx>

#include "files/model.hpp"
#include "models.hpp"

namespace bench {
namespace {

constexpr reparam::occt::FileOptions kOneThread = {.clean = {.threads = 1}};

bool read_and_write(const std::filesystem::path& input, const std::filesystem::path& output) {
  Handle(TDocStd_Document) document;
  XCAFApp_Application::GetApplication()->NewDocument("MDTV-XCAF", document);
  const bool done = STEPCAFControl_Reader().Perform(input.c_str(), document) &&
                    STEPCAFControl_Writer().Perform(document, output.c_str());
  XCAFApp_Application::GetApplication()->Close(document);
  return done;
}

void step_edit(benchmark::State& state, const Paths& models) {
  constexpr int kTurns = 3;
  const reparam::occt::FileOptions options = {.clean = {.threads = static_cast<int>(state.range())}};
  const Scratch output(".step");
  double theirs = 0;
  double own = 0;
  double worst = INFINITY;
  for ([[maybe_unused]] const auto round : state) {
    for (const auto& model : models) {
      if (reparam::occt::format_of(model) != reparam::occt::Format::kStep) continue;
      double peer = INFINITY;
      double edit = INFINITY;
      for (int turn = 0; turn < kTurns; ++turn) {
        bool done = false;
        peer = std::min(peer, seconds_of([&] { done = read_and_write(model, output.path); }));
        edit = std::min(edit, seconds_of([&] { clean_file(model, output.path, options); }));
        state.counters["peer_failed"] += done ? 0 : 1;
      }
      theirs += peer;
      own += edit;
      state.counters["files_slower"] += edit > peer ? 1 : 0;
      if (peer / edit < worst) state.SetLabel("least on " + model.filename().string());
      worst = std::min(worst, peer / edit);
    }
  }
  state.counters.insert(
      {{"peer_s", theirs}, {"own_s", own}, {"times_as_fast", theirs / own}, {"least", worst}});
}

void to_brep(benchmark::State& state, const Paths& models) {
  const Scratch output(".brep");
  for ([[maybe_unused]] const auto round : state) {
    for (const auto& model : models) {
      const reparam::occt::Times spent = clean_file(model, output.path, kOneThread).report.seconds;
      state.counters["read_s"] += spent.read;
      state.counters["curves_s"] += spent.curves;
      state.counters["pcurves_s"] += spent.pcurves;
      state.counters["model_s"] += spent.model;
      state.counters["write_s"] += spent.write;
    }
  }
}

}  // namespace

void register_files(const Paths& models) {
  benchmark::RegisterBenchmark("files/step_edit", step_edit, models)
      ->ArgName("threads")
      ->DenseRange(1, 2)
      ->Iterations(1)
      ->Unit(benchmark::kSecond);
  benchmark::RegisterBenchmark("files/to_brep", to_brep, models)->Iterations(1)->Unit(benchmark::kSecond);
}

}  // namespace bench
