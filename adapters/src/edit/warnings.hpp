// What an edit may mean for the programs that read the file.
#pragma once

#include "edit/curve_file.hpp"

namespace reparam::occt {

/// If curves may have moved by more than the file's declared uncertainty.
void warn_of_uncertainty(const Batch& batch, Report& report);

/// For the curves that changed although a pcurve of theirs, which never shared their parameter, did not.
/// `left_behind` has the name of such a pcurve for each job, or an empty one.
void warn_of_unpaired_pcurves(const Batch& batch, const std::vector<std::string>& left_behind,
                              std::vector<std::string>& warnings);

/// The file's own warnings, and one for each of its first broken curves. `fate` is what becomes of those.
std::vector<std::string> warnings_of(const Contents& contents, std::string_view fate);

}  // namespace reparam::occt
