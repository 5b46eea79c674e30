#!/usr/bin/env bash
# Runs the slow checks, each in a build folder of its own.
#   tests/harden.sh address [CTEST OPTION]...    the suite and the corpus under AddressSanitizer and UBSan
#   tests/harden.sh thread [MODEL]...            clean and heal on two threads, under ThreadSanitizer
#   tests/harden.sh fuzz [SECONDS [TARGET]...]   libFuzzer, 600 seconds on each target; findings go to build-address/fuzz
#   tests/harden.sh mutate [NAME]...             takes each error term in tests/mutations.ini out of its proof, in `build`
set -euo pipefail

models=("${@:2}")
[[ ${1:-} == thread ]] && ((${#models[@]} > 0)) && mapfile -t models < <(realpath "${models[@]}")
cd "$(dirname "$0")/.."
data=/usr/share/opencascade/data

build() { # FOLDER FLAGS LINKER_FLAGS TARGET...
  tools/configure.sh "$1" -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Checked -DREPARAM_TESTS=ON \
    -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS $2" \
    -DCMAKE_{EXE,SHARED,MODULE}_LINKER_FLAGS="$3"
  cmake --build "$1" --parallel "$(nproc)" --target "${@:4}"
}

build_address() {
  runtime=$(clang++ -print-file-name="libclang_rt.asan-$(uname -m).so")
  # OCCT's handles are cast in ways that the vptr and function checks take for faults.
  build build-address "-fsanitize=address,undefined,fuzzer-no-link -fno-sanitize=vptr,function -fno-sanitize-recover=all" \
    "-shared-libasan -Wl,-rpath,$(dirname "$runtime")" "$@"
}

fuzz() { # SECONDS TARGET
  local folder=build-address/fuzz/$2 program=build-address/bin/reparam longest=16000
  mkdir -p "$folder"
  case $2 in
    step) cp tests/data/wires.step "$folder" ;;&
    step | iges | brep)
      $program match samples/curves.json -o "$folder/curves.$2" --loft "$folder/loft.$2" --tolerance 0.1 >/dev/null 2>&1
      $program retime samples/curves.json -o "$folder/uneven.$2" --law smooth --tolerance 0.1 >/dev/null
      ;;
    json) cp samples/*.json "$folder" ;;
    table) cp samples/*.{csv,dat} samples/{rational,function}.json tests/data/tables/*.{csv,dat} "$folder" ;;
    heal | gap | loft | join)
      # These take each byte as a choice, and need up to 256. From nothing, libFuzzer would long try only the first few.
      python3 -c 'import pathlib, random, sys
for seed in range(32): pathlib.Path(sys.argv[1], f"seed-{seed}").write_bytes(random.Random(seed).randbytes(256))' "$folder"
      longest=256
      ;;
  esac
  LD_PRELOAD=$runtime REPARAM_FUZZ_TARGET=$2 build-address/bin/reparam_fuzz "$folder" -max_total_time="$1" -max_len="$longest" \
    -timeout=60 -rss_limit_mb=4000 -artifact_prefix="$folder-" -print_final_stats=1 >"$folder.log" 2>&1 ||
    { echo "$2: a finding; see $folder.log"; return 1; }
  echo "$2: $(grep '^Done' "$folder.log")"
}

# OCCT keeps its registries, and has cycles of handles, so leaks are not looked for.
export ASAN_OPTIONS=detect_leaks=0:allow_user_segv_handler=0:exitcode=99 UBSAN_OPTIONS=print_stacktrace=1:exitcode=99
[[ ${1:-} =~ ^(address|thread|fuzz)$ ]] && tools/setup.sh build test harden
case ${1:-} in
  address)
    build_address reparam_cli reparam_c reparam_draw draw_host core_tests adapters_tests reparam_compare reparam_steps \
      platform_probe
    run=(ctest --test-dir build-address --output-on-failure --parallel "$(nproc)")
    # DRAW, and each test that imports the Python package, need the sanitizers' runtime loaded first.
    # FreeCAD hangs at its start that way, and the tests of the package and the manual run other programs without it.
    hosts=draw$(grep -lE '(import|from) reparam' tests/plugin/test_*.py | sed -E 's/.*test_(.*)\.py/|\1/' | tr -d '\n')
    others='freecad|docs|package.*'
    "${run[@]}" -E "plugin\.($hosts|$others)\$" "${@:2}"
    LD_PRELOAD=$runtime "${run[@]}" -R "plugin\.($hosts)\$" -E "plugin\.($others)\$" "${@:2}"
    ;;
  thread)
    build build-thread -fsanitize=thread "" reparam_cli
    ((${#models[@]} > 0)) || models=("$data"/step/*.step "$data"/iges/*.iges)
    # TBB's library is not instrumented, so the making and the folding of its tasks look like races.
    printf 'race_top:tbb::\nrace_top:/tbb/\nrace:fold_tree\n' >build-thread/suppressions.txt
    export TSAN_OPTIONS=exitcode=99:suppressions=build-thread/suppressions.txt
    for command in clean heal; do
      build-thread/bin/reparam $command "${models[@]}" -o build-thread/$command-edited/ --threads 2 >/dev/null
      build-thread/bin/reparam $command "${models[@]}" -o build-thread/$command-rebuilt/ --threads 2 --format brep >/dev/null
    done
    echo "ThreadSanitizer found nothing."
    ;;
  fuzz)
    build_address reparam_cli reparam_fuzz
    targets=("${@:3}")
    ((${#targets[@]} > 0)) || targets=(step iges json brep table options curve heal gap loft join)
    export -f fuzz
    export runtime
    printf '%s\n' "${targets[@]}" | xargs -P "$(nproc)" -n 1 bash -euc 'fuzz "$0" "$1"' "${2:-600}"
    ;;
  mutate)
    tools/setup.sh build test
    tools/configure.sh build -DREPARAM_TESTS=ON
    python3 tests/mutate.py build "${@:2}"
    ;;
  *)
    sed -n '2,6s/^# //p' tests/harden.sh >&2
    exit 2
    ;;
esac
