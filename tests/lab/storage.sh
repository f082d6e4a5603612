#!/bin/bash
# storage.sh BUILD: pulls disks from a real kernel under that folder's lcdmux-status.
# With WITH_ZFS=1 it has ZFS too, whose modules it builds the first time.
set -euo pipefail
# shellcheck source=tests/lab/guest.sh
. "$(dirname "$0")/guest.sh"
prepare_guest
root=$scratch/root tools=$cache/storage

unpack_with_libraries "$tools" mdadm lvm2 dmsetup btrfs-progs e2fsprogs mergerfs smartmontools mount \
	zfsutils-linux
cp "$1"/{lcdmuxd,lcdmuxctl,lcdmux-status,lcdmux-collect} "$root/job/"
install -Dt "$root/sbin" "$tools"/sbin/{mdadm,lvm,dmsetup,mkfs.btrfs,mkfs.ext4} "$tools"/bin/{btrfs,mount,umount} \
	"$tools"/usr/{sbin/smartctl,bin/mergerfs}
[ -z "${WITH_ZFS:-}" ] || install -t "$root/sbin" "$tools"/sbin/{zpool,zfs,mount.zfs}
LD_LIBRARY_PATH=$tools/lib/x86_64-linux-gnu:$tools/usr/lib/x86_64-linux-gnu \
	add_libraries "$root"/job/lcdmux* "$root"/sbin/*
mkdir -p "$root"/{etc/lvm,usr/bin,mnt}
cp "$tools/etc/mke2fs.conf" "$root/etc/"
echo 'activation { udev_sync=0 udev_rules=0 monitoring=0 } global { thin_check_executable="" }' \
	>"$root/etc/lvm/lvm.conf"
printf 'root:x:0:0::/:/bin/sh\nnobody:x:65534:65534::/:/bin/sh\n' >"$root/etc/passwd"
printf 'root:x:0:\nnogroup:x:65534:\n' >"$root/etc/group"
cat >"$root/init" <<'END'
#!/bin/busybox sh
# The kernel runs modprobe, and ZFS mounts a snapshot through env and the real mount.
cp /sbin/mount /sbin/umount /bin/; /bin/busybox --install -s /bin 2>/dev/null
ln -s /bin/busybox /sbin/modprobe; ln -s /bin/busybox /usr/bin/env; ln -s /proc/self/mounts /etc/mtab
mount -t proc proc /proc; mount -t sysfs sys /sys; mount -t devtmpfs dev /dev
chmod 755 /; ip link set lo up
sh /job/in-storage.sh >/dev/ttyS1 2>&1
stty -F /dev/ttyS1 raw # waits for it to drain
echo b >/proc/sysrq-trigger # reboot would wait for the disks that are gone
END
disks=(-device virtio-scsi-pci)
for number in {0..17}; do add_disk "disk$number" "scsi-hd,scsi-id=$number"; done
add_smart_disks
boot "" -m 1536 "${disks[@]}"
