#!/bin/sh
# Line coverage of gen/, runtime/ and templates/ by the tests; fails below 90%.
# Only the program and the runtime library count: a template spliced into a generated solver does not.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
build=$root/build/coverage
cmake -S "$root" -B "$build" -DCMAKE_C_COMPILER=gcc -DOPTGEN_COVERAGE=ON >/dev/null
cmake --build "$build" -j "$(nproc)" >/dev/null
find "$build" -name '*.gcda' -delete
# These mostly run generated solvers, other projects' builds or problems from outside. The last limits the size
# of files, and so of the counts.
ctest --test-dir "$build" -j "$(nproc)" -E '_targets|_generated|test_(install|public|browser|failures)'
gcovr --root "$root" --filter "$root/(gen|runtime|templates)/" "$build" -j "$(nproc)" \
    --txt "$build/coverage.txt" --print-summary --fail-under-line 90
