#include "files/reading.hpp"

#include <StepData_StepModel.hxx>
#include <TopExp_Explorer.hxx>
#include <algorithm>
#include <cerrno>
#include <sstream>

#include "step/importer.hpp"

namespace reparam::occt {
namespace {

/// OCCT's STEP parser aborts the process where its memory runs out, so that much is asked for beforehand.
void require_parser_memory(std::string_view text) {
  constexpr std::size_t kBytesPerValue = 80;  // Its nodes for a value or a list, with the allocator's share.
  const std::size_t values = std::ranges::count(text, ',') + std::ranges::count(text, '(');
  Standard_Address room = Standard::Allocate(text.size() + kBytesPerValue * values);
  Standard::Free(room);
}

}  // namespace

EntityId id_of(const Handle(Interface_InterfaceModel) & model, const Handle(Standard_Transient) & entity) {
  const auto step = Handle(StepData_StepModel)::DownCast(model);
  return std::max(step ? step->IdentLabel(entity) : model->Number(entity), 0);
}

void require_memory() {
  if (errno == ENOMEM) throw std::bad_alloc();
}

void require_shape(const TopoDS_Shape& imported) {
  if (TopExp_Explorer(imported, TopAbs_VERTEX).More() || TopExp_Explorer(imported, TopAbs_FACE).More())
    return;
  require_memory();
  throw Error("the file holds no shape that OCCT can import");
}

void load_step(const step::Records& records, const std::string& name, STEPControl_Reader& reader) {
  std::istringstream stream(step::importable_text(records));
  require_parser_memory(stream.view());
  if (reader.ReadStream(name.c_str(), stream) == IFSelect_RetDone) return;
  require_memory();
  throw Error("OCCT cannot parse it as STEP");
}

}  // namespace reparam::occt
