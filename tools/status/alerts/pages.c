#include "tools/status/alerts/pages.h"

#include "tools/status/disk_names.h"

enum { TURN_MS = 4000 };

static bool has_room_beside(const struct pager *pager, const char *name, const char *figure)
{
	return !*figure || pager_fits(pager, name, figure) ||
	       pager->width - phrase_cells(figure) - 1 >= SCROLLER_LEAST;
}

/* One row. The figure stands still, or at least comes first, so that nobody waits for it. */
static void draw_row(struct pager *pager, const char *name, const char *figure)
{
	if (!*figure)
		pager_centre(pager, name);
	else if (pager_fits(pager, name, figure))
		pager_centre(pager, phrase("%s %s", name, figure).text);
	else if (has_room_beside(pager, name, figure))
		pager_pair(pager, name, figure);
	else
		pager_centre(pager, phrase("%s %s", figure, name).text);
}

/* The cells that the subject has if its row is to stand still. */
static int room_for_subject(const struct alert *alert, const struct pager *pager)
{
	int room = pager->width;

	if (pager->height < 4 && *alert->detail)
		room -= phrase_cells(alert->detail) + 1;
	if (pager->height == 1)
		room -= phrase_cells(alert->kind->short_title) + (int)strlen(": ");
	return MAX(room, NAME_LEAST);
}

static struct phrase name_of(const struct alert *alert, const struct machine *machine,
			     const struct pager *pager)
{
	FOR_EACH(const struct disk, disk, machine->disks) {
		if (alert->kind->of_a_disk && disk->listed && !strcmp(disk->path, alert->subject))
			return disk_name(machine, disk, room_for_subject(alert, pager));
	}
	return phrase("%s", alert->subject);
}

static void draw(const struct alert *alert, const struct machine *machine, struct pager *pager,
		 const char *hint)
{
	const struct alert_kind *kind = alert->kind;
	const struct phrase subject = name_of(alert, machine, pager);
	const char *name = subject.text;
	const bool narrow = pager->width < 16;
	const struct phrase title = phrase(pager->width >= 20 ? "! %s !" : "%s",
					   narrow ? kind->short_title : kind->title);
	const struct phrase titled_name = phrase("%s: %s", kind->short_title, name);

	if (pager->height == 1) {
		draw_row(pager, titled_name.text, alert->detail);
	} else if (pager->height >= 4) {
		pager_centre(pager, title.text);
		pager_centre(pager, name);
		pager_centre(pager, alert->detail);
		pager_centre(pager, narrow ? "" : hint);
	} else if (narrow || has_room_beside(pager, name, alert->detail)) {
		pager_centre(pager, title.text);
		draw_row(pager, name, alert->detail);
	} else {
		pager_centre(pager, titled_name.text);
		pager_centre(pager, alert->detail);
	}
	pager_end_page(pager);
}

static const struct alert *next_urgent(const struct alerts *alerts, const struct alert *alert,
				       uint64_t now)
{
	do {
		if (++alert == alerts->list.items + alerts->list.count)
			alert = alerts->list.items;
	} while (!alert_is_urgent(alert, now));
	return alert;
}

/* The turns begin again with each newcomer. */
void pages_draw_urgent(const struct alerts *alerts, const struct machine *machine,
		       struct pager *pager, uint64_t now)
{
	const int count = alerts_urgent(alerts, now);
	const struct alert *shown = NULL;
	int turn;

	FOR_EACH(const struct alert, alert, alerts->list) {
		if (alert_is_urgent(alert, now) &&
		    (!shown || alert->urgent_from > shown->urgent_from))
			shown = alert;
	}
	if (!shown)
		return;
	turn = (int)((now - shown->urgent_from) / TURN_MS % (uint64_t)count);
	for (int i = 0; i < turn; i++)
		shown = next_urgent(alerts, shown, now);
	draw(shown, machine, pager,
	     count > 1 ? phrase("%d/%d Any button", turn + 1, count).text : "Press any button");
}

/* The newest first, since the number of pages has a limit. */
void pages_draw_all(const struct alerts *alerts, const struct machine *machine, struct pager *pager)
{
	for (int i = alerts->list.count - 1; i >= 0; i--) {
		if (alerts->list.items[i].state == ALERT_RAISED)
			draw(&alerts->list.items[i], machine, pager, "");
	}
}
