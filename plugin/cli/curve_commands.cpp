// The commands that make curves from one file: invert and standardize.
#include <fmt/format.h>

#include <cmath>

#include "commands.hpp"
#include "figures.hpp"
#include "remedies.hpp"
#include "report_keys.hpp"
#include "reporter.hpp"
#include "summary.hpp"

namespace reparam::cli {
namespace {

std::string listed(const std::vector<double>& numbers) {
  return fmt::format("{:.6g}", fmt::join(numbers, ", "));
}

std::string sentence_of(const Inverse& inverse, Metric metric) {
  const std::string size =
      fmt::format("{} poles of degree {}.", inverse.function.distinct_poles(), inverse.function.degree());
  const std::string miss = inverse.reason.empty()
                               ? ""
                               : fmt::format("; it is {}, as {}", to_string(inverse.status),
                                             with_remedy(inverse.reason_data, option::kInvert));
  if (inverse.status == Status::kSkipped || !std::isfinite(inverse.error))
    return fmt::format("{} There is no bound on its error{}.", size, miss);
  return fmt::format("{} Proven: {} is at most {}{}.", size,
                     metric == Metric::kResidual ? "|c(r(y)) - y|" : "the distance from the true inverse",
                     bound_text(inverse.error), miss);
}

}  // namespace

Exit invert(const Arguments& arguments) {
  Reporter reporter(arguments, {arguments.output});
  const std::filesystem::path& input = arguments.inputs.front();
  std::vector<occt::NamedCurve> curves;
  std::vector<std::string> lines;
  for (const Section& function : occt::read_curves(input)) {
    Options options = arguments.options.clean.curve;
    const double width =
        arguments.metric == Metric::kInverse ? function.curve.domain().width() : diagonal_of({function});
    // The same share as of a model's diagonal: the default suits a function with small values too.
    constexpr double kShareOfRange = 1e-5;
    if (arguments.options.clean.scale_tolerance && width > 0)
      options.tolerance = std::min(options.tolerance, kShareOfRange * width);
    Inverse inverse = about(input, function.name,
                            [&] { return reparam::invert(function.curve, arguments.metric, options); });
    reporter.add_curve(Record()
                           .set("name", function.name)
                           .update(plugin::keys_of(function.curve, inverse, options.tolerance)),
                       inverse.status);
    lines.push_back(fmt::format("{}: {}", function.name, sentence_of(inverse, arguments.metric)));
    curves.push_back({function.name, std::move(inverse.function)});
  }
  write(arguments.output, occt::file_content(arguments.output, curves));
  reporter.add(input, arguments.output, lines, {});
  return reporter.finish();
}

Exit standardize(const Arguments& arguments) {
  Reporter reporter(arguments, {arguments.output});
  std::vector<occt::NamedCurve> curves;
  std::vector<std::string> lines;
  for (auto& [name, form] : occt::standardize_file(arguments.inputs.front())) {
    reporter.add_curve(Record().set("name", name).update(plugin::keys_of(form)), plugin::status_of(form));
    lines.push_back(fmt::format(
        "{}: {} poles with positive weights{}{}{}.", name, form.curve.distinct_poles(),
        form.cuts.empty() ? "" : ", cut at " + listed(form.cuts),
        form.cancelled.empty() ? "" : "; a common root was cancelled at " + listed(form.cancelled),
        std::isfinite(form.deviation) ? "" : ", so there is no bound on the distance from the input"));
    curves.push_back({name, std::move(form.curve)});
  }
  write(arguments.output, occt::file_content(arguments.output, curves));
  reporter.add(arguments.inputs.front(), arguments.output, lines, {});
  return reporter.finish();
}

}  // namespace reparam::cli
