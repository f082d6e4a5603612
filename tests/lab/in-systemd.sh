# shellcheck shell=sh disable=SC2016
# Runs in the guest: the package under a real systemd.
set -e
# shellcheck source=tests/lab/in-common.sh
. /job/in-common.sh

show_logs() {
	journalctl -n 40 --no-pager -u 'lcdmuxd*'
}

# property UNIT NAME
property() {
	systemctl show --value -p "$2" "$1"
}

# as_nobody GROUP_OPTION COMMAND...
as_nobody() {
	setpriv --reuid=nobody --regid=nogroup "$@"
}

make_chip header pinctrl-rp1 && plug header 1
printf '[server]\nDriver=hd44780\n[hd44780]\nConnectionType=raspberrypi\nSize=20x4\n' >/etc/LCDd.conf
dpkg -i /job/lcdmux.deb >/dev/null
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

printf '[Service]\nWatchdogSec=4\n' >/run/systemd/system/lcdmuxd.service.d/quick.conf
systemctl daemon-reload
systemctl restart lcdmuxd
kill -STOP "$(property lcdmuxd MainPID)"
expect "the watchdog strikes" 'journalctl -u lcdmuxd | grep "Watchdog timeout"'
expect "and it is restarted" '[ "$(property lcdmuxd NRestarts)" = 1 ] && lcdmuxctl status'

systemctl stop lcdmuxd
systemctl start lcdmuxd.socket
expect "socket activation" 'lcdmuxctl show --for 0 Hello && systemctl is-active lcdmuxd'
systemctl stop lcdmuxd.socket lcdmuxd

echo Fosc >>/etc/LCDd.conf
systemctl start lcdmuxd 2>/dev/null || true
expect "a bad file is not tried again" '[ "$(property lcdmuxd SubState)" = failed ] && [ "$(property lcdmuxd NRestarts)" = 0 ]'
expect "and is an error in the journal" 'journalctl -p err -u lcdmuxd | grep LCDd.conf:6'
echo "all passed"
