// STEP measures angles in the file's unit, a cone's v along its axis, and lines by the length of their
// vector. OCCT does not, so each surface comes with the factors between the two.
#include <Geom_BSplineSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <cmath>

#include "geometry/transform.hpp"
#include "reparam/occt/curves.hpp"
#include "step/geometry.hpp"

namespace reparam::occt::step {
namespace {

/// Of surfaces that are built on one another. Files have two or three, such as a trimmed offset surface.
constexpr int kMaxDepth = 8;

double sense(const Value& agrees) { return agrees.text == ".F." ? -1 : 1; }

/// The knots 0, 1, 2 and so on, with their multiplicities.
std::pair<NCollection_Array1<double>, NCollection_Array1<int>> quasi_uniform(int poles, int degree) {
  const int spans = std::max(poles - degree, 1);
  NCollection_Array1<double> knots(1, spans + 1);
  NCollection_Array1<int> multiplicities(1, spans + 1);
  for (int i = 0; i <= spans; ++i) {
    knots(i + 1) = i;
    multiplicities(i + 1) = i == 0 || i == spans ? degree + 1 : 1;
  }
  return {knots, multiplicities};
}

bool is_spline_surface(const Records& records, Index record) {
  return records.is(record, "B_SPLINE_SURFACE_WITH_KNOTS") || records.is(record, "QUASI_UNIFORM_SURFACE");
}

class SurfaceReader {
 public:
  SurfaceReader(const Records& records, const Context& context, TrimmedParameters trimmed)
      : records_(records), context_(context), from_zero_(trimmed == TrimmedParameters::kFromZero) {}

  [[nodiscard]] ParametrizedSurface support(Index record, int depth) const {
    if (is_spline_surface(records_, record)) return with(spline(record), 1, 1);
    const Value p = records_.parameters(record);
    const std::string& type = records_.type(record);
    const double angle = context_.angle;
    if (type == "PLANE") return with(new Geom_Plane(axes(p[1])), 1, 1);
    if (type == "CYLINDRICAL_SURFACE")
      return with(new Geom_CylindricalSurface(axes(p[1]), p[2].real()), angle, 1);
    if (type == "SPHERICAL_SURFACE")
      return with(new Geom_SphericalSurface(axes(p[1]), p[2].real()), angle, angle);
    if (type == "CONICAL_SURFACE") {
      const double opening = angle * p[3].real();
      return with(new Geom_ConicalSurface(axes(p[1]), opening, p[2].real()), angle, 1 / std::cos(opening));
    }
    if (type == "TOROIDAL_SURFACE" || type == "DEGENERATE_TOROIDAL_SURFACE") {
      return with(new Geom_ToroidalSurface(axes(p[1]), std::abs(p[2].real()), p[3].real()), angle, angle);
    }
    if (type == "SURFACE_OF_LINEAR_EXTRUSION" || type == "SURFACE_OF_REVOLUTION") return swept(p);
    const bool trimmed = type == "RECTANGULAR_TRIMMED_SURFACE";
    if (depth == kMaxDepth || (!trimmed && type != "OFFSET_SURFACE" && type != "CURVE_BOUNDED_SURFACE"))
      return {};
    ParametrizedSurface basis = support(records_.target(p[1]), depth + 1);
    if (trimmed && from_zero_)
      basis.to_uv.Multiply({gp_Mat2d({sense(p[6]), 0}, {0, sense(p[7])}), {p[2].real(), p[4].real()}});
    if (type == "OFFSET_SURFACE" && !basis.surface.IsNull()) {
      // Parameters that run against OCCT's turn the normal over.
      const double side = basis.to_uv.VectorialPart().Determinant() < 0 ? -1 : 1;
      basis.surface = new Geom_OffsetSurface(basis.surface, side * p[2].real(), true);
    }
    return basis;
  }

  [[nodiscard]] SpaceCurve curve(Index record) const { return curve(record, 0); }

 private:
  [[nodiscard]] ParametrizedSurface with(const Handle(Geom_Surface) & surface, double u, double v) const {
    return {surface, stretch(u, v), context_.length};
  }
  [[nodiscard]] Value referenced(const Value& reference) const {
    return records_.parameters(records_.target(reference));
  }
  [[nodiscard]] gp_Pnt point(const Value& reference) const {
    return to_pnt(read_point(records_, records_.target(reference)));
  }

  [[nodiscard]] gp_Dir direction(const Value& reference, const gp_Dir& otherwise) const {
    if (reference.kind != Value::Kind::kReference) return otherwise;
    const Value ratios = referenced(reference)[1];
    return {ratios[0].real(), ratios[1].real(), ratios[2].real()};
  }

  [[nodiscard]] gp_Ax2 axes(const Value& reference) const {
    const Value p = referenced(reference);
    constexpr double kParallel = 1e-9;  // Radians. Nearer than this, x gives no direction across the axis.
    const gp_Dir z = direction(p[2], gp::DZ());
    return {point(p[1]), z, direction(p[3], z.IsParallel(gp::DX(), kParallel) ? gp::DY() : gp::DX())};
  }

