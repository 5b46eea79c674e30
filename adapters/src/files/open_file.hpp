// Picks the reader for a file's own curves.
#pragma once

#include "files/translation.hpp"
#include "iges/iges_file.hpp"
#include "io/input.hpp"
#include "json/json_file.hpp"
#include "step/step_file.hpp"

namespace reparam::occt {

/// The input is not BREP, and must outlive the file. Throws Error if the text is broken.
inline std::unique_ptr<CurveFile> open_file(const Input& input) {
  const std::string_view text = input.text.content;
  if (input.format == Format::kIges) return open_iges(text, [] { return std::make_shared<Translation>(); });
  return input.format == Format::kStep ? open_step(text) : open_json(text);
}

}  // namespace reparam::occt
