#include "match/joint_methods.hpp"

#include "driver/targets.hpp"
#include "methods/composition.hpp"
#include "methods/refit.hpp"
#include "methods/smooth_refit.hpp"
#include "proof/speed.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

std::vector<const MeasuredCurve*> inputs_of(const Plan& plan) {
  std::vector<const MeasuredCurve*> inputs;
  for (const auto& parametrization : plan.parametrizations)
    inputs.push_back(&parametrization->profile().measured());
  return inputs;
}

std::vector<double> placed(std::vector<double> shares, Interval domain) {
  for (double& share : shares) share = std::lerp(domain.lower, domain.upper, share);
  return shares;
}

/// The profile's shape with a corner at each inner cut, sharp or not.
Singularities with_corners_at(const Profile& profile, const std::vector<double>& cuts) {
  Singularities singularities = profile.singularities();
  singularities.corners.clear();
  for (const double t : std::span(cuts).subspan(1, cuts.size() - 2)) {
    const auto own = std::ranges::find(profile.singularities().corners, t, &Joint::t);
    const Vec tangent = unit(profile.measured().path().jet(t).velocity);
    singularities.corners.push_back(
        own != profile.singularities().corners.end() ? *own : Joint{t, tangent, tangent});
    std::erase_if(singularities.features.folds,
                  [t](const Interval& fold) { return fold.lower < t && t < fold.upper; });
  }
  return singularities;
}

/// Derivatives by the target parametrization that suit both sides of a smooth seam: central differences.
std::vector<Vec> seam_derivatives(const ProfileParametrization& parametrization, int count) {
  // Of the range. The differences err by its square, and their roundoff grows by its inverse square.
  constexpr double kStep = 2e-3;
  const Profile& profile = parametrization.profile();
  const Vec origin = profile.point(profile.curve().domain().lower);
  const auto offset = [&](double s) {
    return profile.measured().path().jet(parametrization.inverse(s, profile.curve().domain()), origin).point;
  };
  const Vec tangent = unit(profile.singularities().features.start + profile.singularities().features.end);
  std::vector<Vec> derivatives = {(dot(offset(kStep) - offset(1 - kStep), tangent) / (2 * kStep)) * tangent,
                                  (1 / (kStep * kStep)) * (offset(kStep) + offset(1 - kStep))};
  derivatives.resize(count);
  return derivatives;
}

/// The seeds, and four more places. A straight segment has seeds only at its ends and its middle, where a
/// symmetric target would pass for linear. So these four are not symmetric; their exact values do not matter.
std::vector<double> places_on(const MeasuredCurve& input, Interval t) {
  std::vector<double> places = seeds(input, t);
  for (const double share : {0.11, 0.3, 0.73, 0.92}) places.push_back(std::lerp(t.lower, t.upper, share));
  std::ranges::sort(places);
  places.erase(std::unique(places.begin(), places.end()), places.end());
  return places;
}

/// A refit in which no point slides, as each has its parameter from a target parametrization.
class PrescribedRefit final : public Builder {
 public:
  PrescribedRefit(const Plan& plan, const Cuts& cuts, std::span<const Singularities> all_singularities,
                  Interval domain)
      : inputs_(inputs_of(plan)), fitter_(inputs_.front()->options()) {
    // The shortest span, of a range of 1: its knots still differ in six digits.
    constexpr double kFinest = 1e-10;
    if (std::ranges::all_of(all_singularities, &Singularities::smooth_seam) && cuts.s.size() == 2)
      seam_ = seam_continuity(*inputs_.front(), all_singularities.front());
    std::vector<std::vector<FitProblem>> problems(cuts.s.size() - 1);
    for (std::size_t k = 0; k < inputs_.size(); ++k) {
      const ProfileParametrization& parametrization = *plan.parametrizations[k];
      std::vector<SmoothSegment> segments = smooth_segments(*inputs_[k], all_singularities[k], 0);
      if (seam_ > 0)
        segments.front().constraints.start.derivatives = segments.back().constraints.end.derivatives =
            seam_derivatives(parametrization, seam_);
      for (std::size_t i = 0; i < segments.size(); ++i) {
        const auto pairing = [&parametrization, t = segments[i].t,
                              s = Interval{cuts.s[i], cuts.s[i + 1]}](double at) {
          return ParameterPair{at, at == t.lower   ? s.lower
                                   : at == t.upper ? s.upper
                                                   : std::clamp(parametrization.value(at), s.lower, s.upper)};
        };
        segments[i].constraints.speed_tolerance = 0;
        problems[i].push_back({Samples(inputs_[k]->path(), places_on(*inputs_[k], segments[i].t), pairing),
                               std::move(segments[i].constraints)});
      }
    }
    const std::vector<double> ends = placed(cuts.s, domain);
    for (std::size_t i = 0; i < problems.size(); ++i)
      fitter_.add(std::move(problems[i]), kFinest, {ends[i], ends[i + 1]});
    fitter_.search();
  }

