#include "methods/follower.hpp"

#include "algebra/interval.hpp"
#include "methods/refit.hpp"

namespace reparam::detail {
namespace {

/// Where the result is to have a C0 knot: at corners, and where the map makes the velocity jump.
std::vector<double> kinks(const Subject& subject, const Coupling& coupling) {
  constexpr double kJump = 0.05;    // A smaller one is rounded off.
  constexpr double kSliver = 1e-5;  // Of the range: the slope of a shorter link may be noise.
  std::vector<double> cuts;
  if (!subject.degenerate()) {
    for (const Joint& corner : subject.shape().corners) cuts.push_back(corner.t);
  }
  const Path& path = subject.path();
  const std::vector<Link>& links = coupling.links();
  for (std::size_t i = 1; i < links.size(); ++i) {
    const double t = links[i].t.lower;
    if (std::min(links[i - 1].s.width(), links[i].s.width()) < kSliver * coupling.range().width()) continue;
    const double before = path.speed(path.locate(t, true), t) / links[i - 1].slope(t);
    const double after = path.speed(path.locate(t), t) / links[i].slope(t);
    if (std::abs(after - before) > kJump * std::max(before, after)) cuts.push_back(t);
  }
  std::ranges::sort(cuts);
  return cuts;
}

}  // namespace

Follower::Follower(const Subject& subject, const Coupling& coupling)
    : subject_(&subject), coupling_(&coupling), fitter_(subject.options()) {
  constexpr double kShare = 0.85;  // Of the tolerance. The rest is for peaks between the samples.
  const Interval range = coupling.range();
  const double resolution = 256 * kEpsilon * std::max(std::abs(range.lower), std::abs(range.upper));
  std::vector<double> cuts = kinks(subject, coupling);
  cuts.push_back(coupling.domain().upper);
  Anchor from = {coupling.domain().lower, range.lower};
  auto link = coupling.links().begin();
  for (const double t : cuts) {
    const bool last = t == coupling.domain().upper;
    const Anchor to = {t, last ? range.upper : coupling.forward(t)};
    if (!last && std::min(to.s - from.s, range.upper - to.s) < 1024 * resolution) continue;
    std::vector<double> places = seeds(subject, {from.t, to.t});
    for (; link != coupling.links().end() && link->t.lower < to.t; ++link) {
      for (const double place : {link->t.lower, middle(link->t)}) {
        if (place > from.t && place < to.t) places.push_back(place);
      }
    }
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    const auto schedule = [&coupling, from, to](double at) {
      return at == from.t ? from.s : at == to.t ? to.s : coupling.forward(at);
    };
    fitter_.add(Samples(subject.path(), places, schedule), {kShare * subject.options().tolerance}, resolution,
                {from.s, to.s});
    from = to;
    if (last) break;
  }
  fitter_.search();
}

std::optional<Candidate> Follower::propose() {
  Curve::Data data = fitter_.curve(subject_->curve().dimension());
  keep_ends(subject_->curve(), data);
  std::optional<Curve> curve = valid_curve(std::move(data));
  if (!curve) return {};
  Path path(*curve);
  return Candidate{std::move(*curve), std::move(path), *coupling_, fitter_.distance()};
}

std::optional<std::string> Follower::refine(std::span<const Fault> faults) {
  return refine_fit(fitter_, faults, subject_->options());
}

}  // namespace reparam::detail
