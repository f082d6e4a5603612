/* Each UPS, as its job last heard of it. */
#include "tools/status/machine/readers/ups/ups.h"

#include <strings.h>

#include "tools/base/ups_files.h"
#include "tools/status/machine/readers.h"

enum { INTERVAL_MS = 5000, DOUBTFUL_INTERVAL_MS = 60000, LIMIT_MS = 15000 };

static void want(struct machine *machine, const char *text, bool chosen)
{
	struct ups_address address;
	struct ups *added;

	if (!ups_address_parse(text, &address))
		return;
	FOR_EACH(struct ups, ups, machine->upses) {
		if (!strcmp(ups->address.name, address.name) &&
		    !strcmp(ups->address.host, address.host) && ups->address.port == address.port) {
			ups->wanted = true;
			return;
		}
	}
	added = APPEND(machine->upses);
	if (added)
		*added = (struct ups){ .address = address, .wanted = true, .expected = chosen };
}

static void want_found(void *machine, const char *address)
{
	want(machine, address, false);
}

static void search(struct machine *machine)
{
	const struct facts *facts = &machine->facts[TOPIC_UPS];

	FOR_EACH(const struct fact, fact, facts->list)
		want(machine, fact->fields[FACT_ABOUT], false);
	if (!facts->fresh && !ups_files_search(machine->root, want_found, machine))
		gaps_note(
			&machine->gaps, GAP_LATER,
			"a UPS that NUT may have, because its files are closed to this user. Name it in the setting Ups, or start lcdmux-collect.timer.");
}

static void choose(struct machine *machine)
{
	const struct list *chosen = &machine->config->upses;
	int kept = 0;

	FOR_EACH(struct ups, ups, machine->upses)
		ups->wanted = false;
	if (chosen->count == 0)
		search(machine);
	for (int i = 0; i < chosen->count; i++) {
		if (strcasecmp(chosen->items[i], "none") != 0)
			want(machine, chosen->items[i], true);
	}
	FOR_EACH(struct ups, ups, machine->upses) {
		if (ups->wanted || !job_end(&ups->job))
			machine->upses.items[kept++] = *ups;
	}
	machine->upses.count = kept;
}

static const char *state_of(unsigned int flags)
{
	if (flags & UPS_UNREACHED)
		return "no contact";
	if (flags & UPS_CALIBRATING)
		return "testing";
	if (flags & UPS_ON_BATTERY)
		return "discharging";
	if (flags & (UPS_OFF | UPS_BYPASSED))
		return flags & UPS_OFF ? "off" : "bypassed";
	if (flags & UPS_CHARGING)
		return "charging";
	return flags & UPS_ON_MAINS ? "on mains" : "unknown";
}

/* Returns what went wrong, or "". */
static const char *take_answer(struct ups *ups)
{
	const char *line = job_line(&ups->job);
	struct battery *battery = &ups->battery;
	char *at;

	ups->flags = (unsigned int)strtoul(line, &at, 10);
	battery->percent = (int)strtol(at, &at, 10);
	battery->minutes = (int)strtol(at, &at, 10);
	if (!*line)
		ups->flags = UPS_UNREACHED;
	/* A power cut is not over because it has taken the network with it. */
	if (ups->flags & UPS_UNREACHED)
		battery->percent = battery->minutes = UNKNOWN;
	else
		battery->in_use = ups->flags & UPS_ON_BATTERY && !(ups->flags & UPS_CALIBRATING);
	ups->expected |= !(ups->flags & UPS_UNREACHED) || ups->flags & UPS_EXPECTED;
	battery->present = ups->expected;
	KEEP(battery->state, state_of(ups->flags));
	return *line ? at + strspn(at, " ") : "its server gives no answer";
}

static void tend(struct machine *machine, struct ups *ups, bool everything, uint64_t now)
{
	const struct phrase name = phrase("the UPS %s@%s", ups->address.name, ups->address.host);
	/* apcupsd may be installed where there is no UPS. */
	const uint64_t interval_ms =
		ups->job.has_run && !ups->expected ? DOUBTFUL_INTERVAL_MS : INTERVAL_MS;
	const char *problem;

	job_tend(&ups->job,
		 &(struct task){ ups_ask, &ups->address, name.text, interval_ms, LIMIT_MS }, now);
	problem = ups->job.has_run ? take_answer(ups) : "";
	if (everything && *problem)
		gaps_note(&machine->gaps, ups->expected ? GAP_SOON : GAP_LATER,
			  "%s, because %s. Check its server, or the setting Ups.", name.text,
			  problem);
}

void read_upses(struct machine *machine, bool everything, uint64_t now)
{
	if (everything)
		choose(machine);
	FOR_EACH(struct ups, ups, machine->upses) {
		if (ups->wanted)
			tend(machine, ups, everything, now);
	}
}
