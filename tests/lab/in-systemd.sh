# shellcheck shell=sh disable=SC2016
# Runs in the guest: the package under a real systemd.
set -e
# shellcheck source=tests/lab/in-common.sh
. /job/in-common.sh

show_logs() {
	journalctl -n 40 --no-pager -u 'lcdmux*' -u lcdproc
	cat /tmp/said
}

# property UNIT NAME
property() {
	systemctl show --value -p "$2" "$1"
}

# as_nobody GROUP_OPTION COMMAND...
as_nobody() {
	setpriv --reuid=nobody --regid=nogroup "$@"
}

install() {
	DEBIAN_FRONTEND=noninteractive dpkg -i "/job/$1.deb" >/tmp/said 2>&1 || { show_logs; exit 1; }
}

lcdd_runs_with() {
	printf '[server]\nDriverPath=/usr/lib/x86_64-linux-gnu/lcdproc/\nServerScreen=blank\n%b\n' "$1" >/etc/LCDd.conf
	systemctl reset-failed
	systemctl restart lcdproc
	expect "LCDd runs" 'systemctl is-active lcdproc && port_is_served'
	lcdd=$(property lcdproc MainPID)
}

port_is_served() {
	grep -q ':3562 .* 0A ' /proc/net/tcp
}

# The failing disk stays away until its alert is due.
nvme=$(basename "$(realpath /sys/class/nvme/nvme0/device)")
echo "$nvme" >/sys/bus/pci/drivers/nvme/unbind
make_chip header pinctrl-rp1 && plug header 1
printf '[server]\nDriver=hd44780\n[hd44780]\nConnectionType=raspberrypi\nSize=20x4\n' >/etc/LCDd.conf
# As on Raspberry Pi OS, an event for the chip would take its link away.
ln -s gpiochip0 /dev/gpiochip4
udevadm settle
echo 'SUBSYSTEM=="gpio", KERNEL=="gpiochip0", RUN+="/bin/rm -f /dev/gpiochip4"' >/etc/udev/rules.d/60-pi.rules
install lcdmux
udevadm settle
expect "installing leaves the link to the chip" '[ -L /dev/gpiochip4 ]'
expect "it takes over LCDd.conf and drives the chip" 'property lcdmuxd StatusText | grep "20x4 display working"'
expect "it is not root" '[ "$(stat -c %U "/proc/$(property lcdmuxd MainPID)")" = lcdmux ]'
expect "it may raise its descriptor limit" 'grep "open files *1280" "/proc/$(property lcdmuxd MainPID)/limits"'
expect "a member of the group may look" 'as_nobody --groups=lcdmux lcdmuxctl status'
expect "a stranger is told what to do" 'as_nobody --clear-groups lcdmuxctl status 2>&1 | grep "join the group"'

sed -i s/20x4/16x2/ /etc/LCDd.conf
systemctl reload lcdmuxd
expect "reload" 'property lcdmuxd StatusText | grep "16x2 display working"'

mkdir -p /etc/lcdmux /run/systemd/system/lcdmuxd.service.d
printf '[server]\nDriver=hd44780\nPort=13667\n[hd44780]\nConnectionType=mock\nSize=8x1\n' >/etc/lcdmux/second.conf
systemctl start lcdmuxd@second
expect "an instance has its own socket" 'lcdmuxctl -p 13667 status | grep 8x1'

