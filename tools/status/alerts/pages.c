#include "tools/status/alerts/pages.h"

enum { TURN_MS = 4000 };

static void draw(const struct alert *alert, struct pager *pager, const char *hint)
{
	const struct alert_kind *kind = alert->kind;
	const char *title = pager->width >= 16 ? kind->title : kind->short_title;
	const struct phrase whole =
		phrase("%s%s%s", alert->subject, *alert->detail ? " " : "", alert->detail);

	if (pager->height == 1) {
		pager_centre(pager, phrase("%s: %s", kind->short_title, whole.text).text);
		return;
	}
	pager_centre(pager, phrase(pager->width >= 20 ? "! %s !" : "%s", title).text);
	if (pager->height >= 4) {
		pager_centre(pager, alert->subject);
		pager_centre(pager, alert->detail);
		pager_centre(pager, pager->width >= 16 ? hint : "");
	} else {
		pager_centre(pager, whole.text);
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
void pages_draw_urgent(const struct alerts *alerts, struct pager *pager, uint64_t now)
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
	draw(shown, pager,
	     count > 1 ? phrase("%d/%d Any key", turn + 1, count).text : "Press any key");
}

/* The newest first, since the number of pages has a limit. */
void pages_draw_all(const struct alerts *alerts, struct pager *pager)
{
	for (int i = alerts->list.count - 1; i >= 0; i--) {
		if (alerts->list.items[i].state == ALERT_RAISED)
			draw(&alerts->list.items[i], pager, "");
	}
}
