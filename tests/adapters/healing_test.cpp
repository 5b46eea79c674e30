#include "reparam/occt/healing.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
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
#include "reparam/occt/shapes.hpp"
#include "support/checks.hpp"

namespace {

struct Log : Message_Printer {
  void send(const TCollection_AsciiString& line, Message_Gravity /*gravity*/) const override {
    text += line.ToCString();
  }
  mutable std::string text;
};

using Resources = std::vector<std::pair<const char*, const char*>>;

Handle(ShapeProcess_ShapeContext) healed(const TopoDS_Shape& shape, const char* tolerance,
                                         const Handle(Log) & log, const Resources& more = {}) {
  ShapeProcess_OperLibrary::Init();
  reparam::occt::register_operator();
  Handle(ShapeProcess_ShapeContext) context = new ShapeProcess_ShapeContext(shape, "");
  context->SetMessenger(new Message_Messenger(log));
  context->SetDetalisation(TopAbs_EDGE);
  context->ResourceManager()->SetResource("Heal.exec.op", "FixShape,Reparametrize");
  context->ResourceManager()->SetResource("Heal.Reparametrize.Tolerance", tolerance);
  // OCCT shares the resources between contexts, so an earlier test may have set this one.
  context->ResourceManager()->SetResource("Heal.Reparametrize.Method", "smooth");
  for (const auto& [name, value] : more) context->ResourceManager()->SetResource(name, value);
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

TEST(Healing, HealsInASequence) {
  const TopoDS_Shape ball = BRepBuilderAPI_NurbsConvert(BRepPrimAPI_MakeSphere(3).Shape()).Shape();
  ASSERT_EQ(reparam::occt::inspect(ball).c0_faces.size(), 1U);
  const auto context = healed(ball, "1e-4", new Log, {{"Heal.exec.op", "HealParametrization"}});
  EXPECT_TRUE(reparam::occt::inspect(context->Result()).c0_faces.empty());
  EXPECT_TRUE(context->Map().IsBound(support::parts_of(ball, TopAbs_FACE).at(0)));
}

TEST(Healing, ABadResourceLeavesTheShapeAndSaysWhy) {
  const Handle(Log) log = new Log;
  EXPECT_GT(support::unevenness(healed(support::prism(), "fine", log)->Result()), 0.3);
  EXPECT_TRUE(support::says(log->text, "Tolerance is \"fine\""));
}

/// What tells one result from another: the degree and the number of poles of the first spline edge.
std::pair<int, int> form_of(const Handle(ShapeProcess_ShapeContext) & context) {
  const BRepAdaptor_Curve edge(support::spline_edges(context->Result()).front());
  return {edge.Degree(), edge.NbPoles()};
}

TEST(Healing, AReferenceStandsForTheResourceThatItNames) {
  const auto form = [](const char* tolerance, Resources more) {
    more.emplace_back("Heal.Reparametrize.Force", "1");  // Or an exact edge ignores the tolerance.
    const Handle(Log) log = new Log;
    const auto context = healed(support::prism(), tolerance, log, more);
    EXPECT_LT(support::unevenness(context->Result()), 0.01) << log->text;
    return form_of(context);
  };
  const auto coarse = form("1e-2", {});
  EXPECT_NE(form("1e-4", {}), coarse);
  EXPECT_EQ(form("&Runtime.Tolerance", {{"Runtime.Tolerance", "0.01"}}), coarse);
  EXPECT_EQ(form("& Shop.Gap ", {{"Shop.Gap", "&Runtime.Tolerance"}, {"Runtime.Tolerance", "0.01"}}), coarse);
  const auto hermite = form("1e-2", {{"Heal.Reparametrize.Method", "hermite"}});
  EXPECT_NE(hermite, coarse);
  EXPECT_EQ(form("1e-2", {{"Heal.Reparametrize.Method", "&Shop.Method"}, {"Shop.Method", "hermite"}}),
            hermite);
}

TEST(Healing, ABrokenReferenceLeavesTheShapeAndSaysWhy) {
  const Resources ring = {{"A", "&B"}, {"B", "&A"}};
  for (const auto& [tolerance, cause] : Resources{{"&Shop.Missing", "\"Shop.Missing\", which is not set"},
                                                  {"&", "which is not set"},
                                                  {"&A", "refers to itself"}}) {
    const Handle(Log) log = new Log;
    EXPECT_GT(support::unevenness(healed(support::prism(), tolerance, log, ring)->Result()), 0.3);
    EXPECT_TRUE(support::says(log->text, cause));
  }
}

}  // namespace