  [[nodiscard]] SpaceCurve curve(Index record, int depth) const {
    if (is_spline_curve(records_, record)) {
      const Approximation spline = read_spline(records_, record);
      return spline.error == 0 ? SpaceCurve{to_occt(spline.curve)} : SpaceCurve{};
    }
    const Value p = records_.parameters(record);
    if (p.text == "LINE")
      return {new Geom_Line(point(p[1]), direction(referenced(p[2])[1], gp::DX())),
              referenced(p[2])[2].real()};
    if (p.text == "CIRCLE" || p.text == "ELLIPSE")
      return {new Geom_Ellipse(axes(p[1]), p[2].real(), p[p.text == "CIRCLE" ? 2 : 3].real()),
              context_.angle};
    if (depth == kMaxDepth || (p.text != "TRIMMED_CURVE" && p.text != "SURFACE_CURVE")) return {};
    SpaceCurve basis = curve(records_.target(p[1]), depth + 1);
    if (p.text == "SURFACE_CURVE" || !from_zero_) return basis;
    const Value* start = p[2].find("PARAMETER_VALUE");
    if (start == nullptr) return {};
    return {basis.curve, sense(p[4]) * basis.factor, basis.shift + basis.factor * start->real()};
  }

  [[nodiscard]] ParametrizedSurface swept(const Value& p) const {
    const auto [basis, factor, shift] = curve(records_.target(p[1]), 0);
    if (basis.IsNull()) return {};
    const Value by = referenced(p[2]);
    const bool revolved = p.text == "SURFACE_OF_REVOLUTION";
    ParametrizedSurface support =
        revolved ? with(new Geom_SurfaceOfRevolution(basis, {point(by[1]), direction(by[2], gp::DZ())}),
                        context_.angle, factor)
                 : with(new Geom_SurfaceOfLinearExtrusion(basis, direction(by[1], gp::DZ())), factor,
                        by[2].real());
    support.to_uv.SetTranslationPart(revolved ? gp_XY(0, shift) : gp_XY(shift, 0));
    return support;
  }

  /// The clamp makes the cast to int safe; OCCT then refuses what is out of range.
  template <class T>
  static NCollection_Array1<T> array_of(const Value& list) {
    NCollection_Array1<T> array(1, static_cast<int>(std::max<std::size_t>(list.list().size(), 1)));
    for (int i = 1; i <= array.Upper(); ++i)
      array(i) = static_cast<T>(std::clamp(list[i - 1].real(), -2e9, 2e9));
    return array;
  }

  [[nodiscard]] Handle(Geom_Surface) spline(Index record) const {
    const SplineRecord spline(records_, record, "SURFACE");
    const Value& net = spline.general[2];
    const auto rows = static_cast<int>(net.list().size());
    const auto columns = static_cast<int>(net[0].list().size());
    for (const Value& row : net.list()) {
      if (std::ssize(row.items) != columns || columns == 0) return {};
    }
    NCollection_Array2<gp_Pnt> poles(1, rows, 1, columns);
    NCollection_Array2<double> weights(1, rows, 1, columns);
    for (int i = 0; i < rows; ++i) {
      for (int j = 0; j < columns; ++j) {
        poles(i + 1, j + 1) = point(net[i][j]);
        weights(i + 1, j + 1) = spline.weights ? (*spline.weights)[i][j].real() : 1;
      }
    }
    // OCCT refuses a degree above 25; the clamp only makes the cast safe.
    const auto degree = [&](std::size_t i) {
      return static_cast<int>(std::clamp(spline.general[i].real(), 0.0, 100.0));
    };
    if (!records_.is(record, "B_SPLINE_SURFACE_WITH_KNOTS")) {
      const auto [u, u_multiplicities] = quasi_uniform(rows, degree(0));
      const auto [v, v_multiplicities] = quasi_uniform(columns, degree(1));
      return new Geom_BSplineSurface(poles, weights, u, v, u_multiplicities, v_multiplicities, degree(0),
                                     degree(1));
    }
    return new Geom_BSplineSurface(poles, weights, array_of<double>(spline.knots[2]),
                                   array_of<double>(spline.knots[3]), array_of<int>(spline.knots[0]),
                                   array_of<int>(spline.knots[1]), degree(0), degree(1));
  }

  const Records& records_;
  const Context& context_;
  bool from_zero_;
};

}  // namespace

SpaceCurve read_curve(const Records& records, Index curve, const Context& context) {
  return SurfaceReader(records, context, TrimmedParameters::kOfBasis).curve(curve);
}

ParametrizedSurface read_support(const Records& records, Index surface, const Context& context,
                                 TrimmedParameters trimmed) {
  try {
    return SurfaceReader(records, context, trimmed).support(surface, 0);
  } catch (const Standard_Failure&) {
    return {};  // OCCT has no such surface: a cone that is flat, say.
  }
}

}  // namespace reparam::occt::step
