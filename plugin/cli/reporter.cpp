#include "reporter.hpp"

#include <fmt/core.h>

#include "console.hpp"
#include "summary.hpp"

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

Reporter::Reporter(const Arguments& arguments, const std::vector<fs::path>& outputs)
    : arguments_(&arguments) {
  const fs::path& report = arguments.json;
  if (report.empty() || report == "-") return;
  for (const std::vector<fs::path>* files : {&arguments.inputs, &outputs}) {
    for (const fs::path& file : *files) {
      if (same_file(report, file))
        throw UsageError(fmt::format("the report would replace {}; give it another name", file.string()));
    }
  }
  occt::check_writable(report);
}

void Reporter::say(std::string_view line) const {
  fmt::print(arguments_->json == "-" ? stderr : stdout, "{}\n", printable(line));
}

void Reporter::warn(const fs::path& input, const std::vector<std::string>& warnings) const {
  std::fflush(stdout);
  for (const std::string& warning : warnings)
    complain("warning", fmt::format("{}: {}", input.string(), warning));
}

void Reporter::add(const fs::path& input, const fs::path& output, const occt::FileReport& file) {
  say(fmt::format("{} -> {}", input.string(), output.string()));
  for (const std::string& line : summary(file)) say("  " + line);
  warn(input, file.report.warnings);
  Json entry = {{"input", input.string()}, {"output", output.string()}};
  entry.update(json_of(file));
  report_["files"].push_back(std::move(entry));
  for (const occt::CurveReport& curve : file.report.curves) {
    missed_ = missed_ || curve.certificate.status == Status::kPartial ||
              curve.certificate.status == Status::kSkipped;
    if (!arguments_->json.empty()) report_["curves"].emplace_back(json_of(curve))["file"] = input.string();
  }
}

void Reporter::add(const fs::path& input, const occt::Survey& survey) {
  say(input.string());
  for (const std::string& line : summary(survey, arguments_->all)) say("  " + line);
  warn(input, survey.warnings);
  report_["files"].push_back({{"input", input.string()}, {"warnings", survey.warnings}});
  for (const occt::CurveSurvey& curve : survey.curves) {
    if (!arguments_->json.empty()) report_["curves"].emplace_back(json_of(curve))["file"] = input.string();
  }
}

void Reporter::add_failure(const fs::path& input, const Error& error) {
  std::fflush(stdout);
  complain("error", error.what());
  report_["files"].push_back({{"input", input.string()}, {"error", error.what()}});
  ++failures_;
}

Exit Reporter::finish() {
  const std::size_t files = arguments_->inputs.size();
  if (failures_ > 0 && files > 1) complain("error", fmt::format("{} of {} files failed", failures_, files));
  if (arguments_->json == "-") {
    fmt::print("{}\n", dumped(report_, 1));
  } else if (!arguments_->json.empty() && failures_ < files) {
    occt::write_file(arguments_->json, dumped(report_, 1) + "\n");
  }
  if (std::fflush(stdout) != 0) throw Error("standard output cannot be written");
  return failures_ > 0 ? kFailure : missed_ && arguments_->strict ? kMissed : kDone;
}

}  // namespace reparam::cli
