// The models that the benchmarks run on.
#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <Geom_Curve.hxx>
#include <TopoDS_Shape.hxx>
#include <chrono>
#include <filesystem>
#include <vector>

namespace bench {

using Paths = std::vector<std::filesystem::path>;

/// The files that the arguments name, and the models in the folders that they name. It silences OCCT.
Paths models_in(int count, char** words);

TopoDS_Shape load(const std::filesystem::path& path);

/// The used part of each distinct B-spline edge whose sampled speed is anywhere more than 1% off its mean.
std::vector<Handle(Geom_Curve)> uneven_edges(const TopoDS_Shape& shape);

template <class Work>
double seconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void register_curves(const Paths& models);
void register_files(const Paths& models);

/// A file name of its own, whose file goes with it.
struct Scratch {
  explicit Scratch(std::string_view extension)
      : path(std::filesystem::temp_directory_path() /
             fmt::format("reparam-bench-{}{}", getpid(), extension)) {}
  ~Scratch() { unlink(path.c_str()); }

  std::filesystem::path path;
};

}  // namespace bench
