// Picks the reader for a file's own entities.
#pragma once

#include "files/translation.hpp"
#include "iges/iges_file.hpp"
#include "io/input.hpp"
#include "json/json_file.hpp"
#include "step/step_file.hpp"

namespace reparam::occt {

inline std::shared_ptr<void> lock_translators() { return std::make_shared<Translation>(); }

/// The format is not BREP, and the text must outlive the file. Throws Error if it is broken. A broken curve
/// is an Error only if the file is a mere list of curves.
inline std::unique_ptr<FileSource> open_file(Format format, std::string_view text,
                                             const CleanOptions& options, Scope scope) {
  if (format == Format::kIges) return open_iges(text, options, scope, lock_translators);
  return format == Format::kStep ? open_step(text, options, scope) : open_json(text);
}

inline std::unique_ptr<FileSource> open_file(const Input& input, const CleanOptions& options = {},
                                             Scope scope = Scope::kSplines) {
  return open_file(input.format, input.text.content, options, scope);
}

}  // namespace reparam::occt
