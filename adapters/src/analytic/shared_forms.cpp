#include "analytic/shared_forms.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

namespace reparam::occt {
namespace {

using Kind = Form::Kind;

bool has_direction(const Form& form) { return form.kind != Kind::kSphere; }
bool has_axis(const Form& form) { return has_direction(form) && form.kind != Kind::kPlane; }
bool has_radius(const Form& form) { return form.kind != Kind::kPlane && form.kind != Kind::kCone; }

gp_XYZ foot_on(const gp_Ax1& axis, const gp_XYZ& point) {
  const gp_XYZ& up = axis.Direction().XYZ();
  return axis.Location().XYZ() + up * (point - axis.Location().XYZ()).Dot(up);
}

/// A linear function that keeps apart the places of a regular pattern.
double scattered(const gp_XYZ& place) {
  return place.Dot({1, std::numbers::inv_sqrt3, std::numbers::inv_pi});
}

double direction_key(const Form& form) { return std::abs(scattered(form.axis.Direction().XYZ())); }
double axis_key(const Form& form) { return direction_key(form) + scattered(foot_on(form.axis, {})); }

double whole_key(const Form& form) {
  const gp_XYZ& origin = form.axis.Location().XYZ();
  if (form.kind == Kind::kPlane) return direction_key(form) + scattered(origin - foot_on(form.axis, {}));
  if (form.kind == Kind::kCylinder) return axis_key(form) + form.radius;
  if (form.kind != Kind::kCone) return scattered(origin) + form.radius + std::numbers::sqrt2 * form.second;
  const gp_XYZ apex = origin - form.axis.Direction().XYZ() * (form.radius / std::tan(form.second));
  return scattered(apex) + std::abs(form.second);
}

/// The forms whose keys are next to this one, the nearest first.
std::vector<const Form*> nearest(const std::map<double, Form>& sorted, double key) {
  constexpr int kEachSide = 3;  // Unlike forms come between like ones only by chance.
  std::vector<std::map<double, Form>::const_iterator> beside;
  auto above = sorted.lower_bound(key);
  auto below = above;
  for (int count = 0; count < kEachSide; ++count) {
    if (above != sorted.end()) beside.push_back(above++);
    if (below != sorted.begin()) beside.push_back(--below);
  }
  std::ranges::stable_sort(beside, {}, [&](const auto& own) { return std::abs(own->first - key); });
  std::vector<const Form*> forms;
  forms.reserve(beside.size());
  for (const auto& own : beside) forms.push_back(&own->second);
  return forms;
}

}  // namespace

void SharedForms::add(const Form& form) {
  if (has_direction(form)) directions_.emplace(direction_key(form), form);
  if (has_axis(form)) axes_.emplace(axis_key(form), form);
  if (has_radius(form)) radii_.emplace(form.radius, form);
  wholes_.emplace(whole_key(form), form);
}

Form SharedForms::aligned(Form form, const SurfaceSamples& samples, double limit) const {
  Held held;
  // `take` puts a part of the other form into this one, if the two are at all alike in that.
  const auto share = [&](const Sorted& known, double key,
                         const std::function<bool(const Form&, Form&, Held&)>& take) {
    for (const Form* other : nearest(known, key)) {
      Form trial = form;
      Held more = held;
      if (!take(*other, trial, more)) continue;
      if (trial = refined(trial, samples, more); error_of(trial, samples) <= limit) {
        std::tie(form, held) = std::pair(trial, more);
        return;
      }
    }
  };
  const auto take_direction = [](const Form& other, Form& own, Held& more) {
    const gp_Dir& up = other.axis.Direction();
    more.direction = own.axis.Direction().IsParallel(up, kTangentAngle);
    own.axis.SetDirection(own.axis.Direction().Dot(up) > 0 ? up : up.Reversed());
    return more.direction;
  };
  for (const Form* other : nearest(wholes_, whole_key(form))) {
    if (other->kind == form.kind && error_of(*other, samples) <= limit) return *other;
  }
  if (has_direction(form)) share(directions_, direction_key(form), take_direction);
  if (has_axis(form)) {
    share(axes_, axis_key(form), [&](const Form& other, Form& own, Held& more) {
      const gp_Pnt place = own.axis.Location();
      own.axis.SetLocation(foot_on(other.axis, place.XYZ()));
      more.place = place.Distance(own.axis.Location()) <= kTangentAngle * (own.radius + std::abs(own.second));
      return more.place && take_direction(other, own, more);
    });
  }
  if (has_radius(form)) {
    share(radii_, form.radius, [](const Form& other, Form& own, Held& more) {
      more.radius = std::abs(other.radius - own.radius) <= kTangentAngle * own.radius;
      own.radius = other.radius;
      return more.radius;
    });
  }
  return form;
}

}  // namespace reparam::occt
