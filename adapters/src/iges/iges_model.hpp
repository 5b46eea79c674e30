// The surfaces and the boundary curves of an IGES file for `heal`, and the file with their repairs.
#pragma once

#include "edit/model_file.hpp"
#include "iges/iges_file.hpp"

namespace reparam::occt {

/// The text must outlive the file. Throws Error if it is broken.
std::unique_ptr<ModelFile> open_iges_model(std::string_view text, TranslatorLock lock);

}  // namespace reparam::occt
