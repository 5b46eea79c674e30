#include "iges/entities.hpp"

#include <sys/mman.h>

#include <BRep_Tool.hxx>
#include <Geom_Plane.hxx>
#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESData_UndefinedEntity.hxx>
#include <IGESSolid_EdgeList.hxx>
#include <IGESSolid_Loop.hxx>
#include <IGESToBRep_TopoSurface.hxx>
#include <Interface_Check.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_ShareTool.hxx>
#include <TopoDS.hxx>
#include <Transfer_TransientProcess.hxx>
#include <algorithm>
#include <cmath>

#include "batch/batch.hpp"
#include "files/descriptor.hpp"
#include "files/text.hpp"
#include "files/translation.hpp"
#include "iges/splines.hpp"

namespace reparam::occt::iges {

std::string name_of(int entity) { return fmt::format("D{}", 2 * entity - 1); }

void load(const Records& records, IGESControl_Reader& reader) {
  // The reader crashes on a spline whose counts are wrong.
  for (int entity = 1; entity <= records.size(); ++entity) {
    if (records.type(entity) == kSpline)
      naming({name_of(entity), ""}, [&] { read_curve(records, entity, 3); });
  }
  // The reader takes nothing but the name of a file, so the text is put in one that lives in memory.
  const Descriptor file(memfd_create("iges", MFD_CLOEXEC));
  file.write(records.normalized());
  const Translation translation;
  if (reader.ReadFile(file.path().c_str()) != IFSelect_RetDone ||
      reader.IGESModel()->NbEntities() != records.size()) {
    throw Error("OCCT cannot parse it as IGES");
  }
}

Entities::Entities(const Records& records)
    : records_(&records), users_(records.size() + 1), edge_uses_(users_.size()), settings_(users_.size()) {
  load(records, reader_);
  model_ = reader_.IGESModel();
  const Interface_ShareTool links(model_);
  int faulty = 0;
  for (int entity = records.size(); entity >= 1; --entity) {
    for (Interface_EntityIterator used = links.Shareds(get(entity)); used.More(); used.Next())
      users_[number(used.Value())].push_back(entity);
    if (model_->IsErrorEntity(entity) || model_->Check(entity, true)->HasFailed()) faulty = entity;
    if (get<IGESData_UndefinedEntity>(entity).IsNull() || records.type(entity) == 0) continue;
    // In an entity of an unknown type, any odd whole number may be a pointer.
    for (const std::string& parameter : records.parameters(entity)) {
      const double value =
          parameter.find('.') == std::string::npos ? std::abs(to_number(parameter).value_or(0)) : 0;
      if (value < 2.0 * records.size() && std::fmod(value, 2) == 1 && value != 2 * entity - 1)
        users_[(static_cast<int>(value) + 1) / 2].push_back(-entity);
    }
  }
  if (faulty > 0)
    warnings_.push_back(fmt::format("entity {} has a dangling reference or a parameter that OCCT cannot read",
                                    name_of(faulty)));
  check_cycles();
  for (int entity = 1; entity <= records.size(); ++entity) {
    find_edge_uses(entity);
    find_setting(entity, 0);
  }
}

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

void Entities::find_setting(int entity, int depth) {
  constexpr int kMaxDepth = 64;
  if (settings_[entity]) return;
  Setting& setting = settings_[entity].emplace();
  for (const int user : users_[entity]) {
    if (user < 0 || depth == kMaxDepth) continue;
    find_setting(user, depth + 1);
    setting.scale = std::max(setting.scale, settings_[user]->scale);
    if (setting.part.empty()) setting.part = settings_[user]->part;
  }
  setting.scale *= stretch_of(get(entity)->Location());
  if (const auto instance = get<IGESBasic_SingularSubfigure>(entity))
    setting.scale *= std::abs(instance->ScaleFactor());
  if (const auto figure = get<IGESBasic_SubfigureDef>(entity); figure && figure->Name())
    setting.part = as_utf8(figure->Name()->ToCString());
}

// Only geometry is checked: properties and groups may point back at what they describe.
void Entities::check_cycles() const {
  const auto geometric = [&](int entity) {
    return entity > 0 && records_->type(entity) >= 100 &&
           (records_->type(entity) < 200 || records_->type(entity) >= 500);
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

const Chart& Entities::chart(int surface) {
  const auto [slot, fresh] = charts_.try_emplace(surface);
  if (!fresh || surface == 0) return slot->second;
  const Translation translation;
  IGESToBRep_TopoSurface translator;
  translator.SetModel(model_);
  translator.SetTransferProcess(new Transfer_TransientProcess);
  translator.SetContinuity(0);
  gp_Trsf2d shift;
  double u_factor = 1;
  const TopoDS_Shape face = translator.ParamSurface(get(surface), shift, u_factor);
  if (face.IsNull() || face.ShapeType() != TopAbs_FACE) return slot->second;
  Chart& chart = slot->second;
  chart.surface = BRep_Tool::Surface(TopoDS::Face(face));
  const double factor = chart.surface->IsKind(STANDARD_TYPE(Geom_Plane)) ? global().UnitValue() : 1;
  const auto image = [&](double u, double v) {
    const gp_Pnt2d uv = gp_Pnt2d(u, v).Transformed(shift);
    return gp_XY(factor * u_factor * uv.X(), factor * uv.Y());
  };
  chart.to_uv = {gp_Mat2d(image(1, 0) - image(0, 0), image(0, 1) - image(0, 0)), image(0, 0)};
  return chart;
}

}  // namespace reparam::occt::iges
