#include "tools/status/status.h"

#include <stdlib.h>
#include <string.h>

#include "tools/base/say.h"
#include "tools/status/alerts/causes.h"
#include "tools/status/alerts/pages.h"
#include "tools/status/layouts.h"

enum {
	SHOWN_MS = 1000,
	SURVEY_MS = 5000,
	SECOND_LOOK_MS = 2000,
	EARLY_MS = 100, /* a look that is nearly due is taken along */
	PATIENCE_MS = 20000,
	REFUSALS_TOLD = 5,
};

/* It ends each batch, since servers differ in how many lines they answer a command with. */
#define NOOP "noop\n"

static const char *const power_names[POWER_ACTIONS][2] = { { "reboot", "Reboot" },
							   { "poweroff", "Power off" } };

struct status *status_new(const struct config *config)
{
	struct status *status = calloc(1, sizeof *status);

	if (!status)
		return NULL;
	status->out = evbuffer_new();
	status->queue = evbuffer_new();
	machine_init(&status->machine, config);
	if (!status->out || !status->queue) {
		status_free(status);
		return NULL;
	}
	status_disconnected(status);
	return status;
}

void status_free(struct status *status)
{
	machine_release(&status->machine);
	alerts_release(&status->alerts);
	if (status->out)
		evbuffer_free(status->out);
	if (status->queue)
		evbuffer_free(status->queue);
	free(status);
}

void status_disconnected(struct status *status)
{
	evbuffer_drain(status->out, evbuffer_get_length(status->out));
	evbuffer_drain(status->queue, evbuffer_get_length(status->queue));
	status->phase = PHASE_APART;
	status->sent_at = NEVER;
	*status->showing = '\0';
	status->has_keys = status->offered[POWER_REBOOT] = status->offered[POWER_OFF] = false;
	status->rotation =
		(struct mirror){ .priority = "info", .out = status->queue, .pages = status->pages };
	status->urgent = (struct mirror){ .priority = "alert",
					  .out = status->queue,
					  .pages = &status->urgent_page };
}

void status_connected(struct status *status, uint64_t now)
{
	status_disconnected(status);
	status->phase = PHASE_GREETING;
	status->sent_at = now;
	evbuffer_add_printf(status->out, "hello\n");
}

static const char *after(const char *line, const char *start)
{
	return strncmp(line, start, strlen(start)) ? NULL : line + strlen(start);
}

static bool hear_greeting(struct status *status, const char *line)
{
	if (!client_read_greeting(line, &status->panel))
		return false;
	status->rotation.cell_width = status->urgent.cell_width = status->panel.cell_width;
	status->phase = PHASE_ASKING;
	status->sent_at = NEVER;
	evbuffer_add_printf(status->queue, "client_set -name lcdmux-status\ninfo\n");
	return true;
}

/* Only the answer to `info` tells lcdmuxd from LCDd. */
static void hear_info(struct status *status, const char *line)
{
	if (!after(line, "lcdmux"))
		return;
	status->rotation.utf8 = status->urgent.utf8 = true;
	evbuffer_add_printf(status->queue, "follow_size\n");
}

static void hear_size(struct status *status, const char *figures)
{
	char *rest;
	const long width = strtol(figures, &rest, 10), height = strtol(rest, NULL, 10);

	if (MIN(width, height) < 1 || MAX(width, height) > GREETING_MOST ||
	    (width == status->panel.width && height == status->panel.height))
		return;
	status->panel.width = (int)width;
	status->panel.height = (int)height;
	status->stale = status->resized = true;
}

/* Another client may hold a key, and an older lcdmuxd has no follow_size. */
static bool is_expected_refusal(const char *line)
{
	return strstr(line, " key") || strstr(line, "follow_size");
}

static void hear_choice(struct status *status, const char *id)
{
	for (enum power_action action = 0; action < POWER_ACTIONS; action++) {
		if (status->offered[action] &&
		    !strcmp(id, phrase("%s_yes", power_names[action][0]).text))
			manager_request(&status->machine, action);
	}
}

bool status_hear(struct status *status, const char *line, uint64_t now)
{
	const char *rest;

	if (status->phase == PHASE_GREETING)
		return hear_greeting(status, line);
	if (!strcmp(line, "noop complete")) {
		status->stale |= status->phase == PHASE_ASKING;
		status->phase = PHASE_SERVING;
		status->sent_at = NEVER;
	} else if (status->phase == PHASE_ASKING) {
		hear_info(status, line);
	} else if ((rest = after(line, "resize "))) {
		hear_size(status, rest);
	} else if ((rest = after(line, "listen "))) {
		KEEP(status->showing, rest);
		status->look_at = now;
	} else if ((rest = after(line, "ignore ")) && !strcmp(rest, status->showing)) {
		*status->showing = '\0';
	} else if (after(line, "key ")) {
		alerts_acknowledge(&status->alerts, now);
		status->stale = true;
	} else if ((rest = after(line, "menuevent select "))) {
		hear_choice(status, rest);
	} else if (after(line, "huh?") && !is_expected_refusal(line) &&
		   status->refusals < REFUSALS_TOLD) {
		status->refusals++;
		say("the server refuses a command: %s", line);
	}
	return true;
}

