#include "reporter.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "commands.hpp"
#include "console.hpp"
#include "heal_summary.hpp"
#include "platform/files.hpp"
#include "remedies.hpp"
#include "report_keys.hpp"
#include "summary.hpp"
#include "verdict_summary.hpp"

namespace reparam::cli {

namespace fs = std::filesystem;

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code missing;
  if (fs::exists(a, missing) && fs::exists(b, missing))
    return fs::is_regular_file(a, missing) && fs::equivalent(a, b, missing);
  return fs::weakly_canonical(fs::absolute(a, missing), missing) ==
             fs::weakly_canonical(fs::absolute(b, missing), missing) &&
         !missing;
}

Record error_keys(const Error& error, option::Command command) {
  return plugin::keys_of(error).set("advice", remedy_for(error.diagnostic(), command));
}

Reporter::Reporter(const Arguments& arguments, const std::vector<fs::path>& outputs)
    : arguments_(&arguments) {
  // These check their many outputs themselves, one by one.
  const bool many = arguments.command->id == option::kClean || arguments.command->id == option::kHeal;
  std::vector<fs::path> written = many ? std::vector<fs::path>{} : outputs;
  std::vector<fs::path> others = many ? outputs : std::vector<fs::path>{};
  const std::size_t results = written.size();
  for (const fs::path& report : {arguments.json, arguments.html}) {
    if (!report.empty() && report != "-") written.push_back(report);
  }
  if (!arguments.law.name.empty()) others.push_back(platform::to_path(arguments.law.name));
  if (!arguments.law.feed.empty()) others.emplace_back(arguments.law.feed);
  if (!arguments.loft.guide_source.empty()) others.push_back(platform::to_path(arguments.loft.guide_source));
  for (std::size_t i = 0; i < written.size(); ++i) {
    const auto clashes = [&](const fs::path& other) { return same_file(written[i], other); };
    if (std::ranges::any_of(arguments.inputs, clashes) && !(i < results && arguments.in_place)) {
      throw UsageError(fmt::format("the {} would replace the input {}{}", i < results ? "output" : "report",
                                   written[i].string(), i < results ? "; --in-place allows that" : ""));
    }
    if (std::ranges::any_of(others, clashes))
      throw UsageError(fmt::format("{} is named for two purposes", written[i].string()));
    occt::check_writable(written[i]);
    others.push_back(written[i]);
  }
}

void Reporter::say(std::string_view line) {
  page_.say(line);
  print(line);
}

void Reporter::print(std::string_view line) const {
  fmt::print(arguments_->json == "-" || arguments_->html == "-" ? stderr : stdout, "{}\n", printable(line));
}

void Reporter::warn(const fs::path& input, const std::vector<Diagnostic>& warnings) {
  std::fflush(stdout);
  for (const Diagnostic& warning : warnings) {
    const std::string text =
        fmt::format("{}: {}", input.string(), with_remedy(warning, arguments_->command->id));
    complain("warning", text);
    page_.warn("Warning: " + text);
  }
}

void Reporter::add(const fs::path& input, const fs::path& output, const std::vector<std::string>& lines,
                   const std::vector<Diagnostic>& warnings) {
  say(fmt::format("{} -> {}", input.string(), output.string()));
  for (const std::string& line : lines) say("  " + line);
  warn(input, warnings);
  files_.emplace_back(Record()
                          .set("input", input.string())
                          .set("output", output.string())
                          .update(plugin::warning_keys(warnings)));
}

