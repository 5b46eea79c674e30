// What the command line asks for.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "command_options.hpp"
#include "reparam/distance.hpp"
#include "reparam/occt/files.hpp"
#include "reparam/occt/tables.hpp"

namespace reparam::cli {

enum Exit : int { kDone = 0, kFailure = 1, kUsage = 2, kMissed = 3 };

/// Arguments that make no sense together.
class UsageError : public Error {
 public:
  using Error::Error;
};

struct Command;

/// The table of options says what each field is, and which commands set it.
struct Arguments {
  const Command* command = nullptr;
  std::vector<std::filesystem::path> inputs;
  std::filesystem::path output;
  std::string format;  ///< The extension of the files in an output folder.
  occt::FileOptions options;
  std::filesystem::path json;
  std::filesystem::path html;
  bool progress = false;
  bool in_place = false;
  bool strict = false;
  bool count_faces = false;
  bool no_verdict = false;
  bool verbose = false;
  bool all = false;
  bool no_join = false;
  occt::TableOptions table;

  plugin::LawOptions law;
  plugin::Sampling sampling;
  Metric metric = Metric::kResidual;
  plugin::FitOptions fit;

  DistanceOptions distance;
  std::array<std::string, 2> picks;

  MatchOptions match;
  std::vector<std::pair<std::string, Point>> pins;  ///< Each with its section, or none for all.
  plugin::LoftOptions loft;
};

/// Nothing if it only had to print the help or the version. Throws UsageError.
std::optional<Arguments> parse(int count, const char* const* words);

}  // namespace reparam::cli
