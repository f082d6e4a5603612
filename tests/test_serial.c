/* Serial bridges and modules: the bytes on the wire, in simulated time. */
#include "tests/support/test.h"

#include <fnmatch.h>

#include "tests/support/wire.h"

#define BAR cell_picture(DOTS(16, 16, 16, 16, 16, 16, 16, 16), '|', '|', NEED_BAR)

static const struct device {
	const char *name, *keys;
	int baud;
	const char *start;  /* among its first bytes */
	const char *letter; /* all that an A in the second cell of the second row costs */
	const char *light_off, *last;
} devices[] = {
	{ "picanlcd", "", 9600, "11 38 11 08 11 01 11 06 11 02 ", "11 C1 41 ", "", "" },
	{ "lcdserializer", "", 9600, "FE 38 FE 08 FE 01 FE 06 FE 02 ", "FE C1 41 ", "", "" },
	{ "los-panel", "Backlight=yes", 9600, "FE 28 FE 08 FE 01 FE 06 FE 02 ", "FE C1 41 ",
	  "FD 00 ", "" },
	{ "vdr-lcd", "Speed=1200", 1200, "FE 28 FE 08 ", "FE C1 41 ", "", "" },
	{ "vdr-wakeup", "Backlight=yes", 9600, "C0 28 C0 08 ", "C0 C1 41 ", "C9 ", "CF " },
	{ "pertelian", "Backlight=yes", 9600, "FE 38 FE 08 FE 01 FE 06 FE 0C ", "FE C1 41 ",
	  "FE 02 ", "" },
	{ "ezio", "Size=16x2", 2400, "FE 28 FE 28 FE 08 FE 01 FE 02 ", "FE C1 41 ", "", "" },
	{ "MtxOrb", "", 19200, "FE 58 FE 43 FE 52 FE 50 7A FE 99 FF FE 42 00 ", "FE 47 02 02 41 ",
	  "FE 46 ", "" },
	{ "MtxOrb", "Type=vkd\nOffBrightness=400", 19200, "FE 52 FE 59 03 ", "FE 47 02 02 41 ",
	  "FE 59 01 ", "" },
	{ "MtxOrb", "hasAdjustableBacklight=no\nSpeed=2400", 2400, "FE 50 7A FE 42 00 ",
	  "FE 47 02 02 41 ", "FE 46 ", "" },
	{ "CFontzPacket", "", 19200, "06 00 97 5B 0D 01 1C ", "1F 03 01 01 41 ?? ?? ",
	  "0E 01 00 ?? ?? ", "" },
	{ "CFontzPacket", "Model=735", 115200, "06 00 97 5B 0D 01 8E ", "1F 03 01 01 41 ?? ?? ",
	  "0E 01 00 ?? ?? ", "" },
	{ "CFontzPacket", "OldFirmware=yes", 19200, "15 02 07 00 ",
	  "08 10 20 41 20 20 20 20 20 20 20 20 20 20 20 20 20 20 ?? ?? ", "0E 01 00 ?? ?? ", "" },
	{ "icp_a106", "Size=4x2", 1200, "4D 28 4D 0D 4D 5E 01 ", "4D 0C 01 04 20 41 20 20 ",
	  "4D 5E 00 ", "4D 29 " },
};

static struct wire *started(const char *name, const char *keys)
{
	struct wire *w = wire_new(name, keys);

	wire_show(w, false);
	wire_take(w);
	return w;
}

/* A question mark stands for a digit of a checksum. */
static void expect_update(struct wire *w, const char *pattern)
{
	const char *sent;

	wire_show(w, false);
	sent = wire_take(w);
	if (fnmatch(pattern, sent, 0) != 0)
		fail_msg("sent \"%s\", not \"%s\"", sent, pattern);
}

static void fill(struct wire *w, int letter)
{
	for (int i = 0; i < w->frame->width * w->frame->height; i++)
		w->frame->cells[i] = cell_character((uint32_t)letter);
}

static void set_light(struct wire *w, bool on)
{
	w->frame->backlight = w->frame->steady_backlight = on;
}

