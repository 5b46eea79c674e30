// NURBS curves and surfaces at parameters that are Taylor models. A curve is a surface of degree 0 in v.
#pragma once

#include <cfloat>
#include <functional>
#include <map>
#include <vector>

#include "gap/taylor_model.hpp"

namespace reparam::occt {

/// A span of a knot vector, possibly some periods away.
struct KnotSpan {
  int index = 0;     ///< Of the knot at its start.
  double shift = 0;  ///< What to subtract from a parameter.
};

/// One direction of a spline, with OCCT's rules: a periodic one repeats, and any other extends its end spans.
struct KnotVector {
  int degree = 0;
  std::span<const double> knots = bezier_knots(0);  ///< All of them. They must outlive this.
  bool periodic = false;

  static std::span<const double> bezier_knots(int degree);

  [[nodiscard]] Interval domain() const { return {knots[degree], knots[knots.size() - degree - 1]}; }
  /// The span that holds a parameter.
  [[nodiscard]] KnotSpan span_at(double parameter) const;
  /// Its parameters.
  [[nodiscard]] Interval range_of(KnotSpan span) const;
  /// All spans that a range touches, in order. None if they are more than `most`, or the range is NaN.
  [[nodiscard]] std::vector<KnotSpan> spans_in(Interval range, std::size_t most) const;
};

/// A parameter, and the span whose polynomial is to be evaluated there, even where it lies outside.
struct SpanParameter {
  TaylorModel value;
  KnotSpan span = {};
};

/// A point of a curve with its derivatives, as far as they were asked for.
using CurveJet = std::array<TaylorVector, 3>;

struct SurfaceJet {
  TaylorVector point;
  TaylorVector along_u = {};
  TaylorVector along_v = {};
};

class SplineModel {
 public:
  struct Pole {
    Point point;
    double weight;
  };
  /// Counting from zero, and on past the last pole in a periodic direction.
  using Poles = std::function<Pole(int i, int j)>;

  SplineModel(KnotVector u, KnotVector v, Poles poles) : knots_{u, v}, poles_(std::move(poles)) {}
  /// The curve must outlive it.
  explicit SplineModel(const Curve& curve);

  [[nodiscard]] const KnotVector& knots(int direction) const { return knots_[direction]; }

  /// With up to two derivatives.
  CurveJet curve_jet(const SpanParameter& t, int derivatives);
  SurfaceJet surface_jet(const SpanParameter& u, const SpanParameter& v, bool derivatives);

 private:
  /// Powers amplify roundoff by up to 2^(p/2) in each direction, so the conversion takes the wider type if
  /// there is one. The error bound follows its epsilon. Windows may round a long double to 53 bits whatever
  /// its epsilon says: see core/src/algebra/extended.hpp.
#if (LDBL_MANT_DIG == 64 || LDBL_MANT_DIG == 113) && !defined(_WIN32) && !defined(REPARAM_NARROW_LONG_DOUBLE)
  using Wide = long double;
#else
  using Wide = double;
#endif
  /// The B-splines that act on a span, as polynomials on [-1, 1].
  struct PowerBasis {
    std::vector<Wide> terms;  ///< With the power running fastest.
    Wide size = 1;            ///< The largest sum of all absolute terms at any level of the recurrence.
  };
  /// The polynomials of one pair of spans, each span mapped onto [-1, 1]: w (P - origin), and w.
  struct Patch {
    Point origin;
    bool rational = false;
    std::array<std::vector<double>, 4> terms = {};  ///< With the power of u running fastest.
    std::array<double, 4> error = {};               ///< Of each polynomial, on the patch.
  };
  /// The powers of a span's own parameter, or their derivatives in the spline's parameter.
  struct Powers {
    std::vector<TaylorModel> models;
    std::vector<double> magnitudes;
    double gain;  ///< How much a patch's error may have grown in them.
  };
  struct Homogeneous {
    TaylorVector numerator;
    TaylorModel weight;
  };

  const PowerBasis& power_basis(int direction, int span);
  const Patch& patch(KnotSpan u, KnotSpan v);
  [[nodiscard]] Powers powers(int direction, const SpanParameter& at, int derivative) const;
  static Homogeneous evaluate(const Patch& patch, const Powers& u, const Powers& v);

  std::array<KnotVector, 2> knots_;
  Poles poles_;
  std::array<std::map<int, PowerBasis>, 2> bases_;
  std::map<std::pair<int, int>, Patch> patches_;
};

}  // namespace reparam::occt
