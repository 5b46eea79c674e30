#include "reparam/occt/surfaces.hpp"

#include <fmt/core.h>

#include <Geom_BezierSurface.hxx>
#include <algorithm>

#include <NCollection_Array1.hxx>
#include <NCollection_Array2.hxx>
#include "geometry/knots.hpp"
#include "platform/occt_version.hpp"

namespace reparam::occt {
namespace {

/// A periodic surface's knots run past its poles, which then repeat.
template <class Source>
Surface with_knots(const Source& source, std::array<std::vector<double>, 2> knots) {
  Surface::Data data = {{source.UDegree(), source.VDegree()}, std::move(knots)};
  const int rows = static_cast<int>(data.knots[0].size()) - source.UDegree() - 1;
  const int columns = static_cast<int>(data.knots[1].size()) - source.VDegree() - 1;
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j) {
      const int u = i % source.NbUPoles() + 1;
      const int v = j % source.NbVPoles() + 1;
      const gp_Pnt& pole = source.Pole(u, v);
      data.poles.push_back({pole.X(), pole.Y(), pole.Z()});
      if (source.IsURational() || source.IsVRational()) data.weights.push_back(source.Weight(u, v));
    }
  }
  return Surface(std::move(data));
}

std::vector<double> bezier_knots(int poles) {
  std::vector<double> knots(poles, 0.0);
  knots.resize(2 * knots.size(), 1.0);
  return knots;
}

/// One direction as OCCT keeps it: the poles that act on the domain, once each, and their knots.
struct Direction {
  DistinctKnots knots;
  int first_pole;
  int poles;

  Direction(const Surface& surface, int direction) {
    const std::vector<double>& all = surface.data().knots[direction];
    const int degree = surface.data().degrees[direction];
    const Interval domain = surface.domain(direction);
    const auto inner_begin = std::ranges::upper_bound(all, domain.lower);
    const auto inner_end = std::ranges::lower_bound(all, domain.upper);
    const bool periodic = surface.periodic(direction);
    knots = periodic ? distinct({std::ranges::lower_bound(all, domain.lower),
                                 std::ranges::upper_bound(all, domain.upper)})
                     : distinct({inner_begin - degree - 1, inner_end + degree + 1});
    first_pole = static_cast<int>(inner_begin - all.begin()) - degree - 1;
    poles =
        static_cast<int>(inner_end - inner_begin) + (periodic ? knots.multiplicities.front() : degree + 1);
  }
};

}  // namespace

Surface to_surface(const Handle(Geom_Surface) & surface) {
  if (surface.IsNull()) throw Error("the surface is null");
  if (const auto spline = Handle(Geom_BSplineSurface)::DownCast(surface)) {
    const auto copied = [](const NCollection_Array1<double>& knots) {
      return std::vector<double>(knots.begin(), knots.end());
    };
    return with_knots(*spline, {copied(spline->UKnotSequence()), copied(spline->VKnotSequence())});
  }
  if (const auto bezier = Handle(Geom_BezierSurface)::DownCast(surface))
    return with_knots(*bezier, {bezier_knots(bezier->NbUPoles()), bezier_knots(bezier->NbVPoles())});
  throw Error(fmt::format("a {} is not a B-spline or Bézier surface", surface->DynamicType()->Name()));
}

Handle(Geom_BSplineSurface) to_occt(const Surface& surface) {
  const Surface::Data& data = surface.data();
  const Direction u(surface, 0);
  const Direction v(surface, 1);
  const std::size_t stride = data.knots[1].size() - data.degrees[1] - 1;
  NCollection_Array2<gp_Pnt> poles(1, u.poles, 1, v.poles);
  NCollection_Array2<double> weights(1, u.poles, 1, v.poles);
  for (int i = 0; i < u.poles; ++i) {
    for (int j = 0; j < v.poles; ++j) {
      const std::size_t index = (u.first_pole + i) * stride + v.first_pole + j;
      poles(i + 1, j + 1) = {data.poles[index][0], data.poles[index][1], data.poles[index][2]};
      weights(i + 1, j + 1) = surface.rational() ? data.weights[index] : 1;
    }
  }
  try {
    return new Geom_BSplineSurface(poles, weights, array_of(u.knots.values), array_of(v.knots.values),
                                   array_of(u.knots.multiplicities), array_of(v.knots.multiplicities),
                                   data.degrees[0], data.degrees[1], surface.periodic(0),
                                   surface.periodic(1));
  } catch (const Standard_Failure& failure) {
    throw Error(fmt::format("OCCT refuses the surface ({})", platform::message_of(failure)));
  }
}

HealedSurface heal(const Handle(Geom_BSplineSurface) & surface, const Options& options) {
  SurfaceResult result = reparam::heal(to_surface(surface), options);
  return {result.changed() ? to_occt(result.surface) : Handle(Geom_BSplineSurface)::DownCast(surface->Copy()),
          result.status,
          std::move(result.reason),
          result.deviation,
          std::move(result.maps),
          std::move(result.reason_data)};
}

}  // namespace reparam::occt
