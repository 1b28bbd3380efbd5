#!/usr/bin/env bash
# Usage: ./dev fuzz [SECONDS [TARGET...]]
# Runs each libFuzzer target under ASan and UBSan. An input that fails is saved among the target's
# cases, so the ordinary tests replay it from then on.
set -euo pipefail
cd "$(dirname "$0")/../.."

seconds=${1:-120}
targets=("${@:2}")
((${#targets[@]})) || mapfile -t targets < <(ls tests/fuzz/cases)

if [[ ! -f build-fuzz/build.ninja ]]; then
  CXX=${FUZZ_CXX:-clang++-19} meson setup build-fuzz -Dfuzz=true -Doptimization=1 -Db_lundef=false \
    -Db_sanitize=address,undefined \
    -Dcpp_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all -gline-tables-only -D_GLIBCXX_ASSERTIONS'
fi

for target in "${targets[@]}"; do
  ninja -C build-fuzz "tests/fuzz/fuzz_$target"
  # The fuzzer adds to the first folder only; the others are seeds.
  folders=("build-fuzz/corpus/$target" "tests/fuzz/cases/$target")
  case $target in
    assembler | problem) folders+=(kernels) ;;
    machine) folders+=(configs) ;;
  esac
  mkdir -p "${folders[0]}"
  "build-fuzz/tests/fuzz/fuzz_$target" -max_total_time="$seconds" -max_len=4096 -timeout=10 \
    -verbosity=0 -print_funcs=0 -print_final_stats=1 -artifact_prefix="tests/fuzz/cases/$target/" "${folders[@]}"
done