# panel KEYS: runs as an instance, until it has its device.
panel() {
	printf '[server]\nPort=13668\nGoodBye=First\nGoodBye=Second row\n%b\n' "$1" >/etc/lcdmux/panel.conf
	systemctl start lcdmuxd@panel
	expect "the unit may drive $2" 'property lcdmuxd@panel StatusText | grep "display working"'
}
panel 'Driver=MtxOrb\n[MtxOrb]\nDevice=/dev/ttyS2' "a serial port"
systemctl stop lcdmuxd@panel
systemctl start serial-getty@ttyS2
systemctl start lcdmuxd@panel
expect "a port with a getty is named as a console" 'property lcdmuxd@panel StatusText | grep "serial console.*serial-getty@ttyS2"'
systemctl mask -q --now serial-getty@ttyS2
expect "and works once that is masked" 'property lcdmuxd@panel StatusText | grep "display working"'
systemctl stop lcdmuxd@panel
mark_parallel 3
panel 'Driver=hd44780\n[hd44780]\nConnectionType=winamp\nSize=20x2' "the parallel port"
systemctl stop lcdmuxd@panel
plug_lcd2usb
panel 'Driver=hd44780\n[hd44780]\nConnectionType=lcd2usb\nSize=40x4' "an lcd2usb"
kill $gadget
expect "unplugging it is noticed on a still screen" 'property lcdmuxd@panel StatusText | grep Waiting'
plug_lcd2usb
expect "and it comes back" 'property lcdmuxd@panel StatusText | grep "display working,"'
systemctl stop lcdmuxd@panel
expect "with the goodbye" 'grep "Second row" /run/glass'
kill $gadget

expect "lcdmux-status is not enabled" '! systemctl is-enabled lcdmux-status'
mv /etc/LCDd.conf /etc/LCDd.kept
systemctl stop lcdmuxd
systemctl start lcdmuxd.socket lcdmuxd
# Yes to stopping the socket, the service and the instance; then a serial cable, and Adafruit's backpack.
choose='y\ny\ny\n3\n1\n'
printf %b "$choose" | lcdmuxd --setup >/tmp/said || true
expect "--setup tells the ports apart" 'grep "ttyS0: .*COM1.*console" /tmp/said && grep "ttyS2: .*COM3" /tmp/said && ! grep ttyS3 /tmp/said' 1
expect "and gives the instance back" 'systemctl is-active lcdmuxd@second' 1
place=$(sed -n 's, *\([0-9]*\)  /dev/ttyS2.*,\1,p' /tmp/said)
printf '%b%s\ny\ny\n1\n2\n16\ny\ny\ny\ny\ny\ny\n' "$choose" "$place" | lcdmuxd --setup >/tmp/said 2>&1 || { show_logs; exit 1; }
expect "it stops the socket, and starts it again" 'grep "lcdmuxd.socket is running" /tmp/said && systemctl is-active lcdmuxd.socket' 1
expect "and ends with the machine on that panel" 'lcdmuxctl status | grep "MtxOrb, ok" && lcdmuxctl snapshot | grep "No address"'
systemctl stop lcdmuxd.socket
systemctl disable -q --now lcdmux-status
rm /etc/lcdmuxd.conf
mv /etc/LCDd.kept /etc/LCDd.conf
systemctl restart lcdmuxd

# on_panel TEXT: says how long it took. A key then acknowledges any alert.
on_panel() {
	began=$(date +%s)
	expect "the panel says $1" "lcdmuxctl -p 13668 snapshot | grep -F '$1'"
	echo "    after $(($(date +%s) - began)) s"
	lcdmuxctl -p 13668 key Enter
}
panel 'Driver=hd44780\nServerScreen=no\nToggleRotateKey=T\nWaitTime=2\n[menu]\nMenuKey=M\nEnterKey=Enter\nUpKey=Up\nDownKey=Down
[hd44780]\nConnectionType=mock' "a panel for it"
printf '[status]\nPort=13668\nScreens=host\nPower=yes\n[value diary]\nCommand=touch /var/tmp/x /etc/x\n' >/etc/lcdmux-status.conf
cp /usr/share/doc/lcdmux/examples/50-lcdmux-status.rules /etc/polkit-1/rules.d/
ip link add lan type dummy && ip link set lan up && ip address add 10.9.8.7/24 dev lan
ip route add default via 10.9.8.1
while [ "$(cut -d. -f1 /proc/uptime)" -lt 120 ]; do sleep 1; done
systemctl reset-failed
systemctl start lcdmux-status
on_panel 10.9.8.7
expect "it is not root" '[ "$(stat -c %U "/proc/$(property lcdmux-status MainPID)")" = lcdmux-status ]'
ip address del 10.9.8.7/24 dev lan
on_panel "Address lost"
ip address add 10.9.8.99/24 dev lan
on_panel 10.9.8.99
systemd-run -q --unit=backup /bin/false
on_panel backup.service
mkdir /home/small && truncate -s 4M /small.img && mke2fs -q -t ext4 /small.img
mount -o loop /small.img /home/small
cat /dev/zero >/home/small/filling 2>/dev/null || true
on_panel /home/small
expect "a hindered command is logged under its name" 'journalctl -u lcdmux-status | grep "value diary. says: .*Read-only.*sandbox"'

