#include "tests/support/systemctl.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "tests/support/folder.h"

static const char script[] =
	"#!/bin/sh\n"
	"cd \"${0%/*}\"\n"
	"case $2 in\n"
	"list-units) while read -r unit; do echo \"$unit loaded active running\"; done <units ;;\n"
	"show) read -r status <status; echo \"$status\" ;;\n"
	"*) echo \"$2 $3\" >>log; read -r fails <fails; [ \"$2 $3\" != \"$fails\" ] ;;\n"
	"esac\n";

void systemctl_install(const char *units)
{
	folder_write("run/systemd/system/x", "");
	folder_write("bin/units", units);
	folder_write("bin/status", "16x2 display working\n");
	folder_write("bin/fails", "");
	chmod(folder_write("bin/systemctl", script), 0700);
	setenv("PATH", folder_path("bin"), 1);
}
