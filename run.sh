#!/bin/sh
# Installs what is missing, builds optgen, and then:
#   ./run.sh           solves an example
#   ./run.sh test      runs the tests
#   ./run.sh coverage  runs them and counts the lines that they reach
#   ./run.sh fuzz SECONDS [TARGET...]
#   ./run.sh bench     runs the benchmarks
#   ./run.sh ARGS...   runs optgen with these arguments
set -eu
root=$(cd "$(dirname "$0")" && pwd)
. "$root/tests/packages.sh"

build() {
    install_missing $build_packages
    echo "run.sh: building in $root/build" >&2
    mkdir -p "$root/build"
    log="$root/build/build.log"
    if ! { cmake -S "$root" -B "$root/build" "$@" && cmake --build "$root/build" -j "$(nproc)"; } >"$log" 2>&1; then
        cat "$log" >&2
        exit 1
    fi
}

case "${1-}" in
"")
    build
    echo "run.sh: build/optgen solve examples/hs071.opt" >&2
    exec "$root/build/optgen" solve "$root/examples/hs071.opt"
    ;;
test)
    shift
    install_missing $test_packages
    build -DOPTGEN_STRICT="${OPTGEN_STRICT:-OFF}"
    exec ctest --test-dir "$root/build" -j "$(nproc)" --output-on-failure "$@"
    ;;
coverage)
    install_missing $build_packages $test_packages gcovr
    exec "$root/tests/coverage.sh"
    ;;
fuzz)
    shift
    install_missing $build_packages clang libclang-rt-dev llvm
    exec "$root/tests/fuzz/run.sh" "$@"
    ;;
bench)
    shift
    install_missing $bench_packages
    build
    install_python_packages "$root/build/venv" $peer_packages
    exec "$root/build/venv/bin/python" -B "$root/tests/bench/bench.py" "$@"
    ;;
*)
    build
    exec "$root/build/optgen" "$@"
    ;;
esac