TEST_EACH(each_starts_and_ends_in_its_own_way, devices)
{
	struct wire *w = wire_new(devices[row].name, devices[row].keys);

	wire_show(w, false);
	assert_int_equal(w->baud, devices[row].baud);
	assert_contains(wire_take(w), devices[row].start);
	assert_string_equal(wire_free(w), devices[row].last);
}

TEST_EACH(only_changes_are_sent, devices)
{
	struct wire *w = started(devices[row].name, devices[row].keys);

	w->frame->cells[w->frame->width + 1] = cell_character('A');
	expect_update(w, devices[row].letter);
	set_light(w, false);
	expect_update(w, devices[row].light_off);
	w->frame->cells[0] = BAR;
	expect_update(w, "?*");
	wire_idle(w, 25000);
	expect_update(w, "");
	wire_free(w);
}

TEST_EACH(a_repair_sends_the_text_again_without_clearing, devices)
{
	static const char *const clears[] = { "FE 01 ", "11 01 ",	"C0 01 ",
					      "FE 58 ", "06 00 97 5B ", "4D 0D " };
	struct wire *w = started(devices[row].name, devices[row].keys);
	const char *sent;

	fill(w, 'x');
	expect_update(w, "*78 78 78 78 *");
	wire_idle(w, 31000);
	sent = wire_take(w);
	assert_contains(sent, "78 78 78 78 ");
	for (size_t i = 0; i < COUNT(clears); i++)
		assert_lacks(sent, clears[i]);
	wire_free(w);
}

TEST_EACH(the_port_never_holds_more_than_a_moment_of_the_wire, devices)
{
	struct wire *w = started(devices[row].name, devices[row].keys);

	for (int letter = 'a'; letter < 'k'; letter++) {
		fill(w, letter);
		wire_show(w, false);
		assert_true(w->clock.now >= w->free_at);
	}
	assert_in_range(w->longest_backlog_ns, 1, 90 * NS_PER_MS);
	wire_free(w);
}

TEST_EACH(an_unplugged_one_is_reported_once_and_gets_its_picture_back, devices)
{
	struct wire *w = started(devices[row].name, devices[row].keys);

	fill(w, 'x');
	expect_update(w, "?*");
	w->absent = true;
	WIRE_SAY(w, 0);
	assert_contains(w->last_news.text, "/dev/lcd has been unplugged");
	wire_idle(w, 20000);
	w->absent = false;
	wire_idle(w, 3100);
	assert_contains(wire_take(w), "78 78 78 78 ");
	assert_int_equal(w->opens, 2);
	assert_int_equal(w->news[NEWS_FAULT], 1);
	assert_int_equal(w->news[NEWS_RECOVERY], 1);
	wire_free(w);
}

TEST(no_command_is_cut_wherever_the_thread_is_stopped)
{
	for (size_t stop = 1; stop < 60; stop++) {
		struct wire *w = wire_new("vdr-lcd", "Speed=1200"), *q = started("icp_a106", "");

		w->pull_after = q->pull_after = stop;
		for (int i = 0; i < 80; i += 4)
			w->frame->cells[i] = cell_character('x');
		wire_show(w, false);
		assert_in_range(w->sent_count, stop, stop + 3);
		assert_int_not_equal(w->sent[w->sent_count - 1], 0xfe);
		fill(q, 'x');
		wire_show(q, false);
		assert_int_equal(q->sent_count, stop <= 24 ? 24 : 48);
		wire_free(w);
		wire_free(q);
	}
}

static const struct {
	const char *name;
	uint8_t code;
	const char *sent;
} special_codes[] = {
	{ "lcdserializer", 0xfe, "FE 80 20 " }, { "los-panel", 0xfd, "FE 80 20 " },
	{ "los-panel", 0xfe, "FE 80 20 " },	{ "pertelian", 0xfe, "FE 80 20 " },
	{ "ezio", 0xfe, "FE 80 20 " },		{ "vdr-lcd", 0xfe, "FE 80 20 " },
	{ "vdr-lcd", 0xfd, "FE 80 FD " },	{ "picanlcd", 0x11, "11 80 12 11 " },
	{ "picanlcd", 0x1f, "11 80 12 1F " },	{ "vdr-wakeup", 0xc0, "C0 80 C4 C0 " },
	{ "vdr-wakeup", 0xcf, "C0 80 C4 CF " }, { "vdr-wakeup", 0xd0, "C0 80 D0 " },
	{ "MtxOrb", 0xfe, "FE 47 01 01 20 " },
};

