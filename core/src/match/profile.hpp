// A section that is a curve, measured and ready to be turned and started elsewhere.
#pragma once

#include <memory>

#include "input/measured_curve.hpp"
#include "reparam/match.hpp"

namespace reparam::detail {

/// A corner, a pin, or both.
struct Mark {
  double share;  ///< Of the length.
  bool corner;
  double t;
  bool pinned = false;

  [[nodiscard]] std::pair<bool, bool> kind() const { return {corner, pinned}; }
};

class Profile {
 public:
  /// A gap that is small beside the tolerance is closed.
  Profile(const Section& section, const MatchOptions& options);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Curve& curve() const { return *curve_; }
  [[nodiscard]] const Subject& subject() const { return *subject_; }
  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] bool closed() const { return closed_; }
  [[nodiscard]] bool reversed() const { return reversed_; }
  [[nodiscard]] double slack() const { return slack_; }

  [[nodiscard]] double share(double t) const {
    return std::min(1.0, subject_->lengths().at(t) / subject_->length().value);
  }
  [[nodiscard]] double parameter(double share) const {
    return subject_->lengths().parameter_at(share * subject_->length().value);
  }
  [[nodiscard]] Vec point(double t) const { return subject_->path().jet(t).point; }

  /// So many points and one more, at equal steps of the length.
  [[nodiscard]] std::vector<Vec> outline(int steps) const;

  /// Rising. The seam of a closed curve counts, with the share 0, if it is a corner or a pin.
  [[nodiscard]] std::vector<Mark> marks() const;

  /// Where the curve reaches furthest in a direction: the middle of a side, if that is flat.
  [[nodiscard]] double extreme(const Vec& direction) const;

  void reverse();
  void start_at(double t);

  /// An Error that names the section and the point at t.
  [[nodiscard]] Error error(std::string_view what, double t) const;

 private:
  void measure(Curve curve);
  void drop_hook(bool at_end);

  std::string name_;
  Options options_;
  std::vector<Vec> pins_;
  double slack_;
  bool closed_ = false;
  bool reversed_ = false;
  std::unique_ptr<Curve> curve_;
  std::unique_ptr<Subject> subject_;
  Shape shape_;
};

/// Such as "(1, 2.5, 0)".
std::string text_of(const Vec& point);

}  // namespace reparam::detail
