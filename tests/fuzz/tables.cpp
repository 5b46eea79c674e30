// Tables of every kind: points, airfoils, offsets, sections, laws and feeds; and functions in JSON.
#include "reparam/occt/tables.hpp"

#include <unistd.h>

#include <cmath>
#include <fstream>

#include "targets.hpp"

namespace reparam::fuzz {
namespace {

namespace fs = std::filesystem;

/// A scratch folder with the sample airfoils, for a section table to name.
struct Folder {
  Folder() {
    fs::create_directories(path);
    for (const fs::directory_entry& sample : fs::directory_iterator(REPARAM_SAMPLES)) {
      if (sample.path().extension() == ".dat") fs::copy(sample.path(), path, fs::copy_options::skip_existing);
    }
  }
  ~Folder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  fs::path path = fs::temp_directory_path() / ("reparam-fuzz-" + std::to_string(getpid()));
};

/// It has no extension, so that the content decides what it is.
fs::path saved(const std::string& bytes) {
  static const Folder folder;
  fs::path path = folder.path / "table";
  fs::remove(path);  // Some file systems flush a file that is overwritten.
  require((std::ofstream(path, std::ios::binary) << bytes << std::flush).good(), "the table is saved");
  return path;
}

/// The function of a table never turns back. That of JSON is checked only when it is used.
void check_law(const occt::LawFile& file) {
  constexpr int kSteps = 64;
  constexpr double kNoise = 1e-9;  // Of its largest pole: far above the roundoff of a cubic.
  const Curve& function = file.law.function;
  double size = 0;
  for (const Point& pole : function.poles()) size = std::max(size, std::abs(pole[0]));
  const auto value = [&](int i) {
    return function.point(std::lerp(function.domain().lower, function.domain().upper, 1.0 * i / kSteps))[0];
  };
  const double way = value(kSteps) < value(0) ? -1 : 1;
  for (int i = 0; i < kSteps; ++i)
    require_within(way * (value(i) - value(i + 1)), kNoise * size, "a law is monotone");
}

void check_points(const occt::PointFile& file) {
  for (const Point& point : file.points) {
    require(std::ranges::all_of(point, [](double x) { return std::isfinite(x); }), "points are finite");
    require(file.dimension == 3 || point[2] == 0, "points in the plane have no z");
  }
  std::vector<Point> parted;
  for (const occt::Station& station : file.stations)
    parted.insert(parted.end(), station.points.begin(), station.points.end());
  require(file.stations.empty() || std::ranges::is_permutation(parted, file.points),
          "the stations hold the table's points");
}

void check_sections(const occt::SectionFile& file, std::size_t stations) {
  require(!file.from_table || !file.sections.empty(), "a table that is read has a section");
  for (const fs::path& airfoil : file.airfoil_files)
    require(is_regular_file(airfoil), "a named airfoil exists");
  if (file.from_table && file.airfoil_files.empty() && stations > 0)
    require(file.sections.size() == stations, "each station is a section");
}

void check_line_ends(const std::string& bytes, const occt::PointFile& file) {
  constexpr std::size_t kMostBytes =
      8000;  // Below the limit on a header's length, which a line end could pass.
  const auto is_plain = [](char letter) {
    return letter == '\n' || letter == '\t' || (letter >= ' ' && letter <= '~');
  };
  if (bytes.size() > kMostBytes || !std::ranges::all_of(bytes, is_plain)) return;
  std::string windows;
  for (const char letter : bytes) windows += letter == '\n' ? "\r\n" : std::string(1, letter);
  std::vector<Point> points;
  accepted([&] { points = occt::read_points(saved(windows)).points; });
  require(points == file.points, "the kind of line end does not matter");
}

}  // namespace

void read_table(const std::string& bytes) {
  const fs::path path = saved(bytes);
  // A table without a header has to be told what it gives.
  for (const auto quantity :
       {std::optional<occt::Quantity>(), {static_cast<occt::Quantity>(bytes.size() % 3)}}) {
    accepted([&] {
      const occt::LawFile file = occt::read_law(path, quantity);
      if (bytes.find('{') == std::string::npos) check_law(file);
    });
  }
  accepted([&] { std::ignore = occt::standardize_file(path); });

  occt::PointFile file;
  const bool has_points = accepted([&] { file = occt::read_points(path); });
  // Without a slash, a section table can name no file outside the scratch folder.
  if (bytes.find_first_of("/\\") == std::string::npos)
    accepted([&] { check_sections(occt::read_sections(path), file.stations.size()); });
  if (!has_points) return;
  check_points(file);
  check_line_ends(bytes, file);
  std::ignore = fit_points(file.points, {.dimension = file.dimension,
                                         .spacing = static_cast<Spacing>(bytes.size() % 4),
                                         .closed = bytes.size() % 3 == 0});
}

}  // namespace reparam::fuzz
