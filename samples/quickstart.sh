#!/usr/bin/env bash
# Installs what is missing, builds reparam, and cleans a model into build/.
# Usage: samples/quickstart.sh [MODEL]    Without a model, it takes linkrods.step from Debian's occt-misc.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
if (($# > 0)) && [[ ! -f $1 ]]; then
  echo "$1: no such file. Usage: samples/quickstart.sh [MODEL]" >&2
  exit 1
fi
"$root/tools/setup.sh" build
build() {
  "$root/tools/configure.sh" "$root/build" "$@" && cmake --build "$root/build" --target reparam_cli --parallel "$(nproc)"
}
# With the flags of tests/run.sh, which then has nothing to compile again. A compiler that we have not tried may warn
# where ours do not, and that should not stop a first try.
build -DREPARAM_STRICT=ON || {
  echo "Trying again, with warnings allowed." >&2
  build -DREPARAM_STRICT=OFF
}

model=${1:-/usr/share/opencascade/data/step/linkrods.step}
name=$(basename "$model")
[[ $name == *.* ]] && name=${name%.*}_clean.${name##*.} || name=${name}_clean
echo
"$root/build/bin/reparam" clean "$model" -o "$root/build/$name"
