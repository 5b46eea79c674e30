// The commands that make curves from one file: retime, invert, standardize and fit.
#include <fmt/format.h>

#include <cmath>

#include "commands.hpp"
#include "figures.hpp"
#include "report_keys.hpp"
#include "reporter.hpp"
#include "summary.hpp"

namespace reparam::cli {
namespace {

using Quantity = plugin::LawOptions::Quantity;

std::optional<occt::Quantity> quantity_of(std::optional<Quantity> by) {
  if (!by) return {};
  if (by == Quantity::kParameter) return occt::Quantity::kParameter;
  return by == Quantity::kDistance ? occt::Quantity::kDistance : occt::Quantity::kSpeed;
}

occt::LawFile law_of(const Arguments& arguments) {
  const plugin::LawOptions& asked = arguments.law;
  std::string name = asked.name;
  for (char& c : name) c = c == '_' ? '-' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const bool accelerates = name == "constant-acceleration";
  if (!accelerates && !asked.speeds.empty())
    throw UsageError("--speeds is for the law constant-acceleration");
  if (accelerates || name == "smooth") {
    if (asked.by.value_or(Quantity::kDistance) != Quantity::kDistance || asked.stretch == false ||
        !arguments.table.columns.empty() || arguments.table.decimal_mark != 0)
      throw UsageError(
          "--by, --no-stretch, --columns and --decimal are for a law in a file; a ready law runs the whole "
          "length");
    return {accelerates ? asked.constant_acceleration() : asked.smooth()};
  }
  if (std::error_code missing;
      !std::filesystem::exists(asked.name, missing) && !std::filesystem::path(asked.name).has_extension()) {
    throw UsageError(
        fmt::format("the law \"{}\" is no file, nor one of constant-acceleration and smooth", asked.name));
  }
  if (asked.duration) throw UsageError("--duration is for the ready laws; a file has its own times");
  return occt::read_law(asked.name, quantity_of(asked.by), arguments.table);
}

std::string listed(const std::vector<double>& numbers) {
  return fmt::format("{:.6g}", fmt::join(numbers, ", "));
}

/// What a user would not expect of a law that was followed.
void add_surprises(const Arguments& arguments, const Section& section, const Retimed& retimed,
                   std::vector<std::string>& warnings) {
  // A table of three or four digits needs this much stretch by rounding alone.
  constexpr double kRounding = 1e-3;
  // Far above the error of a length, and below any part that is left out on purpose.
  constexpr double kWhole = 1e-6;
  if (!retimed.result.certificate.changed()) return;
  const bool from_file = std::filesystem::exists(arguments.law.name);
  if (from_file && !arguments.law.stretch && std::abs(retimed.stretch - 1) > kRounding) {
    warnings.push_back(
        fmt::format("the law was stretched by {:.6g} to run the whole of {}; --no-stretch takes it as given",
                    retimed.stretch, section.name));
  }
  const double covered = retimed.result.certificate.length.value;
  if (const double whole = ArcLength(section.curve).total().value; covered < (1 - kWhole) * whole)
    warnings.push_back(
        fmt::format("the law covers only {:.6g} of the {:.6g} mm of {}", covered, whole, section.name));
}

/// The worst bounds of the curves that follow the law. Nothing is claimed of the others.
class LawBounds {
 public:
  void add(const Retimed& retimed) {
    if (!retimed.result.certificate.changed()) {
      ++kept_;
      return;
    }
    ++changed_;
    deviation_ = plugin::worse(deviation_, retimed.law_deviation);
    distance_error_ = plugin::worse(distance_error_, retimed.distance_error);
  }

  void tell(Reporter& reporter, Law::Kind kind) const {
    if (changed_ == 0 || !std::isfinite(deviation_)) return;
    reporter.say(
        fmt::format("  Proven: at equal times, each{} is within {} mm of the input composed with the law.",
                    kept_ == 0 ? "" : " changed curve", bound_text(deviation_)));
    if (kind == Law::Kind::kDistance && std::isfinite(distance_error_))
      reporter.say(
          fmt::format("  There, distances along the curve are true to {} mm.", bound_text(distance_error_)));
  }

