# shellcheck shell=sh disable=SC2016
# Runs in the guest: each /job/lcdmuxd-* against gpio-sim, and the last against the other devices.
set -e
# shellcheck source=tests/lab/in-common.sh
. /job/in-common.sh
PATH=/job:$PATH
tracing=/sys/kernel/tracing

show_logs() {
	cat /tmp/log
	lcdmuxctl status
}

start() {
	printf '[server]\nUser=root\nServerScreen=no\nHeartbeat=off\nDriver=hd44780\n%b\n' "$1" >/tmp/conf
	"$daemon" -f -c /tmp/conf 2>/tmp/log &
	pid=$!
	expect "the daemon answers" 'lcdmuxctl status'
}

stop() {
	kill "$pid"
	wait "$pid"
}

pull() {
	echo "pull-$1" >"$(echo /sys/devices/platform/"$(cat /sys/kernel/config/gpio-sim/header/dev_name)"/gpiochip*/sim_gpio5)/pull"
}

gpio_panel() {
	echo >$tracing/trace
	start 'Driver=buttons\nGoodBye=First\nGoodBye=Second row\nGoodBye=Third, on E2\nGoodBye=Fourth
[hd44780]\nConnectionType=raspberrypi\nModule=LM2444\n[buttons]\nkey=5,Enter'
	pull down
	expect "a button's edge holds the rotation" 'lcdmuxctl status | grep "rotation held"'
	pull up
	plug header 0
	lcdmuxctl set unplugged "$daemon"
	expect "panel and buttons miss the chip" '[ "$(lcdmuxctl status | grep -c waiting)" = 2 ]'
	echo >$tracing/trace
	plug header 1
	expect "both are back" 'grep "works again" /tmp/log && grep "work again" /tmp/log'
	stop
	{ echo "run $daemon"; grep -o '[0-9.]*: gpio_value: [0-9]* set [01]' $tracing/trace; } >/dev/ttyS2
}

# The same lines, of which E2, D5 and D7 are on the other chip.
two_chips() {
	echo >$tracing/trace
	start 'GoodBye=First\nGoodBye=Second row\nGoodBye=Third, on E2\nGoodBye=Fourth\n[hd44780]\nConnectionType=gpiod
Module=LM2444\npin_RS=pinctrl-rp1:7\npin_EN=pinctrl-rp1:8\npin_EN2=gpiochip0:22\npin_D4=pinctrl-rp1:25
pin_D5=LAB_D5\npin_D6=pinctrl-rp1:23\npin_D7=gpio-brcmstb:18'
	stop
	{ echo "run $daemon on two chips"; grep -o '[0-9.]*: gpio_value: [0-9]* set [01]' $tracing/trace; } >/dev/ttyS2
}

delete_adapter() {
	rmmod -f i2c-stub && touch /tmp/deleted
}

smbus_backpack() {
	echo >$tracing/trace
	start '[hd44780]\nConnectionType=i2c\nBackpack=retail\nDevice=/dev/i2c-0'
	expect "bytes reach an SMBus-only adapter" '[ "$(grep -c smbus_write $tracing/trace)" -gt 20 ]'
	date -s "@$(($(date +%s) + 100))" >/dev/null
	expect "a jump of the clock, as after a suspend, repairs" 'lcdmuxctl status | grep "1 repairs"'
	expect "without a fault" '[ ! -s /tmp/log ]'
	expect "--test-pattern names the daemon" \
		'"$daemon" --test-pattern -c /tmp/conf </dev/null 2>&1 | tr "\n" " " | grep "0x27.*lcdmuxd.*$pid"'
	expect "and so does --detect" '"$daemon" --detect /dev/i2c-0 2>&1 | tr "\n" " " | grep "0x27.*lcdmuxd.*$pid"'
	delete_adapter &
	expect "a still screen lets an unplugged adapter go" '[ -f /tmp/deleted ] && grep unplugged /tmp/log'
	modprobe i2c-stub chip_addr=0x27
	expect "and takes it back" 'grep "works again" /tmp/log'
	stop
}

