#!/usr/bin/env bash
# Builds and tests the working tree on Debian 13, in a debootstrap folder that it keeps for the next run. Needs root.
# Usage: tests/debian13.sh [FOLDER [COMMAND]...]    The defaults are build-debian13 and tests/run.sh.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
folder=$(realpath -m "${1:-$root/build-debian13}")
shift || true
(($# > 0)) || set -- tests/run.sh
if ((EUID != 0)); then
  echo "debootstrap and chroot need root." >&2
  exit 1
fi
"$root/tools/setup.sh" debian13
if [[ ! -f $folder/.bootstrapped ]]; then
  if [[ -n $(ls -A "$folder" 2>/dev/null) ]]; then
    echo "$folder holds something else than a finished Debian 13. Name a new or an empty folder." >&2
    exit 1
  fi
  debootstrap --variant=minbase trixie "$folder"
  touch "$folder/.bootstrapped"
fi

mkdir -p "$folder/src/reparam" "$folder/src/shared"
find "$folder/src/reparam" -mindepth 1 -maxdepth 1 ! -name build -exec rm -rf {} +
(cd "$root" && git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -cT -) |
  tar --touch -xC "$folder/src/reparam"  # A file may differ from its last copy, and yet be older than its object.

# The mounts are private to this process, and go with it.
unshare --mount bash -euc '
  folder=$1 shared=$2
  shift 2
  mount -t proc proc "$folder/proc"
  mount --rbind /dev "$folder/dev"
  if [[ -d $shared ]]; then mount --bind -o ro "$shared" "$folder/src/shared"; fi
  exec chroot "$folder" env -i -C /src/reparam HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin "$@"
' bash "$folder" "$root/../shared" "$@"
