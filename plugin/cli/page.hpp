// The HTML report: one page that needs no other file.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "json.hpp"
#include "model_view.hpp"
#include "page_faults.hpp"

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
  void add(const std::filesystem::path& file, std::vector<Fault> faults);

  /// Finds in their model the curves and faults that were added since the last call, as far as the page may
  /// show them. Without an outliner, or if it fails, they get no view.
  void locate(const std::optional<occt::Outliner>& outliner);

  [[nodiscard]] std::string html(std::string_view command) const;

 private:
  struct Place {
    std::shared_ptr<const ModelView> view;
    std::size_t mark = 0;
  };
  struct Row {
    occt::CurveName id;
    Record cells;
    bool urgent;        ///< It missed a target, or needs cleaning. Such rows come first.
    double unevenness;  ///< The input's speed error, by which the rows are ranked next.
    Curve before;
    std::optional<Curve> after;
    Place place = {};
  };
  struct FaultRow {
    std::string file;
    Fault fault;
    Place place = {};
  };
  class Views;

  /// The rows from that one on, in the order of the page.
  [[nodiscard]] std::vector<std::size_t> order_from(std::size_t first) const;
  [[nodiscard]] std::vector<Value> curve_records(Views& views) const;
  [[nodiscard]] std::vector<Value> fault_records(Views& views) const;

  std::string summary_;
  std::vector<Row> rows_;
  std::vector<FaultRow> faults_;
  std::size_t fault_count_ = 0;  ///< With those that are not shown.
  std::size_t located_rows_ = 0;
  std::size_t located_faults_ = 0;
  bool ranked_ = true;
};

}  // namespace reparam::cli
