# The Debian and Ubuntu packages that each job needs, and how run.sh and .ci/run install them.
build_packages="gcc libc6-dev make cmake lemon re2c tcc libtcc-dev libsuitesparse-dev libcmark-gfm-dev zlib1g-dev
    libgmp-dev libcmark-gfm-extensions-dev libjansson-dev libutf8proc-dev"
test_packages="python3 clang g++ binutils glpk-utils"
# Without these, some tests are skipped.
optional_packages="gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm gcc-mingw-w64-x86-64
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user chromium libopenmpi-dev openmpi-bin
    git ninja-build pkgconf dpkg-dev file man-db vim zsh fish"
lint_packages="git clang-format clang-tidy libclang-rt-dev python3-venv coinor-libipopt-dev libgsl-dev"
bench_packages="python3 python3-venv coinor-libipopt-dev pkgconf hyperfine time glpk-utils coinor-cbc
    libgsl-dev g++ liblemon-dev"
peer_packages="casadi daqp highspy osqp piqp qocogen numpy scipy" # from PyPI

install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "this is not Debian or Ubuntu, so the equivalents of these must be installed: $*" >&2
        return
    fi
    missing=""
    for package; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q "ok installed" || missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    echo "installing the missing packages:$missing" >&2
    as_root=""
    [ "$(id -u)" = 0 ] || as_root=sudo
    $as_root apt-get update -qq >&2 </dev/null
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >&2 </dev/null
}

# install_python_packages FOLDER PACKAGE...
install_python_packages() {
    [ -x "$1/bin/pip" ] || python3 -m venv "$1"
    folder=$1
    shift
    "$folder/bin/pip" install --quiet "$@" >&2
}
