// A law of the parameter is a map to follow. A law of distance is one too, once the curve runs by arc length.
#include <fmt/core.h>

#include <cmath>

#include "curve/edit.hpp"
#include "input/measured_curve.hpp"
#include "laws/passing.hpp"
#include "laws/rescaled_knots.hpp"
#include "maps/substitution.hpp"
#include "remarks.hpp"
#include "reparam/laws.hpp"
#include "reparam/reparametrize.hpp"

namespace reparam {
namespace {

/// The law as a rising map onto a part of `whole`. One that falls is mirrored within that part.
struct RisingLaw {
  Curve function;
  Interval part;
  bool backwards;
  double stretch;
  double roundoff;  ///< What moving the values onto the part may have put into them.
  double snap;      ///< How far an end was moved onto the curve's, although the law is not to be stretched.
};

/// The function with its times stretched from their start.
Curve slowed(const Curve& function, double factor) {
  const double start = function.domain().lower;
  if (!std::isnormal(factor * function.domain().width()))
    throw Error("at that speed, the duration is beyond floating point numbers");
  Curve::Data data = function.data();
  for (double& knot : data.knots) knot = start + factor * (knot - start);
  return Curve(std::move(data));
}

RisingLaw rising_law(const Law& law, Interval whole) {
  if (law.function.dimension() != 1)
    throw Error(
        fmt::format("the law has {} coordinates, but must be a scalar function", law.function.dimension()));
  const Interval ends = detail::end_values(law.function);
  const bool backwards = ends.width() < 0;
  const Interval given = backwards ? Interval{ends.upper, ends.lower} : ends;
  if (given.width() == 0)
    throw Error(fmt::format("the law is not monotone, or never moves: it starts and ends at {}", ends.lower));
  // Of the curve. A length or a parameter that people type has some seven digits.
  constexpr double kSame = 1e-7;
  const auto snapped = [&](double value, double end) {
    return law.stretch || std::abs(value - end) <= kSame * whole.width() ? end : value;
  };
  const Interval part = {snapped(given.lower, whole.lower), snapped(given.upper, whole.upper)};
  if (part.lower < whole.lower || part.upper > whole.upper) {
    throw Error(law.kind == Law::Kind::kDistance
                    ? say("law-past-length", ends.lower, ends.upper, whole.lower, whole.upper)
                    : say("law-past-parameter", ends.lower, ends.upper, whole.lower, whole.upper));
  }
  const double stretch = part.width() / given.width();
  double largest = 0;
  for (const Point& pole : law.function.poles()) largest = std::max(largest, std::abs(pole[0]));
  const double snap = std::max(std::abs(part.lower - given.lower), std::abs(part.upper - given.upper));
  const Curve function = detail::with_values(law.function.segment(law.function.domain()), ends, part);
  return {law.keep_speeds ? slowed(function, stretch) : function,
          part,
          backwards,
          law.keep_speeds ? 1 : stretch,
          16 * detail::kEpsilon * (stretch * largest + std::max(std::abs(part.lower), std::abs(part.upper))),
          law.stretch ? 0 : snap};
}

Curve along(const Curve& curve, Interval part, bool backwards) {
  const Curve kept = part == curve.domain() ? curve : curve.segment(part);
  return backwards ? detail::reversed(kept) : kept;
}

/// The curve under the law, with the corners that it passes. With `even`, the curve runs by arc length.
Retimed composed(const detail::MeasuredCurve& path, const RisingLaw& rising, bool even) {
  const Curve& curve = path.curve();
  const Interval domain = curve.domain();
  const Curve onto = detail::with_values(rising.function, detail::end_values(rising.function), domain);
  const double drift = rising.roundoff * domain.width() / rising.part.width();
  detail::Substitution map = detail::Substitution::of(onto, "the law", drift);
  std::optional<Result> rescaled = even ? detail::with_rescaled_knots(path, map) : std::nullopt;
  Retimed retimed = {rescaled ? std::move(*rescaled)
                              : follow(curve, detail::shared(std::move(map)), path.options())};
  retimed.stretch = rising.stretch;
  if (const Certificate& certificate = retimed.result.certificate; certificate.changed())
    retimed.corners_at_speed = detail::corners_at_speed(path, onto, certificate.map);
  return retimed;
}

Retimed skipped(const Curve& curve, Diagnostic reason) {
  Retimed retimed = {skip(curve, "")};
  set_reason(retimed.result.certificate, std::move(reason));
  return retimed;
}

Retimed by_parameter(const Curve& curve, const Law& law, const Options& options) {
  if (law.keep_speeds) throw Error("a law of the parameter has no speeds along the curve to keep");
  const RisingLaw rising = rising_law(law, curve.domain());
  const Curve part = along(curve, rising.part, rising.backwards);
  Retimed retimed = composed(detail::MeasuredCurve(part, options), rising, false);
  Certificate& certificate = retimed.result.certificate;
  if (!certificate.changed()) return retimed;
  retimed.law_deviation = certificate.deviation;
  if (rising.snap > 0) {
    const Certificate whole = skip(curve, "").certificate;
    const double mean_speed = (whole.length.value + whole.length.error) / curve.domain().width();
    retimed.law_deviation += detail::weaker(0, rising.snap * mean_speed * whole.speed.upper);
  }
  if (retimed.law_deviation > options.tolerance) {
    certificate.status = Status::kPartial;
    set_reason(certificate, say("law-end-moved", rising.snap, retimed.law_deviation));
  }
  add_note(certificate, say("proven-at-equal-times"));
  return retimed;
}

Retimed by_distance(const Curve& curve, const Law& law, Options options) {
  const ArcLength lengths(curve);
  if (!(lengths.total().value > 0)) return skipped(curve, say("zero-length"));
  const RisingLaw rising = rising_law(law, {0, lengths.total().value});
  const Curve path =
      along(curve, {lengths.parameter_at(rising.part.lower), lengths.parameter_at(rising.part.upper)},
            rising.backwards);
  // Half for making the speed even, and half for following the law.
  options.tolerance /= 2;
  options.domain = Domain::kLength;
  // The composition with the law brings C0 knots back, so an exact method spends no degree on removing them.
  Options evening = options;
  if (is_exact(options.method)) evening.continuity = 0;
  const Result even = by_arc_length(path, evening);
  if (even.certificate.status == Status::kSkipped) return {even};
  const detail::MeasuredCurve measured(even.curve, options);
  Retimed retimed = composed(measured, rising, true);
  Certificate& certificate = retimed.result.certificate;
  if (!certificate.changed()) return skipped(path, certificate.reason_data);
  retimed.law_deviation = certificate.deviation;
  retimed.speed_error = even.certificate.speed_bound();
  // The law's distances are spread over the even curve, whose length differs a little from the input's.
  const Length length = measured.length();
  const double misfit = std::abs(length.value - rising.part.width()) + length.error;
  retimed.distance_error = measured.length_error() * (length.value + length.error) + misfit + rising.snap;
  certificate.deviation += even.certificate.deviation;
  certificate.length = even.certificate.length;
  certificate.map = detail::shared(detail::Chain(even.certificate.map, certificate.map));
  set_reason(certificate, even.certificate.reason_data);
  if (even.certificate.status == Status::kPartial) certificate.status = Status::kPartial;
  for (const Diagnostic& note : even.certificate.note_data) add_note(certificate, note);
  add_note(certificate, say("proven-against-shape"));
  return retimed;
}

}  // namespace

Retimed retime(const Curve& curve, const Law& law, const Options& options) {
  validate(options);
  Retimed retimed =
      law.kind == Law::Kind::kDistance ? by_distance(curve, law, options) : by_parameter(curve, law, options);
  if (law.sampled_error > 0 && retimed.result.certificate.changed()) {
    add_note(retimed.result.certificate, say("law-sampled", law.sampled_error));
  }
  return retimed;
}

}  // namespace reparam
