#include "points/piecewise_fit.hpp"

#include <algorithm>
#include <queue>

#include "algebra/vec.hpp"
#include "curve/periodic.hpp"
#include "points/lean_fit.hpp"
#include "points/point_distance.hpp"
#include "points/shape_fit.hpp"
#include "points/spacing.hpp"
#include "points/textbook_fit.hpp"
#include "remarks.hpp"

namespace reparam::detail {
namespace {

using Piece = std::span<const Point>;

/// A single Bézier span, at a higher degree.
Curve elevated(const Curve& bezier, int degree) {
  std::vector<Point> poles = bezier.poles();
  for (int p = bezier.degree() + 1; p <= degree; ++p) {
    poles.push_back(poles.back());
    for (int i = p - 1; i > 0; --i) {
      for (int axis = 0; axis < 3; ++axis)
        poles[i][axis] = std::lerp(poles[i][axis], poles[i - 1][axis], 1.0 * i / p);
    }
  }
  std::vector<double> knots(degree + 1, 0.0);
  knots.resize(2 * knots.size(), 1.0);
  return Curve({bezier.dimension(), degree, std::move(knots), std::move(poles)});
}

/// At the full degree, also where there are too few points for that.
PointFit fit_by_rule(std::span<const Point> points, PointOptions options) {
  const int degree = options.degree;
  options.degree = static_cast<int>(std::min<std::size_t>(degree, points.size() - 1));
  const TextbookFit textbook(points, options);
  const std::size_t poles = options.poles > 0 ? std::min(options.poles, points.size()) : points.size();
  PointFit fit = options.tolerance > 0 ? textbook.to_tolerance() : textbook.with_poles(poles);
  if (options.degree < degree) fit.curve = elevated(fit.curve, degree);
  return fit;
}

PointFit fit_freely(std::span<const Point> points, const PointOptions& options,
                    std::span<const Point> tight_spots) {
  if (!is_lean(options)) return fit_by_rule(points, options);
  if (std::optional<PointFit> lean = lean_fit(points, options, tight_spots)) return std::move(*lean);
  PointFit fit = fit_by_rule(points, options);
  add_note(fit, say("lean-knots-failed"));
  return fit;
}

PointFit fit_smooth(std::span<const Point> points, const PointOptions& options,
                    std::span<const Point> tight_spots) {
  if (!options.keep_shape) return fit_freely(points, options, tight_spots);
  if (options.tolerance > 0 && std::ssize(points) > options.degree) {
    if (PointFit fit = fit_freely(points, options, tight_spots); confine(fit, points, options.tolerance))
      return fit;
  }
  return shape_preserving_fit(points, options.dimension);
}

PointFit fit_piece(Piece piece, PointOptions options, std::size_t poles,
                   std::span<const Point> tight_spots = {}) {
  options.closed = false;
  options.poles = poles;
  return fit_smooth(piece, options, tight_spots);
}

/// Hands out the poles that are left, always to the piece that is furthest from its points.
void share_poles(std::span<const Piece> pieces, const PointOptions& options, std::vector<PointFit>& fits) {
  std::size_t spare = options.poles - pieces.size() * options.degree - (options.closed ? 0 : 1);
  std::priority_queue<std::pair<double, std::size_t>> worst;
  const auto offer = [&](std::size_t k) {
    if (fits[k].curve.poles().size() < pieces[k].size()) worst.emplace(fits[k].distance, k);
  };
  for (std::size_t k = 0; k < pieces.size(); ++k) offer(k);
  while (spare > 0 && !worst.empty()) {
    const std::size_t k = worst.top().second;
    worst.pop();
    const std::size_t had = fits[k].curve.poles().size();
    // A quarter more each time: smaller steps share more evenly, but each is a solve.
    const std::size_t more = std::min({spare, 1 + (had - options.degree) / 4, pieces[k].size() - had});
    fits[k] = fit_piece(pieces[k], options, had + more);
    spare -= more;
    offer(k);
  }
}

/// Piece k goes from `breaks[k]` to the next. The parameters are those of the pieces' points, in their order.
PointFit joined(const std::vector<PointFit>& fits, const std::vector<double>& breaks, bool closed) {
  const Curve& first = fits.front().curve;
  const int p = first.degree();
  Curve::Data data = {first.dimension(), p, std::vector<double>(p + 1, 0.0), {first.poles().front()}};
  std::vector<double> parameters = {0};
  for (std::size_t k = 0; k < fits.size(); ++k) {
    const Curve& curve = fits[k].curve;
    const auto placed = [&](double t) { return std::lerp(breaks[k], breaks[k + 1], t); };
    for (const double knot : std::span(curve.knots()).subspan(p + 1, curve.poles().size() - 1))
      data.knots.push_back(placed(knot));
    data.poles.insert(data.poles.end(), curve.poles().begin() + 1, curve.poles().end());
    for (const double t : std::span(fits[k].parameters).subspan(1)) parameters.push_back(placed(t));
  }
  data.knots.push_back(1);
  PointFit fit = {Curve(closed ? wrapped(data, 0) : std::move(data)), std::move(parameters)};
  for (const PointFit& piece : fits) {
    for (const Diagnostic& note : piece.note_data) {
      if (std::ranges::count(fit.note_data, note.code, &Diagnostic::code) == 0) add_note(fit, note);
    }
  }
  return fit;
}

}  // namespace

bool is_lean(const PointOptions& options) {
  return options.tolerance > 0 && options.spacing == Spacing::kAutomatic &&
         options.knots == KnotRule::kAutomatic;
}

PointFit fit_piecewise(std::span<const Point> points, std::span<const std::size_t> corners,
                       const PointOptions& options, std::span<const Point> tight_spots) {
  if (corners.empty()) return fit_smooth(points, options, tight_spots);
  // A closed curve is fitted as an open one, from its first corner round to the same.
  const std::size_t start = options.closed ? corners.front() : 0;
  std::vector<Point> row(points.size());
  std::ranges::rotate_copy(points, points.begin() + static_cast<std::ptrdiff_t>(start), row.begin());
  if (options.closed) row.push_back(row.front());
  std::vector<std::size_t> ends;
  for (const std::size_t corner : corners.subspan(options.closed ? 1 : 0)) ends.push_back(corner - start);
  ends.push_back(row.size() - 1);

  const std::vector<double> shares =
      parameters_for(row, is_lean(options) ? Spacing::kChord : options.spacing, false);
  std::vector<Piece> pieces;
  std::vector<PointFit> fits;
  std::vector<double> breaks = {0};
  for (std::size_t from = 0; const std::size_t to : ends) {
    pieces.push_back(Piece(row).subspan(from, to + 1 - from));
    fits.push_back(
        fit_piece(pieces.back(), options, options.poles > 0 ? options.degree + 1 : 0, tight_spots));
    breaks.push_back(shares[to]);
    from = to;
  }
  if (options.poles > 0) share_poles(pieces, options, fits);

  PointFit fit = joined(fits, breaks, options.closed);
  fit.parameters.resize(points.size());
  std::rotate(fit.parameters.begin(), fit.parameters.end() - static_cast<std::ptrdiff_t>(start),
              fit.parameters.end());
  measure_distances(points, fit.parameters, fit);
  return fit;
}

}  // namespace reparam::detail