  std::vector<Candidate> propose() override { return refitted(inputs_, fitter_, seam_); }
  std::optional<Diagnostic> refine(std::span<const std::vector<Fault>> faults) override {
    return refine_fit(fitter_, faults, inputs_.front()->options());
  }

 private:
  std::vector<const MeasuredCurve*> inputs_;
  int seam_ = kClamped;
  Fitter fitter_;
};

/// Each profile under a map of its own. All maps are cut at the ends of each other's pieces.
class JointComposition final : public Builder {
 public:
  JointComposition(const Plan& plan, const Cuts& cuts, Interval domain)
      : inputs_(inputs_of(plan)), cuts_(cuts.s), domain_(domain) {
    const Options& options = inputs_.front()->options();
    for (const MeasuredCurve* input : inputs_) degree_ = std::max(degree_, input->curve().degree());
    if (options.method == Method::kQuadratic) degree_ *= 2;
    if (degree_ > Curve::kMaxDegree) throw Error(say("quadratic-past-degree", degree_));
    for (std::size_t k = 0; k < inputs_.size(); ++k)
      maps_.emplace_back(*plan.parametrizations[k], options.method, options.max_pieces, cuts.t[k]);
  }

  std::vector<Candidate> propose() override {
    // Ends of pieces this close become one knot. Apart they would leave a span with no sound speed.
    constexpr double kSnap = 1e-10;
    constexpr double kMaxTotal = 2e7;  // Poles. It caps the memory at a few gigabytes.
    std::vector<Substitution> maps;
    std::vector<double> ends;
    for (std::size_t k = 0; k < maps_.size(); ++k) {
      const PiecewiseBezier& path = inputs_[k]->path();
      for (const Piece& piece : maps.emplace_back(maps_[k].map().snapped_to(path).cut_for(path)).pieces())
        ends.push_back(piece.s.upper);
    }
    std::erase_if(ends, [&](double end) {
      return *std::ranges::lower_bound(cuts_, end - 2 * kSnap) <= end + 2 * kSnap;
    });
    ends.insert(ends.end(), cuts_.begin(), cuts_.end());
    std::ranges::sort(ends);
    ends.erase(std::unique(ends.begin(), ends.end(), [](double a, double b) { return b - a <= 2 * kSnap; }),
               ends.end());
    if (static_cast<double>(ends.size() * maps.size()) * degree_ > kMaxTotal) {
      throw Error(say("too-many-shared-poles", kMaxTotal));
    }
    std::vector<Candidate> all;
    for (std::size_t k = 0; k < maps.size(); ++k) {
      std::vector<Piece> pieces = maps[k].cut_at(ends, 2 * kSnap).pieces();
      for (Piece& piece : pieces)
        piece.s = {std::lerp(domain_.lower, domain_.upper, piece.s.lower),
                   std::lerp(domain_.lower, domain_.upper, piece.s.upper)};
      std::vector<Candidate> one =
          compositions_of(CurveFamily(*inputs_[k]), Substitution(std::move(pieces)), degree_);
      if (one.empty()) return {};
      all.push_back(std::move(one.front()));
    }
    return all;
  }

  std::optional<Diagnostic> refine(std::span<const std::vector<Fault>> faults) override {
    std::optional<Diagnostic> obstacle;
    bool any = false;
    for (std::size_t k = 0; k < maps_.size(); ++k) {
      if (faults[k].empty()) continue;
      std::optional<Diagnostic> own = maps_[k].refine(faults[k]);
      any = any || !own;
      if (own) obstacle = std::move(own);
    }
    return any ? std::nullopt : obstacle;
  }

