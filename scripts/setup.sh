#!/bin/bash
# Install what is missing, and nothing if all is there. Usage: scripts/setup.sh qgis|dev|peers|PACKAGE...
#   qgis    QGIS and its Python libraries, from Debian's packages
#   dev     .venv: the test and lint tools, on top of QGIS's Python
#   peers   .venv-peers: the tools that the tests and benchmarks compare with
# Any other word is a Debian package.
set -euo pipefail
cd "$(dirname "$0")/.."

# PyQGIS belongs to the system's Python, which need not be the first on the path.
PYTHON=/usr/bin/python3

install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not a Debian system, so nothing is installed. It needs the equivalents of: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [ "$(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" != 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo. As root, run: apt-get install --no-install-recommends ${missing[*]}" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    echo "Installing from Debian's packages: ${missing[*]}"
    # One unreachable third-party source fails the update, though Debian's own lists have arrived.
    "${as_root[@]}" apt-get update -qq || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}"
}

# What an environment was built from. It is built again when the pins, the Python or the checkout's place change.
recipe() {
    pwd -P
    "$PYTHON" --version
    cat "$1"
}

is_current() {
    recipe "$2" | cmp -s - "$1/recipe.txt"
}

build_environment() {
    local folder=$1 requirements=$2
    shift 2
    echo "Building $folder from $requirements"
    "$PYTHON" -m venv --clear "$@" "$folder"
    # The pins are complete, so pip has no reason to touch a package that they do not name.
    "$folder/bin/python" -m pip install --quiet --disable-pip-version-check --no-deps -r "$requirements"
}

for wanted in "$@"; do
    case $wanted in
    qgis)
        install_packages qgis python3-qgis qgis-providers python3-scipy python3-shapely python3-matplotlib \
            python3-gdal fonts-dejavu-core
        ;;
    dev)
        install_packages python3-venv ca-certificates git xvfb xauth
        if ! is_current .venv requirements/dev.txt; then
            build_environment .venv requirements/dev.txt --system-site-packages
            .venv/bin/python -m pip install --quiet --disable-pip-version-check --no-deps --no-build-isolation -e .
            recipe requirements/dev.txt >.venv/recipe.txt
        fi
        ;;
    peers)
        install_packages python3-venv ca-certificates
        if ! is_current .venv-peers requirements/peers.txt; then
            build_environment .venv-peers requirements/peers.txt
            recipe requirements/peers.txt >.venv-peers/recipe.txt
        fi
        ;;
    *)
        install_packages "$wanted"
        ;;
    esac
done
