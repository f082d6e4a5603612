# shellcheck shell=sh disable=SC2016
# Runs in the guest: real arrays and file systems, first well and then each with a disk pulled.
set -e
# shellcheck source=tests/lab/in-common.sh
. /job/in-common.sh
export PATH=/job:/sbin:/bin MDADM_NO_UDEV=1 DM_DISABLE_UDEV=1

show_logs() {
	cat /run/log
	lcdmuxctl snapshot
	lcdmux-status --list | grep -E '^\{(array|pool:|smart}|disk:)|^Not'
}

has_zfs() {
	[ -x /sbin/zpool ]
}

# name NUMBER: its device's, also after it is pulled. The letters do not follow the numbers.
name() {
	cat "/run/disk$1"
}

disk() {
	echo "/dev/$(name "$1")"
}

pull() {
	echo 1 >"/sys/class/scsi_disk/0:0:$1:0/device/delete"
}

# ext4 DEVICE FOLDER [OPTION]...
ext4() {
	device=$1 folder=$2
	shift 2
	mkfs.ext4 -q -m 0 "$@" "$device"
	mkdir -p "$folder"
	mount -t ext4 -o errors=remount-ro "$device" "$folder"
}

# fill FILE MEGABYTES
fill() {
	dd if=/dev/urandom of="$1" bs=1M count="$2" conv=fsync 2>/dev/null || true
}

# shows TITLE TEXT: both are on the display at once. A button then acknowledges the alert.
shows() {
	began=$(date +%s)
	expect "the display says $1: $2" "lcdmuxctl snapshot | tr -s ' \n' ' ' | grep '$1.*$2'"
	echo "    after $(($(date +%s) - began)) s"
	lcdmuxctl key Enter
}

# value NAME TEXT
value() {
	expect "{$1} is $2" "su nobody -c 'lcdmux-status --list' | grep '^{$1} *$2'" 5
}

# Every cause that was there before the canary has had its two looks once the canary's alert is over.
all_was_quiet() {
	echo 9 >/run/canary
	shows "Value too high" canary
	echo 0 >/run/canary
	expect "and that passes" 'grep "canary is over" /run/log'
	expect "a healthy machine raises nothing" '! grep -v canary /run/log' 1
}

modprobe -a virtio_pci virtio_scsi sd_mod crc32c_generic xxhash_generic raid1 raid456 dm-raid \
	dm-thin-pool btrfs ext4 fuse
expect "the disks are there" '[ "$(ls -d /sys/block/sd* | wc -l)" = 18 ]'
modprobe ahci
mkdir -p /run/mdadm /run/lock/lvm /mnt/btrfs /mnt/pool
for number in $(seq 0 17); do ls "/sys/class/scsi_disk/0:0:$number:0/device/block" >"/run/disk$number"; done
# No alerts come in the first two minutes.
echo '9000.00 1.00' >/run/uptime && mount --bind /run/uptime /proc/uptime
printf '[server]\nUser=root\nServerScreen=no\nDriver=hd44780\n[hd44780]\nConnectionType=mock\nSize=20x4\n' >/run/lcdmuxd.conf
printf '[status]\nScreens=none\n[value canary]\nFile=/run/canary\nInterval=1\nAlertAbove=1\n' >/run/status.conf
echo 0 >/run/canary
mkdir /run/lcdmux
lcdmuxd -f -c /run/lcdmuxd.conf 2>/dev/null &

