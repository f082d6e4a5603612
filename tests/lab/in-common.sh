# shellcheck shell=sh
# For the scripts that run inside a guest.

# make_chip NAME LABEL: leaves it unplugged.
make_chip() {
	mkdir "/sys/kernel/config/gpio-sim/$1" "/sys/kernel/config/gpio-sim/$1/bank0"
	echo "$2" >"/sys/kernel/config/gpio-sim/$1/bank0/label"
	echo 28 >"/sys/kernel/config/gpio-sim/$1/bank0/num_lines"
}

# plug NAME 0|1
plug() {
	echo "$2" >"/sys/kernel/config/gpio-sim/$1/live"
}

# expect WHAT CONDITION [TRIES]: waits for a shell condition, and ends the run if it does not come.
expect() {
	tries=0
	until eval "$2" >/dev/null 2>&1; do
		tries=$((tries + 1))
		[ $tries -lt "${3:-300}" ] || { echo "FAILED: $1"; show_logs; exit 1; }
		sleep 0.2
	done
	echo "ok: $1"
}

# Leaves the gadget's process in $gadget, and its rows in /run/glass.
plug_lcd2usb() {
	[ -d /run/gadget ] || { mkdir /run/gadget && mount -t gadgetfs gadget /run/gadget; }
	/job/lcd2usb /run/glass &
	# shellcheck disable=SC2034
	gadget=$!
}

# mark_parallel NUMBER: begins a run in the trace, by a write to a register that no driver uses.
mark_parallel() {
	printf %s "$1" | dd of=/dev/port bs=1 seek=$((0x37f)) 2>/dev/null
}