TEST_EACH(text_never_becomes_a_command, special_codes)
{
	struct wire *w = started(special_codes[row].name, "CharMap=none");

	w->frame->cells[0] = cell_character('x');
	expect_update(w, "*78 ");
	w->frame->cells[0] =
		(struct cell){ .kind = CELL_ROM_CODE, .code = special_codes[row].code };
	expect_update(w, special_codes[row].sent);
	wire_free(w);
}

TEST(a_picanlcds_glyph_rows_are_escaped)
{
	struct wire *w = started("picanlcd", "");

	w->frame->cells[0] = BAR;
	expect_update(w, "11 40 12 10 12 10 *11 80 12 00 ");
	wire_free(w);
}

TEST(an_arduino_gets_time_to_boot_once)
{
	struct wire *w = wire_new("los-panel", "");
	uint64_t began = w->clock.now;

	w->on_usb = true;
	wire_show(w, false);
	assert_in_range(w->clock.now - began, 2 * NS_PER_S, 2200 * NS_PER_MS);
	began = w->clock.now;
	wire_show(w, true);
	assert_in_range(w->clock.now - began, 1, 200 * NS_PER_MS);
	wire_free(w);
}

static const struct {
	const char *name, *keys, *pressed;
	size_t size;
	uint8_t said[20];
} reports[] = {
	{ "los-panel", "Keypad=yes\nKeyMatrix_2_3=Up", "Up 1 ", 4, { 0xfe, 0x14, 0xfe, 0x0f } },
	{ "los-panel",
	  "Keypad=yes\nKeyDirect_2=Down",
	  "Down ",
	  7,
	  { 0x14, 0xfe, 0x51, 0xfe, 0xfe, 0x42, 0xfe } },
	{ "icp_a106", "", "Down ", 12, { 0x53, 5, 0, 1, 0x53, 5, 0, 2, 0x53, 5, 0, 0 } },
	{ "los-panel", "", "", 2, { 0xfe, 0x14 } },
	{ "ezio", "Keypad=yes", "A B C D ", 8, { 0xfd, 0xbb, 0xfd, 0xbe, 0xfd, 0xbd, 0xfd, 0xb7 } },
	{ "ezio", "Keypad=yes", "A B C D ", 8, { 0xfd, 0x4b, 0xfd, 0x4d, 0xfd, 0x47, 0xfd, 0x4e } },
	{ "ezio",
	  "Keypad=yes",
	  "A A ",
	  11,
	  { 2, 5, 0xfd, 0xbb, 0xfd, 0xbb, 0xfd, 0xb3, 0xfd, 0xfd, 0xbb } },
	{ "MtxOrb",
	  "KeyMap_A=Up\nKeyMap_Y=Enter",
	  "Up Enter ",
	  6,
	  { '@', 'A', 0xff, 'Y', 'Z', 'C' } },
	{ "CFontzPacket", "", "Up ", 5, { 0x80, 1, 1, 0x71, 0xc2 } },
	{ "CFontzPacket",
	  "",
	  "Up ",
	  12,
	  { 0x80, 1, 1, 0x71, 0xc3, 0x80, 22, 0x80, 1, 1, 0x71, 0xc2 } },
	{ "icp_a106",
	  "",
	  "Enter Down ",
	  18,
	  { 0x53, 5, 0x53, 5, 0, 1, 0x53, 5, 0, 0, 0x53, 5, 0, 2, 0x53, 5, 0, 0 } },
};

TEST_EACH(keys_arrive_through_noise_and_in_pieces, reports)
{
	struct wire *w = started(reports[row].name, reports[row].keys);

	for (size_t i = 0; i < reports[row].size; i++)
		WIRE_SAY(w, reports[row].said[i]);
	assert_string_equal(w->keys, reports[row].pressed);
	wire_free(w);
}

