#!/bin/bash
# kernel.sh LCDMUXD...: runs each build on a real kernel. lcdmuxctl lies beside the first.
set -euo pipefail
# shellcheck source=tests/lab/guest.sh
. "$(dirname "$0")/guest.sh"
prepare_guest
root=$scratch/root

for ((i = 1; i <= $#; i++)); do cp "${!i}" "$root/job/lcdmuxd-$i"; done
cp "$(dirname "$1")/lcdmuxctl" "$root/job/"
gcc -o "$root/job/keypad" "$lab/keypad.c"
unpack "$cache/lcdproc" bookworm amd64 lcdproc lcdproc-extra-drivers
cp "$cache"/lcdproc/usr/{sbin/LCDd,lib/*/lcdproc/{hd44780,sdeclcd}.so} "$root/job/"
add_libraries "$root"/job/lcdmux*
echo root:x:0:0::/: >"$root/etc/passwd"
cat >"$root/init" <<'END'
#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t proc proc /proc; mount -t sysfs sys /sys; mount -t devtmpfs dev /dev
modprobe -a gpio-sim i2c-dev uinput evdev parport_pc ppdev dummy_hcd gadgetfs
mount -t configfs config /sys/kernel/config; mount -t tracefs trace /sys/kernel/tracing
ip link set lo up
sh /job/in-kernel.sh >/dev/ttyS1 2>&1
for port in 1 2; do stty -F /dev/ttyS$port raw; done # waits for them to drain
reboot -f
END
boot ""
python3 "$lab/decode.py" gpio $((2 * $#)) <"$scratch/data"
python3 "$lab/decode.py" parallel 10 <"$scratch/parallel"
