#include "drivers/hd44780/panel.h"

#include "drivers/hd44780/codes.h"
#include "drivers/hd44780/geometry.h"

/* The data sheet asks for 40 ms after the supply reaches 2.7 V. */
#define POWER_UP_NS (50 * NS_PER_MS)
/* A WS0010's Clear. It covers the first wake-up's 4.1 ms, and half a byte that completes as Home.
 */
#define LONG_WAIT_NS (6200 * NS_PER_US)
#define WS0010_POWER_NS (500 * NS_PER_US)

/* Setting up is rare, and must work on a panel slower than Fosc says: it waits this much more. */
enum {
	GENEROUS = 3,
	WS0010_SYNC_NIBBLES = 5,
	BRIGHT_FROM = 500,
	WHOLE_FRAME = 32,
	SLOW_BUS_KHZ = 100
};

static const struct hd44780_options *options_of(const struct panel *panel)
{
	return panel->bus->options;
}

static int controller_count(const struct panel *panel)
{
	return glass_controllers(&options_of(panel)->glass);
}

static unsigned int all_chips(const struct panel *panel)
{
	return (1U << controller_count(panel)) - 1;
}

static uint64_t stretched(const struct panel *panel, uint64_t ns)
{
	return ns * (uint64_t)options_of(panel)->delay_mult;
}

static uint64_t scaled(const struct panel *panel, uint64_t reference_ns)
{
	const uint64_t fosc = (uint64_t)options_of(panel)->fosc_khz;

	return stretched(panel, (reference_ns * FOSC_REFERENCE_KHZ + fosc - 1) / fosc);
}

static uint64_t short_wait(const struct panel *panel)
{
	return MAX(scaled(panel, EXECUTE_NS) * GENEROUS, 150 * NS_PER_US);
}

static uint64_t long_wait(const struct panel *panel)
{
	return MAX(scaled(panel, EXECUTE_CLEAR_NS) * 2, stretched(panel, LONG_WAIT_NS));
}

static void instruct(struct panel *panel, uint8_t instruction, uint64_t busy_ns)
{
	panel->bus->ops->send(panel->bus, all_chips(panel), SEND_INSTRUCTION, instruction, busy_ns);
}

static void wake(struct panel *panel, uint8_t byte, uint64_t busy_ns)
{
	panel->bus->ops->send(panel->bus, all_chips(panel), SEND_WAKE, byte, busy_ns);
}

/* The level that a clone's own commands should give. */
static int model_level(const struct panel *panel, const struct image *image)
{
	const bool follows_backlight = options_of(panel)->backlight & BACKLIGHT_INTERNAL;

	return follows_backlight && !image->lit ? image->levels.off : image->levels.on;
}

/* The PT6314 has 100, 75, 50 and 25 %. LCDd's lowest step differs between its two uses. */
static int vfd_dimming(const struct panel *panel, int level)
{
	const int lowest = options_of(panel)->backlight & BACKLIGHT_INTERNAL ? 250 : 300;

	return level >= 750 ? 0 : level >= 500 ? 1 : level > lowest ? 2 : 3;
}

static uint8_t function_of(const struct panel *panel, int controller, const struct image *image)
{
	const struct hd44780_options *options = options_of(panel);
	int function = LCD_FUNCTION;

	if (options->eight_bit)
		function |= LCD_FUNCTION_8BIT;
	if (uses_two_lines(options, controller))
		function |= LCD_FUNCTION_TWO_LINES;
	if (options->glass.tall_font)
		function |= LCD_FUNCTION_5X10;
	if (options->model == MODEL_PT6314_VFD)
		return (uint8_t)(function | vfd_dimming(panel, model_level(panel, image)));
	return (uint8_t)(function | options->font_bank);
}

static void send_step(struct panel *panel, unsigned int chips, uint16_t step, uint64_t busy_ns)
{
	panel->bus->ops->send(panel->bus, chips, step & PLAN_DATA ? SEND_DATA : SEND_INSTRUCTION,
			      (uint8_t)step, busy_ns);
}

