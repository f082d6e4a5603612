/* Running containers and virtual machines. Each has a control group, which anyone may see. */
#include "tools/base/files.h"
#include "tools/status/machine/readers.h"

#define HEX "[0-9a-f][0-9a-f][0-9a-f][0-9a-f]*"

static const char *const containers[] = {
	"system.slice/docker-" HEX ".scope",
	"docker/" HEX,
	"user.slice/user-*/user@*/user.slice/docker-" HEX ".scope",
	"machine.slice/libpod-" HEX ".scope",
	"machine.slice/*pod*.slice/libpod-" HEX ".scope",
	"system.slice/*.service/libpod-payload-" HEX,
	"user.slice/user-*/user@*/user.slice/libpod-" HEX ".scope",
	"user.slice/user-*/user@*/app.slice/*.service/libpod-payload-" HEX,
	"libpod_parent/libpod-" HEX,
	"lxc.payload.*",
	"lxc/[0-9]*", /* Proxmox */
	"machine.slice/machine-lxc*.scope",
	"machine.slice/systemd-nspawn@*.service",
	NULL,
};

static const char *const virtual_machines[] = {
	"qemu.slice/[0-9]*.scope", /* Proxmox */
	"machine.slice/machine-qemu*.scope",
	"machine/*.libvirt-qemu", /* Unraid */
	NULL,
};

/* A group may outlive its last process. */
static int count_running(const struct machine *machine, const char *top,
			 const char *const *patterns)
{
	int count = 0;

	for (; *patterns; patterns++) {
		glob_t found = file_find(machine->root, phrase("%s/%s", top, *patterns).text);

		for (size_t i = 0; i < found.gl_pathc; i++)
			count += strcmp(file_line(found.gl_pathv[i], "cgroup.events").text,
					"populated 0") != 0;
		globfree(&found);
	}
	return count;
}

void read_guests(struct machine *machine)
{
	/* The first version of control groups has a tree for each controller. */
	const bool is_old = file_exists(machine->root, "sys/fs/cgroup/devices");
	const char *top = is_old ? "sys/fs/cgroup/devices" : "sys/fs/cgroup";

	if (file_count(machine->root, phrase("%s/*", top).text) == 0)
		return;
	machine->containers = count_running(machine, top, containers);
	machine->virtual_machines = count_running(machine, top, virtual_machines);
}
