#!/usr/bin/env bash
# Compiles the adapters, the program and the DRAW plugin against the headers of any OCCT, with warnings as errors.
# It only checks the syntax, so it needs none of OCCT's libraries.
# Usage: tests/compile_against.sh HEADERS [FILE]...    HEADERS is a folder such as include/opencascade.
# CXX names another GCC, such as x86_64-w64-mingw32-g++-posix, and JOBS the number of compilers at once.
# PRECOMPILE names more headers to precompile, which is faster but can hide a missing include.
set -euo pipefail

if [[ ! -f ${1:-}/Standard_Version.hxx ]]; then
  echo "Name the folder that holds OCCT's headers, with Standard_Version.hxx among them." >&2
  exit 2
fi
headers=$(realpath "$1")
shift
cd "$(dirname "$0")/.."
compiler=${CXX:-g++}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(($# > 0)) || set -- $(git ls-files --cached --others --exclude-standard '*.cpp' |
  grep -E '^(adapters|plugin/(cli|common|draw))/')

# A cross compiler must not see the host's C library, so the other libraries' headers get a folder of their own.
ln -s /usr/include/{CLI,fmt,nlohmann,oneapi,tbb,zconf.h,zlib.h} "$work"
echo 'inline constexpr const char* kPageTemplate = "";' >"$work/page_template.hpp"
flags=(-std=c++20 -Wall -Wextra -Werror -DOCC_CONVERT_SIGNALS -D_USE_MATH_DEFINES -DREPARAM_WITH_OCCT
  '-DREPARAM_VERSION="0"' -Icore/include -Iadapters/include -Imessages -Ioptions -Iplatform/include
  -isystem "$headers" -isystem "$work" -isystem /usr/include/utf8cpp -isystem /usr/include/tcl)

# Of OCCT, only what all its headers include is precompiled, so that no missing include is hidden.
printf '#include <%s>\n' algorithm cmath filesystem functional map memory optional span vector fmt/core.h \
  Standard_Type.hxx ${PRECOMPILE:-} >"$work/common.hpp"
"$compiler" "${flags[@]}" -x c++-header "$work/common.hpp"

check() {
  local own=(-Iplugin/common)
  if [[ $1 == adapters/* ]]; then own=(-Iadapters/src -DREPARAM_BUILDING_OCCT); fi
  "$compiler" "${flags[@]}" "${own[@]}" -include "$work/common.hpp" -fsyntax-only "$1" || touch "$work/failed"
}
for file; do
  while (($(jobs -rp | wc -l) >= ${JOBS:-$(nproc)})); do wait -n || true; done
  check "$file" &
done
wait

# GCC keeps quiet about a system header that calls itself deprecated.
for header in $(git grep --untracked -hoP '(?<=#include <)\w+\.hxx' -- adapters plugin | sort -u); do
  if grep -qs '^ *Standard_HEADER_DEPRECATED' "$headers/$header"; then
    echo "$header is deprecated." >&2
    touch "$work/failed"
  fi
done
[[ ! -f $work/failed ]]
echo "$# files compile with $compiler against OCCT $(grep -oP 'define OCC_VERSION_COMPLETE +"\K[^"]+' "$headers/Standard_Version.hxx")."