expect "the collector came with it" 'systemctl is-active lcdmux-collect.timer && grep "sda.*ok" /run/lcdmux-collect/smart'
lines=$(journalctl -q | grep -c collect || true)
systemctl start lcdmux-collect
journalctl --sync
expect "its runs write nothing to the journal" "[ \$(journalctl -q | grep -c collect) = $lines ]" 1
echo "$nvme" >/sys/bus/pci/drivers/nvme/bind
expect "the NVMe disk is there" '[ -b /dev/nvme0n1 ]'
systemctl start lcdmux-collect
on_panel nvme0n1
umount /home/small && mkdir -m 700 /home/private && mkdir /home/private/disk
mount -o loop /small.img /home/private/disk
systemctl start lcdmux-collect
on_panel /home/private/disk
umount /home/private/disk
dmsetup create vg-pool_tmeta --table "0 8192 linear /dev/sda 0"
dmsetup create vg-pool_tdata --table "0 8192 linear /dev/sda 8192"
dmsetup create vg-pool --table "0 8192 thin-pool /dev/mapper/vg-pool_tmeta /dev/mapper/vg-pool_tdata 128 0"
dmsetup message vg-pool 0 "create_thin 0"
dmsetup create vg-guest --table "0 65536 thin /dev/mapper/vg-pool 0"
dd if=/dev/zero of=/dev/mapper/vg-guest bs=64k count=60 conv=fsync 2>/dev/null
systemctl start lcdmux-collect
on_panel vg/pool
mke2fs -q -t ext4 -L Films /dev/nvme0n1 && udevadm settle
systemd-mount -q --automount=yes --timeout-idle-sec=20 /dev/nvme0n1 /srv/dev-disk-by-uuid-1234
cat /dev/zero >/srv/dev-disk-by-uuid-1234/filling 2>/dev/null || true
on_panel Films
expect "an idle automount is unmounted" '! grep ^/dev/nvme0n1 /proc/mounts'

mkdir /run/systemd/system/poweroff.target.d
printf '[Unit]\nRefuseManualStart=yes\n' >/run/systemd/system/poweroff.target.d/not-really.conf
systemctl daemon-reload
for key in M Down Enter Down Enter Down Enter; do lcdmuxctl -p 13668 key $key; done
expect "Power off reaches logind, and polkit allows it" 'journalctl -u systemd-logind | grep -i "powering down"'
systemctl stop lcdmux-status lcdmuxd@panel
expect "the timer stops with it" '! systemctl is-active lcdmux-collect.timer'
rm /etc/lcdmux-status.conf

printf '[Service]\nWatchdogSec=4\n' >/run/systemd/system/lcdmuxd.service.d/quick.conf
systemctl daemon-reload
systemctl restart lcdmuxd
kill -STOP "$(property lcdmuxd MainPID)"
expect "the watchdog strikes" 'journalctl -u lcdmuxd | grep "Watchdog timeout"'
expect "and it is restarted" '[ "$(property lcdmuxd NRestarts)" = 1 ] && lcdmuxctl status'

rm /run/systemd/system/lcdmuxd.service.d/quick.conf
systemctl daemon-reload
systemctl stop lcdmuxd
systemctl enable -q --now lcdmuxd.socket lcdmuxd
systemctl stop lcdmuxd 2>/dev/null
expect "socket activation" 'lcdmuxctl show --for 0 Hello && systemctl is-active lcdmuxd'
systemctl disable -q --now lcdmuxd.socket
systemctl stop lcdmuxd

