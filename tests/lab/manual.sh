#!/bin/bash
# Types the manual's commands, as an ordinary user with sudo on a new Debian 13. Those that download
# or build run in a chroot, and the others under that system's own systemd, in QEMU. Needs root.
set -euo pipefail
# shellcheck source=tests/lab/guest.sh
. "$(dirname "$0")/guest.sh"
prepare_guest
need mmdebstrap e2fsprogs
job=$scratch/root/job
git -C "$lab/../.." archive --prefix=lcdmux/ HEAD | tar -C "$job" -x
cat >"$job/builds.sh" <<'END'
set -e
# mmdebstrap gives all of the chroot's pseudo-terminals to user 5.
mount -o remount,gid=5,mode=620,ptmxmode=666 --options-mode ignore /dev/pts
useradd --create-home --shell /bin/bash owner
echo 'owner ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/owner
echo 'APT::Get::Assume-Yes "true"; APT::Install-Recommends "false";' >/etc/apt/apt.conf.d/99lab
# A new machine has old lists, or none.
rm -rf /var/lib/apt/lists/*
mv /job/lcdmux /home/owner/ && chown -R owner: /home/owner
. /job/in-typist.sh
type_section first-display "3. Install lcdmux"
type_section service Upgrading
type_section status lcdmux-status '^sudo apt'
type_section ../README "Try it without a display"
type_section service "Without the package" '^[^s]'
apt-get -qq install lcdproc >/dev/null
END
mmdebstrap --quiet --mode=root --variant=apt \
	--include=systemd,udev,dbus,kmod,sudo,iproute2,e2fsprogs,mount,login,passwd,i2c-tools \
	--customize-hook="copy-in $job /" --customize-hook="chroot \"\$1\" sh /job/builds.sh >&2" \
	trixie "$scratch/debian" \
	"deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(debian_mirror) trixie main"
rm -r "$job/lcdmux"
cp -a "$kernel/mods/lib/modules" "$scratch/debian/usr/lib/"
echo 0123456789abcdef0123456789abcdef >"$scratch/debian/etc/machine-id"
echo "127.0.1.1 $(cat "$scratch/debian/etc/hostname")" >>"$scratch/debian/etc/hosts"
mke2fs -q -t ext4 -d "$scratch/debian" "$scratch/disk" 4G
boot_systemd in-manual.sh lcdmuxd.service -drive "file=$scratch/disk,format=raw,if=virtio,cache=unsafe"
