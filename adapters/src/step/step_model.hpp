// The surfaces and the edges of a STEP file for `heal`, and the file with their repairs.
#pragma once

#include "edit/model_file.hpp"

namespace reparam::occt {

/// The text must outlive the file. Throws Error if it is broken.
std::unique_ptr<ModelFile> open_step_model(std::string_view text);

}  // namespace reparam::occt
