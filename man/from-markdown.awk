# Makes lcdmuxd.conf(5) of docs/configuration.md. It knows only the Markdown that page uses.

function roff(text,    parts, count, i, label) {
	gsub(/\\/, "\\e", text)
	while (match(text, /\[[^]]*\]\([^)]*\)/)) {
		label = substr(text, RSTART + 1, RLENGTH - 2)
		split(label, parts, /\]\(|#/)
		sub(/.*\//, "", parts[2])
		text = substr(text, 1, RSTART - 1) parts[1] " (" parts[2] ")" substr(text, RSTART + RLENGTH)
	}
	gsub(/-/, "\\-", text)
	while (match(text, /\*[A-Za-z]+\*/))
		text = substr(text, 1, RSTART - 1) "\\fI" substr(text, RSTART + 1, RLENGTH - 2) "\\fR" substr(text, RSTART + RLENGTH)
	count = split(text, parts, "`")
	text = "\\&" parts[1]
	for (i = 2; i <= count; i++)
		text = text (i % 2 ? "\\fR" : "\\fB") parts[i]
	return text
}

/^# / {
	print ".TH LCDMUXD.CONF 5 \"\" lcdmux"
	print ".SH NAME\nlcdmuxd.conf \\- settings of the character display server"
	print ".SH DESCRIPTION"
	next
}

/^## / {
	print ".SH " roff(substr($0, 4))
	fresh = 1
	next
}

/^$/ {
	paragraph = 1
	next
}

/^\| Setting |^\|---/ {
	next
}

/^\|/ {
	columns = split($0, cells, / *\| */) - 2
	print ".TP\n" roff(cells[2] (columns > 2 && cells[3] != "" ? " (default: " cells[3] ")" : ""))
	print roff(cells[columns + 1])
	paragraph = fresh = 0
	next
}

/^    / {
	print (paragraph ? ".PP\n" : "") ".EX\n" roff($0) "\n.EE"
	paragraph = 0
	next
}

/^- / {
	print ".IP \\(bu 2\n" roff(substr($0, 3))
	paragraph = fresh = 0
	next
}

{
	if (paragraph && !fresh)
		print ".PP"
	sub(/^ +/, "")
	print roff($0)
	paragraph = fresh = 0
}

END {
	print ".SH SEE ALSO\n.BR lcdmuxd (8),\n.BR lcdmuxctl (1)"
	print ".PP\nThe rest of the manual, and sample files, are in lcdmux's documentation folder."
}
