// Which models a command takes, and where each result goes.
#pragma once

#include "arguments.hpp"

namespace reparam::cli {

struct ModelBatch {
  /// Throws UsageError if an output would replace an input or another output.
  explicit ModelBatch(const Arguments& given);

  Arguments arguments;                         ///< With the models of each folder in its place.
  std::vector<std::filesystem::path> outputs;  ///< For each input, if the command writes.
  bool into_folder = false;
  /// The folders that hold no model or cannot be read, each with a message.
  std::vector<std::pair<std::filesystem::path, std::string>> faults;
};

/// Makes a folder, and takes it away again if nothing was put in it. An empty path makes none.
class Folder {
 public:
  explicit Folder(const std::filesystem::path& path);
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

 private:
  std::vector<std::filesystem::path> made_;
};

}  // namespace reparam::cli
