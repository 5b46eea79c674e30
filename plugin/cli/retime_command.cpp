// The command retime.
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

}  // namespace reparam::cli
