// Samples at equal steps of arc length or of the parameter. Only the tangent needs care: where a curve stops,
// its derivative has no direction.
#include "reparam/sample.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "measure/length_table.hpp"
#include "say.hpp"

namespace reparam {
namespace {

using detail::Vec;

void check(const SampleOptions& options) {
  if ((options.step != 0) == (options.count != 0))
    throw Error("sampling needs either a step or a count, and not both");
  if (options.count == 1) throw Error("the count is 1, but must be at least 2, for the two ends");
  if (!(options.step >= 0) || !std::isfinite(options.step))
    throw Error(fmt::format("the step is {}, but must be a positive number", options.step));
}

class Sampler {
 public:
  Sampler(const Curve& curve, const SampleOptions& options)
      : options_(options), path_(curve), lengths_(path_), length_(lengths_.total().value) {
    check(options);
    range_ = by_time() ? path_.domain() : Interval{0, length_};
  }
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;
  ~Sampler() = default;

  [[nodiscard]] std::size_t count() const {
    // Of a step. What is left over below this is the error of a length, and gets no sample of its own.
    constexpr double kLeftOver = 1e-6;
    if (!(length_ > lengths_.total().error)) return 0;
    const double count = options_.count > 0
                             ? static_cast<double>(options_.count)
                             : 1 + std::max(1.0, std::ceil(range_.width() / options_.step - kLeftOver));
    if (!(count <= SampleOptions::kMaxCount)) {
      throw Error(say("too-many-samples", count, SampleOptions::kMaxCount));
    }
    return static_cast<std::size_t>(count);
  }

  [[nodiscard]] Sample at(std::size_t i, std::size_t count) const {
    const auto index = static_cast<double>(i);
    const double offset =
        options_.count > 0 ? range_.width() * index / static_cast<double>(count - 1) : index * options_.step;
    const double place = i + 1 == count ? range_.upper : range_.lower + offset;
    const double t = by_time() ? place : lengths_.parameter_at(place);
    const double distance = by_time() ? lengths_.at(t) : place;
    const Vec velocity = path_.jet(past_near_knot(t)).velocity;
    return {to_point(path_.jet(t).point), to_point(tangent(t, distance, velocity)), distance, t,
            norm(velocity)};
  }

 private:
  [[nodiscard]] bool by_time() const { return options_.by == SampleOptions::By::kTime; }

  /// A sample that roundoff has put just before a corner takes the derivative after it.
  [[nodiscard]] double past_near_knot(double t) const {
    constexpr double kRoundoff = 1e-10;  // Of the span.
    const Interval span = path_.range(path_.locate(t));
    return span.upper - t <= kRoundoff * span.width() ? span.upper : t;
  }

  /// The limit of the tangent, which points to the next control point that differs. Zero if there is none.
  [[nodiscard]] Vec limit_direction(double t) const {
    const std::size_t i = path_.locate(t);
    const bool at_end = t >= path_.range(i).upper;
    const detail::Bezier rest = at_end ? path_.bezier(i) : path_.bezier(i, {t, path_.range(i).upper});
    const int n = rest.degree();
    for (int k = 1; k <= n; ++k) {
      const Vec side =
          at_end ? cartesian(rest[n]) - cartesian(rest[n - k]) : cartesian(rest[k]) - cartesian(rest[0]);
      if (norm(side) > path_.roundoff(i)) return side;
    }
    return {};
  }

  /// From the point at t to the one at that distance from the start.
  [[nodiscard]] Vec chord(double t, double distance) const {
    const Vec& origin = path_.origin(path_.locate(t));
    return path_.jet(lengths_.parameter_at(distance), origin).point - path_.jet(t, origin).point;
  }

  /// A refitted curve dithers within its tolerance where it all but stands still. So a slow sample keeps its
  /// own direction only if the path before or after it runs that way too.
  [[nodiscard]] Vec tangent(double t, double distance, const Vec& velocity) const {
    // Of the mean speed. Above it, the errors of a refit turn the velocity by less than `kAgreement`.
    constexpr double kSlow = 1e-2;
    // Of the length: several default tolerances, and short enough for a chord to run along a bend.
    constexpr double kReach = 1e-4;
    constexpr double kAgreement = 2 * std::numbers::pi / 180;
    if (norm(velocity) > kSlow * length_ / path_.domain().width()) return unit(velocity);
    const Vec own = limit_direction(past_near_knot(t));
    const double reach = kReach * length_;
    const Vec ahead = distance + reach <= length_ ? chord(t, distance + reach) : Vec{};
    const Vec behind = distance >= reach ? -chord(t, distance - reach) : Vec{};
    for (const Vec& way : {ahead, behind}) {
      if (norm(own) > 0 && norm(way) > 0 && angle(own, way) <= kAgreement) return unit(own);
    }
    return unit(norm(ahead) > 0 ? ahead : norm(behind) > 0 ? behind : own);
  }

  SampleOptions options_;
  detail::PiecewiseBezier path_;
  detail::LengthTable lengths_;
  double length_;
  Interval range_;
};

}  // namespace

std::size_t sample_count(const Curve& curve, const SampleOptions& options) {
  return Sampler(curve, options).count();
}

std::vector<Sample> sample(const Curve& curve, const SampleOptions& options) {
  const Sampler sampler(curve, options);
  std::vector<Sample> samples(sampler.count());
  for (std::size_t i = 0; i < samples.size(); ++i) samples[i] = sampler.at(i, samples.size());
  return samples;
}

}  // namespace reparam
