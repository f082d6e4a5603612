# shellcheck shell=sh
# Reads commands out of the manual, and runs them as the user "owner".

# commands_of PAGE HEADING: the indented lines between that heading and the next.
commands_of() {
	awk -v heading="$2" '/^```/ { fenced = !fenced }
		/^#+ / { sub(/^#+ /, ""); wanted = $0 == heading }
		wanted && !fenced && sub(/^    /, "") && /^(sudo|lcdmux|systemctl|rm |DEB_|\.\/|make|autore)/' \
		"/home/owner/lcdmux/docs/$1.md"
}

# type_section PAGE HEADING [PATTERN]: each command in a new login, with $answers as its input.
# All that they print is left in /tmp/said.
type_section() {
	commands_of "$1" "$2" | grep -E "${3:-.}" >/tmp/commands ||
		{ echo "FAILED: no command under $2"; exit 1; }
	: >/tmp/said
	while read -r command; do
		printf %b "${answers:-}" | su - owner -c "cd lcdmux && $command" >>/tmp/said 2>&1 ||
			[ "$?: $command" = "${expected_failure:-}" ] ||
			{ tail -n 60 /tmp/said; echo "FAILED: $command"; exit 1; }
		echo "ok: $command"
	done </tmp/commands
}
