# Makes a C table of the sample files that it is given, for samples.c.

function end_sample() {
	if (NR > 1)
		print "},"
}

FNR == 1 {
	end_sample()
	name = FILENAME
	sub(/.*\//, "", name)
	print "{ \"" name "\","
}

{
	line = ""
	for (i = 1; i <= length($0); i++) {
		character = substr($0, i, 1)
		line = line (index("\\\"?", character) ? "\\" : "") character
	}
	print "\t\"" line "\\n\""
}

END {
	end_sample()
}
