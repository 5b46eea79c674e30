#include "models.hpp"

#include <BRep_Tool.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <iostream>
#include <set>

#include "files/model.hpp"

namespace bench {
namespace {

bool uneven(const GeomAdaptor_Curve& curve) {
  constexpr int kSteps = 64;
  NCollection_Array1<double> cuts(1, curve.NbIntervals(GeomAbs_CN) + 1);
  curve.Intervals(cuts, GeomAbs_CN);
  std::vector<double> speeds;
  double length = 0;
  for (int k = 1; k < cuts.Upper(); ++k) {
    const auto speed = [&](double step) {
      return curve.DN(std::lerp(cuts(k), cuts(k + 1), std::clamp(step / kSteps, 1e-6, 1 - 1e-6)), 1)
          .Magnitude();
    };
    for (int i = 0; i <= kSteps; ++i) speeds.push_back(speed(i));
    for (int i = 0; i < kSteps; ++i)
      length += (speed(i + 0.2113248654) + speed(i + 0.7886751346)) * (cuts(k + 1) - cuts(k)) / (2 * kSteps);
  }
  const double mean = length / (curve.LastParameter() - curve.FirstParameter());
  return std::ranges::any_of(speeds, [&](double speed) { return std::abs(speed - mean) > 0.01 * mean; });
}

}  // namespace

Paths models_in(int count, char** words) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  Paths paths;
  for (int i = 1; i < count; ++i) {
    if (!std::filesystem::is_directory(words[i])) {
      paths.emplace_back(words[i]);
      continue;
    }
    for (const auto& entry : std::filesystem::directory_iterator(words[i])) {
      if (reparam::occt::format_of(entry.path())) paths.push_back(entry.path());
    }
  }
  if (paths.empty()) std::cerr << "Usage: " << words[0] << " MODEL_OR_FOLDER...\n";
  std::ranges::sort(paths);
  return paths;
}

TopoDS_Shape load(const std::filesystem::path& path) {
  return import_model(reparam::occt::Input(path), {}).whole();
}

std::vector<Handle(Geom_Curve)> uneven_edges(const TopoDS_Shape& shape) {
  std::vector<Handle(Geom_Curve)> found;
  std::set<const TopoDS_TShape*> seen;
  for (TopExp_Explorer edges(shape, TopAbs_EDGE); edges.More(); edges.Next()) {
    TopLoc_Location place;
    double first = 0;
    double last = 0;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(TopoDS::Edge(edges.Current()), place, first, last);
    if (!seen.insert(edges.Current().TShape().get()).second || curve.IsNull() || !(last > first)) continue;
    const GeomAdaptor_Curve part(curve, first, last);
    if (part.GetType() == GeomAbs_BSplineCurve && uneven(part))
      found.emplace_back(new Geom_TrimmedCurve(part.BSpline(), first, last, true, false));
  }
  return found;
}

}  // namespace bench
