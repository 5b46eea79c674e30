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
if (($# > 0)); then printf '%s\0' "$@"; else files '*.cpp'; fi |
  xargs -0 -n 1 -P "$(nproc)" clang-tidy -p build --quiet --extra-arg=-fno-caret-diagnostics
echo "Lint found nothing."
