// Joins the curves of a JSON file that follow one another.
#pragma once

#include <Message_ProgressRange.hxx>
#include <string_view>

#include "reparam/occt/report.hpp"

namespace reparam::occt {

struct JoinedJson {
  /// A joined curve has the place, the name and the other keys of the first of its entries.
  std::string text;
  Report report;
};

/// Cleans the other curves too.
JoinedJson join_json(std::string_view text, const CleanOptions& options,
                     const Message_ProgressRange& progress);

}  // namespace reparam::occt
