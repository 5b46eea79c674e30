#!/usr/bin/env bash
# Checks the format and lints all C++ and Python, with warnings as errors.
# Usage: tools/lint.sh [CPP FILE]...    With files, clang-tidy looks only at those.
set -euo pipefail

cd "$(dirname "$0")/.."
tools/setup.sh build test lint
tools/configure.sh build -DREPARAM_TESTS=ON
files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

files '*.cpp' '*.hpp' '*.h' | xargs -0 clang-format --dry-run --Werror
files '*.py' | xargs -0 /usr/bin/flake8
files '*.py' ':!tests/' | xargs -0 /usr/bin/mypy

# The plugin is built on the headers of this very clang-tidy. Without them the checks are the same, but slower.
tidy=(clang-tidy --quiet --extra-arg=-fno-caret-diagnostics)
headers=$(dirname "$(realpath "$(command -v clang-tidy)")")/../include
if [[ -d $headers/clang/AST && -d $headers/llvm/ADT ]]; then
  flags=(-std=c++17 -fno-rtti -isystem "$headers")
  if [[ ! build/tidy_scope.so -nt tools/tidy_scope.cpp ]]; then
    c++ "${flags[@]}" -shared -fPIC tools/tidy_scope.cpp -o build/tidy_scope.so
  fi
  tidy+=(--load=build/tidy_scope.so)
  (($# > 0)) || "${tidy[@]}" tools/tidy_scope.cpp -- "${flags[@]}"
fi
if (($# > 0)); then printf '%s\0' "$@"; else files '*.cpp' ':!tools/' ':!platform/windows/'; fi |
  xargs -0 -n 1 -P "$(nproc)" "${tidy[@]}" -p build
echo "Lint found nothing."
