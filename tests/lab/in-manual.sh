# shellcheck shell=sh
# Runs in the guest: the manual's commands that need a running system. Left out are raspi-config,
# which Debian lacks, and the examples that never end or need the reader's own files.
set -e
# shellcheck source=tests/lab/in-common.sh
. /job/in-common.sh
# shellcheck source=tests/lab/in-typist.sh
. /job/in-typist.sh

show_logs() {
	journalctl -n 40 --no-pager -u 'lcdmux*'
	cat /tmp/said
}

# With these registers holding their own numbers, the kernel's stub passes for a backpack that cannot
# read. Driving it overwrites them.
prime_stub() {
	for register in 0x00 0x02 0x21; do i2cset -y 0 0x27 $register $register; done
}

expect "Debian's own LCDd.conf drives nothing" 'systemctl status lcdmuxd | grep "working (simulated)"'
ip link add lan type dummy && ip link set lan up && ip address add 10.9.8.7/24 dev lan
ip route add default via 10.9.8.1

type_section first-display "2. Switch I2C on" modprobe
modprobe i2c-stub chip_addr=0x27
expect "the bus is there" '[ -c /dev/i2c-0 ]'
ln -s i2c-0 /dev/i2c-1
prime_stub

answers='\n1\n1\n1\n/dev/i2c-1\nyes\n\nyes\n1\n2\n16\nyes\n\n\n\n'
type_section first-display "4. Run the setup"
answers=
expect "the setup is done" 'grep "^Done" /tmp/said && grep Port=0x27 /etc/lcdmuxd.conf' 1
expect "the address is on that display" 'lcdmuxctl status | grep "hd44780, ok" && lcdmuxctl snapshot | grep 10.9.8.7'
expect "a user outside the group is told how to join" 'su - owner -c "lcdmuxctl status" 2>&1 | grep usermod' 1
type_section first-display "5. Show your own text"
type_section ../README "Install it" ^lcdmuxctl

type_section troubleshooting Troubleshooting
systemctl stop lcdmuxd
prime_stub
expected_failure='2: sudo lcdmuxd --detect /dev/i2c-1'
type_section wiring "Finding a backpack"
expect "--detect cannot read the stub, and says so" 'grep "answers like a backpack" /tmp/said' 1
type_section configuration Configuration
type_section from-lcdd "Moving from LCDd"
type_section status lcdmux-status '^sudo (systemctl|-u)'
type_section status "The file"
type_section lcdmuxctl lcdmuxctl ^lcdmuxctl

type_section service "The service"
type_section service "Users and groups"
answers='no\n6\n\n\n\n'
type_section service "Several displays"
answers=
type_section service "Socket activation"
type_section service Upgrading 'apt install'
expect "an upgrade keeps the display" 'lcdmuxctl status | grep "hd44780, ok" && lcdmuxctl snapshot | grep 10.9.8.7'
printf '[server]\nDriverPath=/usr/lib/x86_64-linux-gnu/lcdproc/\nDriver=text\n' >/etc/LCDd.conf
type_section service "Beside LCDd"
expect "LCDd is back" 'pgrep -x LCDd'
systemctl disable -q --now lcdproc
type_section service Uninstalling
expect "nothing is left" '! pgrep lcdmux && ! ls -d /etc/lcdmux* && ! ls /usr/sbin/lcdmuxd'
type_section service "Without the package" '^sudo (make install|systemd-sysusers|systemctl enable)'
systemctl start lcdmuxd
expect "it runs from /usr/local" '/usr/local/bin/lcdmuxctl status'
type_section service "Without the package" 'disable|uninstall'
expect "and is gone again" '! pgrep lcdmux && ! ls /usr/local/sbin/lcdmuxd'
echo "all passed"
