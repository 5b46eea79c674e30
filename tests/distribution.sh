#!/usr/bin/env bash
# Tries the ways to get reparam, outside the checkout: FetchContent of the last commit, the core alone, and the Debian
# package, which it installs on this machine and removes again. Needs root.
# Usage: tests/distribution.sh [BUILD FOLDER]    A finished one, to make the package from.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
model=/usr/share/opencascade/data/step/linkrods.step
if [[ $(dpkg-query -W -f='${db:Status-Status}' reparam 2>/dev/null) == installed ]]; then
  echo "The package reparam is installed already. Remove it first." >&2
  exit 1
fi
"$root/tools/setup.sh" build test
work=$(mktemp -d) core=
trap 'dpkg --purge reparam >/dev/null 2>&1 || true; rm -rf "$work" ${core:+"$core"}' EXIT
build=$(realpath -m "${1:-$root/build}")
cd "$work"

if (($# == 0)); then
  "$root/tools/configure.sh" "$build" -DREPARAM_STRICT=ON
  cmake --build "$build" --parallel "$(nproc)"
fi
cpack --config "$build/CPackConfig.cmake" -B package
dpkg --install package/reparam_*.deb
man --where reparam
reparam clean "$model" -o program.step --verify
/usr/bin/python3 -c "import reparam; assert reparam.clean_file('$model', 'python.step')['curves']"
occt-draw -b -c "pload MODELING XDE OCAF; pload -ReparamPlugin REPARAM; ReadStep D $model; puts [reparam_cleandoc D]" |
  grep 'improved [1-9]'
cat >feature.py <<PYTHON
import FreeCAD, Part
from freecad.reparam import make_reparametrize
source = FreeCAD.newDocument().addObject("Part::Feature")
source.Shape = Part.read("$model")
feature = make_reparametrize(source)
source.Document.recompute()
print("FreeCAD:", feature.Status, feature.Shape.isValid(), flush=True)
PYTHON
HOME=$work PATH=/usr/bin:/bin freecadcmd feature.py </dev/null | grep -ao 'FreeCAD: improved True'
dpkg --purge reparam
for folder in /usr/lib/python3/dist-packages/reparam /usr/share/freecad/Mod/Reparam; do
  if [[ -e $folder ]]; then echo "The package has left $folder behind." >&2 && exit 1; fi
done

cp -r "$root/tests/consumer" .
cmake -S consumer -B fetched -G Ninja -DREPARAM_URL="file://$root" -DREPARAM_TAG="$(git -C "$root" rev-parse HEAD)"
cmake --build fetched --parallel "$(nproc)"
fetched/clean_model "$model" fetched.step

# Beside build/ and with its flags, so that ccache has the objects.
core=$(mktemp -d "$root/build-core.XXXXXX")
"$root/tools/configure.sh" "$core" -DREPARAM_STRICT=ON -DREPARAM_OCCT=OFF -DCMAKE_DISABLE_FIND_PACKAGE_OpenCASCADE=ON \
  -DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON
cmake --build "$core" --parallel "$(nproc)"
PYTHONPATH=$core/python /usr/bin/python3 -c "
import reparam
assert reparam.by_arc_length(reparam.Curve(1, [0, 0, 1, 1], [[0, 0], [1, 0]], [1, 4])).status == 'improved'"
echo "All three work."
