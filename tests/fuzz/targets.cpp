// libFuzzer's entry. REPARAM_FUZZ_TARGET picks the target. Any exception but reparam::Error is a finding.
#include <fuzzer/FuzzedDataProvider.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cmath>
#include <map>

#include "files/brep.hpp"
#include "files/open_file.hpp"
#include "iges/splines.hpp"
#include "reparam/occt/tables.hpp"
#include "reparam/reparametrize.hpp"
#include "settings.hpp"

namespace {

using namespace reparam;

/// A small budget keeps the runs short.
constexpr Options kOptions = {.tolerance = 1e-2, .max_pieces = 100};

void require(bool promise) {
  if (!promise) std::abort();
}

template <class Action>
bool accepted(const Action& action) {
  try {
    action();
    return true;
  } catch (const Error&) {
    return false;
  }
}

/// What is written can be read again.
template <occt::Format Kind>
void edit_file(const std::string& bytes) {
  const occt::Input input("fuzz", Kind, bytes);
  const std::unique_ptr<occt::CurveFile> file = open_file(input);
  occt::Contents contents = file->read({});
  occt::Batch batch(std::move(contents.jobs), {.curve = kOptions, .threads = 1}, contents.diagonal);
  batch.clean(
      [&](std::size_t i, double error) {
        return occt::Sides{file->pcurves(i, error), file->bare_faces(i)};
      },
      {});
  file->review(batch);
  const occt::Input output("fuzz", Kind, encode(file->written(batch), input.text.encoding));
  require(accepted([&] { open_file(output)->read({}); }));
}

/// Without OCCT's own parser, which follows ours and does not survive every damaged entity.
void edit_iges(const std::string& bytes) {
  const occt::Text text = occt::decode(bytes);
  const occt::iges::Records records(text.content);
  std::map<int, occt::iges::Replacement> replacements;
  for (int entity = 1; entity <= records.size(); ++entity) {
    if (records.type(entity) == occt::iges::kSpline || records.type(entity) == occt::iges::kLine)
      replacements[entity] = replacement(records, entity, read_curve(records, entity, 3).curve);
  }
  for (const std::string& written : {records.normalized(), records.with(replacements)})
    require(accepted([&] { require(occt::iges::Records(written).size() == records.size()); }));
}

void check_brep(const std::string& bytes) { occt::check_brep_text(bytes); }

void read_table(const std::string& bytes) {
  static const int descriptor = memfd_create("table", 0);
  require(ftruncate(descriptor, 0) == 0 && pwrite(descriptor, bytes.data(), bytes.size(), 0) >= 0);
  const std::string path = "/proc/self/fd/" + std::to_string(descriptor);
  accepted([&] { std::ignore = occt::read_law(path); });
  accepted([&] { std::ignore = occt::standardize_file(path); });
  const occt::PointFile file = occt::read_points(path);
  std::ignore = fit_points(file.points, {.dimension = file.dimension,
                                         .spacing = static_cast<Spacing>(bytes.size() % 4),
                                         .closed = bytes.size() % 3 == 0});
}

void read_options(const std::string& bytes) {
  FuzzedDataProvider data(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
  plugin::Settings settings;
  while (data.remaining_bytes() > 0) {
    const std::string name = data.ConsumeRandomLengthString();
    settings.set(name, data.ConsumeRandomLengthString());
  }
  accepted([&] { plugin::Settings(settings).law(); });
  accepted([&] { plugin::Settings(settings).point_options(); });
  accepted([&] { plugin::Settings(settings).distance_options(); });
  validate(settings.match_options().curve);
}

void make_curve(const std::string& bytes) {
  FuzzedDataProvider data(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
  // Mostly small whole numbers, which coincide often; sometimes any bits at all.
  const auto number = [&] {
    const auto small = data.ConsumeIntegral<std::int8_t>();
    return small == -128 ? std::bit_cast<double>(data.ConsumeIntegral<std::uint64_t>()) : small;
  };
  Options options = kOptions;
  options.method = static_cast<Method>(data.ConsumeIntegralInRange(0, 8));
  Curve::Data nurbs = {.dimension = data.ConsumeIntegralInRange(0, 4),
                       .degree = data.ConsumeIntegralInRange(-1, 26)};
  nurbs.poles.resize(data.ConsumeIntegralInRange(0, 30));
  nurbs.weights.resize(data.ConsumeBool() ? nurbs.poles.size() : 0);
  nurbs.knots.resize(nurbs.poles.size() + nurbs.degree + 1);
  double knot = 0;
  for (double& value : nurbs.knots) value = knot += std::abs(number());
  for (double& weight : nurbs.weights) weight = number();
  for (Point& pole : nurbs.poles) std::generate_n(pole.begin(), std::min(nurbs.dimension, 3), number);
  const Curve curve(nurbs);
  for (const Result& result : {by_arc_length(curve, options), remove_knots(curve, options)}) {
    require(result.certificate.deviation <= options.tolerance &&
            !std::isnan(result.certificate.speed_bound()));
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::map<std::string_view, void (*)(const std::string&)> targets = {
      {"step", edit_file<occt::Format::kStep>},
      {"iges", edit_iges},
      {"json", edit_file<occt::Format::kJson>},
      {"brep", check_brep},
      {"table", read_table},
      {"options", read_options},
      {"curve", make_curve}};
  static const char* const name = std::getenv("REPARAM_FUZZ_TARGET");
  require(name != nullptr);
  accepted([&] { targets.at(name)(std::string(data, data + size)); });
  return 0;
}
