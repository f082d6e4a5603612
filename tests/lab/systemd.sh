#!/bin/bash
# systemd.sh PACKAGE.deb [OLDER.deb]: installs it in a Debian 12 guest with systemd as process 1,
# beside Debian's lcdproc, and upgrades from the older one. Needs root.
set -euo pipefail
# shellcheck source=tests/lab/guest.sh
. "$(dirname "$0")/guest.sh"
prepare_guest
need mmdebstrap e2fsprogs
disk=$cache/bookworm-lcdproc-smart.ext4

if [ ! -f "$disk" ]; then
	mmdebstrap --quiet --mode=root --variant=essential \
		--include=systemd,udev,dbus,kmod,procps,iproute2,polkitd,e2fsprogs,mount,lcdproc \
		--include=smartmontools,dmsetup \
		--include=libevent-core-2.1-7,libgpiod2,libinih1,libusb-1.0-0,libutf8proc2 \
		bookworm "$scratch/debian" \
		"deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(debian_mirror) bookworm main"
	rm "$scratch/debian/var/lib/dpkg/info/lcdproc.prerm" # which would try to stop it
	chroot "$scratch/debian" dpkg --purge lcdproc >/dev/null # its dependencies stay
	rm -f "$scratch"/debian/etc/LCDd.conf*
	echo 0123456789abcdef0123456789abcdef >"$scratch/debian/etc/machine-id"
	mke2fs -q -t ext4 -d "$scratch/debian" "$disk.new" 900M
	mv "$disk.new" "$disk"
fi
cp "$1" "$scratch/root/job/lcdmux.deb"
[ $# -lt 2 ] || cp "$2" "$scratch/root/job/older.deb"
(cd "$scratch/root/job" && apt-get -qq -o APT::Sandbox::User=root download lcdproc && mv lcdproc_*.deb lcdproc.deb)
disks=(-drive "file=$disk,format=raw,if=virtio,snapshot=on")
add_smart_disks
early_modules="loop gpio-sim parport_pc ppdev dummy_hcd gadgetfs sd_mod ahci nvme dm-thin-pool"
boot_systemd in-systemd.sh "" "${disks[@]}"
grep -aq 'Second row' "$scratch/data"
python3 "$lab/decode.py" parallel 1 <"$scratch/parallel"
echo "the serial and the parallel panel got their text"