/* Walks the controllers' plans in step: one works while the other is written. */
static void run(struct panel *panel, const struct plan plans[CONTROLLERS_MAX], uint64_t busy_ns)
{
	for (int i = 0; panel->bus->keeps_time && i < CONTROLLERS_MAX; i++) {
		for (int step = 0; step < plans[i].count; step++)
			send_step(panel, 1U << i, plans[i].steps[step], busy_ns);
	}
	for (int step = 0; !panel->bus->keeps_time && step < MAX(plans[0].count, plans[1].count);
	     step++) {
		const bool shared = step < MIN(plans[0].count, plans[1].count) &&
				    plans[0].steps[step] == plans[1].steps[step];

		for (int i = 0; i < (shared ? 1 : CONTROLLERS_MAX); i++) {
			if (step < plans[i].count)
				send_step(panel, shared ? all_chips(panel) : 1U << i,
					  plans[i].steps[step], busy_ns);
		}
	}
}

static void set_function(struct panel *panel, const struct image *image, uint8_t extra)
{
	struct plan plans[CONTROLLERS_MAX] = { 0 };

	for (int i = 0; i < controller_count(panel); i++)
		plans[i].steps[plans[i].count++] = function_of(panel, i, image) | extra;
	run(panel, plans, short_wait(panel));
}

/* LCDd 0.5.9 has no Model, so many a file calls a Winstar OLED a standard panel. */
static bool may_be_oled(const struct panel *panel)
{
	const struct hd44780_options *options = options_of(panel);

	return (options->model == MODEL_STANDARD && !panel->bus->keeps_step) ||
	       options->model == MODEL_WINSTAR_OLED;
}

/* Works from eight-bit mode and from either half of a byte. None of it can act as Clear. */
static void synchronise(struct panel *panel, const struct image *image, bool maybe_cold)
{
	const struct hd44780_options *options = options_of(panel);
	const bool eight_bit = options->eight_bit;
	const uint8_t function = function_of(panel, 0, image) | LCD_FUNCTION_8BIT;

	if (maybe_cold || eight_bit || options->model != MODEL_WINSTAR_OLED) {
		wake(panel, function, long_wait(panel));
		wake(panel, function, short_wait(panel));
		wake(panel, function, short_wait(panel));
		if (!eight_bit)
			wake(panel, LCD_FUNCTION, short_wait(panel));
	}
	if (eight_bit || !may_be_oled(panel))
		return;
	/*
	 * A WS0010 that is already running keeps its nibble phase through all but this. An HD44780,
	 * which is in step by now, takes it as two empty instructions and Home.
	 */
	for (int i = 0; i < WS0010_SYNC_NIBBLES; i++)
		wake(panel, 0x00, short_wait(panel));
	wake(panel, LCD_FUNCTION, long_wait(panel));
}

/* To a panel that is out of step this is noise like any other, and each half may take its time. */
static void hide_cursor(struct panel *panel)
{
	const uint8_t display = LCD_DISPLAY | LCD_DISPLAY_ON;

	if (!shadow_has_cursor(&panel->shadows[0]) && !shadow_has_cursor(&panel->shadows[1]))
		return;
	if (panel->bus->keeps_step) {
		instruct(panel, display, short_wait(panel));
		return;
	}
	wake(panel, display, long_wait(panel));
	if (!options_of(panel)->eight_bit)
		wake(panel, (uint8_t)(display << 4), short_wait(panel));
}

static void set_oled_power(struct panel *panel, const struct image *image)
{
	instruct(panel,
		 model_level(panel, image) >= BRIGHT_FROM ? WS0010_POWER_ON : WS0010_POWER_OFF,
		 stretched(panel, WS0010_POWER_NS));
}

static int backlight_level(const struct image *image)
{
	return image->lit ? image->levels.on : image->levels.off;
}

static bool is_commanded_off(const struct panel *panel, const struct image *image)
{
	return options_of(panel)->backlight & BACKLIGHT_COMMANDS &&
	       backlight_level(image) < BRIGHT_FROM;
}

enum start { FROM_POWER_UP, FROM_ANY_STATE, FROM_IN_STEP };