input_device() {
	start 'Driver=linux_input\n[hd44780]\nConnectionType=mock\n[linux_input]\nDevice=lab keypad'
	for rotation in held on; do
		expect "the keypad is missed" 'lcdmuxctl status | grep "linux_input, waiting"'
		keypad &
		keypad=$!
		expect "it is found by name" 'lcdmuxctl status | grep "linux_input, ok"'
		kill -USR1 $keypad
		expect "Enter arrives" "lcdmuxctl status | grep 'rotation $rotation'"
		kill $keypad
	done
	stop
}

usb_panel() {
	start '[hd44780]\nConnectionType=lcd2usb\nSize=40x4\nKeypad=yes\nKeyDirect_1=Enter'
	lcdmuxctl set usb First Second Third Fourth
	for rotation in held on; do
		expect "the lcd2usb is missed" 'lcdmuxctl status | grep "hd44780, waiting"'
		plug_lcd2usb
		expect "its four rows come" '[ "$(echo $(cat /run/glass))" = "First Second Third Fourth" ]'
		kill -USR1 $gadget
		expect "its key arrives" "lcdmuxctl status | grep 'rotation $rotation'"
		kill $gadget
	done
	stop
}

# Nothing reads the gadget's end, so the adapter stops taking bytes, as one that has crashed does.
stalled_adapter() {
	modprobe usbserial vendor=0x0525 product=0xa4a6
	modprobe -a usb_f_serial && modprobe g_serial use_acm=0
	expect "the adapter is there" '[ -c /dev/ttyUSB0 ]'
	start '[hd44780]\nConnectionType=lcdserializer\nDevice=/dev/ttyUSB0\nSpeed=115200\nRefreshDisplay=1'
	expect "it is sent text" 'lcdmuxctl status | grep "[1-9] repairs"'
	echo 'Size=16x2' >>/tmp/conf
	kill -HUP "$pid"
	began=$(date +%s)
	expect "a reload gets it back" 'lcdmuxctl status | tr "\n" " " | grep "16x2.*hd44780, ok"'
	expect "without waiting the 30 s that the kernel gives it" "[ $(($(date +%s) - began)) -lt 25 ]" 1
	expect "without blaming another program" '! grep "another program" /tmp/log' 1
	stop
	rmmod g_serial
}

# parallel_panel NUMBER DRIVER KEYS: one file for both servers. decode.py knows the numbers.
parallel_panel() {
	printf '[server]\nUser=root\nDriverPath=/job/\nServerScreen=no\nHeartbeat=off\nGoodBye="First"
GoodBye="Second row"\nDriver=%s\n[%s]\nSize=20x2\nPort=0x378\n%s\n' "$2" "$2" "$3" >/tmp/conf
	for server in "$daemon" LCDd; do
		mark_parallel "$1"
		"$server" -f -c /tmp/conf >/tmp/log 2>&1 &
		pid=$!
		expect "$server serves $2 $3" '{ echo hello; sleep 0.5; } | nc 127.0.0.1 13666 | grep connect'
		stop
	done
}

parallel_port_is_taken() {
	mark_parallel 0
	start '[hd44780]\nDevice=/dev/parport0'
	"$daemon" -f -c /tmp/conf -p 13667 2>/tmp/log &
	expect "a second daemon names the first" 'grep "in use by another program: lcdmuxd.*process $pid" /tmp/log'
	stop
	pid=$!
	expect "and gets the port after it" 'grep "works again" /tmp/log'
	stop
}

make_chip other gpio-brcmstb
mkdir /sys/kernel/config/gpio-sim/other/bank0/line24
echo LAB_D5 >/sys/kernel/config/gpio-sim/other/bank0/line24/name
plug other 1
make_chip header pinctrl-rp1 && plug header 1
modprobe i2c-stub chip_addr=0x27
echo 16384 >$tracing/buffer_size_kb
echo 1 >$tracing/events/gpio/gpio_value/enable
echo 1 >$tracing/events/smbus/smbus_write/enable
for daemon in /job/lcdmuxd-*; do
	"$daemon" --version
	gpio_panel
	two_chips
done
smbus_backpack
input_device
stalled_adapter
usb_panel
parallel_panel 1 hd44780 ConnectionType=4bit
parallel_panel 2 hd44780 ConnectionType=8bit
parallel_panel 3 hd44780 ConnectionType=winamp
parallel_panel 4 hd44780 ConnectionType=lcm162
parallel_panel 5 sdeclcd
parallel_port_is_taken
echo "all passed"
