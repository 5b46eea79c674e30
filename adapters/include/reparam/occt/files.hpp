// STEP, IGES, BREP and curve JSON files. Lengths are in millimetres, whatever a file's own unit. Each
// function throws reparam::Error with the file's name and the cause, and then leaves every file as it was.
#pragma once

#include <Message_ProgressRange.hxx>
#include <TopoDS_Shape.hxx>
#include <filesystem>
#include <string_view>

#include "reparam/match.hpp"
#include "reparam/occt/api.hpp"
#include "reparam/occt/report.hpp"

namespace reparam::occt {

struct FileOptions {
  CleanOptions clean = {};
  /// Pass STEP to STEP, or IGES to IGES, through OCCT's shapes instead of editing the file.
  bool rebuild = false;
  /// Import the input and the output with OCCT, and write nothing if they differ more than they may.
  bool verify = false;
};

/// A figure of the input and of the output, as OCCT imports them.
struct Comparison {
  std::string name;
  double before = 0;
  double after = 0;
};

/// What healing to a BREP would mend in a file that `heal` has edited, as OCCT imports that.
struct BrepRepairs {
  std::size_t surfaces = 0;
  std::size_t curves = 0;
  std::size_t pcurves = 0;
  ToleranceChanges edges = {};
};

struct FileReport {
  Report report;
  std::vector<Comparison> verified = {};
  /// The sizes of the input and the output. Zero if unknown.
  std::size_t bytes_before = 0;
  std::size_t bytes_after = 0;
  std::optional<BrepRepairs> left_for_brep = {};
};

/// The output's format goes by its extension, and is the input's if it has none. With .stpZ or .gz it is
/// gzipped.
REPARAM_OCCT_API FileReport clean_file(const std::filesystem::path& input,
                                       const std::filesystem::path& output, const FileOptions& options = {},
                                       const Message_ProgressRange& progress = {});

/// Measures the curves that `clean_file` would look at when it writes the input's format.
[[nodiscard]] REPARAM_OCCT_API Survey inspect_file(const std::filesystem::path& input,
                                                   const FileOptions& options = {},
                                                   const Message_ProgressRange& progress = {});

struct ReadOptions {
  /// Make one curve of each wire, and of loose edges of one part that meet end to end.
  bool join = true;
  /// How far apart such ends may be, besides the model's own tolerances.
  double gap = 0;
  /// With `join`, make one section of each face, with its holes.
  bool holes = false;
  /// Leave loose edges apart even with `join`, as for guides that meet at a tip.
  bool only_wires = false;
};

/// The curves of a file in its order, lines and conics too. A vertex that stands alone is a curve of zero
/// length; in STEP and IGES, which keep no place for it, it goes to the nearer end.
[[nodiscard]] REPARAM_OCCT_API std::vector<Section> read_curves(const std::filesystem::path& path,
                                                                const ReadOptions& options = {});

struct NamedCurve {
  std::string name;  ///< UTF-8.
  Curve curve;
};

/// The content of a file of that name, in the format of its extension, for `write_file`. In a model, each
/// curve is an edge and a part of its own.
[[nodiscard]] REPARAM_OCCT_API std::string file_content(const std::filesystem::path& path,
                                                        const std::vector<NamedCurve>& curves);
[[nodiscard]] REPARAM_OCCT_API std::string file_content(const std::filesystem::path& path,
                                                        const TopoDS_Shape& shape, const std::string& name);

/// Replaces a file at once or not at all, even if the disk fills up or the process is killed.
REPARAM_OCCT_API void write_file(const std::filesystem::path& path, std::string_view content);

/// Throws now if `write_file` is sure to fail later.
REPARAM_OCCT_API void check_writable(const std::filesystem::path& path);

}  // namespace reparam::occt