/* No mode can be read, so all of them are sent even to a panel that seems right. */
static void set_up(struct panel *panel, const struct image *image, enum start start)
{
	const bool initialise = start == FROM_POWER_UP;
	const struct hd44780_options *options = options_of(panel);
	struct bus *bus = panel->bus;

	bus->ops->restart(bus, initialise ? stretched(panel, POWER_UP_NS) : long_wait(panel));
	if (!initialise)
		hide_cursor(panel);
	if (!bus->keeps_step && start != FROM_IN_STEP)
		synchronise(panel, image, initialise);
	if (options->model == MODEL_EXTENDED) {
		set_function(panel, image, KS0073_FUNCTION_EXTENDED);
		instruct(panel, KS0073_FOUR_LINES, short_wait(panel));
	}
	set_function(panel, image, 0);
	if (initialise) {
		instruct(panel, LCD_DISPLAY, short_wait(panel));
		instruct(panel, LCD_CLEAR, long_wait(panel));
	}
	if (options->model == MODEL_WINSTAR_OLED && !is_commanded_off(panel, image))
		set_oled_power(panel, image);
	/* A stray 1 and the wake-up's 3 switch an OLED off. To an HD44780 this moves the cursor. */
	else if (may_be_oled(panel) && !(options->backlight & BACKLIGHT_COMMANDS))
		instruct(panel, WS0010_POWER_ON, stretched(panel, WS0010_POWER_NS));
	instruct(panel, LCD_ENTRY | LCD_ENTRY_INCREMENT, short_wait(panel));
	/* Undoes a shift of the display. */
	instruct(panel, LCD_HOME, long_wait(panel));

	panel->level = UNKNOWN;
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		if (initialise)
			shadow_reset(&panel->shadows[i], options->glass.tall_font, bus->jump_cells);
		else
			shadow_doubt(&panel->shadows[i]);
	}
}

static void send_backlight_bytes(struct panel *panel, uint32_t bytes)
{
	int display = UNKNOWN;

	for (int shift = 24; shift >= 0; shift -= 8) {
		const uint8_t byte = (uint8_t)(bytes >> shift);

		if (byte)
			instruct(panel, byte,
				 byte < LCD_ENTRY ? long_wait(panel) : short_wait(panel));
		if (byte >= LCD_DISPLAY && byte < LCD_SHIFT)
			display = byte;
	}
	panel->switched_off = display != UNKNOWN && !(display & LCD_DISPLAY_ON);
	/* They are the user's own, and may have moved the address. */
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		panel->shadows[i].pointer = UNKNOWN;
		if (display != UNKNOWN)
			panel->shadows[i].display = display;
	}
}

static void set_brightness(struct panel *panel, const struct image *image)
{
	const struct hd44780_options *options = options_of(panel);
	const int level = backlight_level(image);
	const bool just_set_up = panel->level == UNKNOWN;

	if (!options_have_brightness(options) || level == panel->level)
		return;
	panel->level = level;
	if (options->model == MODEL_WINSTAR_OLED && !just_set_up)
		set_oled_power(panel, image);
	if (options->model == MODEL_PT6314_VFD && !just_set_up)
		set_function(panel, image, 0);
	if (options->backlight & BACKLIGHT_COMMANDS)
		send_backlight_bytes(panel, is_commanded_off(panel, image)
						    ? options->backlight_off_bytes
						    : options->backlight_on_bytes);
}

/* Returns how many bytes it sent. */
static int draw(struct panel *panel, const struct image *image)
{
	int sent = 0;
	struct plan plans[CONTROLLERS_MAX] = { 0 };
	struct image wanted = *image;

	set_brightness(panel, image);
	for (int i = 0; panel->switched_off && i < CONTROLLERS_MAX; i++)
		wanted.controllers[i].display = LCD_DISPLAY;
	for (enum plan_stage stage = 0; stage < STAGE_COUNT; stage++) {
		for (int i = 0; i < controller_count(panel); i++)
			plan_stage(&plans[i], stage, &panel->shadows[i], &wanted.controllers[i]);
		run(panel, plans, scaled(panel, EXECUTE_NS));
		sent += plans[0].count + plans[1].count;
	}
	return sent;
}

static bool is_verified(const struct panel *panel)
{
	return panel->bus->display->checks.verdict == VERDICT_VERIFIED;
}

/* Whether what was read says anything about the panel. */
static bool bus_works(const struct panel *panel)
{
	struct error error;

	return panel->bus->ops->flush(panel->bus, &error) && !panel->bus->display->leash->pulled;
}

static void fall_silent(struct panel *panel)
{
	const char *setting = options_of(panel)->bus->read_setting;

	if (!panel->read_back.is_silent && panel->read_back.has_answered)
		error_set(&panel->bus->display->warning, ERROR_DEVICE, setting,
			  "%s: the display has stopped answering; check its power and wires",
			  setting);
	else if (!panel->read_back.is_silent)
		error_set(
			&panel->bus->display->warning, ERROR_DEVICE, setting,
			"%s: the display cannot be read; check that its R/W is wired and not grounded, and Fosc. Going on without reading",
			setting);
	panel->read_back.is_silent = true;
}

