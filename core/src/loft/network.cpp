#include "loft/network.hpp"

#include <numeric>

#include "curve/edit.hpp"
#include "loft/crossing.hpp"
#include "match/matcher.hpp"
#include "reparam/reparametrize.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

Vec end_of(const Curve& curve, bool last) {
  return to_vec(curve.point(last ? curve.domain().upper : curve.domain().lower));
}

class NetworkSorter {
 public:
  NetworkSorter(std::span<const Section> sections, std::span<const Section> guides,
                const MatchOptions& options)
      : sections_(sections), guides_(guides), options_(&options), tolerance_(options.curve.tolerance) {}

  Network run() {
    find_crossings();
    sort_sections();
    for (std::size_t j = 0; j < guides_.size(); ++j) take_guide(j);
    for (const std::size_t k : network_.order) network_.sections.push_back(sections_[k]);
    network_.reversed.resize(sections_.size());
    for (std::size_t k = 0; k < sections_.size(); ++k) {
      lengths_.push_back(ArcLength(network_.sections[k].curve).total().value);
      if (!is_point(network_.sections[k], options_->curve)) curves_.push_back(k);
    }
    if (curves_.empty()) throw Error("every section is a point");
    const std::vector<std::size_t> twins = find_twins();
    std::vector<std::size_t> distinct;
    for (std::size_t j = 0; j < guides_.size(); ++j) {
      if (twins[j] == j) distinct.push_back(j);
    }
    const bool open = std::ranges::none_of(
        curves_, [&](std::size_t k) { return Profile(network_.sections[k], *options_).closed(); });
    if (open) direct_sections(distinct);
    for (std::size_t j = 0; j < guides_.size(); ++j) {
      GuidePlace place =
          twins[j] < j ? network_.places[twins[j]] : GuidePlace{open ? kind_of(j) : GuidePlace::Kind::kPin};
      if (twins[j] == j && place.kind == GuidePlace::Kind::kPin) {
        place.pin = static_cast<int>(network_.pin_names.size());
        network_.pin_names.push_back(guides_[j].name);
        for (const std::size_t k : curves_) network_.sections[k].pins.push_back(to_point(at(k, j).points[0]));
      }
      network_.places.push_back(place);
    }
    return std::move(network_);
  }

 private:
  /// Of the section that is k-th in the loft, with guide j.
  [[nodiscard]] const Crossing& at(std::size_t k, std::size_t j) const {
    return crossings_[network_.order[k]][j];
  }
  [[nodiscard]] const std::string& name(std::size_t k) const { return sections_[network_.order[k]].name; }

  void find_crossings() {
    std::vector<CellChain> chains;
    for (const Section& guide : guides_) {
      if (is_point(guide, options_->curve)) throw Error(say("guide-is-point", guide.name));
      if (norm(end_of(guide.curve, true) - end_of(guide.curve, false)) <= tolerance_)
        throw Error(say("guide-is-closed", guide.name));
      chains.emplace_back(guide.curve);
    }
    for (const Section& section : sections_) {
      const CellChain chain(section.curve);
      std::vector<Crossing>& row = crossings_.emplace_back();
      for (std::size_t j = 0; j < guides_.size(); ++j) {
        const Crossing& found = row.emplace_back(nearest_points(chain, chains[j], 1e-6 * tolerance_));
        if (!(found.gap <= tolerance_))
          throw Error(say("guide-misses", guides_[j].name, section.name, found.gap,
                          for_message(found.points[0]), tolerance_));
        network_.gap = std::max(network_.gap, found.gap);
      }
    }
  }

  /// Along the first guide, in the direction that has the first input before the last.
  void sort_sections() {
    std::vector<std::size_t>& order = network_.order;
    order.resize(sections_.size());
    std::iota(order.begin(), order.end(), 0);
    const auto place = [&](std::size_t k) { return crossings_[k].front().parameters[1]; };
    std::ranges::stable_sort(order, {}, place);
    if (place(0) > place(sections_.size() - 1)) std::ranges::reverse(order);
  }