/* The protocol cannot claim every key, so these are the names that drivers and samples give. */
static void claim_keys(struct status *status, bool wanted)
{
	static const char *const usual[] = { "Enter", "Escape", "Up", "Down", "Left", "Right",
					     "Menu",  "Select", "A",  "B",    "C",    "D",
					     "E",     "F",	"G",  "H",    "0",    "1",
					     "2",     "3",	"4",  "5",    "6",    "7",
					     "8",     "9",	"*",  "#" };
	const struct list *own = &status->machine.config->keys;
	char word[QUOTED_SIZE(NAME_SIZE)];

	for (size_t i = 0; wanted != status->has_keys && i < COUNT(usual) + (size_t)own->count; i++)
		evbuffer_add_printf(
			status->queue, "%s %s\n",
			wanted ? "client_add_key -shared" : "client_del_key",
			client_quote(word, sizeof word,
				     i < COUNT(usual) ? usual[i] : own->items[i - COUNT(usual)]));
	status->has_keys = wanted;
}

/* The question opens on No. */
static void offer_power(struct status *status)
{
	for (enum power_action action = 0; action < POWER_ACTIONS; action++) {
		const char *id = power_names[action][0], *title = power_names[action][1];

		if (status->offered[action] || !manager_allows(&status->machine, action))
			continue;
		status->offered[action] = true;
		evbuffer_add_printf(status->queue, "menu_add_item \"\" %s menu \"%s\"\n", id,
				    title);
		evbuffer_add_printf(status->queue,
				    "menu_add_item %s %s_no action \"No\" -menu_result close\n", id,
				    id);
		evbuffer_add_printf(
			status->queue,
			"menu_add_item %s %s_yes action \"Yes, %s\" -menu_result quit\n", id, id,
			title);
	}
}

static void draw_rotation(const struct status *status, struct pager *pager)
{
	layouts_draw(pager, &status->machine);
	pages_draw_all(&status->alerts, &status->machine, pager);
}

/* While none of ours shows, the server is told only of screens that come and go. */
static void draw(struct status *status, uint64_t now)
{
	struct pager pager = { .width = MIN(status->panel.width, PAGE_COLUMNS),
			       .height = MIN(status->panel.height, PAGE_ROWS) };
	const bool whole = *status->showing || status->resized;

	if (!whole)
		draw_rotation(status, &pager);
	if (whole || MIN(pager.page, PAGES_MAX) != status->rotation.count) {
		mirror_begin(&status->rotation, &pager);
		draw_rotation(status, &pager);
		mirror_end(&status->rotation, &pager);
	}
	claim_keys(status, alerts_urgent(&status->alerts, now) > 0);
	mirror_begin(&status->urgent, &pager);
	pages_draw_urgent(&status->alerts, &status->machine, &pager, now);
	mirror_end(&status->urgent, &pager);
	offer_power(status);
	status->stale = status->resized = false;
}

/* A screen that is deleted may get no `ignore`. */
static void forget_deleted(struct status *status)
{
	const struct mirror *mirror =
		after(status->showing, "alert") ? &status->urgent : &status->rotation;
	const char *number = after(status->showing, mirror->priority);

	if (!number || strtol(number, NULL, 10) >= mirror->count)
		*status->showing = '\0';
}

static void send_batch(struct status *status, uint64_t now)
{
	const size_t most = MIN(evbuffer_get_length(status->queue), BATCH_BYTES - strlen(NOOP));
	const char *bytes =
		most ? (const char *)evbuffer_pullup(status->queue, (ev_ssize_t)most) : NULL;
	const char *end = bytes ? memrchr(bytes, '\n', most) : NULL;

	if (!end)
		return;
	evbuffer_remove_buffer(status->queue, status->out, (size_t)(end + 1 - bytes));
	evbuffer_add_printf(status->out, NOOP);
	status->sent_at = now;
}

static void look(struct status *status, uint64_t now)
{
	const bool survey = now + EARLY_MS >= status->survey_at;
	const int failed = status->machine.failed_count;
	const bool was_asking = manager_is_asking(&status->machine);

	machine_look(&status->machine, survey, now);
	if (survey ||
	    (was_asking && (failed != status->machine.failed_count || *status->machine.refusal)))
		causes_judge(&status->alerts, &status->machine, now);
	if (survey && !machine_is_booting(&status->machine))
		gaps_log(&status->machine.gaps);
	if (survey)
		status->survey_at =
			now + (alerts_in_doubt(&status->alerts, now) ? SECOND_LOOK_MS : SURVEY_MS);
	status->look_at = now + SHOWN_MS;
	status->stale = true;
}

static uint64_t next_look(const struct status *status)
{
	return *status->showing || machine_is_asking(&status->machine) ? status->look_at
								       : status->survey_at;
}

uint64_t status_run(struct status *status, uint64_t now)
{
	if (now + EARLY_MS >= next_look(status))
		look(status, now);
	if (status->sent_at == NEVER && status->phase == PHASE_SERVING && status->stale &&
	    evbuffer_get_length(status->queue) == 0) {
		draw(status, now);
		forget_deleted(status);
	}
	if (status->sent_at == NEVER)
		send_batch(status, now);
	return next_look(status);
}

/* While one of ours shows, all are kept current, so neither replies nor the rotation matter. */
bool status_is_listening(const struct status *status)
{
	return !*status->showing || status->has_keys || status->stale ||
	       evbuffer_get_length(status->queue) > 0;
}

bool status_is_ignored(const struct status *status, uint64_t now)
{
	return status->sent_at != NEVER && now >= status->sent_at + PATIENCE_MS;
}