 private:
  std::size_t changed_ = 0;
  std::size_t kept_ = 0;
  double deviation_ = 0;
  double distance_error_ = 0;
};

std::string sentence_of(const Inverse& inverse, Metric metric) {
  const std::string size =
      fmt::format("{} poles of degree {}.", inverse.function.distinct_poles(), inverse.function.degree());
  const std::string miss = inverse.reason.empty()
                               ? ""
                               : fmt::format("; it is {}, as {}", to_string(inverse.status), inverse.reason);
  if (inverse.status == Status::kSkipped || !std::isfinite(inverse.error))
    return fmt::format("{} There is no bound on its error{}.", size, miss);
  return fmt::format("{} Proven: {} is at most {}{}.", size,
                     metric == Metric::kResidual ? "|c(r(y)) - y|" : "the distance from the true inverse",
                     bound_text(inverse.error), miss);
}

}  // namespace

Exit retime(const Arguments& arguments) {
  Reporter reporter(arguments, {arguments.output});
  const std::filesystem::path& input = arguments.inputs.front();
  occt::LawFile given = law_of(arguments);
  Law& law = given.law;
  reporter.warn(arguments.law.name, given.warnings);
  law.stretch = arguments.law.stretch.value_or(law.stretch);
  const std::vector<Section> sections =
      occt::read_curves(input, {.join = law.kind == Law::Kind::kDistance && !arguments.no_join});
  occt::FileReport file = {{.tolerance = tolerance_of(arguments, sections)}};
  std::vector<occt::NamedCurve> curves;
  std::vector<Record> extras;
  Options options = arguments.options.clean.curve;
  LawBounds bounds;
  for (const Section& section : sections) {
    options.tolerance = file.report.tolerance - section.slack;
    Retimed retimed =
        about(input, section.name, [&] { return reparam::retime(section.curve, law, options); });
    retimed.result.certificate.deviation += section.slack;
    file.report.curves.push_back(report_of(section, retimed.result));
    extras.push_back(plugin::keys_of(retimed));
    add_surprises(arguments, section, retimed, file.report.warnings);
    bounds.add(retimed);
    curves.push_back({section.name, std::move(retimed.result.curve)});
  }
  write(arguments.output, occt::file_content(arguments.output, curves));
  reporter.add(input, arguments.output, file, extras, false);
  bounds.tell(reporter, law.kind);
  if (const std::string& note = file.report.curves.front().certificate.note;
      note.find("degree") != std::string::npos)
    reporter.say(fmt::format("  Note: {}.", note));
  return reporter.finish();
}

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

Exit fit(const Arguments& arguments) {
  Reporter reporter(arguments, {arguments.output});
  const std::filesystem::path& input = arguments.inputs.front();
  occt::PointFile file = occt::read_points(input, arguments.table);
  plugin::FitOptions options = arguments.fit;
  options.dimension = file.dimension;
  PointFit found = about(input, "", [&] { return options.fit(file.points); });
  reporter.add_curve(Record().set("name", file.title).update(plugin::keys_of(found, file.points.size())),
                     found.status);
  std::vector<std::string> lines = {fmt::format("{} points give {} curve of degree {} with {} poles.",
                                                file.points.size(), options.closed ? "a closed" : "a",
                                                found.curve.degree(), found.curve.distinct_poles())};
  if (!options.control_points && std::isfinite(found.distance))
    lines.push_back(fmt::format("No point is further than {} mm from it.", bound_text(found.distance)));
  if (!found.reason.empty()) lines.push_back(fmt::format("It is partial: {}.", found.reason));
  for (const std::string& note : found.notes) lines.push_back(fmt::format("Note: {}.", note));
  write(arguments.output, occt::file_content(arguments.output, {{file.title, std::move(found.curve)}}));
  reporter.add(input, arguments.output, lines, file.warnings);
  return reporter.finish();
}

}  // namespace reparam::cli
