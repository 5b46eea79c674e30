#include "reparam/occt/healing.hpp"

#include <Message_Messenger.hxx>
#include <Message_Printer.hxx>
#include <Resource_Manager.hxx>
#include <ShapeExtend_MsgRegistrator.hxx>
#include <ShapeProcess.hxx>
#include <ShapeProcess_OperLibrary.hxx>
#include <ShapeProcess_ShapeContext.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>

#include "models.hpp"
#include "support/checks.hpp"

namespace {

struct Log : Message_Printer {
  void send(const TCollection_AsciiString& line, Message_Gravity /*gravity*/) const override {
    text += line.ToCString();
  }
  mutable std::string text;
};

Handle(ShapeProcess_ShapeContext)
    healed(const TopoDS_Shape& shape, const char* tolerance, const Handle(Log) & log) {
  ShapeProcess_OperLibrary::Init();
  reparam::occt::register_operator();
  Handle(ShapeProcess_ShapeContext) context = new ShapeProcess_ShapeContext(shape, "");
  context->SetMessenger(new Message_Messenger(log));
  context->SetDetalisation(TopAbs_EDGE);
  context->ResourceManager()->SetResource("Heal.exec.op", "FixShape,Reparametrize");
  context->ResourceManager()->SetResource("Heal.Reparametrize.Tolerance", tolerance);
  ShapeProcess::Perform(context, "Heal");
  return context;
}

TEST(Healing, CleansInASequenceAndRecordsTheHistory) {
  const TopoDS_Shape shape = support::prism();
  const auto context = healed(shape, "1e-4", new Log);
  EXPECT_GT(support::unevenness(shape), 0.3);
  EXPECT_LT(support::unevenness(context->Result()), 0.01);
  EXPECT_TRUE(support::valid(context->Result()));
  TopTools_IndexedMapOfShape parts;
  TopExp::MapShapes(context->Result(), parts);
  for (const TopoDS_Edge& placed : support::spline_edges(shape)) {
    const TopoDS_Shape edge = placed.Located({});
    ASSERT_TRUE(context->Map().IsBound(edge));
    EXPECT_TRUE(parts.Contains(context->Map()(edge).Located(placed.Location())));
    EXPECT_LT(support::unevenness(context->Map()(edge)), 0.01);
  }
}

TEST(Healing, ABadResourceLeavesTheShapeAndSaysWhy) {
  const Handle(Log) log = new Log;
  EXPECT_GT(support::unevenness(healed(support::prism(), "fine", log)->Result()), 0.3);
  EXPECT_TRUE(support::says(log->text, "Tolerance is \"fine\""));
}

}  // namespace
