// The HTML report: one page that needs no other file.
#pragma once

#include <filesystem>
#include <optional>

#include "json.hpp"
#include "reparam/occt/report.hpp"

namespace reparam::cli {

class Page {
 public:
  /// A line of the summary. One that starts with a space belongs to the file before it.
  void say(std::string_view line);
  void warn(std::string_view line);
  /// Markup to follow the summary. It must hold no text of the user's.
  void add_figure(std::string_view markup) { summary_ += markup; }
  /// Lists the curves as they are added, and not the worst first.
  void keep_order() { ranked_ = false; }

  void add(const std::filesystem::path& file, const occt::CurveReport& curve);
  void add(const std::filesystem::path& file, const occt::CurveSurvey& curve);

  [[nodiscard]] std::string html(std::string_view command) const;

 private:
  struct Row {
    Record cells;
    bool urgent;        ///< It missed a target, or needs cleaning. Such rows come first.
    double unevenness;  ///< The input's speed error, by which the rows are ranked next.
    Curve before;
    std::optional<Curve> after;
  };

  std::string summary_;
  std::vector<Row> rows_;
  bool ranked_ = true;
};

}  // namespace reparam::cli
