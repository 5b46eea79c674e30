#!/usr/bin/env bash
# Builds the core and the C library for Windows with mingw-w64, and tests them and the platform layer under Wine.
# Then compiles the adapters and the program for Windows, against OCCT's headers. All goes to build-windows.
# Usage: tests/windows.sh [libraries | build | run | compile]...    The default is all four. JOBS limits the compilers.
# RAPIDCHECK names a folder with RapidCheck's sources, where Debian's source package is not to be had.
set -euo pipefail

cd "$(dirname "$0")/.."
root=$PWD
folder=$root/build-windows
prefix=$folder/prefix
build=$folder/reparam
mingw=x86_64-w64-mingw32
export CMAKE_BUILD_PARALLEL_LEVEL=${JOBS:-$(nproc)}
cross=(--toolchain "$root/cmake/mingw-w64.cmake" -DCMAKE_STAGING_PREFIX="$prefix")

# Debian has no Windows builds of these, so their sources come from its source packages. The system's lists stay.
fetch_sources() {
  local apt=$folder/apt
  mkdir -p "$apt"/{parts,lists/partial}
  cat /etc/apt/sources.list.d/debian.sources 2>/dev/null | sed 's/^Types:.*/Types: deb-src/' >"$apt/parts/debian.sources" || true
  sed -n 's/^deb /deb-src /p' /etc/apt/sources.list 2>/dev/null >"$apt/sources.list" || true
  local own=(-qq -o Dir::Etc::SourceList="$apt/sources.list" -o Dir::Etc::SourceParts="$apt/parts"
    -o Dir::State::Lists="$apt/lists" -o Dir::Cache="$apt")
  (cd "$folder" && apt-get "${own[@]}" update && apt-get "${own[@]}" source "$@")
}

build_library() { # NAME SOURCES [CMAKE OPTION]...
  cmake -S "$2" -B "$folder/$1" -G Ninja --log-level=WARNING -Wno-dev "${cross[@]}" "${@:3}"
  cmake --build "$folder/$1" --target install >/dev/null
}

# The host's copy serves, but not its CMake package, which would put the host's C library on the include path.
link_headers() { # PACKAGE TARGET FOLDER
  mkdir -p "$prefix/include" "$prefix/lib/cmake/$1"
  ln -sfn "$3" "$prefix/include/"
  printf 'add_library(%s INTERFACE IMPORTED)\ntarget_include_directories(%s INTERFACE "%s")\n' "$2" "$2" \
    "$prefix/include" >"$prefix/lib/cmake/$1/$1Config.cmake"
  echo 'set(PACKAGE_VERSION_COMPATIBLE TRUE)' >"$prefix/lib/cmake/$1/$1ConfigVersion.cmake"
}

step_libraries() {
  compgen -G "$folder/fmtlib-*/" >/dev/null || fetch_sources fmtlib
  [[ -n ${RAPIDCHECK:-} ]] || compgen -G "$folder/rapidcheck-*/" >/dev/null || fetch_sources rapidcheck
  build_library fmt "$folder"/fmtlib-*/ -DFMT_TEST=OFF -DFMT_DOC=OFF
  build_library rapidcheck "${RAPIDCHECK:-$(echo "$folder"/rapidcheck-*/)}" -DCMAKE_BUILD_TYPE=None
  build_library googletest /usr/src/googletest -DBUILD_GMOCK=OFF
  link_headers Boost Boost::headers /usr/include/boost
  link_headers Eigen3 Eigen3::Eigen /usr/include/eigen3/Eigen
  link_headers nlohmann_json nlohmann_json::nlohmann_json /usr/include/nlohmann
}

step_build() {
  tools/configure.sh "$build" "${cross[@]}" -DREPARAM_OCCT=OFF -DREPARAM_TESTS=ON -DREPARAM_STRICT=ON
  cmake --build "$build"
  sed -n '/^```c$/,/^```$/{/^```/!p}' docs/c.md >"$build/example.c"
  $mingw-gcc-posix -Wall -Werror -Iplugin/c/include "$build/example.c" -L"$build/lib" -lreparam_c -o "$build/bin/example.exe"
  for runtime in libstdc++-6.dll libgcc_s_seh-1.dll libwinpthread-1.dll; do
    cp "$($mingw-g++-posix -print-file-name=$runtime)" "$build/bin"
  done
}

exports_of() { $mingw-objdump -p "$build/bin/$1" | sed -n '/Ordinal\/Name Pointer/,/^$/s/^\t\[.*\] //p'; }

step_run() {
  export WINEPREFIX=$folder/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8
  mkdir -p "$WINEPREFIX"
  wineserver --persistent=60 || true # Or each program would start Wine anew.
  wineboot
  diff <(exports_of reparam_c.dll | sort) <(grep -oP '^REPARAM_C_API .*?\K\w+(?=\()' plugin/c/include/reparam/reparam.h | sort)
  if exports_of reparam_core.dll | grep -vE '^_Z(T[ISV])?NK?7reparam'; then
    echo "The core exports those names, which are not its own." >&2
    exit 1
  fi
  test -f "$build/python/reparam/$(tr -d '\r' <"$build/python/reparam/library.path")"
  wine "$build/bin/example.exe" | grep '^improved: '
  (cd tests/plugin && REPARAM_WINE=wine REPARAM_BUILD=$build /usr/bin/python3 -B -m unittest test_platform)
  wine "$build/bin/core_tests.exe" --gtest_brief=1
}

step_compile() {
  PRECOMPILE="BRep_Tool.hxx BRepTools_History.hxx Geom2d_BSplineCurve.hxx Geom_BSplineCurve.hxx Geom_BSplineSurface.hxx
    Message_ProgressScope.hxx TopExp.hxx TopExp_Explorer.hxx TopoDS.hxx gp_GTrsf.hxx numbers numeric set unordered_map" \
    CXX=$mingw-g++-posix tests/compile_against.sh /usr/include/opencascade
}

(($# > 0)) || set -- libraries build run compile
tools/setup.sh build test windows
mkdir -p "$folder"
for step; do "step_$step"; done
