#!/bin/bash
# Run a command on a copy of this checkout in the other Debian: 13 (QGIS 3.40) from 12, and 12 (QGIS 3.22) from 13.
# Usage: scripts/other_qgis.sh make test
#
# The first run builds a minimal root with debootstrap, and the make targets then install into it what they need.
#   SUITE   bookworm or trixie, to choose the Debian
#   ROOT    where the root is kept (default /var/tmp/undrained-SUITE); delete it to start afresh
#   MIRROR  the Debian mirror (default: debootstrap's own)
set -euo pipefail
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || { echo "Usage: $0 COMMAND..." >&2; exit 2; }

if [ "$(id -u)" != 0 ]; then
    exec sudo --preserve-env=SUITE,ROOT,MIRROR bash scripts/other_qgis.sh "$@"
fi

if grep -q '^VERSION_CODENAME=trixie' /etc/os-release; then other=bookworm; else other=trixie; fi
SUITE=${SUITE:-$other}
ROOT=${ROOT:-/var/tmp/undrained-$SUITE}
# The name has a space on purpose: it keeps the set-up and the tests honest about paths.
CHECKOUT="/src/a checkout"

bash scripts/setup.sh debootstrap rsync
mkdir -p "$ROOT"
[ -O "$ROOT" ] || { echo "$ROOT belongs to another user. Remove it, or set ROOT." >&2; exit 1; }
exec 9>"$ROOT/.lock"
flock 9

if [ ! -e "$ROOT/.built" ]; then
    debootstrap --variant=minbase "$SUITE" "$ROOT" ${MIRROR:+"$MIRROR"}
    touch "$ROOT/.built"
fi

# To fetch packages, the root takes the host's name service and trusted certificates.
cp -L /etc/resolv.conf /etc/hosts "$ROOT/etc/"
cp -L /etc/ssl/certs/ca-certificates.crt "$ROOT/etc/host-certificates.crt"
apt-config dump | grep -E '^Acquire::(Check-Date|Check-Valid-Until|https?::Proxy) ' >"$ROOT/etc/apt/apt.conf.d/90host" || true

mkdir -p "$ROOT$CHECKOUT"
rsync -a --no-owner --no-group --delete --exclude='/.venv*' --exclude=/build --exclude=/dist --exclude='.*_cache' \
    --exclude=__pycache__ --exclude='*.egg-info' ./ "$ROOT$CHECKOUT/"
[ ! -d ../shared ] || rsync -aL --delete ../shared/ "$ROOT/src/shared/"

# The mounts belong to a namespace of their own, so they end with the command, and deleting the root is safe.
unshare --mount bash -ec '
    mount -t proc proc "$1/proc"
    mount -t tmpfs tmpfs "$1/dev/shm"
    exec chroot "$@"' - "$ROOT" \
    env -i --chdir="$CHECKOUT" HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin PIP_CERT=/etc/host-certificates.crt \
    bash -ec 'bash scripts/setup.sh make; exec "$@"' - "$@" 9>&-
