#include "reparam/occt/healing.hpp"

#include <fmt/core.h>

#include <BRep_Builder.hxx>
#include <Message_Messenger.hxx>
#include <Resource_Manager.hxx>
#include <ShapeExtend_MsgRegistrator.hxx>
#include <ShapeProcess.hxx>
#include <ShapeProcess_ShapeContext.hxx>
#include <ShapeProcess_UOperator.hxx>
#include <TopExp.hxx>
#include <TopoDS_Compound.hxx>
#include <mutex>
#include <set>

#include <NCollection_DataMap.hxx>
#include <NCollection_List.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include "option_table.hpp"
#include "platform/occt_version.hpp"
#include "reparam/occt/heal.hpp"

namespace reparam::occt {
namespace {

/// "speed-tolerance" is the resource SpeedTolerance.
std::string resource_name(std::string_view option) {
  std::string name;
  bool starts_word = true;
  for (const char c : option) {
    if (c != '-') name += starts_word && c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    starts_word = c == '-';
  }
  return name;
}

/// A value such as "&Runtime.Tolerance" stands for the resource of that full name. OCCT follows such a
/// reference only when it reads a number, and for one step.
std::string resolved(const ShapeProcess_Context& context, const std::string& name,
                     TCollection_AsciiString value) {
  const Handle(Resource_Manager)& resources = context.ResourceManager();
  std::set<std::string> visited;
  for (value.LeftAdjust(); value.Search("&") == 1; value.LeftAdjust()) {
    value.Remove(1);
    value.LeftAdjust();
    value.RightAdjust();
    const std::string target = value.ToCString();
    if (!visited.insert(target).second)
      throw Error(fmt::format("{} refers to {}, which refers to itself", name, target));
    if (!resources->Find(target.c_str()))
      throw Error(fmt::format("{} refers to the resource \"{}\", which is not set", name, target));
    value = resources->Value(target.c_str());
  }
  return value.ToCString();
}

CleanOptions options_of(const ShapeProcess_Context& context) {
  CleanOptions options;
  option::Table table(option::kLibrary);
  option::add_model_options(table, options);
  for (const option::Option& row : table.rows()) {
    const std::string name = resource_name(row.name);
    if (TCollection_AsciiString value; context.GetString(name.c_str(), value))
      table.set(name, resolved(context, name, value));
  }
  table.check();
  return options;
}

/// The context looks shapes up where they lie, but keeps them without their locations.
void record(const ShapeResult& result, ShapeProcess_ShapeContext& context) {
  platform::IndexedShapes parts;
  TopExp::MapShapes(context.Result(), parts);
  platform::IndexedShapes successors;
  TopExp::MapShapes(result.shape, successors);
  // Unless creases were split or faces sewn, the parts of the two shapes come in the same order.
  const bool same_structure =
      parts.Extent() == successors.Extent() && !result.report.sewing.value_or(SewingReport{}).changed();
  const auto successor = [&](int i) -> TopoDS_Shape {
    if (same_structure) return successors(i);
    if (!BRepTools_History::IsSupportedType(parts(i)) || result.history->Modified(parts(i)).IsEmpty())
      return parts(i);
    const NCollection_List<TopoDS_Shape>& pieces = result.history->Modified(parts(i));
    if (pieces.Size() == 1) return pieces.First();
    TopoDS_Compound all;
    BRep_Builder().MakeCompound(all);
    for (const TopoDS_Shape& piece : pieces)
      BRep_Builder().Add(all, piece.Moved(parts(i).Location().Inverted()));
    return all;
  };
  NCollection_DataMap<TopoDS_Shape, TopoDS_Shape, TopTools_ShapeMapHasher> replaced;
  for (int i = 1; i <= parts.Extent(); ++i) {
    if (const TopoDS_Shape after = successor(i); !parts(i).IsSame(after))
      replaced.Bind(parts(i).Oriented(TopAbs_FORWARD), after.Located({}).Oriented(TopAbs_FORWARD));
  }
  context.RecordModification(replaced);
  context.SetResult(result.shape);
}

using Change = ShapeResult (*)(const TopoDS_Shape&, const CleanOptions&, const Message_ProgressRange&);

bool perform(const char* name, Change change, const Handle(ShapeProcess_Context) & any,
             const Message_ProgressRange& progress) {
  const auto context = Handle(ShapeProcess_ShapeContext)::DownCast(any);
  if (context.IsNull()) return false;
  const auto send = [&](const std::string& text, Message_Gravity gravity) {
    context->Messenger()->Send(fmt::format("{}: {}", name, text).c_str(), gravity);
  };
  try {
    const ShapeResult result = change(context->Result(), options_of(*context), progress);
    record(result, *context);
    for (const std::string& warning : result.report.warnings) send(warning, Message_Warning);
    for (const CurveReport& curve : result.report.curves) {
      if (!curve.certificate.reason.empty())
        send(fmt::format("{} is {}: {}", curve.id.name, to_string(curve.certificate.status),
                         curve.certificate.reason),
             Message_Warning);
    }
    for (const SurfaceReport& surface : result.report.surfaces) {
      if (!surface.reason.empty())
        send(fmt::format("{}: {}", surface.id.name, surface.reason), Message_Warning);
    }
    return true;
  } catch (const std::exception& error) {
    send(error.what(), Message_Fail);
    return false;
  }
}

}  // namespace

void register_operator() {
  static std::once_flag once;
  std::call_once(once, [] {
    using Context = Handle(ShapeProcess_Context);
    ShapeProcess::RegisterOperator(
        "Reparametrize",
        new ShapeProcess_UOperator([](const Context& context, const Message_ProgressRange& progress) {
          return perform("Reparametrize", clean, context, progress);
        }));
    ShapeProcess::RegisterOperator(
        "HealParametrization",
        new ShapeProcess_UOperator([](const Context& context, const Message_ProgressRange& progress) {
          return perform("HealParametrization", heal, context, progress);
        }));
  });
}

}  // namespace reparam::occt
