#include "loft/mirror.hpp"

#include <algorithm>

#include "match/profile.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

/// OCCT takes closer points for one. An end that is so near the plane is put on it.
constexpr double kConfusion = 1e-7;
/// The deck's share of the parameters, beside the half's.
constexpr double kDeckShare = 0.5;

const Point& end_of(const MatchedSection& section, int end) {
  return end == 0 ? section.result.curve.poles().front() : section.result.curve.poles().back();
}

bool is_on_plane(const Point& point) { return std::abs(point[1]) <= kConfusion; }

}  // namespace

Centreplane::Centreplane(const Matching& half, std::span<const std::string> names, bool deck,
                         double tolerance)
    : domain_(half.sections.front().result.curve.domain()) {
  const std::vector<Frame> frames = frames_of(half);
  double side = 0;
  std::array<std::size_t, 2> counts = {};
  for (std::size_t k = 0; k < frames.size(); ++k) {
    if (frames[k].closed && !frames[k].point) throw Error(say("closed-in-mirror", names[k]));
    side += frames[k].centre.y;
    for (const int end : {0, 1}) counts[end] += is_on_plane(end_of(half.sections[k], end)) ? 1 : 0;
  }
  on_plane_ = {counts[0] == frames.size(), counts[1] == frames.size()};
  const int keel = counts[0] >= counts[1] ? 0 : 1;
  deck_ = deck && !on_plane_[1 - keel];
  for (std::size_t k = 0; k < frames.size(); ++k) {
    if (!is_on_plane(end_of(half.sections[k], keel)))
      throw Error(say("off-centreplane", names[k], for_message(to_vec(end_of(half.sections[k], keel)))));
    for (const Vec& point : frames[k].points) {
      if (point.y * side < 0 && std::abs(point.y) > tolerance)
        throw Error(say("across-centreplane", names[k], for_message(point)));
    }
    if (deck_ && k > 0 && is_on_plane(end_of(half.sections[k - 1], 1 - keel)) &&
        is_on_plane(end_of(half.sections[k], 1 - keel)))
      throw Error(say("deck-without-breadth", names[k - 1], names[k]));
  }
}

// The values at the keel are not doubled, and `dropped` of them are left out.
std::vector<double> Centreplane::with_images(std::span<const double> values, std::size_t dropped) const {
  const double keel = on_plane_[0] ? domain_.lower : domain_.upper;
  std::vector<double> all(values.begin(), values.end());
  for (const double value : values) {
    if (value != keel) all.push_back(2 * keel - value);
  }
  std::ranges::sort(all);
  const auto at_keel = std::ranges::find(all, keel);
  all.erase(at_keel, at_keel + static_cast<std::ptrdiff_t>(dropped));
  return all;
}

Net Centreplane::whole(const Net& half) const {
  const int degree = half.u.degree;
  Net net = {{degree, with_images(half.u.knots, 1)}, half.v, {}, half.rational};
  if (deck_) {
    const double end = net.u.knots.back() + kDeckShare * domain_.width();
    net.u.knots.pop_back();
    net.u.knots.insert(net.u.knots.end(), degree + 1, end);
  }
  for (Row own : half.rows) {
    if (on_plane_[0]) own.front().y = 0;
    if (on_plane_[1]) own.back().y = 0;
    Row image(own.rbegin(), own.rend());
    for (Vec& pole : image) pole.y = -pole.y;
    Row& row = net.rows.emplace_back(on_plane_[0] ? image : own);
    const Row& second = on_plane_[0] ? own : image;
    row.insert(row.end(), second.begin() + 1, second.end());
    const Vec sheer = row.back();
    for (int i = 1; deck_ && i <= degree; ++i)
      row.push_back({sheer.x, sheer.y * (1 - 2.0 * i / degree), sheer.z, sheer.w});
  }
  return net;
}

Matching Centreplane::whole(Matching half) const {
  for (MatchedSection& section : half.sections) {
    Curve& curve = section.result.curve;
    const Net net = whole(Net{{curve.degree(), curve.knots()}, {}, {row_of(curve)}});
    Curve::Data data = {3, net.u.degree, net.u.knots};
    for (const Vec& pole : net.rows.front()) {
      data.poles.push_back(to_point(cartesian(pole)));
      if (curve.rational()) data.weights.push_back(pole.w);
    }
    curve = Curve(std::move(data));
  }
  half.corners = with_images(half.corners, 0);
  if (deck_) half.corners.push_back(half.sections.front().result.curve.domain().upper);
  return half;
}

}  // namespace reparam::detail
