#!/usr/bin/env bash
# Configures a build folder, with Ninja and ccache if it is new and they are at hand.
# Usage: tools/configure.sh FOLDER [CMAKE OPTION]...
set -euo pipefail

folder=$1
shift
fresh=()
if [[ ! -f $folder/CMakeCache.txt ]]; then
  if command -v ninja >/dev/null; then fresh+=(-G Ninja); fi
  if command -v ccache >/dev/null; then fresh+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
fi
cmake -S "$(dirname "$0")/.." -B "$folder" --log-level=WARNING "${fresh[@]}" "$@"