 private:
  std::vector<const MeasuredCurve*> inputs_;
  std::vector<double> cuts_;
  Interval domain_;
  int degree_ = 1;
  std::vector<MapBuilder> maps_;
};

Outcome run(const Plan& plan, const Cuts& cuts, Interval domain, Builder&& method) {
  const std::vector<const MeasuredCurve*> inputs = inputs_of(plan);
  const Options& options = inputs.front()->options();
  return plan.even ? drive(inputs, EvenSpeed(options, placed(cuts.s, domain)), method)
                   : drive(inputs, AnySpeed(options), method);
}

}  // namespace

Cuts cuts_of(const Plan& plan) {
  if (plan.cuts) return *plan.cuts;
  std::vector<double> s = {0};
  std::vector<std::vector<double>> t;
  // Corners that are nearer to each other than a tenth of the tolerance get one parameter.
  double near = 1;
  std::vector<double> all;
  for (const auto& parametrization : plan.parametrizations) {
    const MeasuredCurve& input = parametrization->profile().measured();
    near = std::min(near, 0.1 * input.options().tolerance / input.length().value);
    for (const Joint& corner : parametrization->profile().singularities().corners)
      all.push_back(parametrization->value(corner.t));
  }
  near = std::max(near, 1e-11);
  std::ranges::sort(all);
  for (const double value : all) {
    if (value - s.back() > near && 1 - value > near) s.push_back(value);
  }
  s.push_back(1);
  for (const auto& parametrization : plan.parametrizations) {
    const Interval domain = parametrization->profile().curve().domain();
    const std::vector<Joint>& corners = parametrization->profile().singularities().corners;
    std::vector<double>& own = t.emplace_back(1, domain.lower);
    for (const double value : std::span(s).subspan(1, s.size() - 2)) {
      const auto corner = std::ranges::lower_bound(
          corners, value - near, {}, [&](const Joint& joint) { return parametrization->value(joint.t); });
      own.push_back(corner != corners.end() && parametrization->value(corner->t) <= value + near &&
                            corner->t > own.back()
                        ? corner->t
                        : parametrization->inverse(value, {own.back(), domain.upper}));
    }
    own.push_back(domain.upper);
  }
  return {std::move(s), std::move(t)};
}

Outcome fit_together(const Plan& plan, const Cuts& cuts, Interval domain) {
  std::vector<Singularities> all_singularities;
  for (std::size_t k = 0; k < plan.parametrizations.size(); ++k)
    all_singularities.push_back(with_corners_at(plan.parametrizations[k]->profile(), cuts.t[k]));
  // Constant speed has to follow every hairpin. If that fails, a fit that only keeps near them is still a
  // partial result.
  if (plan.even) {
    Outcome even =
        run(plan, cuts, domain, SmoothRefit(inputs_of(plan), all_singularities, placed(cuts.s, domain)));
    if (!even.results.empty()) return even;
  }
  return run(plan, cuts, domain, PrescribedRefit(plan, cuts, all_singularities, domain));
}

void draw_together(const Plan& plan, std::span<const double> corners, std::vector<Result>& results) {
  for (const Taper& taper : plan.tapers) {
    Result& result = results[taper.profile];
    Curve::Data data = result.curve.data();
    // A corner's knot is repeated as often as the degree, so one pole lies on it.
    const auto pole_at = [&](std::size_t cut) {
      const auto first = std::ranges::lower_bound(data.knots, corners[cut]) - data.knots.begin();
      return cut == 0 ? 0 : static_cast<std::size_t>(first) - 1;
    };
    double moved = 0;
    for (std::size_t i = pole_at(taper.first); i <= pole_at(taper.last); ++i) {
      moved = weaker(moved, norm(to_vec(data.poles[i]) - taper.point));
      data.poles[i] = to_point(taper.point);
    }
    result.curve = Curve(std::move(data));
    // No point of a curve moves further than its poles.
    result.certificate.deviation += (1 + 8 * kEpsilon) * moved;
    const PiecewiseBezier path(result.curve);
    const Options& options = plan.parametrizations[taper.profile]->profile().measured().options();
    result.certificate.speed = bound_speed(path, LengthTable(path).total(), speed_precision(options)).overall;
  }
}

Outcome compose_together(const Plan& plan, const Cuts& cuts, Interval domain) {
  return run(plan, cuts, domain, JointComposition(plan, cuts, domain));
}

}  // namespace reparam::detail
