#include "drivers/hd44780/panel/panel.h"

#include "drivers/hd44780/panel/draw.h"
#include "drivers/hd44780/panel/start.h"
#include "drivers/hd44780/panel/verify.h"

/* In bytes. On I2C a read costs as much as three cells, and a whole frame is slow already. */
enum { WHOLE_FRAME = 32, SLOW_BUS_KHZ = 100 };

static void start_again(struct panel *panel, const struct image *image, enum start start)
{
	start_panel(panel, image, start);
	if (!verify_probe(panel))
		start_panel(panel, image, FROM_ANY_STATE);
}

static void repair(struct panel *panel, const struct image *image)
{
	const uint8_t unwritten[CONTROLLERS_MAX] = { panel->shadows[0].slots_in_doubt,
						     panel->shadows[1].slots_in_doubt };
	enum start start = FROM_ANY_STATE;

	if (verify_is_possible(panel) && verify_addresses(panel, false))
		start = FROM_IN_STEP;
	start_again(panel, image, start);
	if (verify_is_possible(panel))
		verify_memory(panel, image, unwritten);
}

/*
 * Our own writes can bring a controller back into step after a stray instruction has done its
 * harm, so it is read before them too. On a slow bus no nibble comes soon enough for that.
 */
static bool is_worth_reading_first(const struct panel *panel, const struct image *image)
{
	const int khz = panel->bus->display->rate.khz;
	const bool bus_is_slow = khz > 0 && khz <= SLOW_BUS_KHZ;
	int bytes;

	if (!verify_is_possible(panel) || panel->switched_off)
		return false;
	bytes = draw_cost(panel, image);
	return bytes > 0 && !(bus_is_slow && bytes >= WHOLE_FRAME);
}

static void prepare(struct panel *panel, const struct image *image, enum display_work work)
{
	if (work == WORK_INITIALISE)
		start_again(panel, image, FROM_POWER_UP);
	else if (work != WORK_UPDATE)
		repair(panel, image);
	else if (is_worth_reading_first(panel, image) && !verify_addresses(panel, true))
		start_again(panel, image, FROM_ANY_STATE);
}

static void draw_and_verify(struct panel *panel, const struct image *image)
{
	const int sent = draw_image(panel, image);
	const bool worth_reading = sent > 0 && verify_is_possible(panel);
	const bool hurried = panel->bus->display->rate.khz > 0 && sent >= WHOLE_FRAME;
	bool has_slipped = false;

	if (worth_reading)
		has_slipped = !verify_addresses(panel, hurried);
	has_slipped |= panel->bus->lost_state;
	if (has_slipped)
		start_again(panel, image, FROM_ANY_STATE);
	/* A start leaves everything to be drawn again, and reading moves the cursor. */
	if (has_slipped || worth_reading)
		draw_image(panel, image);
}

void panel_initialise(struct panel *panel)
{
	const struct image blank = { .lit = true, .levels = panel_options(panel)->levels };

	start_panel(panel, &blank, FROM_POWER_UP);
}

bool panel_show(struct panel *panel, const struct image *image, enum display_work work,
		struct error *error)
{
	struct bus *bus = panel->bus;

	if (bus->ops->set_backlight)
		bus->ops->set_backlight(bus, image);
	prepare(panel, image, work);
	if (bus->ops->set_levels)
		bus->ops->set_levels(bus, image);
	if (bus->littered_cells > 0)
		shadow_doubt_first(&panel->shadows[0], bus->littered_cells);
	bus->littered_cells = 0;
	draw_and_verify(panel, image);
	return bus->ops->flush(bus, error);
}
