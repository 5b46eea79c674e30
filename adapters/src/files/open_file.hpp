// Picks the reader for a file's own entities.
#pragma once

#include "files/translation.hpp"
#include "iges/iges_model.hpp"
#include "io/input.hpp"
#include "json/json_file.hpp"
#include "step/step_file.hpp"
#include "step/step_model.hpp"

namespace reparam::occt {

inline std::shared_ptr<void> lock_translators() { return std::make_shared<Translation>(); }

/// The input is not BREP, and must outlive the file. Throws Error if the text is broken.
inline std::unique_ptr<CurveFile> open_file(const Input& input) {
  const std::string_view text = input.text.content;
  if (input.format == Format::kIges) return open_iges(text, lock_translators);
  return input.format == Format::kStep ? open_step(text) : open_json(text);
}

/// The same for STEP or IGES that is to be healed.
inline std::unique_ptr<ModelFile> open_model(const Input& input) {
  const std::string_view text = input.text.content;
  return input.format == Format::kIges ? open_iges_model(text, lock_translators) : open_step_model(text);
}

}  // namespace reparam::occt
