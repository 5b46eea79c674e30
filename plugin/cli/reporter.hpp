// Gathers what a command has to say: the summary, the warnings, the reports and the exit code.
#pragma once

#include "arguments.hpp"
#include "json.hpp"
#include "option.hpp"
#include "page.hpp"

namespace reparam::cli {

class Reporter {
 public:
  /// Throws if an output or a report would replace another of the command's files, or cannot be written.
  Reporter(const Arguments& arguments, const std::vector<std::filesystem::path>& outputs);

  /// A line of the summary.
  void say(std::string_view line);

  void warn(const std::filesystem::path& input, const std::vector<Diagnostic>& warnings);

  /// `extras` has more keys for each curve, if it is not empty. `even` says whether constant speed was the
  /// aim.
  void add(const std::filesystem::path& input, const std::filesystem::path& output,
           const occt::FileReport& file, const std::vector<Record>& extras = {}, bool even = true);
  void add(const std::filesystem::path& input, const std::filesystem::path& output,
           const std::vector<std::string>& lines, const std::vector<Diagnostic>& warnings);
  void add_curve(Record curve, Status status);
  /// At the top of the JSON report.
  void add_keys(Record keys) { top_keys_.update(std::move(keys)); }
  void add(const std::filesystem::path& input, const occt::Survey& survey);
  void add_failure(const std::filesystem::path& input, const Error& error);

  /// A target was missed that is no single curve's.
  void miss() { missed_ = true; }
  Page& page() { return page_; }

  /// Writes the reports.
  Exit finish();

 private:
  void print(std::string_view line) const;
  /// To standard output for "-". A file is written only if some input was of use.
  void deliver(const std::filesystem::path& path, const std::string& content) const;

  const Arguments* arguments_;
  Page page_;
  std::vector<Value> files_;
  std::vector<Value> curves_;
  std::vector<Value> surfaces_;
  Record top_keys_;
  std::size_t failures_ = 0;
  bool missed_ = false;
};

/// What the JSON report has of an error.
Record error_keys(const Error& error, option::Command command);

/// Whether two names lead to one file, which need not exist yet.
bool same_file(const std::filesystem::path& a, const std::filesystem::path& b);

}  // namespace reparam::cli
