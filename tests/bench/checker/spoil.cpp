// Spoils a sound model as translators do, so that the right repair is known.
//
//   faces    writes its faces one by one to IGES, without their topology
//   splines  converts the curves and surfaces of its solids to NURBS, and writes a BREP
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>

#include "model.hpp"

namespace {

int spoil(const checker::Arguments& words) {
  if (words.size() != 3 || (words[0] != "faces" && words[0] != "splines"))
    return checker::usage("reparam_spoil faces|splines MODEL OUTPUT");
  const TopoDS_Shape shape = checker::load(words[1]).shape;
  if (words[0] == "faces") {
    IGESControl_Controller::Init();
    IGESControl_Writer writer("MM", 0);
    return writer.AddShape(shape) && writer.Write(words[2].c_str()) ? 0 : 1;
  }
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  std::set<const void*> seen;
  for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More(); solids.Next()) {
    if (seen.insert(solids.Current().TShape().get()).second)
      BRep_Builder().Add(all, BRepBuilderAPI_NurbsConvert(solids.Current(), true).Shape());
  }
  return BRepTools::Write(all, words[2].c_str()) ? 0 : 1;
}

}  // namespace

int main(int count, char** words) { return checker::run(spoil, count, words); }
