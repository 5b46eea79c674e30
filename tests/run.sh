#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests. Arguments go to ctest.
set -euo pipefail

cd "$(dirname "$0")/.."
tools/setup.sh build test
tools/configure.sh build -DREPARAM_TESTS=ON -DREPARAM_STRICT=ON
cmake --build build --parallel "$(nproc)"
ctest --test-dir build --output-on-failure --no-tests=error --parallel "$(nproc)" "$@"