  void take_guide(std::size_t j) {
    const Section& guide = guides_[j];
    const std::size_t last = sections_.size() - 1;
    const bool backwards = at(0, j).parameters[1] > at(last, j).parameters[1];
    std::vector<Point> pins;
    for (std::size_t k = 1; k <= last; ++k) {
      if (norm(at(k, j).points[1] - at(k - 1, j).points[1]) <= 2 * tolerance_)
        throw Error(say("guide-meets-at-one-point", guide.name, name(k - 1), name(k),
                        for_message(at(k, j).points[1])));
      if ((at(k, j).parameters[1] < at(k - 1, j).parameters[1]) != backwards)
        throw Error(say("guides-in-opposite-orders", guides_.front().name, guide.name, name(k - 1), name(k)));
      if (k < last) pins.push_back(to_point(at(k, j).points[1]));
    }
    const ArcLength lengths(guide.curve);
    std::array ends = {guide.curve.domain().lower, guide.curve.domain().upper};
    for (const bool upper : {false, true}) {
      const std::size_t k = upper == backwards ? 0 : last;
      const double t = at(k, j).parameters[1];
      const double rest = upper ? lengths.total().value - lengths.at(t) : lengths.at(t);
      if (rest <= tolerance_ / 2) continue;
      ends[upper ? 1 : 0] = t;
      network_.warnings.push_back(say("guide-runs-on", guide.name, rest, name(k)));
    }
    const Curve part = guide.curve.segment({ends[0], ends[1]});
    // Cutting and turning it rounds its poles and knots.
    network_.guides.push_back({guide.name, backwards ? reversed(part) : part, std::move(pins),
                               guide.slack + smallest_tolerance(guide.curve)});
  }

  /// Points of a section that are closer count as one. On a nose as small as the tolerance, that is less.
  [[nodiscard]] double resolution(std::size_t k, double usual) const {
    return std::min(usual, kLongestSnap * lengths_[k]);
  }

  /// For each guide, the first that meets every section where it does.
  [[nodiscard]] std::vector<std::size_t> find_twins() const {
    std::vector<std::size_t> twins(guides_.size());
    for (std::size_t j = 0; j < guides_.size(); ++j) {
      twins[j] = j;
      for (std::size_t i = 0; i < j && twins[j] == j; ++i) {
        const auto meet = [&](std::size_t k) {
          return norm(at(k, i).points[0] - at(k, j).points[0]) <= resolution(k, 2 * tolerance_);
        };
        const auto first = std::ranges::find_if(curves_, meet);
        if (first == curves_.end()) continue;
        if (!std::ranges::all_of(curves_, meet))
          throw Error(say("guides-meet", guides_[i].name, guides_[j].name, name(*first),
                          for_message(at(*first, j).points[0])));
        twins[j] = twins[i];
      }
    }
    return twins;
  }

  /// Turns open sections so that they meet the guides in one order. A single guide tells that only at an end.
  void direct_sections(std::vector<std::size_t> guides) {
    const auto place = [&](std::size_t k, std::size_t j) { return at(k, j).parameters[0]; };
    const std::size_t model = curves_.front();
    std::ranges::sort(guides, {}, [&](std::size_t j) { return place(model, j); });
    network_.directed = guides.size() > 1 || end_at(model, guides[0]) != GuidePlace::Kind::kPin;
    for (const std::size_t k : network_.directed ? curves_ : std::vector<std::size_t>{}) {
      const bool backwards = guides.size() > 1 ? place(k, guides.front()) > place(k, guides.back())
                                               : end_at(k, guides[0]) != end_at(model, guides[0]);
      for (std::size_t i = 1; i < guides.size(); ++i) {
        if ((place(k, guides[i]) < place(k, guides[i - 1])) != backwards)
          throw Error(say("guides-cross", guides_[guides[i - 1]].name, guides_[guides[i]].name, name(k - 1),
                          name(k)));
      }
      if (!backwards) continue;
      Section& section = network_.sections[k];
      section.curve = reversed(section.curve.segment(section.curve.domain()));
      section.slack += smallest_tolerance(section.curve);
      network_.reversed[k] = true;
    }
  }

  [[nodiscard]] GuidePlace::Kind end_at(std::size_t k, std::size_t j) const {
    // As for any pin, a millionth of the length counts as nothing.
    const Curve& curve = network_.sections[k].curve;
    const double near = std::max(resolution(k, tolerance_), 1e-6 * lengths_[k]);
    for (const bool last : {false, true}) {
      if (norm(end_of(curve, last) - at(k, j).points[0]) <= near)
        return last ? GuidePlace::Kind::kEnd : GuidePlace::Kind::kStart;
    }
    return GuidePlace::Kind::kPin;
  }

  [[nodiscard]] GuidePlace::Kind kind_of(std::size_t j) const {
    const GuidePlace::Kind kind = end_at(curves_.front(), j);
    for (const std::size_t k : curves_) {
      if (end_at(k, j) != kind)
        throw Error(say("guide-leaves-edge", guides_[j].name, name(curves_.front()), name(k)));
    }
    return kind;
  }

  std::span<const Section> sections_;
  std::span<const Section> guides_;
  const MatchOptions* options_;
  double tolerance_;
  std::vector<std::vector<Crossing>> crossings_;
  std::vector<std::size_t> curves_;  ///< The sections that are not points, by their places in the loft.
  std::vector<double> lengths_;      ///< Of the sections, likewise.
  Network network_;
};

}  // namespace

Network network_of(std::span<const Section> sections, std::span<const Section> guides,
                   const MatchOptions& options) {
  return NetworkSorter(sections, guides, options).run();
}

}  // namespace reparam::detail
