#!/usr/bin/env bash
# Installs the missing packages of some groups in tools/packages.txt.
# Usage: tools/setup.sh GROUP...
set -euo pipefail

list=$(dirname "$0")/packages.txt
wanted=()
for group in "$@"; do
  mapfile -t packages < <(tr -d '\r' <"$list" | awk -v group="$group" '$1 == group { for (i = 2; i <= NF; i++) print $i }')
  if ((${#packages[@]} == 0)); then
    echo "$list has no group \"$group\"." >&2
    exit 2
  fi
  wanted+=("${packages[@]}")
done

if ! command -v apt-get >/dev/null; then
  echo "This is not Debian, so nothing is installed. The counterparts of these are needed: ${wanted[*]}" >&2
  exit 0
fi

missing=()
for package in "${wanted[@]}"; do
  [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

as_root=()
if ((EUID != 0)); then
  if ! command -v sudo >/dev/null; then
    echo "Ask an administrator to run: apt-get install ${missing[*]}" >&2
    exit 1
  fi
  as_root=(sudo)
fi
echo "Installing ${missing[*]}"
# One unreachable source should not stop the packages of the others.
"${as_root[@]}" apt-get update -qq || echo "Some package lists could not be updated." >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
