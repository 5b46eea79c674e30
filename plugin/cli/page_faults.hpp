// The faces and the gaps that a page shows.
#pragma once

#include <vector>

#include "reparam/occt/report.hpp"

namespace reparam::cli {

struct Fault {
  occt::CurveName id;
  std::string status;
  std::string remark;
  bool urgent;  ///< It is still there, and makes checks fail.
};

/// The surfaces that `heal` has changed or could not, and the analytic forms that it has given back.
std::vector<Fault> faults_of(const occt::Report& report);

/// Its C0 faces, and then its edges with a false tolerance, the widest gap first.
std::vector<Fault> faults_of(const occt::Survey& survey);

}  // namespace reparam::cli
