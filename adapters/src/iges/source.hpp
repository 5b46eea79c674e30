// An IGES file that is to be edited, with what its Global section and its matrices mean for each curve.
#pragma once

#include "iges/uses.hpp"

namespace reparam::occt::iges {

class Source {
 public:
  /// The text must outlive this. Throws Error if it is broken.
  Source(std::string_view text, TranslatorLock lock) : records(text), entities(records, std::move(lock)) {}
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  /// Throws Error if the file has no unit.
  [[nodiscard]] std::vector<Diagnostic> warnings() const;

  /// Without a part, it belongs to the file's product.
  [[nodiscard]] CurveName name(int entity, const std::string& part) const;

  /// The model space scale is the ratio of the model to the real part. As importers may ignore it, the larger
  /// of the two counts.
  [[nodiscard]] double enlargement() const;
  [[nodiscard]] double uncertainty() const;

  /// Adds what the Global section and the curve's own entry mean for it.
  void add_own_traits(int entity, Uses& uses) const;
  [[nodiscard]] CurveUsage usage_of(const Uses& uses) const;

  [[nodiscard]] gp_GTrsf to_millimetres(const Side& side) const;

  /// For a pcurve that this matrix places in the surface's parameters.
  ParametrizedSurface support_of(const Side& side, const gp_GTrsf& matrix, const Uses& uses);

  const Records records;
  Entities entities;
};

/// What a matrix does in the plane z = 0.
gp_GTrsf2d in_plane(const gp_GTrsf& matrix);

}  // namespace reparam::occt::iges