echo Fosc >>/etc/LCDd.conf
systemctl start lcdmuxd 2>/dev/null || true
expect "a bad file is not tried again" '[ "$(property lcdmuxd SubState)" = failed ] && [ "$(property lcdmuxd NRestarts)" = 0 ]'
expect "and is an error in the journal" 'journalctl -p err -u lcdmuxd | grep LCDd.conf:6'

rm /etc/LCDd.conf
systemctl restart lcdmuxd
pid=$(property lcdmuxd MainPID)
for occasion in installing upgrading; do
	install lcdproc
	expect "$occasion lcdproc leaves us running" "[ \$(property lcdmuxd MainPID) = $pid ] && ! pgrep LCDd"
done
expect "and LCDd's journal says why" 'journalctl -u lcdproc | grep "lcdmuxd has the display"'
systemctl restart lcdmuxd
expect "Debian's own file is simulated" 'property lcdmuxd StatusText | grep simulated'
expect "with a warning and no frames" 'journalctl -u lcdmuxd | grep "has no Driver" && ! journalctl -u lcdmuxd | grep -F +---'

systemctl disable -q --now lcdmuxd.socket lcdmuxd
lcdd_runs_with 'Driver=text'
systemctl enable -q --now lcdmuxd
expect "starting it by hand takes over" 'lcdmuxctl status && ! pgrep LCDd'
systemctl stop lcdmuxd
systemctl start lcdmuxd lcdproc
expect "it wins when both start together, as at boot" 'lcdmuxctl status && ! pgrep LCDd'
systemctl stop lcdmuxd
systemctl start lcdmuxd.socket
dpkg --purge lcdmux >/dev/null
expect "removing it gives LCDd back" 'systemctl is-active lcdproc && port_is_served'
expect "and stops the socket and the instances" '! systemctl is-active lcdmuxd.socket && ! pgrep lcdmuxd'

for drivers in 'Driver=rawserial' 'Driver=text\nDriver=rawserial'; do
	lcdd_runs_with "$drivers\n[rawserial]\nDevice=/dev/ttyS2"
	install lcdmux
	expect "an LCDd whose file we cannot serve keeps running" "[ \$(property lcdproc MainPID) = $lcdd ]"
	expect "the installer says why" 'grep "rawserial is not supported" /tmp/said && ! systemctl is-enabled lcdmuxd'
	dpkg --purge lcdmux >/dev/null
done
systemctl stop lcdproc
install lcdmux
expect "nor does it take the place of one that is only enabled" '! systemctl is-enabled lcdmuxd && ! pgrep lcdmuxd'
dpkg --purge lcdmux >/dev/null

lcdd_runs_with 'Driver=text'
printf '[server]\nDriver=MtxOrb\n[MtxOrb]\nDevice=/dev/ttyUSB9\n' >/etc/lcdmuxd.conf
install lcdmux
expect "LCDd comes back if we do not get the panel" 'grep ttyUSB9 /tmp/said && systemctl is-active lcdproc'
echo Fosc >>/etc/lcdmuxd.conf
lcdd=$(property lcdproc MainPID)
systemctl start lcdmuxd 2>/dev/null || true
expect "a start with a bad file leaves LCDd alone" "[ \$(property lcdproc MainPID) = $lcdd ]"
rm /etc/lcdmuxd.conf
dpkg --purge lcdmux >/dev/null

for first in lcdmux older; do
	[ -f /job/$first.deb ] || continue
	lcdd_runs_with 'Driver=text'
	install $first
	expect "installing ($first) takes over a file that we can serve" 'lcdmuxctl status && ! pgrep LCDd'
	pid=$(property lcdmuxd MainPID)
	install lcdmux
	expect "an upgrade restarts it" "lcdmuxctl status && [ \$(property lcdmuxd MainPID) != $pid ]"
	dpkg --remove lcdmux >/dev/null
	expect "removing it gives LCDd back" 'systemctl is-active lcdproc && port_is_served'
	dpkg --purge lcdmux >/dev/null
done
echo "all passed"