{
	mdadm -q -C /dev/md0 -R -e 1.2 -l 1 -n 2 -z 16M --assume-clean "$(disk 0)" "$(disk 1)"
	ext4 /dev/md0 /mnt/md
	mdadm -q -C /dev/md1 -R -e 1.2 -l 1 -n 2 -x 1 -z 4M --assume-clean "$(disk 2)" "$(disk 3)" "$(disk 4)"
	lvm vgcreate vg "$(disk 5)" "$(disk 6)"
	lvm lvcreate -y --type raid1 -L 16M -Zn -Wn --nosync -n mirror vg
	lvm lvcreate -y -T -L 16M -Zn vg/thin "$(disk 5)"
	lvm lvcreate -y -T -V 100M -n guest vg/thin
	ext4 /dev/mapper/vg-mirror /mnt/lvm
	mkfs.btrfs -q -L butter -m raid1 -d raid1 "$(disk 7)" "$(disk 8)"
	mount -t btrfs "$(disk 7)" /mnt/btrfs
	ext4 "$(disk 9)" /mnt/plain
	echo "0 65536 linear $(disk 10) 0" | dmsetup create flaky
	echo "0 16384 linear $(disk 10) 65536" | dmsetup create member1
	echo "0 131072 linear $(disk 10) 131072" | dmsetup create member2
	dmsetup mknodes
	ext4 /dev/mapper/flaky /mnt/flaky
	ext4 /dev/mapper/member1 /mnt/member1
	ext4 /dev/mapper/member2 /mnt/member2
	fill /mnt/member1/film 9
	mergerfs -o allow_other,fsname=films /mnt/member1:/mnt/member2 /mnt/pool
	ext4 "$(disk 11)" /home/private/disk
	chmod 700 /home/private
	if has_zfs; then
		modprobe zfs
		echo 5 >/sys/module/zfs/parameters/zfs_expire_snapshot
		# Given a whole disk, zpool would wait for udev.
		for number in 15 16 17; do printf 'n\np\n1\n\n+100M\nw\n' | fdisk "$(disk $number)"; done
		zpool create -m /mnt/tank tank mirror "$(disk 15)1" "$(disk 16)1"
		zpool create -m /mnt/guests guests "$(disk 17)1"
		zfs create -s -V 200M guests/disk
		fill /mnt/tank/file 12
		for day in 1 2 3 4 5 6 7 8; do zfs snapshot "tank@$day"; done
	fi
} >/run/setup.log 2>&1 || { cat /run/setup.log; exit 1; }
lcdmux-collect
su nobody -c 'lcdmux-status -c /run/status.conf' 2>/run/log &
expect "lcdmux-status is connected" 'lcdmuxctl snapshot | grep "Clients: 1"'

echo 1 >/proc/sys/dev/raid/speed_limit_min
echo 100 >/proc/sys/dev/raid/speed_limit_max
mdadm -q -C /dev/md2 -R -e 1.2 -l 5 -n 3 "$(disk 12)" "$(disk 13)" "$(disk 14)"
echo check >/sys/block/md0/md/sync_action
btrfs scrub start -B /mnt/btrfs >/dev/null 2>&1
if has_zfs; then
	zpool scrub tank
	ls /mnt/tank/.zfs/snapshot/*/ >/dev/null
	expect "the snapshots are mounted" 'grep tank@8 /proc/mounts' 1
	lcdmux-collect
	zpool export guests && zpool import -d /dev guests
fi
value array:md2 "sync [0-9]*%"
value array:vg/mirror ok
value array:butter ok
value disk:/mnt/member1 "\(9.\|100\)%"
value disk:/home/private/disk "[0-9]%"
value smart ok
value smart.temp 31
all_was_quiet
! has_zfs || expect "and they are unmounted again" '! grep tank@ /proc/mounts'

sata=$(dirname "$(grep -l ATA /sys/block/sd*/device/vendor)")
lcdmux-collect
requests=$(cat "$sata/iorequest_cnt")
lcdmux-collect
expect "an idle disk is not asked again" "[ \$(cat $sata/iorequest_cnt) = $requests ]" 1
echo 200000 >/proc/sys/dev/raid/speed_limit_max

pull 1
shows "Array degraded" "md0 $(name 1) failed"
mdadm -q /dev/md1 --fail "$(disk 2)"
shows "Array degraded" "md1 $(name 2) failed"
expect "its spare has taken over" 'grep -x 0 /sys/block/md1/md/degraded'
value array:md1 "$(name 2) failed"
pull 6
shows "Array degraded" "vg/mirror $(name 6) lost"
pull 8
shows "Array degraded" "butter $(name 8) lost"
pull 9
shows "Disk is gone" /mnt/plain
dmsetup suspend --nolockfs flaky && echo "0 65536 error" | dmsetup load flaky && dmsetup resume flaky 2>/dev/null
fill /mnt/flaky/file 1
shows "\(Disk errors\|Now read-only\)" /mnt/flaky
fill /dev/mapper/vg-guest 15
lcdmux-collect
shows "Disk nearly full" "vg/thin 9.%"
modprobe nvme
expect "the NVMe disk is there" '[ -b /dev/nvme0n1 ]'
lcdmux-collect
shows "Disk is failing" nvme0n1
if has_zfs; then
	pull 16
	fill /mnt/tank/more 1
	shows "Array degraded" tank
	fill /dev/zd0 "$(($(zfs list -Hpo avail guests) * 94 / 100 / 1048576))"
	shows "Disk nearly full" "/mnt/guests \(9.\|100\)%"
	zfs list -Hpo name,used,avail guests
	rm /run/lcdmux-collect/zfs
	value disk:/mnt/guests -
	value disk:/mnt/tank "[0-9]*%"
fi
cat /run/log
echo "all passed"
