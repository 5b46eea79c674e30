#!/usr/bin/env bash
# Installs what is missing, builds reparam, and heals a model into build/.
# Usage: samples/quickstart.sh [MODEL]    Without a model, it takes screw.step from Debian's occt-misc.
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

model=${1:-/usr/share/opencascade/data/step/screw.step}
name=$(basename "$model")
echo
echo "What is wrong with it:"
"$root/build/bin/reparam" inspect "$model"
echo
echo "Healing it. The last line counts the faults of OCCT's Boolean check, before and after:"
"$root/build/bin/reparam" heal "$model" -o "$root/build/${name%%.*}_healed.${name#*.}" --verify
