// The command retime.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "commands.hpp"
#include "figures.hpp"
#include "motion_text.hpp"
#include "platform/files.hpp"
#include "remarks.hpp"
#include "remedies.hpp"
#include "report_keys.hpp"
#include "reporter.hpp"
#include "summary.hpp"
#include "units.hpp"

namespace reparam::cli {
namespace {

using Quantity = plugin::LawOptions::Quantity;

std::optional<occt::Quantity> quantity_of(std::optional<Quantity> by) {
  if (!by) return {};
  if (by == Quantity::kParameter) return occt::Quantity::kParameter;
  return by == Quantity::kDistance ? occt::Quantity::kDistance : occt::Quantity::kSpeed;
}

bool has_table_options(const Arguments& arguments) {
  return arguments.law.by.value_or(Quantity::kDistance) != Quantity::kDistance ||
         arguments.law.stretch == false || !arguments.table.columns.empty() ||
         arguments.table.decimal_mark != 0;
}

/// With --feed FILE as --law FILE --keep-speeds. A text that starts with a number is a speed, unless there is
/// such a file.
plugin::LawOptions law_options_of(const Arguments& arguments) {
  plugin::LawOptions asked = arguments.law;
  if (asked.name.empty() && asked.feed.empty())
    throw UsageError("give a speed with --feed, such as 1200mm/min, or a law with --law");
  std::error_code missing;
  const bool file =
      std::filesystem::exists(platform::to_path(asked.feed), missing) ||
      (asked.feed.find_first_not_of("0123456789+-., ") == 0 && platform::to_path(asked.feed).has_extension());
  if (!file) return asked;
  if (!asked.name.empty()) throw UsageError("--law and --feed both name a law, so give only one of the two");
  asked.name = std::exchange(asked.feed, "");
  asked.keep_speeds = true;
  return asked;
}

struct Motion {
  occt::LawFile given;
  std::string file = {};  ///< Empty for a ready law or a feed.
  bool fitted = false;    ///< The user has asked for the law to be fitted to each curve, or not to be.
  bool constant = false;  ///< It is a feed alone.
};

Motion motion_of(const Arguments& arguments) {
  const plugin::LawOptions asked = law_options_of(arguments);
  const std::string name = option::folded(asked.name);
  const bool accelerates = name == "constantacceleration";
  const bool has_feed = !asked.feed.empty();
  if (!accelerates && !asked.speeds.empty())
    throw UsageError("--speeds is for the law constant-acceleration");
  if (accelerates || name == "smooth" || asked.name.empty()) {
    if (has_table_options(arguments))
      throw UsageError(
          "--by, --no-stretch, --columns and --decimal are for a law in a file; a ready law or a feed runs "
          "the "
          "whole length");
    std::optional<Law> law;
    if (!asked.name.empty()) law = accelerates ? asked.constant_acceleration() : asked.smooth();
    return {{as_usage([&] { return asked.applied_to(law); }), {}, has_feed ? 1.0 : 0.0}, "", true, !law};
  }
  if (std::error_code missing; !std::filesystem::exists(platform::to_path(asked.name), missing) &&
                               !platform::to_path(asked.name).has_extension()) {
    throw UsageError(
        fmt::format("the law \"{}\" is no file, nor one of constant-acceleration and smooth", asked.name));
  }
  if (asked.duration) throw UsageError("--duration is for the ready laws; a file has its own times");
  occt::LawFile given = occt::read_law(platform::to_path(asked.name), quantity_of(asked.by), arguments.table);
  // A table of speed against distance names places on the path, which keeping its speeds does not ask to
  // move.
  const bool fitted = asked.stretch || ((asked.keep_speeds || has_feed) && !given.law.keep_speeds);
  given.law = as_usage([&] { return asked.applied_to(given.law); });
  if (has_feed) given.time_unit = 1;
  return {std::move(given), asked.name, fitted};
}

/// Empty if it is not known.
std::string_view time_unit_of(const Motion& motion) {
  return option::symbol_of({option::Unit::Kind::kTime, motion.given.time_unit});
}

/// By how much the law's distances were multiplied to run the whole curve. It is 1 if that is only rounding.
double stretch_of(const Law& law, const Retimed& retimed) {
  // A table of three or four digits needs this much stretch by rounding alone.
  constexpr double kRounding = 1e-3;
  const double stretch = law.keep_speeds
                             ? retimed.result.curve.domain().width() / law.function.domain().width()
                             : retimed.stretch;
  return std::abs(stretch - 1) > kRounding ? stretch : 1;
}

/// What a user would not expect of a law that was followed.
void add_surprises(const Motion& motion, const Section& section, const Retimed& retimed,
                   occt::Report& report) {
  // Far above the error of a length, and below any part that is left out on purpose.
  constexpr double kWhole = 1e-6;
  if (!retimed.result.certificate.changed()) return;
  const Law& law = motion.given.law;
  const double stretch = stretch_of(law, retimed);
  if (!motion.file.empty() && !motion.fitted && stretch != 1) {
    add_warning(report, law.keep_speeds ? say("law-stretched-at-speeds", stretch, section.name)
                        : law.kind == Law::Kind::kDistance ? say("distances-stretched", stretch, section.name)
                                                           : say("law-stretched", stretch, section.name));
  }
  const double covered = retimed.result.certificate.length.value;
  if (const double whole = ArcLength(section.curve).total().value; covered < (1 - kWhole) * whole)
    add_warning(report, say("law-covers-part", covered, whole, section.name));
  add_warnings(report, plugin::warnings_of(retimed, section.name, time_unit_of(motion)));
}

/// The worst bounds of the curves that follow the law. Nothing is claimed of the others.
class LawBounds {
 public:
  void add(const Law& law, const Retimed& retimed) {
    if (!retimed.result.certificate.changed()) {
      ++kept_;
      return;
    }
    ++changed_;
    deviation_ = plugin::worse(deviation_, retimed.law_deviation);
    distance_error_ = plugin::worse(distance_error_, retimed.distance_error);
    speed_error_ = plugin::worse(speed_error_, retimed.result.certificate.speed_bound());
    duration_ += retimed.result.curve.domain().width();
    stretches_ = {std::min(stretches_.lower, stretch_of(law, retimed)),
                  std::max(stretches_.upper, stretch_of(law, retimed))};
  }

