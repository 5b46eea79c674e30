// Fits analytic forms to samples of a surface, by least squares. Nothing here is proven.
#pragma once

#include <vector>

#include "analytic/form.hpp"
#include "geometry/used_surface.hpp"

namespace reparam::occt {

/// Radians. A form may turn a normal or a tangent by this much. It is a tenth of the angle from which OCCT's
/// fillets and sweeps see a corner, so a narrow blend does not become a chamfer, nor a tiny arc a line.
inline constexpr double kTangentAngle = 1e-3;

/// Of what a form replaces: its largest radius. A larger one has no meaning, and costs OCCT its accuracy.
inline constexpr double kLargestRadius = 1e4;

struct SurfaceSample {
  gp_XYZ point;
  gp_XYZ normal;  ///< Zero where the surface has none.
};
using SurfaceSamples = std::vector<SurfaceSample>;

SurfaceSamples samples_of(const UsedSurface& used);

/// The largest distance of a sample from the form. Infinite if the form would turn a normal.
double error_of(const Form& form, const SurfaceSamples& samples);

/// What a fit has to leave as it is.
struct Held {
  bool direction = false;
  bool place = false;  ///< The axis as a line, though the form may slide along it.
  bool radius = false;
};

/// The nearest form of that kind, from a good start.
Form refined(Form form, const SurfaceSamples& samples, Held held = {});

/// Nothing if no form of this kind is within the limit.
std::optional<Form> fitted(Form::Kind kind, const SurfaceSamples& samples, double limit);

}  // namespace reparam::occt
