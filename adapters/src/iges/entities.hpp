// An IGES file as OCCT's entity classes see it: who uses whom, units, placements and surfaces.
#pragma once

#include <IGESControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <gp_GTrsf.hxx>
#include <unordered_map>

#include "geometry/parametrized_surface.hpp"
#include "iges/iges_file.hpp"
#include "iges/records.hpp"

namespace reparam::occt::iges {

/// Has the reader parse the records, in which a spline that cannot be read becomes a null entity. Throws
/// Error if it cannot. The caller has locked the translator.
void load(const Records& records, IGESControl_Reader& reader);

/// An edge of a loop (type 508).
struct EdgeUse {
  int loop;
  int index;
};

/// An upper bound on how much a matrix stretches a vector: exact for a rotation with a scale.
double stretch_of(const gp_GTrsf& map);

class Entities {
 public:
  /// Throws Error for a cyclic reference. The records must outlive this.
  Entities(const Records& records, TranslatorLock lock);

  [[nodiscard]] const Records& records() const { return *records_; }
  [[nodiscard]] const IGESData_GlobalSection& global() const { return model_->GlobalSection(); }
  [[nodiscard]] const std::vector<Diagnostic>& warnings() const { return warnings_; }

  /// Null if it is not of that class.
  template <class T = IGESData_IGESEntity>
  [[nodiscard]] Handle(T) get(int entity) const {
    return Handle(T)::DownCast(model_->Value(entity));
  }
  /// Zero for null.
  [[nodiscard]] int number(const Handle(Standard_Transient) & entity) const {
    return entity.IsNull() ? 0 : model_->Number(entity);
  }
  /// Once for each pointer. One that cannot be read, and so only may point to it, is negative.
  [[nodiscard]] const std::vector<int>& users(int entity) const { return users_[entity]; }
  [[nodiscard]] const std::vector<EdgeUse>& edge_uses(int curve) const { return edge_uses_[curve]; }

  /// Such as "D17 (type 402, form 19)".
  [[nodiscard]] std::string label(int entity) const;

  /// A curve of any kind but a composite one, in a surface's parameters and without its matrix. Throws Error
  /// if it cannot be read.
  const Approximation& pcurve(int entity);

  /// In millimetres, and placed by the surface's own matrix.
  const ParametrizedSurface& support(int surface);

 private:
  void check_cycles() const;
  void find_edge_uses(int entity);
  void guess_pointers(int entity);

  const Records* records_;
  TranslatorLock lock_;
  IGESControl_Reader reader_;
  Handle(IGESData_IGESModel) model_;
  std::vector<std::vector<int>> users_;
  std::vector<std::vector<EdgeUse>> edge_uses_;
  std::unordered_map<int, Approximation> pcurves_;
  std::unordered_map<int, ParametrizedSurface> supports_;
  std::vector<Diagnostic> warnings_;
};

/// Such as "D17".
std::string name_of(int entity);

}  // namespace reparam::occt::iges
