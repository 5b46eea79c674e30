// C2 cubic splines through points, with a tension that can be raised on either side of each point.
//
// The second derivative is a sum of hat functions, one for each station, whose heights are the unknown
// *bends*. With hats that reach to the neighbouring stations, this is the ordinary cubic spline, which has
// the least bending energy. A shorter *reach* confines a bend to the surroundings of its station, and in the
// limit the spline is the polygon with rounded corners. So some reaches give it no more inflections than the
// polygon has, and as little overshoot as is wanted. The spline of least energy among the convex ones has
// this form (Irvine, Marin and Smith 1986).
//
// The spline is linear in the points, so one tension can serve all the rows of a surface.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "algebra/vec.hpp"

namespace reparam::detail {

/// A point of the interval between two stations. `x` runs from 0 to 1.
struct Place {
  std::size_t interval;
  double x;
};

/// The reaches at both ends of each interval.
class Tension {
 public:
  enum class End {
    kFree,      ///< The bend of the next station runs out to it, as in a parabola.
    kClamped,   ///< It has a given slope.
    kPeriodic,  ///< The last station is the first again.
  };

  /// The stations rise. An interval that is `straight` stays so, unless it meets another such at an angle.
  Tension(std::vector<double> stations, std::array<End, 2> ends, std::vector<bool> straight);

  [[nodiscard]] std::size_t intervals() const { return straight_.size(); }
  [[nodiscard]] const std::vector<double>& stations() const { return stations_; }
  [[nodiscard]] double width(std::size_t interval) const {
    return stations_[interval + 1] - stations_[interval];
  }
  [[nodiscard]] End end(int which) const { return ends_[which]; }
  [[nodiscard]] bool periodic() const { return ends_[0] == End::kPeriodic; }
  [[nodiscard]] bool is_free(std::size_t station) const;

  /// The hat of the station at one end of the place's interval.
  [[nodiscard]] double hat(Place place, int end) const;
  /// The same, except beside a straight interval: there the hat starts at 0, and this falls from 1.
  [[nodiscard]] double fade(Place place, int end) const;
  /// The x at which the hats of an interval have corners, rising from 0 to 1.
  [[nodiscard]] std::vector<double> knots(std::size_t interval) const;

  /// Notes that the spline strays at a place, where the bends at the interval's two ends push it so hard in
  /// the wrong direction. The reach of the one that matters more there is to be shortened.
  void blame(Place place, std::array<double, 2> pushes);

  /// Notes where a row bends against its polygon, which gives it two needless inflections. At each station,
  /// `turns` has the polygon's change of slope, and `bends` the spline's second derivative. A bend whose
  /// change of slope is below the `slack` does not count.
  void blame_dents(std::span<const double> turns, std::span<const double> bends,
                   std::span<const double> slack);

  /// Shortens the reaches that were blamed. False if there are none that can be.
  bool tighten();
  /// Shortens every reach to two thirds, so many times.
  void tighten_all(int steps);

 private:
  struct Reach {
    /// Each step shortens it. Below 0, the hat runs out to a free end.
    int steps = 0;
    bool blamed = false;
  };

  /// As a share of the interval, or 0 if that end has no hat.
  [[nodiscard]] double reach(std::size_t interval, int end) const;
  /// The interval on the other side of that end. At an end of the spline, it is the same one.
  [[nodiscard]] std::size_t beyond(std::size_t interval, int end) const;
  [[nodiscard]] bool leaves_straight(std::size_t interval, int end) const;

  std::vector<double> stations_;
  std::array<End, 2> ends_;
  std::vector<bool> straight_;
  std::vector<std::array<Reach, 2>> reaches_;
};

/// A point with two derivatives.
struct RowJet {
  Vec point;
  Vec velocity;
  Vec acceleration;
};

/// The splines of one tension, at fixed places.
class TensionSpline {
 public:
  /// What a spline is to pass through.
  struct Data {
    /// One for each station, also for the last of a periodic spline.
    std::vector<Vec> points;
    /// The velocities at clamped ends.
    std::array<Vec, 2> slopes = {};
    /// If the polygon has curved sides: their second derivative at each place.
    std::vector<Vec> sides = {};
  };
  struct Solution {
    std::vector<RowJet> jets;  ///< At each place.
    std::vector<Vec> bends;    ///< At each station.
  };

  /// Interval by interval, the places rise from 0 to 1 and include the tension's knots.
  TensionSpline(const Tension& tension, std::vector<Place> places);

  [[nodiscard]] const std::vector<Place>& places() const { return places_; }
  /// The index of an interval's first place. Its last is the one before the next interval's first.
  [[nodiscard]] std::size_t first_place(std::size_t interval) const { return starts_[interval]; }

  [[nodiscard]] Solution through(const Data& data) const;

  /// The B-spline form of the part between two stations, with a knot at each place. The whole of a periodic
  /// spline stays periodic.
  [[nodiscard]] std::vector<double> knots(std::size_t from, std::size_t to) const;
  [[nodiscard]] std::vector<Vec> poles(const Solution& solution, std::size_t from, std::size_t to) const;

 private:
  /// Sets the points and velocities to those of the accelerations.
  void integrate(std::span<const Vec> points, std::span<RowJet> jets) const;
  /// The bends that take away these jumps of the velocity at the stations.
  [[nodiscard]] std::vector<Vec> bends_for(std::vector<Vec> kinks) const;
  [[nodiscard]] bool wraps(std::size_t from, std::size_t to) const;

  const Tension* tension_;
  std::vector<Place> places_;
  std::vector<std::size_t> starts_;
  std::vector<std::array<double, 2>> hats_;
  std::vector<std::array<double, 2>> fades_;
  /// For each station, how the bends before it, at it and after it change its kink.
  std::vector<std::array<double, 3>> matrix_;
};

/// The knots of each interval. Where `steps` has more than 1 for it, so many equal steps are knots too.
std::vector<Place> knot_places(const Tension& tension, std::span<const int> steps = {});

/// Those and more between them, to look at a spline's shape.
std::vector<Place> probe_places(const Tension& tension, std::span<const int> steps = {});

}  // namespace reparam::detail
