# shellcheck shell=bash
# A real kernel under QEMU, for the scripts that source this: Debian 12's, with gpio-sim.

lab=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
# shellcheck source=tests/apt.sh
. "$lab/../apt.sh"
kernel=$cache/kernel
modules=(gpio-sim i2c-stub i2c-dev uinput evdev parport_pc ppdev dummy_hcd gadgetfs g_serial usb_f_serial usbserial
	virtio_pci virtio_blk crc32c_generic ext4 autofs4 dummy loop
	virtio_scsi sd_mod ahci nvme raid1 raid456 dm-raid dm-thin-pool xxhash_generic btrfs fuse)
if [ -n "${WITH_ZFS:-}" ]; then
	kernel=$cache/kernel-zfs
	modules+=(zfs)
fi

# build_zfs HEADERS: Debian has its modules only as source, which takes several minutes.
build_zfs() (
	unpack "$PWD/zfs" bookworm amd64 zfs-dkms
	cd zfs/usr/src/zfs-* || exit
	export KCFLAGS=-g0
	./configure --quiet --with-config=kernel --with-linux="${1%-amd64}-common" --with-linux-obj="$1"
	make -s -j"$(nproc)" -C module CONFIG_DEBUG_INFO_BTF_MODULES= >/dev/null
	cp module/*/*.ko "$work/src/"
)

# Debian builds neither gpio-sim nor the interrupt simulator that it needs; both become modules.
build_kernel() (
	work=$kernel-work
	rm -rf "$work" "$kernel"
	mkdir -p "$work/src" "$kernel/mods"
	cd "$work" || exit
	as_root apt-get -qq update
	image=$(apt-cache depends linux-image-amd64 | awk '/Depends: linux-image/ && !n++ {print $2}')
	release=${image#linux-image-}
	version=$(apt-cache policy "$image" | awk '/Candidate/ {print $2}')
	apt-get -qq download {"$image","linux-headers-$release"}="$version" \
		{"linux-headers-${release%-amd64}-common",linux-kbuild-6.1,linux-source-6.1}="$version"
	for deb in *.deb; do dpkg-deb -x "$deb" x; done
	tar -xJf x/usr/src/linux-source-6.1.tar.xz -C src --occurrence=1 --transform 's,.*/,,' \
		linux-source-6.1/{drivers/gpio/{gpio-sim.c,gpiolib.h},kernel/irq/irq_sim.c}
	sed -i 's/handle_simple_irq(irq_to_desc(irqnum))/generic_handle_irq(irqnum)/' src/irq_sim.c
	printf '#include <linux/module.h>\nMODULE_LICENSE("GPL");\n' >>src/irq_sim.c
	echo 'obj-m := irq_sim.o gpio-sim.o' >src/Kbuild
	headers=$work/x/usr/src/linux-headers-$release
	sed -i "s,/usr/src,$work/x/usr/src," "$headers/Makefile"
	make -s -C "$headers" M="$work/src" CONFIG_DEBUG_INFO_BTF_MODULES= modules
	[ -z "${WITH_ZFS:-}" ] || build_zfs "$headers"
	strip -g src/*.ko
	install -Dt "x/lib/modules/$release/extra" src/*.ko
	depmod -b x "$release"
	modprobe -C /dev/null -d "$work/x" -S "$release" --show-depends -a "${modules[@]}" |
		awk '$1 == "insmod" {print $2}' | while read -r module; do
		install -Dm644 "$module" "$kernel/mods/${module#"$work"/x/}"
	done
	cp "x/lib/modules/$release"/modules.{order,builtin,builtin.modinfo} \
		"$kernel/mods/lib/modules/$release/"
	depmod -b "$kernel/mods" "$release"
	cp "x/boot/vmlinuz-$release" "$kernel/vmlinuz"
	echo "${modules[*]}" >"$kernel/modules"
	rm -rf "$work"
)

# Sets $scratch, and begins the initial file system in $scratch/root.
prepare_guest() {
	need qemu-system-x86 busybox-static cpio kmod xz-utils
	grep -qsxF "${modules[*]}" "$kernel/modules" || build_kernel
	scratch=$(mktemp -d)
	trap 'rm -rf --one-file-system "$scratch"' EXIT
	mkdir -p "$scratch"/root/{bin,dev,proc,sys,run,tmp,etc,job}
	cp -a "$kernel/mods/." "$scratch/root/"
	cp /bin/busybox "$scratch/root/bin/"
	cp "$lab"/in-*.sh "$scratch/root/job/"
	gcc -o "$scratch/root/job/lcd2usb" "$lab/lcd2usb.c"
}

# add_libraries PROGRAM...: those that they need, as the host or LD_LIBRARY_PATH has them.
add_libraries() {
	ldd "$@" | awk '$2 == "=>" {print $3}' | sort -u |
		xargs install -Dt "$scratch/root/lib/x86_64-linux-gnu"
	install -Dt "$scratch/root/lib64" /lib64/ld-linux-x86-64.so.2
}

# add_disk NAME DEVICE: adds QEMU's arguments for a blank disk to $disks.
add_disk() {
	truncate -s 256M "$scratch/$1"
	disks+=(-drive "file=$scratch/$1,format=raw,if=none,id=$1,cache=unsafe" -device "$2,drive=$1")
}

# One on SATA that is well, and one on NVMe that says that it is failing.
add_smart_disks() {
	disks+=(-device "ahci,id=sata")
	add_disk well ide-hd,bus=sata.0
	add_disk failing nvme,serial=1,smart_critical_warning=4
}

# boot KERNEL_ARGUMENTS QEMU_ARGUMENT...: the guest reports on ttyS1, and sends data on ttyS2.
# What it writes to the parallel port is traced in $scratch/parallel.
boot() {
	chmod +x "$scratch/root/init"
	(cd "$scratch/root" && find . | cpio -o -H newc --quiet) >"$scratch/initrd"
	timeout 900 qemu-system-x86_64 -accel tcg -nodefaults -nic none -display none -no-reboot \
		-m 512 -kernel "$kernel/vmlinuz" -initrd "$scratch/initrd" "${@:2}" \
		-append "console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests no_timer_check $1" \
		-serial file:"$scratch/console" -serial file:"$scratch/report" \
		-chardev null,id=lpt -device isa-parallel,chardev=lpt \
		-trace parallel_ioport_write -D "$scratch/parallel" \
		-serial file:"$scratch/data" </dev/null || true
	cat "$scratch/report"
	grep -q '^all passed' "$scratch/report" || { tail -n 30 "$scratch/console"; return 1; }
}

# boot_systemd SCRIPT UNITS QEMU_ARGUMENT...: from the first virtio disk, with $early_modules loaded.
# It runs one of the in-*.sh scripts once those units have started.
boot_systemd() {
	cat >"$scratch/root/job/lab.service" <<-END
		[Unit]
		Wants=dbus.service $2
		After=dbus.service $2
		[Service]
		ExecStart=/bin/sh -c 'sh /job/$1 2>&1 | cat >/dev/ttyS1; stty -F /dev/ttyS1 raw; systemctl reboot -ff'
	END
	cat >"$scratch/root/init" <<-END
		#!/bin/busybox sh
		/bin/busybox --install -s /bin; mount -t devtmpfs dev /dev
		modprobe -a virtio_pci virtio_blk crc32c_generic ext4 autofs4 dummy ${early_modules:-}
		mkdir /new; mount -t ext4 /dev/vda /new; umount /dev
		cp -a /job /new/; cp /job/lab.service /new/etc/systemd/system/
		exec switch_root /new /lib/systemd/systemd
	END
	boot systemd.unit=lab.service "${@:3}"
}
