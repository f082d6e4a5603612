/* What holds for every serial display, in simulated time. */
#include "tests/support/wire_checks.h"

static const struct device {
	const struct firmware_kind *kind;
	const char *name, *keys;
	int baud;
	size_t letter_bytes; /* what one changed cell costs */
	bool has_backlight;
	const char *last;
} devices[] = {
	{ &picanlcd, "picanlcd", "", 9600, 3, false, "" },
	{ &sketch, "lcdserializer", "", 9600, 3, false, "" },
	{ &los_sketch, "los-panel", "Backlight=yes", 9600, 3, true, "" },
	{ &vdr_lcd, "vdr-lcd", "Speed=1200", 1200, 3, false, "" },
	{ &vdr_wakeup, "vdr-wakeup", "Backlight=yes", 9600, 3, true, "CF " },
	{ &pertelian, "pertelian", "Backlight=yes", 9600, 3, true, "" },
	{ &orbital_lcd, "MtxOrb", "", 19200, 5, true, "" },
	{ &orbital_lkd, "MtxOrb", "Type=vkd", 19200, 5, true, "" },
	{ &orbital_lcd, "MtxOrb", "hasAdjustableBacklight=no\nSpeed=2400", 2400, 5, true, "" },
	{ &adafruit, "MtxOrb", "Type=lkd\nSize=16x2\nSpeed=9600", 9600, 5, true, "" },
	{ &crystalfontz_display, "CFontzPacket", "", 19200, 7, true, "" },
	{ &crystalfontz_display, "CFontzPacket", "Model=735", 115200, 7, true, "" },
	{ &crystalfontz_display, "CFontzPacket", "OldFirmware=yes", 19200, 20, true, "" },
	{ &a106, "icp_a106", "", 1200, 24, true, "4D 29 " },
	{ &a125, "icp_a106", "Size=16x2", 1200, 20, true, "" },
};

static struct wire *device_started(size_t row)
{
	return started(devices[row].kind, devices[row].name, devices[row].keys);
}

TEST_EACH(each_has_its_speed_and_its_last_word, devices)
{
	struct wire *w = device_started(row);

	assert_int_equal(w->baud, devices[row].baud);
	assert_string_equal(wire_free(w), devices[row].last);
}

TEST_EACH(only_changes_are_sent, devices)
{
	struct wire *w = device_started(row);

	w->frame->cells[w->frame->width + 1] = cell_character('A');
	assert_int_equal(show(w), devices[row].letter_bytes);
	w->frame->cells[0] = BAR;
	show(w);
	wire_take(w);
	wire_idle(w, 25000);
	assert_int_equal(w->sent_count, 0);
	assert_int_equal(show(w), 0);
	wire_free(w);
}

TEST_EACH(the_backlight_goes_out_and_comes_back, devices)
{
	struct wire *w = device_started(row);

	fill(w, 0);
	for (int turn = 0; turn < 4; turn++) {
		set_backlight(w, turn % 2);
		show(w);
		assert_int_equal(firmware_is_lit(&w->firmware),
				 turn % 2 || !devices[row].has_backlight);
	}
	wire_free(w);
}

TEST_EACH(a_repair_mends_cells_and_glyphs_without_clearing, devices)
{
	struct wire *w = device_started(row);
	const int clears = w->firmware.clears, blankings = w->firmware.blankings;

	fill(w, 0);
	w->frame->cells[3] = BAR;
	for (int turn = 0; turn < 2; turn++) {
		show(w);
		memset(w->firmware.lcd.ddram, '?', sizeof w->firmware.lcd.ddram);
		memset(w->firmware.lcd.cgram, 21, sizeof w->firmware.lcd.cgram);
		wire_idle(w, 31000);
		assert_right(w);
		frame_clear(w->frame);
	}
	assert_int_equal(w->firmware.clears, clears);
	assert_int_equal(w->firmware.blankings, blankings);
	wire_free(w);
}

TEST_EACH(after_a_power_cut_a_repair_restores_text_backlight_and_cursor, devices)
{
	struct wire *w = device_started(row);
	const enum cursor_shape last = w->settings.glass.no_glyphs ? CURSOR_NONE : CURSOR_BLOCK;

	fill(w, 0);
	w->frame->cells[3] = BAR;
	for (enum cursor_shape shape = CURSOR_NONE; shape <= last; shape++) {
		set_cursor(w, shape);
		set_backlight(w, false);
		show(w);
		firmware_restart(&w->firmware, w->clock.now);
		wire_idle(w, 32000);
		assert_right(w);
		assert_int_equal(firmware_is_lit(&w->firmware), !devices[row].has_backlight);
		set_backlight(w, true);
		show(w);
	}
	wire_free(w);
}

TEST_EACH(the_port_never_holds_more_than_a_moment_of_the_wire, devices)
{
	struct wire *w = device_started(row);

	for (uint32_t seed = 0; seed < 10; seed++) {
		fill(w, seed);
		wire_show(w, false);
		assert_true(w->clock.now >= w->free_at);
	}
	/* At 1200 baud a whole row, which cannot be split, takes 200 ms. */
	assert_in_range(w->longest_backlog_ns, 1,
			(w->settings.glass.no_glyphs ? 210 : 90) * NS_PER_MS);
	wire_free(w);
}

TEST_EACH(an_unplugged_one_is_reported_once_and_gets_its_picture_back, devices)
{
	struct wire *w = device_started(row);

	fill(w, 0);
	show(w);
	w->absent = true;
	WIRE_SAY(w, 0);
	assert_contains(w->last_news.text, "/dev/lcd has been unplugged");
	wire_idle(w, 20000);
	firmware_restart(&w->firmware, w->clock.now);
	w->absent = false;
	wire_idle(w, 3100);
	assert_right(w);
	assert_int_equal(w->opens, 2);
	assert_int_equal(w->news[NEWS_FAULT], 1);
	assert_int_equal(w->news[NEWS_RECOVERY], 1);
	wire_free(w);
}

