#include "reparam/parameter_map.hpp"

#include "maps/coupling.hpp"

namespace reparam {
namespace {

double number(double value) {
  if (std::isnan(value)) throw Error("the parameter is not a number");
  return value;
}

}  // namespace

ParameterMap::ParameterMap(Interval from, Interval to)
    : ParameterMap(detail::shared(detail::Coupling({{from, to}}))) {
  if (!(from.width() > 0 && to.width() > 0 && std::isfinite(from.width() + to.width()))) {
    throw Error("a parameter map needs two finite ranges that are not empty");
  }
}

Interval ParameterMap::domain() const { return map_->domain(); }
Interval ParameterMap::range() const { return map_->range(); }
double ParameterMap::forward(double t) const { return map_->forward(number(t)); }
double ParameterMap::inverse(double s) const { return map_->inverse(number(s)); }

}  // namespace reparam
