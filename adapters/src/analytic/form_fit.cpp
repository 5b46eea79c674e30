// Each kind has a first guess that is exact for exact samples, and takes only linear algebra. The normals of
// a surface of revolution all meet its axis, which is a linear condition on the Plücker coordinates of that
// (Pottmann and Randrup 1998). Gauss-Newton steps on the true distances then remove the guess's bias.
#include "analytic/form_fit.hpp"

#include <Eigen/SVD>
#include <GeomAdaptor_Surface.hxx>
#include <algorithm>
#include <array>
#include <cmath>
#include <gp_Ax2.hxx>
#include <numbers>

namespace reparam::occt {
namespace {

using Eigen::MatrixXd;
using Kind = Form::Kind;
using Svd = Eigen::JacobiSVD<MatrixXd, Eigen::HouseholderQRPreconditioner>;

Eigen::RowVector3d row_of(const gp_XYZ& own) { return {own.X(), own.Y(), own.Z()}; }

template <class Row>
MatrixXd rows_of(const SurfaceSamples& samples, int columns, const Row& row) {
  MatrixXd rows(samples.size(), columns);
  for (int i = 0; i < rows.rows(); ++i) rows.row(i) = row(samples[i]);
  return rows;
}

/// The unit vector that is most nearly perpendicular to all rows.
Eigen::VectorXd across(const MatrixXd& rows) { return Svd(rows, Eigen::ComputeThinV).matrixV().rightCols(1); }

Eigen::VectorXd least_squares(const MatrixXd& rows, const Eigen::VectorXd& values) {
  const Eigen::VectorXd scales = rows.colwise().norm().cwiseMax(1e-300).cwiseInverse();
  const Svd solver(rows * scales.asDiagonal(), Eigen::ComputeThinU | Eigen::ComputeThinV);
  return solver.solve(values).cwiseProduct(scales);
}

/// The centre of the circle or the sphere through points, and then its radius.
Eigen::VectorXd round_through(const MatrixXd& points) {
  const Eigen::RowVectorXd mean = points.colwise().mean();
  const MatrixXd centred = points.rowwise() - mean;
  MatrixXd rows(points.rows(), points.cols() + 1);
  rows << 2 * centred, Eigen::VectorXd::Ones(points.rows());
  Eigen::VectorXd found = least_squares(rows, centred.rowwise().squaredNorm());
  found(points.cols()) = std::sqrt(found(points.cols()) + found.head(points.cols()).squaredNorm());
  found.head(points.cols()) += mean;
  return found;
}

gp_XYZ centre_of(const SurfaceSamples& samples) {
  gp_XYZ sum;
  for (const SurfaceSample& sample : samples) sum += sample.point;
  return sum / static_cast<double>(samples.size());
}

double size_of(const SurfaceSamples& samples) {
  const gp_XYZ centre = centre_of(samples);
  double size = 0;
  for (const SurfaceSample& sample : samples) size = std::max(size, 2 * (sample.point - centre).Modulus());
  return size;
}

std::optional<gp_Ax1> axis_of_revolution(const SurfaceSamples& samples) {
  const gp_XYZ centre = centre_of(samples);
  const double size = size_of(samples);
  const Eigen::VectorXd line = across(rows_of(samples, 6, [&](const SurfaceSample& own) {
    Eigen::Matrix<double, 1, 6> row;
    row << row_of(((own.point - centre) / size).Crossed(own.normal)), row_of(own.normal);
    return row;
  }));
  const gp_XYZ up(line(0), line(1), line(2));
  if (!(kLargestRadius * up.Modulus() > 1)) return {};
  return gp_Ax1(centre + up.Crossed({line(3), line(4), line(5)}) * (size / up.SquareModulus()), up);
}

std::optional<Form> revolved_guess(Kind kind, const SurfaceSamples& samples) {
  const std::optional<gp_Ax1> axis = axis_of_revolution(samples);
  if (!axis) return {};
  const gp_XYZ& up = axis->Direction().XYZ();
  const MatrixXd meridian = rows_of(samples, 2, [&](const SurfaceSample& own) {
    const gp_XYZ from = own.point - axis->Location().XYZ();
    return Eigen::RowVector2d(from.Crossed(up).Modulus(), from.Dot(up));
  });
  if (kind == Kind::kTorus) {
    const Eigen::VectorXd tube = round_through(meridian);
    return Form{kind, axis->Translated(up * tube(1)), tube(2), tube(0)};
  }
  const Eigen::RowVector2d mean = meridian.colwise().mean();
  const Eigen::VectorXd normal = across(meridian.rowwise() - mean);
  return Form{kind, axis->Translated(up * mean(1)), mean(0), std::atan(-normal(1) / normal(0))};
}

std::optional<Form> first_guess(Kind kind, const SurfaceSamples& samples) {
  if (kind == Kind::kCone || kind == Kind::kTorus) return revolved_guess(kind, samples);
  const gp_XYZ centre = centre_of(samples);
  const MatrixXd points = rows_of(samples, 3, [&](const auto& own) { return row_of(own.point - centre); });
  if (kind == Kind::kSphere) {
    const Eigen::VectorXd ball = round_through(points);
    return Form{kind, {centre + gp_XYZ(ball(0), ball(1), ball(2)), gp::DZ()}, ball(3)};
  }
  const Eigen::VectorXd up =
      across(kind == Kind::kPlane ? points
                                  : rows_of(samples, 3, [](const auto& own) { return row_of(own.normal); }));
  const gp_Ax2 frame(centre, gp_Dir(up(0), up(1), up(2)));
  if (kind == Kind::kPlane) return Form{kind, frame.Axis()};
  const gp_XYZ& x = frame.XDirection().XYZ();
  const gp_XYZ& y = frame.YDirection().XYZ();
  MatrixXd flat(points.rows(), 2);
  flat << points * row_of(x).transpose(), points * row_of(y).transpose();
  const Eigen::VectorXd circle = round_through(flat);
  return Form{kind, frame.Axis().Translated(x * circle(0) + y * circle(1)), circle(2)};
}

double largest_distance(const Form& form, const SurfaceSamples& samples) {
  double largest = 0;
  for (const SurfaceSample& sample : samples) {
    const double distance = std::abs(form.offset_of(sample.point).distance);
    if (!std::isfinite(distance)) return INFINITY;
    largest = std::max(largest, distance);
  }
  return largest;
}

/// One Gauss-Newton step. The unknowns are two turns of the axis, three shifts, and the form's two numbers.
Form stepped(Form form, const SurfaceSamples& samples, Held held) {
  const Kind kind = form.kind;
  const bool turns = !held.direction && kind != Kind::kSphere;
  const bool shifts = !held.place && kind != Kind::kPlane;
  const std::array free = {turns,
                           turns,
                           shifts,
                           shifts,
                           kind != Kind::kCylinder && kind != Kind::kCone,
                           !held.radius && kind != Kind::kPlane,
                           kind == Kind::kCone || kind == Kind::kTorus};
  const gp_Ax2 frame(form.axis.Location(), form.axis.Direction());
  const gp_XYZ& x = frame.XDirection().XYZ();
  const gp_XYZ& y = frame.YDirection().XYZ();
  const gp_XYZ& z = frame.Direction().XYZ();
  MatrixXd rows = rows_of(samples, 8, [&](const SurfaceSample& own) {
    const auto [distance, normal, by_radius, by_second] = form.offset_of(own.point);
    const gp_XYZ moment = normal.Crossed(own.point - frame.Location().XYZ());
    Eigen::Matrix<double, 1, 8> row;
    row << moment.Dot(x), moment.Dot(y), -normal.Dot(x), -normal.Dot(y), -normal.Dot(z), by_radius, by_second,
        -distance;
    return row;
  });
  for (int k = 0; k < std::ssize(free); ++k) rows.col(k) *= free[k] ? 1 : 0;
  Eigen::VectorXd step = least_squares(rows.leftCols(7), rows.col(7));
  if (!step.allFinite()) return form;
  for (int k = 0; k < std::ssize(free); ++k) step(k) *= free[k] ? 1 : 0;
  form.axis.SetLocation(frame.Location().XYZ() + x * step(2) + y * step(3) + z * step(4));
  if (turns) form.axis.SetDirection(z + x * step(1) - y * step(0));
  form.radius += step(5);
  form.second += step(6);
  return form;
}

bool is_proper(const Form& form, double size) {
  if (form.kind == Kind::kPlane) return true;
  const bool second_fits = form.kind == Kind::kTorus ? form.second > 0 && form.second < kLargestRadius * size
                           : form.kind == Kind::kCone
                               ? std::abs(std::sin(2 * form.second)) > 1 / kLargestRadius &&
                                     std::abs(form.second) < std::numbers::pi / 2
                               : true;
  return second_fits && form.radius > 0 && form.radius < kLargestRadius * size;
}

/// Most parts are drawn along the coordinate axes, and a fit should not lose that to roundoff.
Form squared_up(const Form& form, const SurfaceSamples& samples, double limit) {
  constexpr double kRoundoff = 1e-5;  // Of the limit.
  for (const gp_Dir& direction : {gp::DX(), gp::DY(), gp::DZ()}) {
    if (!form.axis.Direction().IsParallel(direction, kTangentAngle)) continue;
    Form square = form;
    square.axis.SetDirection(direction.Dot(form.axis.Direction()) > 0 ? direction : direction.Reversed());
    square = refined(square, samples, {.direction = true});
    if (error_of(square, samples) <= std::min(limit, 2 * error_of(form, samples) + kRoundoff * limit))
      return square;
  }
  return form;
}

}  // namespace

SurfaceSamples samples_of(const UsedSurface& used) {
  constexpr int kSteps = 10;  // Each way. More would refuse a few forms before their proofs do.
  // The normal is taken a little inside, as a surface often has none on its border.
  constexpr double kInset = 1e-3;
  const GeomAdaptor_Surface surface(used.surface);
  SurfaceSamples samples;
  for (int i = 0; i <= kSteps; ++i) {
    for (int j = 0; j <= kSteps; ++j) {
      const auto share = [](int step) { return std::lerp(kInset, 1 - kInset, 1.0 * step / kSteps); };
      const gp_XY uv = used.parameters(share(i), share(j));
      gp_Pnt point;
      gp_Vec along_u;
      gp_Vec along_v;
      surface.D1(uv.X(), uv.Y(), point, along_u, along_v);
      const gp_XYZ normal = along_u.Crossed(along_v).XYZ();
      const bool regular = normal.Modulus() > kInset * along_u.Magnitude() * along_v.Magnitude();
      samples.push_back({point.XYZ(), regular ? normal / normal.Modulus() : gp_XYZ()});
    }
  }
  return samples;
}

double error_of(const Form& form, const SurfaceSamples& samples) {
  Interval alignment;
  for (const SurfaceSample& sample : samples) {
    const gp_XYZ normal = form.offset_of(sample.point).normal;
    if (normal.Crossed(sample.normal).Modulus() > kTangentAngle) return INFINITY;
    alignment = {std::min(alignment.lower, normal.Dot(sample.normal)),
                 std::max(alignment.upper, normal.Dot(sample.normal))};
  }
  const bool one_side = (alignment.lower < 0) != (alignment.upper > 0);
  return one_side && is_proper(form, size_of(samples)) ? largest_distance(form, samples) : INFINITY;
}

Form refined(Form form, const SurfaceSamples& samples, Held held) {
  constexpr int kMaxSteps = 6;  // From a good start, two or three reach roundoff.
  for (int count = 0; count < kMaxSteps; ++count) {
    const Form next = stepped(form, samples, held);
    if (!(largest_distance(next, samples) < largest_distance(form, samples))) break;
    form = next;
  }
  return form;
}

std::optional<Form> fitted(Kind kind, const SurfaceSamples& samples, double limit) {
  constexpr double kHopeless = 1e3;  // Of the limit. No first guess is that far from a form that fits.
  const std::optional<Form> guess = size_of(samples) > 0 ? first_guess(kind, samples) : std::nullopt;
  if (!guess || !(largest_distance(*guess, samples) < kHopeless * limit)) return {};
  const Form form = refined(*guess, samples);
  return error_of(form, samples) <= limit ? std::optional(squared_up(form, samples, limit)) : std::nullopt;
}

}  // namespace reparam::occt
