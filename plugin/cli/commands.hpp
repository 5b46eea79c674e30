// Each command throws UsageError, reparam::Error or Cancelled.
#pragma once

#include "arguments.hpp"

namespace reparam::cli {

Exit inspect(const Arguments& arguments);
Exit clean(const Arguments& arguments);
Exit retime(const Arguments& arguments);
Exit invert(const Arguments& arguments);
Exit standardize(const Arguments& arguments);
Exit fit(const Arguments& arguments);
Exit distance(const Arguments& arguments);
Exit match(const Arguments& arguments);

// What they have in common.

/// Of the box around the poles.
double diagonal_of(const std::vector<Section>& sections);

/// The one that was given, or the default for curves of this size.
double tolerance_of(const Arguments& arguments, const std::vector<Section>& sections);

occt::CurveReport report_of(const Section& input, const Result& result);

/// Unless Ctrl-C has been pressed.
void write(const std::filesystem::path& path, std::string_view content);

/// Runs the work, and puts the names of the file and the curve before the message of an Error that it throws.
template <class Work>
auto about(const std::filesystem::path& file, const std::string& curve, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw Error(file.string() + ": " + (curve.empty() ? "" : curve + ": ") + error.what());
  }
}

}  // namespace reparam::cli
