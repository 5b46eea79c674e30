#!/usr/bin/env bash
# Builds the wheel from a git URL of the last commit, and the FreeCAD add-on, and has each heal a real STEP file in a
# Debian root with neither OCCT nor a compiler. Needs root.
# Usage: tests/bundles.sh [BUILD FOLDER]    With a finished build of that commit, nothing is compiled.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
if ((EUID != 0)); then
  echo "debootstrap and chroot need root." >&2
  exit 1
fi
"$root/tools/setup.sh" build bundles
work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
bare=$work/bare

debootstrap --variant=minbase --include=python3-numpy,python3-venv "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$bare" \
  >"$work/debootstrap.log" || { tail "$work/debootstrap.log" >&2 && exit 1; }
if [[ -n $(find "$bare" -name 'libTK*' -o -name 'libtbb*' -o -name 'libfmt*' -o -name 'cc1*') ]]; then
  echo "The root is not bare." >&2
  exit 1
fi

addon=()
if (($# > 0)); then
  REPARAM_BUILD=$(realpath "$1")
  export REPARAM_BUILD
  addon=(--build "$REPARAM_BUILD")
fi
# The flag is that of tests/run.sh, so that ccache has the objects.
export CMAKE_ARGS=-DREPARAM_STRICT=ON
/usr/bin/python3 -m pip wheel --no-deps --no-cache-dir --no-index --find-links /usr/share/python-wheels -w "$bare/tmp" \
  "git+file://$root@$(git -C "$root" rev-parse HEAD)"
/usr/bin/python3 -B "$root/packaging/addon.py" "${addon[@]}" -o "$bare/tmp"
cp /usr/share/opencascade/data/step/screw.step "$bare/tmp"

cat >"$bare/tmp/heal.py" <<'PYTHON'
import reparam, sys
assert reparam.__file__.startswith(sys.argv[1]), reparam.__file__
faults = reparam.heal_file("screw.step", sys.argv[2], verify=True)["files"][0]["verified"]["boolean_check_faults"]
before, after = faults["before"], faults["after"]
print(f"{sys.argv[1]}: faults of the Boolean check: {before} before, {after} after")
assert before > 0 and after == 0
assert reparam.by_arc_length(reparam.Curve(1, [0, 0, 1, 1], [[0, 0], [1, 0]], [1, 4])).status == "improved"
PYTHON
cat >"$bare/tmp/try.sh" <<'BASH'
python3 -m venv --system-site-packages env
env/bin/pip install --no-index reparam-*.whl
PATH=/tmp/env/bin:$PATH reparam heal screw.step -o command.step --verify
env/bin/python heal.py /tmp/env wheel.brep
python3 -m zipfile --extract Reparam-*.zip Mod
PYTHONPATH=/tmp/Mod/Reparam python3 heal.py /tmp/Mod addon.brep
cmp wheel.brep addon.brep
BASH
# As a user without rights. The mount is private to this process, and goes with it.
unshare --mount bash -euc '
  mount -t proc proc "$0/proc"
  exec chroot --userspec=nobody:nogroup "$0" env -i -C /tmp HOME=/tmp LANG=C.UTF-8 PATH=/usr/bin bash -eu try.sh
' "$bare"
echo "The wheel and the add-on work."