void Reporter::add(const fs::path& input, const fs::path& output, const occt::FileReport& file,
                   const std::vector<Record>& extras, bool even) {
  const bool healed = file.report.gaps.has_value();
  add(input, output,
      with_verdict(file.report.diagnosis, output,
                   healed ? heal_summary(file) : summary(file, even, arguments_->command->id)),
      file.report.warning_data);
  missed_ = missed_ || (file.report.sewing && !file.report.sewing->openings.empty());
  files_.back().record.update(plugin::keys_of(file));
  for (std::size_t i = 0; i < file.report.curves.size(); ++i) {
    Record curve = arguments_->json.empty() ? Record() : plugin::keys_of(file.report.curves[i]);
    if (!extras.empty()) curve.update(extras[i]);
    curve.set("file", input.string());
    const Certificate& found = file.report.curves[i].certificate;
    if (!arguments_->html.empty() && (!healed || found.changed() || !found.reason.empty()))
      page_.add(input, file.report.curves[i]);
    add_curve(std::move(curve), found.status);
  }
  if (!arguments_->html.empty()) page_.add(input, faults_of(file.report));
  for (const occt::SurfaceReport& surface : file.report.surfaces) {
    missed_ = missed_ || !surface.reason.empty();
    if (!arguments_->json.empty())
      surfaces_.emplace_back(plugin::keys_of(surface).set("file", input.string()));
  }
}

void Reporter::add_curve(Record curve, Status status) {
  missed_ = missed_ || status == Status::kPartial || status == Status::kSkipped;
  if (!arguments_->json.empty()) curves_.emplace_back(std::move(curve));
}

void Reporter::add(const fs::path& input, const occt::Survey& survey) {
  say(input.string());
  // A list of curves has no verdict, and nothing to tell but their speeds.
  const bool speeds = arguments_->all || !survey.diagnosis;
  for (const std::string& line : with_verdict(survey.diagnosis, input, {})) say("  " + line);
  if (speeds) say("  " + speed_summary(survey));
  for (const std::string& row : speeds ? speed_table(survey, arguments_->all) : std::vector<std::string>{})
    print("  " + row);  // The page has its own table.
  const std::vector<Diagnostic> warnings = survey.warning_data;
  warn(input, warnings);
  files_.emplace_back(Record()
                          .set("input", input.string())
                          .update(plugin::warning_keys(warnings))
                          .update(plugin::fault_keys(survey)));
  const auto is_false = [](const occt::GapSurvey& edge) { return edge.gap > edge.declared; };
  missed_ = missed_ || (arguments_->count_faces &&
                        (!survey.c0_faces.empty() || std::ranges::any_of(survey.gaps, is_false)));
  if (!arguments_->html.empty()) page_.add(input, faults_of(survey));
  for (const occt::CurveSurvey& curve : survey.curves) {
    missed_ = missed_ || curve.inspection.needs_cleaning;
    if (!arguments_->html.empty() && speeds) page_.add(input, curve);
    if (!arguments_->json.empty())
      curves_.emplace_back(plugin::keys_of(curve)).record.set("file", input.string());
  }
}

void Reporter::add_failure(const fs::path& input, const Error& error) {
  std::fflush(stdout);
  const std::string text = with_remedy(error.diagnostic(), arguments_->command->id);
  complain("error", text);
  page_.warn("Error: " + text);
  files_.emplace_back(
      Record().set("input", input.string()).update(error_keys(error, arguments_->command->id)));
  ++failures_;
}

void Reporter::deliver(const fs::path& path, const std::string& content) const {
  if (path == "-") {
    fmt::print("{}", content);
  } else if (failures_ == 0 || failures_ < files_.size()) {
    occt::write_file(path, content);
  }
}

Exit Reporter::finish() {
  const std::size_t files = files_.size();
  if (failures_ > 0 && files > 1) complain("error", fmt::format("{} of {} files failed", failures_, files));
  if (!arguments_->html.empty()) deliver(arguments_->html, page_.html(arguments_->command->name));
  if (!arguments_->json.empty()) {
    Record report;
    report.set("files", files_).set("curves", std::move(curves_)).update(top_keys_);
    if (arguments_->command->id == option::kHeal) report.set("surfaces", std::move(surfaces_));
    deliver(arguments_->json, json_text(std::move(report), 1) + "\n");
  }
  if (std::fflush(stdout) != 0) throw Error("standard output cannot be written");
  return failures_ > 0 ? kFailure : missed_ && arguments_->strict ? kMissed : kDone;
}

}  // namespace reparam::cli
