// Counts a model's distinct free-form edges and faces, and those of them that are analytic within a
// tolerance, by least squares on samples. It also gives the model's solids and their volume.
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <Eigen/Dense>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <cmath>
#include <cstdio>
#include <map>

#include "model.hpp"

namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double kShortestEdge = 100;  // In tolerances: anything shorter is a line.

MatrixXd axes_of(const MatrixXd& rows) {
  return Eigen::JacobiSVD<MatrixXd>(rows, Eigen::ComputeFullV).matrixV();
}

// About their centre, in the frame of their principal axes.
MatrixXd principal(const MatrixXd& points) {
  const MatrixXd centred = points.rowwise() - points.colwise().mean();
  return centred * axes_of(centred);
}

// How far the points are from the best circle or sphere.
double off_round(const MatrixXd& points) {
  const MatrixXd centred = points.rowwise() - points.colwise().mean();
  MatrixXd system(centred.rows(), centred.cols() + 1);
  system << 2 * centred, VectorXd::Ones(centred.rows());
  const VectorXd found = system.colPivHouseholderQr().solve(centred.rowwise().squaredNorm());
  const VectorXd radii = (centred.rowwise() - found.head(centred.cols()).transpose()).rowwise().norm();
  return (radii.maxCoeff() - radii.minCoeff()) / 2;
}

const char* curve_kind(const BRepAdaptor_Curve& curve, double tolerance) {
  constexpr int kSamples = 101;
  MatrixXd points(kSamples, 3);
  for (int i = 0; i < kSamples; ++i) {
    const gp_Pnt at =
        curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), i / (kSamples - 1.0)));
    points.row(i) << at.X(), at.Y(), at.Z();
  }
  const MatrixXd flat = principal(points);
  if (flat.col(0).maxCoeff() - flat.col(0).minCoeff() < kShortestEdge * tolerance) return nullptr;
  if (flat.rightCols(2).rowwise().norm().maxCoeff() < tolerance) return "lines";
  return flat.col(2).cwiseAbs().maxCoeff() < tolerance && off_round(flat.leftCols(2)) < tolerance ? "circles"
                                                                                                  : nullptr;
}

const char* surface_kind(const BRepAdaptor_Surface& surface, double tolerance) {
  constexpr int kSide = 19;
  constexpr int kSamples = kSide * kSide;
  MatrixXd points(kSamples, 3);
  MatrixXd normals(kSamples, 3);
  for (int i = 0; i < kSamples; ++i) {
    const auto [row, column] = std::div(i, kSide);
    gp_Pnt at;
    gp_Vec du;
    gp_Vec dv;
    surface.D1(std::lerp(surface.FirstUParameter(), surface.LastUParameter(), (row + 0.5) / kSide),
               std::lerp(surface.FirstVParameter(), surface.LastVParameter(), (column + 0.5) / kSide), at, du,
               dv);
    const gp_Vec normal = du ^ dv;
    points.row(i) << at.X(), at.Y(), at.Z();
    normals.row(i) = Eigen::RowVector3d(normal.X(), normal.Y(), normal.Z()).normalized();
  }
  if (principal(points).col(2).cwiseAbs().maxCoeff() < tolerance) return "planes";
  if (off_round(points) < tolerance) return "spheres";
  if (off_round(points * axes_of(normals).leftCols(2)) < tolerance) return "cylinders";
  // The normals of a surface of revolution all meet its axis.
  const MatrixXd centred = points.rowwise() - points.colwise().mean();
  const double size = centred.cwiseAbs().maxCoeff();
  MatrixXd lines(points.rows(), 6);
  MatrixXd meridian(points.rows(), 2);
  for (int i = 0; i < points.rows(); ++i)
    lines.row(i) << Eigen::RowVector3d(centred.row(i) / size).cross(Eigen::RowVector3d(normals.row(i))),
        normals.row(i);
  VectorXd axis = axes_of(lines).col(5);
  if (axis.head(3).norm() < 1e-6) return nullptr;
  axis /= axis.head(3).norm();
  const Eigen::Vector3d along = axis.head(3);
  const Eigen::Vector3d through = along.cross(Eigen::Vector3d(axis.tail(3))) * size;
  for (int i = 0; i < points.rows(); ++i) {
    const Eigen::Vector3d from = centred.row(i).transpose() - through;
    meridian.row(i) << from.cross(along).norm(), from.dot(along);
  }
  if (principal(meridian).col(1).cwiseAbs().maxCoeff() < tolerance) return "cones";
  return off_round(meridian) < tolerance ? "tori" : nullptr;
}

void print_row(const std::string& path, const std::vector<std::string>& columns, double tolerance) {
  const TopoDS_Shape shape = checker::load(path).shape;
  std::set<const void*> seen;
  const auto distinct = [&](TopAbs_ShapeEnum type) {
    std::vector<TopoDS_Shape> all;
    for (TopExp_Explorer each(shape, type); each.More(); each.Next()) {
      if (seen.insert(each.Current().TShape().get()).second) all.push_back(each.Current());
    }
    return all;
  };
  std::map<std::string, int> counts;
  for (const TopoDS_Shape& edge : distinct(TopAbs_EDGE)) {
    if (BRep_Tool::Degenerated(TopoDS::Edge(edge))) continue;
    const BRepAdaptor_Curve curve(TopoDS::Edge(edge));
    if (curve.GetType() != GeomAbs_BSplineCurve && curve.GetType() != GeomAbs_BezierCurve) continue;
    ++counts["spline_edges"];
    if (const char* kind = curve_kind(curve, tolerance)) ++counts[kind];
  }
  for (const TopoDS_Shape& face : distinct(TopAbs_FACE)) {
    const BRepAdaptor_Surface surface(TopoDS::Face(face));
    if (surface.GetType() <= GeomAbs_Torus) continue;
    ++counts["free_faces"];
    if (const char* kind = surface_kind(surface, tolerance)) ++counts[kind];
  }
  double volume = 0;
  for (const TopoDS_Shape& solid : distinct(TopAbs_SOLID)) {
    constexpr double kAccuracy = 1e-5;  // A share of the volume.
    GProp_GProps sums;
    BRepGProp::VolumeProperties(solid, sums, kAccuracy);
    ++counts["solids"];
    volume += sums.Mass();
  }
  std::printf("%s", checker::file_name(path).c_str());
  for (const std::string& column : columns) std::printf("\t%d", counts[column]);
  std::printf("\t%.9g\n", volume);
}

int kinds(const checker::Arguments& words) {
  if (words.size() < 2) return checker::usage("reparam_kinds TOLERANCE MODEL...");
  const std::vector<std::string> columns = {"spline_edges", "lines", "circles", "free_faces", "planes",
                                            "cylinders",    "cones", "spheres", "tori",       "solids"};
  std::printf("model");
  for (const std::string& column : columns) std::printf("\t%s", column.c_str());
  std::puts("\tvolume");
  for (std::size_t i = 1; i < words.size(); ++i) print_row(words[i], columns, std::stod(words[0]));
  return 0;
}

}  // namespace

int main(int count, char** words) { return checker::run(kinds, count, words); }
