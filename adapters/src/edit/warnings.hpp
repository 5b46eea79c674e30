// What an edit may mean for the programs that read the file.
#pragma once

#include <functional>
#include "edit/file_source.hpp"

namespace reparam::occt {

/// If curves may have moved by more than the file's declared uncertainty. The report has a line for each
/// curve.
void warn_of_uncertainty(const Inventory& inventory, Report& report);

/// For the curves that changed although a pcurve of theirs, which never shared their parameter, did not.
std::vector<Diagnostic> warnings_of_unpaired_pcurves(const Inventory& inventory, const Changes& changes,
                                                     const std::function<std::string(EntityId)>& name_of);

/// The file's own warnings, and one for each of its first broken curves. `fate` is what becomes of those.
std::vector<Diagnostic> warnings_of(const Inventory& inventory, const Diagnostic& fate);

}  // namespace reparam::occt