TEST_EACH(no_command_is_cut_wherever_the_thread_is_stopped, devices)
{
	for (size_t stop = 1; stop < 30; stop++) {
		struct wire *w = device_started(row);

		w->pull_after = stop;
		fill(w, 0);
		w->frame->cells[3] = BAR;
		wire_show(w, true);
		firmware_run(&w->firmware, NEVER);
		assert_in_range(w->sent_count, stop, stop + COMMAND_BYTES_MAX + 10);
		assert_int_equal(w->firmware.length, 0);
		wire_free(w);
	}
}

/* What each shows for a code that it would take as a command, or for one next to those. */
static const struct {
	const struct firmware_kind *kind;
	const char *name;
	uint8_t code, shown;
} special_codes[] = {
	{ &sketch, "lcdserializer", 0xfe, ' ' },   { &los_sketch, "los-panel", 0xfd, ' ' },
	{ &los_sketch, "los-panel", 0xfe, ' ' },   { &pertelian, "pertelian", 0xfe, ' ' },
	{ &ezio_300, "ezio", 0xfe, ' ' },	   { &vdr_lcd, "vdr-lcd", 0xfe, ' ' },
	{ &vdr_lcd, "vdr-lcd", 0xfd, 0xfd },	   { &picanlcd, "picanlcd", 0x11, 0x11 },
	{ &picanlcd, "picanlcd", 0x1f, 0x1f },	   { &vdr_wakeup, "vdr-wakeup", 0xc0, 0xc0 },
	{ &vdr_wakeup, "vdr-wakeup", 0xcf, 0xcf }, { &vdr_wakeup, "vdr-wakeup", 0xd0, 0xd0 },
	{ &orbital_lcd, "MtxOrb", 0xfe, ' ' },
};

TEST_EACH(text_never_becomes_a_command, special_codes)
{
	struct wire *w = started(special_codes[row].kind, special_codes[row].name, "CharMap=none");

	fill(w, 0);
	w->frame->cells[0] =
		(struct cell){ .kind = CELL_ROM_CODE, .code = special_codes[row].code };
	wire_show(w, false);
	w->frame->cells[0].code = special_codes[row].shown;
	assert_right(w);
	wire_free(w);
}

static const struct {
	const struct firmware_kind *kind;
	const char *name, *keys, *pressed;
	size_t size;
	uint8_t said[20];
} reports[] = {
	{ &los_sketch,
	  "los-panel",
	  "Keypad=yes\nKeyMatrix_2_3=Up",
	  "Up 1 ",
	  4,
	  { 0xfe, 0x14, 0xfe, 0x0f } },
	{ &los_sketch,
	  "los-panel",
	  "Keypad=yes\nKeyDirect_2=Down",
	  "Down ",
	  7,
	  { 0x14, 0xfe, 0x51, 0xfe, 0xfe, 0x42, 0xfe } },
	{ &a106, "icp_a106", "", "Down ", 12, { 0x53, 5, 0, 1, 0x53, 5, 0, 2, 0x53, 5, 0, 0 } },
	{ &los_sketch, "los-panel", "", "", 2, { 0xfe, 0x14 } },
	{ &ezio_300,
	  "ezio",
	  "Keypad=yes",
	  "A B C D ",
	  8,
	  { 0xfd, 0xbb, 0xfd, 0xbe, 0xfd, 0xbd, 0xfd, 0xb7 } },
	{ &ezio_300,
	  "ezio",
	  "Keypad=yes",
	  "A B C D ",
	  8,
	  { 0xfd, 0x4b, 0xfd, 0x4d, 0xfd, 0x47, 0xfd, 0x4e } },
	{ &ezio_300,
	  "ezio",
	  "Keypad=yes",
	  "A A ",
	  11,
	  { 2, 5, 0xfd, 0xbb, 0xfd, 0xbb, 0xfd, 0xb3, 0xfd, 0xfd, 0xbb } },
	{ &orbital_lkd,
	  "MtxOrb",
	  "KeyMap_A=Up\nKeyMap_Y=Enter",
	  "Up Enter ",
	  6,
	  { '@', 'A', 0xff, 'Y', 'Z', 'C' } },
	{ &crystalfontz_display, "CFontzPacket", "", "Up ", 5, { 0x80, 1, 1, 0x71, 0xc2 } },
	{ &crystalfontz_display,
	  "CFontzPacket",
	  "",
	  "Up ",
	  12,
	  { 0x80, 1, 1, 0x71, 0xc3, 0x80, 22, 0x80, 1, 1, 0x71, 0xc2 } },
	{ &a106,
	  "icp_a106",
	  "",
	  "Enter Down ",
	  18,
	  { 0x53, 5, 0x53, 5, 0, 1, 0x53, 5, 0, 0, 0x53, 5, 0, 2, 0x53, 5, 0, 0 } },
};

TEST_EACH(keys_arrive_through_noise_and_in_pieces, reports)
{
	struct wire *w = started(reports[row].kind, reports[row].name, reports[row].keys);

	/* So that no answer of its own comes between. */
	w->firmware.listens_at = NEVER;
	for (size_t i = 0; i < reports[row].size; i++)
		WIRE_SAY(w, reports[row].said[i]);
	assert_string_equal(w->keys, reports[row].pressed);
	wire_free(w);
}
