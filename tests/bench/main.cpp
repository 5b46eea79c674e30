// reparam beside OCCT in one run. Usage: reparam_bench [Google Benchmark's options] MODEL_OR_FOLDER...
#include <benchmark/benchmark.h>

#include <iostream>

#include "models.hpp"

int main(int count, char** words) try {
  benchmark::Initialize(&count, words);
  const bench::Paths models = bench::models_in(count, words);
  if (models.empty()) return 2;
  bench::register_curves(models);
  bench::register_files(models);
  benchmark::RunSpecifiedBenchmarks();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