TEST(a_qnaps_long_presses_are_other_keys)
{
	struct wire *w = started("icp_a106", "");

	for (uint8_t bit = 1; bit <= 2; bit++) {
		WIRE_SAY(w, 0x53, 5, 0, bit);
		wire_idle(w, 300);
		WIRE_SAY(w, 0x53, 5, 0, 0);
	}
	assert_string_equal(w->keys, "Escape Up ");
	wire_free(w);
}

TEST(an_ezio_is_asked_ten_times_a_second)
{
	struct wire *w = started("ezio", "Keypad=yes");

	w->key_state = 0xbb;
	wire_idle(w, 1000);
	assert_int_equal(w->sent_count, 10 * 2);
	assert_string_equal(w->keys, "A ");
	wire_free(w);
}

TEST(an_ezio_is_also_asked_during_a_long_frame)
{
	struct wire *w = started("ezio", "Keypad=yes\nSize=40x2");

	w->key_state = 0xbb;
	wire_idle(w, 10);
	w->key_state = 0xbe;
	fill(w, 'x');
	expect_update(w, "*FE 06 78 *FE 06 78 *FE 06 78 *");
	assert_string_equal(w->keys, "A B ");
	wire_free(w);
}

TEST(a_silent_ezio_lets_its_key_go_and_is_reported_once)
{
	struct wire *w = started("ezio", "Keypad=yes");

	WIRE_SAY(w, 0xfd, 0xbb);
	assert_non_null(w->keeper.display->keypad.held);
	wire_idle(w, 500);
	assert_null(w->keeper.display->keypad.held);
	wire_idle(w, 20000);
	assert_int_equal(w->news[NEWS_WARNING], 1);
	assert_contains(w->last_news.text, "does not answer at 2400 baud; check Speed");
	wire_free(w);
}

TEST(a_key_without_a_name_is_told_once)
{
	struct wire *w = started("MtxOrb", "");

	WIRE_SAY(w, 'F', 'G');
	WIRE_SAY(w, 'F');
	assert_int_equal(w->news[NEWS_WARNING], 1);
	assert_contains(w->last_news.text, "KeyMap_F");
	WIRE_SAY(w, 'G');
	assert_contains(w->last_news.text, "KeyMap_G");
	wire_free(w);
}

TEST(a_silent_crystalfontz_is_reported_and_keeps_its_port)
{
	struct wire *w = wire_new("CFontzPacket", "Model=635");

	w->answer_flag = 0;
	wire_show(w, false);
	assert_string_equal(wire_take(w), "06 00 97 5B 06 00 97 5B ");
	assert_contains(w->last_news.text, "check Speed (115200) and Model (635)");
	w->answer_flag = 0x40;
	wire_idle(w, 1000);
	assert_int_equal(w->news[NEWS_RECOVERY], 1);
	assert_int_equal(w->opens, 1);
	wire_free(w);
}

TEST(a_crystalfontz_that_refuses_gets_one_warning)
{
	struct wire *w = wire_new("CFontzPacket", "");

	w->answer_flag = 0xc0;
	wire_show(w, false);
	wire_show(w, true);
	assert_int_equal(w->news[NEWS_WARNING], 1);
	assert_int_equal(w->news[NEWS_FAULT], 0);
	assert_contains(w->last_news.text, "check Model");
	wire_free(w);
}

TEST(a_635s_contrast_ends_at_254)
{
	struct wire *w = wire_new("CFontzPacket", "Model=635\nContrast=1000");

	expect_update(w, "*0D 01 FE *");
	wire_free(w);
}

TEST(a_crystalfontz_is_rebooted_only_once)
{
	struct wire *w = wire_new("CFontzPacket", "Reboot=yes");

	expect_update(w, "05 03 08 12 63 *");
	wire_show(w, true);
	assert_lacks(wire_take(w), "05 03 08 12 63");
	wire_free(w);
}

