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

# expect WHAT CONDITION: waits for a shell condition, and ends the run if it does not come.
expect() {
	tries=0
	until eval "$2" >/dev/null 2>&1; do
		tries=$((tries + 1))
		[ $tries -lt 300 ] || { echo "FAILED: $1"; show_logs; exit 1; }
		sleep 0.2
	done
	echo "ok: $1"
}
