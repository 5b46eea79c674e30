#include "reparam/occt/healing.hpp"

#include <fmt/core.h>

#include <Message_Messenger.hxx>
#include <ShapeExtend_MsgRegistrator.hxx>
#include <ShapeProcess.hxx>
#include <ShapeProcess_ShapeContext.hxx>
#include <ShapeProcess_UOperator.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <mutex>

#include "reparam/occt/shapes.hpp"

namespace reparam::occt {
namespace {

constexpr const char* kName = "Reparametrize";

CleanOptions options_of(const ShapeProcess_Context& context) {
  CleanOptions options;
  TCollection_AsciiString value;
  for (const char* name : {"Tolerance", "SpeedTolerance", "LengthTolerance", "Method", "Continuity",
                           "MaxDegree", "MaxPieces", "CornerAngle", "Domain", "Simplify"}) {
    if (context.GetString(name, value)) std::ignore = set_option(options.curve, name, value.ToCString());
  }
  options.scale_tolerance = !context.IsParamSet("Tolerance");
  if (context.IsParamSet("KeepTolerances") && !context.GetBoolean("KeepTolerances", options.keep_tolerances))
    throw Error("KeepTolerances must be 0 or 1");
  if (context.IsParamSet("Threads") && !context.GetInteger("Threads", options.threads))
    throw Error("Threads must be a whole number");
  return options;
}

void record(const ShapeResult& result, ShapeProcess_ShapeContext& context) {
  TopTools_IndexedMapOfShape parts;
  TopExp::MapShapes(context.Result(), parts);
  TopTools_DataMapOfShapeShape replaced;
  // Replacing keeps the structure, so the parts of the two shapes come in the same order.
  TopTools_IndexedMapOfShape successors;
  TopExp::MapShapes(result.shape, successors);
  if (parts.Extent() != successors.Extent()) throw Error("the result's structure differs from the input's");
  // The context looks shapes up where they lie, but keeps them without their locations.
  for (int i = 1; i <= parts.Extent(); ++i) {
    if (!parts(i).IsSame(successors(i)))
      replaced.Bind(parts(i).Oriented(TopAbs_FORWARD), successors(i).Located({}).Oriented(TopAbs_FORWARD));
  }
  context.RecordModification(replaced);
  context.SetResult(result.shape);
}

bool reparametrize(const Handle(ShapeProcess_Context) & any, const Message_ProgressRange& progress) {
  const auto context = Handle(ShapeProcess_ShapeContext)::DownCast(any);
  if (context.IsNull()) return false;
  const auto send = [&](const std::string& text, Message_Gravity gravity) {
    context->Messenger()->Send(fmt::format("{}: {}", kName, text).c_str(), gravity);
  };
  try {
    const ShapeResult result = clean(context->Result(), options_of(*context), progress);
    record(result, *context);
    for (const std::string& warning : result.report.warnings) send(warning, Message_Warning);
    for (const CurveReport& curve : result.report.curves) {
      if (!curve.certificate.reason.empty())
        send(fmt::format("{} is {}: {}", curve.id.name, to_string(curve.certificate.status),
                         curve.certificate.reason),
             Message_Warning);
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
  std::call_once(once,
                 [] { ShapeProcess::RegisterOperator(kName, new ShapeProcess_UOperator(reparametrize)); });
}

}  // namespace reparam::occt
