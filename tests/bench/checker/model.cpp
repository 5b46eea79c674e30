#include "model.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <IGESControl_Controller.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <TDF_ChildIterator.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp.hxx>
#include <TopoDS_Compound.hxx>
#include <XCAFApp_Application.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <cctype>
#include <cstdio>
#include <filesystem>
#include <stdexcept>

namespace checker {
namespace {

bool read_iges(const std::string& path, Handle(TDocStd_Document) & document) {
  IGESControl_Controller::Init();
  Interface_Static::SetIVal("read.iges.bspline.continuity", 0);
  return IGESCAFControl_Reader().Perform(path.c_str(), document);
}

TopoDS_Compound free_shapes(const TDF_Label& main) {
  TDF_LabelSequence roots;
  XCAFDoc_DocumentTool::ShapeTool(main)->GetFreeShapes(roots);
  TopoDS_Compound all;
  const BRep_Builder builder;
  builder.MakeCompound(all);
  for (const TDF_Label& root : roots) builder.Add(all, XCAFDoc_ShapeTool::GetShape(root));
  return all;
}

Model model_of(const TDF_Label& main) {
  constexpr int kPartDepth = 3;  // The labels 0:1:1:n. Deeper ones are instances and sub-shapes.
  Model model = {free_shapes(main)};
  const Handle(XCAFDoc_ColorTool) colours = XCAFDoc_DocumentTool::ColorTool(main);
  for (TDF_ChildIterator labels(XCAFDoc_DocumentTool::ShapesLabel(main), true); labels.More();
       labels.Next()) {
    const TDF_Label label = labels.Value();
    Handle(TDataStd_Name) name;
    if (label.Depth() == kPartDepth && label.FindAttribute(TDataStd_Name::GetID(), name))
      model.names.insert(TCollection_AsciiString(name->Get()).ToCString());
    model.coloured_shapes += colours->IsSet(label, XCAFDoc_ColorGen) ||
                             colours->IsSet(label, XCAFDoc_ColorSurf) ||
                             colours->IsSet(label, XCAFDoc_ColorCurv);
  }
  return model;
}

}  // namespace

Model load(const std::string& path) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  std::string extension = std::filesystem::path(path).extension().string();
  for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (extension == ".brep" || extension == ".rle") {
    Model model;
    if (BRepTools::Read(model.shape, path.c_str(), BRep_Builder())) return model;
  } else {
    Handle(TDocStd_Document) document;
    XCAFApp_Application::GetApplication()->NewDocument("MDTV-XCAF", document);
    const bool iges = extension == ".igs" || extension == ".iges";
    if (iges ? read_iges(path, document) : STEPCAFControl_Reader().Perform(path.c_str(), document))
      return model_of(document->Main());
  }
  throw std::runtime_error("cannot read " + path);
}

TopTools_IndexedMapOfShape sub_shapes(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  TopTools_IndexedMapOfShape found;
  TopExp::MapShapes(shape, type, found);
  return found;
}

std::string file_name(const std::string& path) { return std::filesystem::path(path).filename().string(); }

int usage(const char* text) {
  std::fprintf(stderr, "Usage: %s\n", text);
  return 2;
}

int run(int (*program)(const Arguments&), int count, char** words) {
  try {
    return program({words + 1, words + count});
  } catch (const Standard_Failure& error) {
    std::fprintf(stderr, "%s: %s\n", words[0], error.GetMessageString());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s: %s\n", words[0], error.what());
  }
  return 1;
}

}  // namespace checker