  void tell(Reporter& reporter, const Motion& motion) const {
    const Law& law = motion.given.law;
    if (changed_ == 0) return;
    if (law.keep_speeds) {
      const std::string_view unit = time_unit_of(motion);
      reporter.say(fmt::format("  The motion takes {:.6g} {}{}.", duration_,
                               unit.empty() ? "in the speeds' unit of time" : unit,
                               changed_ > 1 ? " in all" : ""));
    }
    if (law.keep_speeds && !motion.file.empty() && (stretches_.lower != 1 || stretches_.upper != 1)) {
      reporter.say(fmt::format(
          "  To run the whole length, the law's distances and times were stretched by {:.6g}{}, ramps and "
          "lead-ins too.",
          stretches_.lower, stretches_.width() > 0 ? fmt::format(" to {:.6g}", stretches_.upper) : ""));
    }
    if (motion.constant && std::isfinite(speed_error_))
      reporter.say(
          fmt::format("  Proven: the speed is within {}% of its mean.", bound_text(100 * speed_error_)));
    if (!std::isfinite(deviation_)) return;
    reporter.say(
        fmt::format("  Proven: at equal times, each{} is within {} mm of the input composed with the law.",
                    kept_ == 0 ? "" : " changed curve", bound_text(deviation_)));
    if (law.kind == Law::Kind::kDistance && std::isfinite(distance_error_))
      reporter.say(
          fmt::format("  There, distances along the curve are true to {} mm.", bound_text(distance_error_)));
  }

 private:
  std::size_t changed_ = 0;
  std::size_t kept_ = 0;
  double deviation_ = 0;
  double distance_error_ = 0;
  double speed_error_ = 0;
  double duration_ = 0;
  Interval stretches_ = {INFINITY, 0};
};

/// Every retimed curve has a note on what was proven, so the notes are shown only with one that is news.
void tell_notes(const Certificate& certificate, Reporter& reporter) {
  const Diagnostic notes = as_clauses(certificate.note_data);
  if (notes.has("refitted-for-degree") || notes.has("moebius-for-degree") || notes.has("kink-rounded"))
    reporter.say(fmt::format("  Note: {}.", with_remedy(notes, option::kRetime)));
}

}  // namespace

Exit retime(const Arguments& arguments) {
  Reporter reporter(arguments, {arguments.output});
  const std::filesystem::path& input = arguments.inputs.front();
  const Motion motion = motion_of(arguments);
  const Law& law = motion.given.law;
  reporter.warn(platform::to_path(motion.file), motion.given.warning_data);
  const std::vector<Section> sections =
      occt::read_curves(input, {.join = law.kind == Law::Kind::kDistance && !arguments.no_join});
  occt::FileReport file = {{.tolerance = tolerance_of(arguments, sections)}};
  std::vector<occt::NamedCurve> curves;
  std::vector<Record> extras;
  Options options = arguments.options.clean.curve;
  LawBounds bounds;
  for (const Section& section : sections) {
    options.tolerance = file.report.tolerance - section.slack;
    Retimed retimed = about(input, section.name, [&] {
      if (!(options.tolerance > 0)) throw Error(say("gaps-spend-tolerance", section.slack));
      return reparam::retime(section.curve, law, options);
    });
    retimed.result.certificate.deviation += section.slack;
    file.report.curves.push_back(report_of(section, retimed.result));
    extras.push_back(plugin::keys_of(retimed));
    add_surprises(motion, section, retimed, file.report);
    bounds.add(law, retimed);
    curves.push_back({section.name, std::move(retimed.result.curve)});
  }
  write(arguments.output, occt::file_content(arguments.output, curves));
  reporter.add(input, arguments.output, file, extras, false);
  bounds.tell(reporter, motion);
  tell_notes(file.report.curves.front().certificate, reporter);
  return reporter.finish();
}

}  // namespace reparam::cli