static const struct {
	const char *name, *keys, *set, *cleared;
} outputs[] = {
	{ "MtxOrb", "Type=lkd", "FE 57 01 FE 56 02 FE 56 03 FE 56 04 FE 56 05 FE 57 06 ",
	  "FE 56 01 FE 56 06 " },
	{ "MtxOrb", "Type=lcd", "FE 57 ", "FE 56 " },
	{ "CFontzPacket", "Model=635", "22 02 0B 64 ?? ?? 22 02 0A 64 ?? ?? ",
	  "22 02 0B 00 ?? ?? 22 02 0A 00 ?? ?? " },
	{ "CFontzPacket", "Model=633", "", "" },
};

TEST_EACH(outputs_follow_their_bits, outputs)
{
	struct wire *w = started(outputs[row].name, outputs[row].keys);

	w->frame->outputs_used = true;
	w->frame->outputs = 0x21;
	expect_update(w, outputs[row].set);
	w->frame->outputs = 0;
	expect_update(w, outputs[row].cleared);
	wire_free(w);
}

static const char *const cursors[][4] = {
	{ "MtxOrb", "FE 47 03 02 FE 4A ", "FE 4B FE 47 01 01 41 FE 47 03 02 FE 4A ",
	  "FE 47 03 02 FE 4B FE 53 " },
	{ "CFontzPacket", "0B 02 02 01 ?? ?? 0C 01 02 ?? ?? ", "1F 03 00 00 41 ?? ?? ",
	  "0B 02 02 01 ?? ?? 0C 01 01 ?? ?? " },
};

TEST_EACH(the_cursor_is_the_modules_own_and_stays_put, cursors)
{
	struct wire *w = started(cursors[row][0], "");

	w->frame->cursor = CURSOR_UNDERLINE;
	w->frame->cursor_x = 2;
	w->frame->cursor_y = 1;
	expect_update(w, cursors[row][1]);
	w->frame->cells[0] = cell_character('A');
	expect_update(w, cursors[row][2]);
	w->frame->cursor = CURSOR_BLOCK;
	expect_update(w, cursors[row][3]);
	wire_free(w);
}

TEST(a_635_gets_the_codes_of_its_own_rom)
{
	struct wire *w = started("CFontzPacket", "Model=635");

	for (int i = 0; i < 5; i++)
		w->frame->cells[i] = cell_character((uint32_t) "$@[]_"[i]);
	expect_update(w, "1F 07 00 00 A2 A0 FA FC C4 ?? ?? ");
	wire_free(w);
}

TEST(a_module_without_glyphs_gets_stand_ins)
{
	struct wire *w = started("icp_a106", "Size=2x1");

	w->frame->cells[0] = BAR;
	w->frame->cells[1] = cell_character(0xe9);
	expect_update(w, "4D 0C 00 02 7C 65 ");
	wire_free(w);
}

TEST(neither_blinking_nor_a_repair_reaches_the_eeprom)
{
	struct wire *w = started("MtxOrb", "OffBrightness=200");
	const char *sent;

	w->frame->backlight = false;
	expect_update(w, "");
	wire_show(w, true);
	sent = wire_take(w);
	assert_lacks(sent, "FE 99");
	assert_lacks(sent, "FE 50");
	assert_lacks(sent, "FE 52");
	w->levels.contrast = 1000;
	expect_update(w, "FE 50 FF ");
	wire_free(w);
}

TEST(screens_that_disagree_about_the_light_spare_the_eeprom)
{
	struct wire *w = started("MtxOrb", "OffBrightness=200\nRefreshDisplay=0");

	for (int turn = 0; turn < 24 * 3600 / 4; turn++) {
		set_light(w, turn % 2);
		wire_show(w, false);
		wire_idle(w, 4000);
	}
	assert_in_range(w->sent_count / 3, 2 * 72, 2 * 74);
	assert_int_equal(w->news[NEWS_WARNING], 1);
	wire_free(w);
}

TEST(a_loose_plug_spares_the_eeprom)
{
	struct wire *w = started("MtxOrb", "");
	int stored = 0;

	for (int i = 0; i < 200; i++) {
		w->absent = true;
		WIRE_SAY(w, 0);
		w->absent = false;
		wire_idle(w, 3100);
		stored += strstr(wire_take(w), "FE 52 ") != NULL;
	}
	assert_int_equal(stored, 49);
	wire_free(w);
}
