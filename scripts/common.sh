# shellcheck shell=bash
# What the scripts share: the Debian packages, the build and the Python environment. Progress goes to standard error.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# shellcheck disable=SC2034
{
    build_packages=(gcc libc6-dev meson ninja-build pkg-config libglpk-dev libopenblas-dev libsuitesparse-dev
        libcjson-dev zlib1g-dev)
    test_packages=(libcriterion-dev libamplsolver-dev python3-venv)
    bonmin_packages=(g++ coinor-libbonmin-dev coinor-libipopt-dev coinor-libcbc-dev coinor-libcgl-dev
        coinor-libclp-dev coinor-libosi-dev)
    mpi_packages=(libopenmpi-dev openmpi-bin)
    lint_packages=(git clang-format clang-tidy shellcheck)
    fuzz_packages=(clang libclang-rt-dev)
}

# Installs those of the given packages that are missing. Elsewhere than on Debian and its relatives it lists them, and
# leaves it to the build to find out what is there.
need_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "This step needs your system's equivalents of these Debian packages: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status} ' "$package" 2>/dev/null) =~ (^| )installed ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "As root, please run: apt-get install ${missing[*]}" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        echo "$output" >&2
        return 1
    }
}

# configure FOLDER [MESON OPTION ...] sets a build folder up, or changes the options of one that is there.
configure() {
    local folder=$1
    shift
    if [[ ! -f $folder/build.ninja ]]; then
        quietly meson setup "$folder" "$root" "$@"
    elif (($# > 0)); then
        quietly meson setup --reconfigure "$folder" "$root" "$@"
    fi
}

# Makes .venv hold the packages of tests/requirements.txt.
need_python_packages() {
    local installed=$root/.venv/requirements.txt
    cmp -s "$root/tests/requirements.txt" "$installed" && return
    echo "Installing Pyomo and the test tools into .venv" >&2
    python3 -m venv "$root/.venv"
    quietly "$root/.venv/bin/pip" install -r "$root/tests/requirements.txt"
    cp "$root/tests/requirements.txt" "$installed"
}

# run_tests FOLDER runs the library's tests, then those of the command, the examples and the clients.
run_tests() {
    "$1/tests/unit_tests" --timeout 300 || return
    POLLARD_BUILD=$1 "$root/.venv/bin/pytest" -q "$root/tests"
}
