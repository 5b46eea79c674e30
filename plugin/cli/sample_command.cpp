// The command sample.
#include <fmt/core.h>

#include "commands.hpp"
#include "console.hpp"
#include "reparam/occt/sample_table.hpp"
#include "reporter.hpp"
#include "say.hpp"
#include "summary.hpp"

namespace reparam::cli {
namespace {

SampleOptions options_of(const Arguments& arguments) {
  if (arguments.sampling.step.empty() && arguments.sampling.count < 2)
    throw UsageError("give the distance between the points with --step, or at least 2 points with --count");
  return as_usage([&] { return arguments.sampling.options(); });
}

/// Before any work is done.
void check_count(const std::filesystem::path& input, const std::vector<Section>& sections,
                 const SampleOptions& options) {
  std::size_t count = 0;
  for (const Section& section : sections)
    count += about(input, section.name, [&] { return sample_count(section.curve, options); });
  if (count == 0) throw Error(fmt::format("{}: no curve has a length", input.string()));
  if (count > SampleOptions::kMaxCount)
    throw Error(say("named", input.string(), say("too-many-samples", count, SampleOptions::kMaxCount)));
}

Record keys_of(const occt::NamedSamples& curve, const std::filesystem::path& input) {
  const std::vector<Sample>& samples = curve.samples;
  Record keys;
  keys.set("file", input.string()).set("name", curve.name).set("points", samples.size());
  return keys.set("length", samples.empty() ? 0 : samples.back().distance);
}

}  // namespace

Exit sample(const Arguments& arguments) {
  const SampleOptions options = options_of(arguments);
  const bool by_time = options.by == SampleOptions::By::kTime;
  Reporter reporter(arguments, {arguments.output});
  const std::filesystem::path& input = arguments.inputs.front();
  // Joining edges would give them another parameter.
  const std::vector<Section> sections = occt::read_curves(input, {.join = !arguments.no_join && !by_time});
  check_count(input, sections, options);
  std::vector<occt::NamedSamples> curves;
  std::vector<Diagnostic> warnings;
  std::size_t points = 0;
  for (const Section& section : sections) {
    if (interruption() != 0) throw occt::Cancelled();
    curves.push_back({section.name, reparam::sample(section.curve, options)});
    const std::size_t count = curves.back().samples.size();
    if (count == 0) warnings.push_back(say("not-sampled", section.name));
    reporter.add_curve(keys_of(curves.back(), input), count == 0 ? Status::kSkipped : Status::kUnchanged);
    points += count;
  }
  write(arguments.output, occt::sample_table(arguments.output, curves));
  reporter.add(
      input, arguments.output,
      {fmt::format("{} on {}, at equal steps of {}.", counted(points, "point"),
                   counted(curves.size() - warnings.size(), "curve"), by_time ? "time" : "arc length")},
      warnings);
  return reporter.finish();
}

}  // namespace reparam::cli
