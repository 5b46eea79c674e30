#include "iges/entities.hpp"

#include <fmt/core.h>

#include <BRep_Tool.hxx>
#include <Geom_Plane.hxx>
#include <IGESData_UndefinedEntity.hxx>
#include <IGESSolid_EdgeList.hxx>
#include <IGESSolid_Loop.hxx>
#include <IGESToBRep_BasicCurve.hxx>
#include <IGESToBRep_TopoSurface.hxx>
#include <Interface_Check.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_ShareTool.hxx>
#include <TopoDS.hxx>
#include <Transfer_TransientProcess.hxx>
#include <algorithm>
#include <cmath>

#include "batch/naming.hpp"
#include "iges/splines.hpp"
#include "platform/files.hpp"
#include "say.hpp"
#include "text/numbers.hpp"

namespace reparam::occt::iges {
namespace {

void prepare(IGESToBRep_CurveAndSurface& translator, const Handle(IGESData_IGESModel) & model) {
  translator.SetModel(model);
  translator.SetTransferProcess(new Transfer_TransientProcess);
  translator.SetContinuity(0);  // Or it splits splines at their C0 knots.
}

}  // namespace

std::string name_of(int entity) { return fmt::format("D{}", 2 * entity - 1); }

void load(const Records& records, IGESControl_Reader& reader) {
  // The reader crashes on a spline whose counts are wrong, and mends a joint of too high a multiplicity
  // without regard to the weights.
  std::map<int, Replacement> mended;
  for (int entity = 1; entity <= records.size(); ++entity) {
    if (records.type(entity) != kSpline) continue;
    try {
      const Curve curve = read_curve(records, entity, 3).curve;
      if (has_repeated_joint(records, entity)) mended[entity] = replacement(records, entity, curve);
    } catch (const Error&) {
      mended[entity] = {kNull, 0, {}};
    }
  }
  // The reader takes nothing but the name of a file.
  const platform::ScratchFile file(mended.empty() ? records.normalized()
                                                  : Records(records.with(mended)).normalized());
  if (reader.ReadFile(file.name().c_str()) != IFSelect_RetDone ||
      reader.IGESModel()->NbEntities() != records.size()) {
    throw Error("OCCT cannot parse it as IGES");
  }
}

Entities::Entities(const Records& records, TranslatorLock lock)
    : records_(&records), lock_(std::move(lock)), users_(records.size() + 1), edge_uses_(users_.size()) {
  const std::shared_ptr<void> locked = lock_();
  load(records, reader_);
  model_ = reader_.IGESModel();
  const Interface_ShareTool links(model_);
  int faulty = 0;
  for (int entity = records.size(); entity >= 1; --entity) {
    for (Interface_EntityIterator used = links.Shareds(get(entity)); used.More(); used.Next())
      users_[number(used.Value())].push_back(entity);
    const bool failed = model_->IsErrorEntity(entity) || model_->Check(entity, true)->HasFailed();
    if (failed) faulty = entity;
    if (failed || !get<IGESData_UndefinedEntity>(entity).IsNull()) guess_pointers(entity);
  }
  if (faulty > 0) warnings_.push_back(say("entity-unreadable", name_of(faulty)));
  check_cycles();
  for (int entity = 1; entity <= records.size(); ++entity) find_edge_uses(entity);
}

// In an entity that OCCT cannot read in full, any odd whole number may be a pointer.
void Entities::guess_pointers(int entity) {
  if (records_->type(entity) == kNull || records_->type(entity) == kSpline) return;
  for (const std::string& parameter : records_->parameters(entity, true)) {
    const double value =
        parameter.find('.') == std::string::npos ? std::abs(to_number(parameter).value_or(0)) : 0;
    if (!(value < 2.0 * records_->size()) || std::fmod(value, 2) != 1 || value == 2 * entity - 1) continue;
    std::vector<int>& users = users_[(static_cast<int>(value) + 1) / 2];
    if (users.empty() || users.back() != entity) users.push_back(-entity);
  }
}

std::string Entities::label(int entity) const {
  const int form = records_->form(entity);
  return fmt::format("{} (type {}{})", name_of(entity), records_->type(entity),
                     form == 0 ? "" : fmt::format(", form {}", form));
}

const Approximation& Entities::pcurve(int entity) {
  if (const auto known = pcurves_.find(entity); known != pcurves_.end()) return known->second;
  std::optional<Approximation> found;
  if (records_->type(entity) == kSpline || records_->type(entity) == kLine) {
    naming({name_of(entity), ""}, [&] { found = read_curve(*records_, entity, 2); });
  } else {
    constexpr double kConicError = 1e-6;  // Such a pcurve is only sampled, far more coarsely than this.
    const std::shared_ptr<void> locked = lock_();
    IGESToBRep_BasicCurve translator;
    prepare(translator, model_);
    translator.SetModeTransfer(true);  // Which leaves the matrix out.
    const Handle(Geom2d_Curve) curve = translator.Transfer2dBasicCurve(get(entity));
    if (curve) found = approximation(curve, {curve->FirstParameter(), curve->LastParameter()}, kConicError);
  }
  if (!found) throw Error(fmt::format("{} is of a kind that reparam cannot read", label(entity)));
  return pcurves_.emplace(entity, std::move(*found)).first->second;
}

// The square of the largest singular value is at most the largest row sum of M'M (Gershgorin).
double stretch_of(const gp_GTrsf& map) {
  const gp_Mat square = map.VectorialPart().Transposed() * map.VectorialPart();
  double largest = 0;
  for (int row = 1; row <= 3; ++row)
    largest =
        std::max(largest, std::abs(square(row, 1)) + std::abs(square(row, 2)) + std::abs(square(row, 3)));
  return std::sqrt(largest);
}

void Entities::find_edge_uses(int entity) {
  const auto loop = get<IGESSolid_Loop>(entity);
  for (int i = 1; !loop.IsNull() && i <= loop->NbEdges(); ++i) {
    const auto list = Handle(IGESSolid_EdgeList)::DownCast(loop->Edge(i));
    if (list.IsNull() || loop->ListIndex(i) < 1 || loop->ListIndex(i) > list->NbEdges()) continue;
    edge_uses_[number(list->Curve(loop->ListIndex(i)))].push_back({entity, i});
  }
}

// Only geometry is checked: properties and groups may point back at what they describe.
void Entities::check_cycles() const {
  const auto geometric = [&](int entity) {
    const int type = entity > 0 ? records_->type(entity) : kNull;
    return (type >= 100 && type < 200) || type >= 500;  // Curves, surfaces and solids; topology.
  };
  enum class Mark : char { kNew, kOpen, kDone };
  std::vector<Mark> marks(users_.size());
  for (int root = 1; root <= records_->size(); ++root) {
    std::vector<std::pair<int, std::size_t>> path;
    if (marks[root] == Mark::kNew && geometric(root)) path.emplace_back(root, 0);
    while (!path.empty()) {
      const auto [entity, next] = path.back();
      marks[entity] = next < users_[entity].size() ? Mark::kOpen : Mark::kDone;
      if (marks[entity] == Mark::kDone) {
        path.pop_back();
        continue;
      }
      const int user = users_[entity][path.back().second++];
      if (!geometric(user)) continue;
      if (marks[user] == Mark::kOpen)
        throw Error(fmt::format("there is a cyclic reference: {} refers to {}, which leads back to it",
                                name_of(user), name_of(entity)));
      if (marks[user] == Mark::kNew) path.emplace_back(user, 0);
    }
  }
}

const ParametrizedSurface& Entities::support(int surface) {
  const auto [slot, fresh] = supports_.try_emplace(surface);
  if (!fresh || surface == 0) return slot->second;
  const std::shared_ptr<void> locked = lock_();
  IGESToBRep_TopoSurface translator;
  prepare(translator, model_);
  gp_Trsf2d shift;
  double u_factor = 1;
  const TopoDS_Shape face = translator.ParamSurface(get(surface), shift, u_factor);
  if (face.IsNull() || face.ShapeType() != TopAbs_FACE) return slot->second;
  ParametrizedSurface& support = slot->second;
  support.surface = BRep_Tool::Surface(TopoDS::Face(face));
  // Only a plane's parameters are lengths, which the translator has turned into millimetres.
  const double factor = support.surface->IsKind(STANDARD_TYPE(Geom_Plane)) ? global().UnitValue() : 1;
  const auto image = [&](double u, double v) {
    const gp_Pnt2d uv = gp_Pnt2d(u, v).Transformed(shift);
    return gp_XY(factor * u_factor * uv.X(), factor * uv.Y());
  };
  support.to_uv = {gp_Mat2d(image(1, 0) - image(0, 0), image(0, 1) - image(0, 0)), image(0, 0)};
  return support;
}

}  // namespace reparam::occt::iges
