# Turns font.txt into the rows of the table in font.c, sorted by code point:
#
#	awk -f font.awk font.txt > font-table.h
#
# POSIX awk. Character sets are spelt out because ranges depend on the locale.

function fail(line, message)
{
	printf "%s:%d: %s\n", FILENAME, line, message | "cat >&2"
	close("cat >&2")
	failed = 1
	exit 1
}

# The value of `text`, whose characters are among `digits`.
function number(text, digits,    i, value)
{
	value = 0
	for (i = 1; i <= length(text); i++)
		value = value * length(digits) + index(digits, substr(text, i, 1)) - 1
	return value
}

function is_code_point(text)
{
	return text ~ /^[0123456789ABCDEF]+$/ && length(text) >= 4 && length(text) <= 6
}

function start_band(    i, code)
{
	band_line = FNR
	rows = 0
	for (i = 1; i <= NF; i++) {
		if (!is_code_point($i))
			fail(FNR, "expected a code point, found \"" $i "\"")
		code = number($i, "0123456789ABCDEF")
		if (code > 1114111)
			fail(FNR, $i " is beyond Unicode")
		if (code in drawn_at)
			fail(FNR, $i " is already drawn at line " drawn_at[code])
		drawn_at[code] = FNR
		band[++columns] = code
		# Skip the character that the label shows.
		if (i < NF && !is_code_point($(i + 1)))
			i++
	}
}

function add_row(    i)
{
	if (++rows > 8)
		fail(FNR, "expected a blank line after 8 rows")
	if (NF != columns)
		fail(FNR, "expected " columns " glyphs, found " NF)
	for (i = 1; i <= NF; i++) {
		if ($i !~ /^[.#][.#][.#][.#][.#]$/)
			fail(FNR, "expected five of # and ., found \"" $i "\"")
		dots[band[i], rows] = number($i, ".#")
	}
}

function end_band(    i, j)
{
	if (columns && rows < 7)
		fail(band_line, "expected 7 or 8 rows, found " rows)
	for (i = 1; i <= columns; i++) {
		for (j = ++count; j > 1 && sorted[j - 1] > band[i]; j--)
			sorted[j] = sorted[j - 1]
		sorted[j] = band[i]
	}
	columns = 0
}

/^;/ { next }
NF == 0 { end_band(); next }
!columns { start_band(); next }
{ add_row() }

END {
	if (failed)
		exit 1
	end_band()
	if (!count)
		fail(FNR, "no glyphs")
	print "/* Generated from font.txt by font.awk. */"
	for (glyph = 1; glyph <= count; glyph++) {
		printf "{ 0x%04X, DOTS(", sorted[glyph]
		for (row = 1; row <= 8; row++)
			printf "%d%s", dots[sorted[glyph], row], (row < 8 ? ", " : ") },\n")
	}
}
