// The command fit: a curve for a table of points, or one for each station of an offset table.
#include <fmt/format.h>

#include <cmath>

#include "commands.hpp"
#include "figures.hpp"
#include "report_keys.hpp"
#include "reporter.hpp"
#include "say.hpp"
#include "summary.hpp"

namespace reparam::cli {
namespace {

std::vector<std::string> sentences_of(const PointFit& found, std::size_t points,
                                      const plugin::FitOptions& options) {
  if (points == 1) return {"1 point gives a curve of zero length."};
  std::vector<std::string> lines = {fmt::format("{} points give {} curve of degree {} with {} poles.", points,
                                                options.closed ? "a closed" : "a", found.curve.degree(),
                                                found.curve.distinct_poles())};
  if (!options.control_points && std::isfinite(found.distance))
    lines.push_back(fmt::format("No point is further than {} mm from it.", bound_text(found.distance)));
  if (!found.reason.empty()) lines.push_back(fmt::format("It is partial: {}.", found.reason));
  for (const std::string& note : found.notes) lines.push_back(fmt::format("Note: {}.", note));
  return lines;
}

}  // namespace

Exit fit(const Arguments& arguments) {
  Reporter reporter(arguments, {arguments.output});
  const std::filesystem::path& input = arguments.inputs.front();
  occt::PointFile file = occt::read_points(input, arguments.table);
  plugin::FitOptions options = arguments.fit;
  options.dimension = file.dimension;
  const bool several = file.stations.size() > 1;
  if (!several) file.stations = {{file.title, std::move(file.points)}};
  std::vector<occt::NamedCurve> curves;
  std::vector<std::string> lines;
  for (const occt::Station& station : file.stations) {
    const std::vector<Point>& points = station.points;
    PointFit found = about(input, several ? station.name : "", [&] {
      return several && (!options.control_points || points.size() == 1) ? occt::fit_station(points, options)
                                                                        : options.fit(points);
    });
    reporter.add_curve(Record().set("name", station.name).update(plugin::keys_of(found, points.size())),
                       found.status);
    if (found.crosses_itself) {
      const Diagnostic& crossing = found.note_data.back();
      add_warning(file, several ? say("named", station.name, crossing) : crossing);
      found.notes.pop_back();
    }
    const std::vector<std::string> sentences = sentences_of(found, points.size(), options);
    if (several)
      lines.push_back(fmt::format("{}: {}", station.name, fmt::join(sentences, " ")));
    else
      lines = sentences;
    curves.push_back({station.name, std::move(found.curve)});
  }
  write(arguments.output, occt::file_content(arguments.output, curves));
  reporter.add(input, arguments.output, lines, file.warning_data);
  return reporter.finish();
}

}  // namespace reparam::cli
