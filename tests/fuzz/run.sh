#!/bin/sh
# tests/fuzz/run.sh SECONDS [TARGET...]: fuzzes each target, or all, under ASan and UBSan.
# Corpora and logs stay in build/fuzz, as does each input that fails.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
root=$(dirname "$(dirname "$here")")
build=$root/build/fuzz
seconds=$1
shift
cmake -S "$root" -B "$build" -DCMAKE_C_COMPILER=clang -DOPTGEN_SANITIZE=ON -DOPTGEN_FUZZ=ON >/dev/null
cmake --build "$build" -j "$(nproc)" --target fuzz >/dev/null
[ $# -gt 0 ] || set -- $(ls "$here/inputs")
result=0
for target; do
    mkdir -p "$build/corpus/$target" "$build/found"
    OPTGEN_FUZZ_TARGET=$target "$build/tests/fuzz/fuzz" -max_total_time="$seconds" -max_len=2048 -timeout=20 \
        -close_fd_mask=3 -dict="$here/words.dict" -artifact_prefix="$build/found/$target-" \
        "$build/corpus/$target" "$here/inputs/$target" 2>"$build/$target.log" || result=1
    echo "$target: $(grep -E '^Done|^SUMMARY' "$build/$target.log")"
done
exit $result
