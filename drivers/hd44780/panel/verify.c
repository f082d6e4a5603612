#include "drivers/hd44780/panel/verify.h"

#include "drivers/hd44780/panel/send.h"

bool verify_is_possible(const struct panel *panel)
{
	return panel->bus->display->checks.verdict == VERDICT_VERIFIED;
}

/* Sends what is queued. False if the bus failed, so that what was read says nothing of the panel.
 */
static bool flush_reads(struct panel *panel)
{
	struct error ignored;

	return panel->bus->ops->flush(panel->bus, &ignored) && !panel->bus->display->leash->pulled;
}

static void warn_of_silence(struct panel *panel)
{
	const char *setting = panel_options(panel)->bus->read_setting;
	struct error *warning = &panel->bus->display->warning;

	if (panel->has_answered)
		error_set(warning, ERROR_DEVICE, setting,
			  "%s: the display has stopped answering; check its power and wires",
			  setting);
	else
		error_set(
			warning, ERROR_DEVICE, setting,
			"%s: the display cannot be read; check that its R/W is wired and not grounded, and Fosc. Going on without reading",
			setting);
}

bool verify_probe(struct panel *panel)
{
	struct panel_checks *checks = &panel->bus->display->checks;
	const bool rw_is_grounded = panel->is_silent && !panel->has_answered;
	bool answers = true;

	checks->verdict = VERDICT_UNREAD;
	if (!panel_options(panel)->read_back || rw_is_grounded)
		return true;
	for (int i = 0; i < panel_controllers(panel) && answers; i++)
		answers = read_back_probe(panel->bus, i, &panel->shadows[i], wait_short(panel));
	if (answers) {
		checks->verdict = VERDICT_VERIFIED;
		panel->has_answered = panel->bus->may_poll = true;
		panel->is_silent = false;
		return true;
	}
	if (!flush_reads(panel))
		return true;
	if (!panel->is_silent)
		warn_of_silence(panel);
	panel->is_silent = true;
	return false;
}

bool verify_addresses(struct panel *panel, bool hurried)
{
	bool right = !panel->bus->lost_state;

	for (int i = 0; i < panel_controllers(panel) && right; i++)
		right = read_back_address(panel->bus, i, &panel->shadows[i], hurried,
					  wait_usual(panel));
	if (!right && flush_reads(panel))
		panel->bus->display->checks.found_wrong++;
	return right;
}

void verify_memory(struct panel *panel, const struct image *image,
		   const uint8_t unwritten[CONTROLLERS_MAX])
{
	for (int i = 0; i < panel_controllers(panel); i++) {
		const int wrong =
			read_back_memory(panel->bus, i, &panel->shadows[i], &image->controllers[i],
					 unwritten[i], wait_usual(panel));

		panel->bus->display->checks.found_wrong += (uint64_t)wrong;
	}
}