/* Sets it up, and finds out whether it can be read. */
static void start_again(struct panel *panel, const struct image *image, enum start start)
{
	struct read_back *read_back = &panel->read_back;
	bool answers = true;

	set_up(panel, image, start);
	panel->bus->display->checks.verdict = VERDICT_UNREAD;
	if (!options_of(panel)->read_back || (read_back->is_silent && !read_back->has_answered))
		return;
	for (int i = 0; i < controller_count(panel) && answers; i++)
		answers = read_back_probe(panel->bus, i, &panel->shadows[i], short_wait(panel));
	if (answers) {
		panel->bus->display->checks.verdict = VERDICT_VERIFIED;
		read_back->has_answered = panel->bus->may_poll = true;
		read_back->is_silent = false;
	} else if (bus_works(panel)) {
		fall_silent(panel);
		/* Each of those reads may have been a write of who knows what. */
		set_up(panel, image, FROM_ANY_STATE);
	}
}

/* Counts it if it is not. */
static bool is_in_step(struct panel *panel, bool hurried)
{
	bool right = !panel->bus->lost_state;

	for (int i = 0; i < controller_count(panel) && right; i++)
		right = read_back_address(panel->bus, i, &panel->shadows[i], hurried,
					  scaled(panel, EXECUTE_NS));
	panel->bus->display->checks.found_wrong += !right && bus_works(panel);
	return right;
}

static void repair(struct panel *panel, const struct image *image)
{
	const uint8_t unwritten[CONTROLLERS_MAX] = { panel->shadows[0].slots_in_doubt,
						     panel->shadows[1].slots_in_doubt };

	start_again(panel, image,
		    is_verified(panel) && is_in_step(panel, false) ? FROM_IN_STEP : FROM_ANY_STATE);
	for (int i = 0; i < controller_count(panel) && is_verified(panel); i++)
		panel->bus->display->checks.found_wrong += (uint64_t)read_back_memory(
			panel->bus, i, &panel->shadows[i], &image->controllers[i], unwritten[i],
			scaled(panel, EXECUTE_NS));
}

static int bytes_needed(const struct panel *panel, const struct image *image)
{
	struct plan plan;
	int count = 0;

	for (int i = 0; i < controller_count(panel); i++) {
		struct shadow shadow = panel->shadows[i];

		for (enum plan_stage stage = 0; stage < STAGE_COUNT; stage++) {
			plan_stage(&plan, stage, &shadow, &image->controllers[i]);
			count += plan.count;
		}
	}
	return count;
}

/*
 * Our own writes can bring a controller back into step, after a stray instruction has done its
 * harm, so it is read before them too. On a slow bus no nibble comes soon enough for that.
 */
static bool has_slipped(struct panel *panel, const struct image *image)
{
	const int khz = panel->bus->display->rate.khz;
	const int bytes =
		is_verified(panel) && !panel->switched_off ? bytes_needed(panel, image) : 0;

	return bytes > 0 && !(khz && khz <= SLOW_BUS_KHZ && bytes >= WHOLE_FRAME) &&
	       !is_in_step(panel, true);
}

void panel_initialise(struct panel *panel)
{
	set_up(panel, &(struct image){ .lit = true, .levels = options_of(panel)->levels },
	       FROM_POWER_UP);
}

bool panel_show(struct panel *panel, const struct image *image, enum display_work work,
		struct error *error)
{
	struct bus *bus = panel->bus;
	int sent;

	if (bus->ops->set_backlight)
		bus->ops->set_backlight(bus, image->lit);
	if (work == WORK_INITIALISE)
		start_again(panel, image, FROM_POWER_UP);
	else if (work == WORK_REPAIR)
		repair(panel, image);
	else if (has_slipped(panel, image))
		start_again(panel, image, FROM_ANY_STATE);
	if (bus->ops->set_levels)
		bus->ops->set_levels(bus, image);
	sent = draw(panel, image);
	/* On I2C a read costs as much as three cells, and a whole frame is slow already. */
	if ((sent && is_verified(panel) &&
	     !is_in_step(panel, bus->display->rate.khz && sent >= WHOLE_FRAME)) ||
	    bus->lost_state)
		start_again(panel, image, FROM_ANY_STATE);
	/* All of it after that; else at most the cursor, which a check may have moved. */
	draw(panel, image);
	return bus->ops->flush(bus, error);
}
