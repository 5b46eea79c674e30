// Mends what makes OCCT refuse a curve or a surface, and changes nothing else. Each function throws Error for
// a bad option, or for a tolerance below the roundoff of what it is to change.
#pragma once

#include <string>

#include "reparam/options.hpp"
#include "reparam/result.hpp"
#include "reparam/surface.hpp"

namespace reparam {

/// Rising parameters, for u and for v. The seam of a periodic surface is not among them.
struct SurfaceInspection {
  std::array<std::vector<double>, 2> c0_knots = {};  ///< Inner knots of full multiplicity.
  /// Those of them across which the surface folds by more than the corner angle, as samples tell.
  std::array<std::vector<double>, 2> creases = {};
};

/// Of the options, the tolerance and the corner angle count.
[[nodiscard]] REPARAM_API SurfaceInspection inspect(const Surface& surface, const Options& options = {});

struct SurfaceResult {
  Surface surface;
  Status status = Status::kUnchanged;
  std::string reason = {};  ///< Why C0 knots stay, whatever the status.
  /// A proven bound on |surface(maps[0].forward(u), maps[1].forward(v)) - input(u, v)|.
  double deviation = 0;
  /// Each takes the input's domain onto itself. It is the identity, or linear between the input's C0 knots.
  std::array<ParameterMap, 2> maps;
  /// The message above, as data.
  Diagnostic reason_data = {};

  [[nodiscard]] bool changed() const { return status == Status::kImproved || status == Status::kPartial; }
};

/// Makes the surface C1 at each C0 knot that is no crease: exactly where it can, and else within the
/// tolerance. The status is `kUnchanged` if there is no such knot, `kPartial` if some C0 knots went and
/// others stay, and `kSkipped` if none could go. `simplify` also removes as many knots as the tolerance
/// allows. Of the other options, the corner angle counts.
[[nodiscard]] REPARAM_API SurfaceResult heal(const Surface& surface, const Options& options = {});

/// A face may overhang the domain of its surface, which then goes on as its outermost patches. This bounds
/// how far `heal` has moved the part of these ranges of u and v that lies outside the input's domain.
/// Infinite unless that is proven to be within the limit.
[[nodiscard]] REPARAM_API double overhang_deviation(const Surface& input, const SurfaceResult& result,
                                                    const std::array<Interval, 2>& ranges, double limit);

/// Mends the needless C0 knots of a curve likewise, and keeps its domain. A point of zero speed is removed by
/// a refit to even speed, unless that would turn a cusp into a new C0 knot. A curve that is merely uneven is
/// `kUnchanged`. Corners stay, and the reason says so.
[[nodiscard]] REPARAM_API Result heal(const Curve& curve, const Options& options = {});

}  // namespace reparam
