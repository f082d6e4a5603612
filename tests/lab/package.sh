#!/bin/bash
# package.sh FOLDER: builds the Debian package of HEAD there, and checks it and its units.
set -euo pipefail
out=$(realpath -m "$1")
cd "$(dirname "$0")/../.."
# shellcheck source=tests/apt.sh
. tests/apt.sh
need build-essential debhelper fakeroot lintian systemd pkgconf man-db procps

mkdir -p "$out"
rm -rf "$out"/{source,files} "$out"/lcdmux*
git archive --prefix=source/ HEAD | tar -C "$out" -x
cd "$out/source"
MAKEFLAGS='' DEB_BUILD_OPTIONS="nocheck parallel=$(nproc)" dpkg-buildpackage -b -us -uc
cd ..
lintian --fail-on error lcdmux_*.changes
dpkg-deb -x lcdmux_*.deb files
[ ! -e files/etc ] # no live configuration, so an LCDd.conf stays in force
for unit in lcdmuxd.service lcdmuxd@.service lcdmux-status.service; do
	systemd-analyze security --offline=true --threshold=15 "$(find files -name "$unit")" | tail -n 1
done
# It is root, and may send commands to disks.
systemd-analyze security --offline=true --threshold=30 "$(find files -name lcdmux-collect.service)" | tail -n 1
