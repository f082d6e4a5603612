/* Crystalfontz's displays, in simulated time. */
#include "tests/support/wire_checks.h"

static struct wire *plugged(const char *keys)
{
	return wire_new(&crystalfontz_display, "CFontzPacket", keys);
}

TEST(a_silent_one_is_reported_and_keeps_its_port)
{
	struct wire *w = plugged("Model=635");

	w->firmware.is_mute = true;
	wire_show(w, false);
	assert_string_equal(wire_take(w), "06 00 97 5B 06 00 97 5B ");
	assert_contains(w->last_news.text, "check Speed (115200) and Model (635)");
	w->firmware.is_mute = false;
	wire_idle(w, 1000);
	assert_right(w);
	assert_int_equal(w->news[NEWS_RECOVERY], 1);
	assert_int_equal(w->opens, 1);
	wire_free(w);
}

TEST(one_that_refuses_gets_one_warning)
{
	struct wire *w = plugged("");

	w->firmware.refuses = true;
	wire_show(w, false);
	wire_show(w, true);
	assert_int_equal(w->news[NEWS_WARNING], 1);
	assert_int_equal(w->news[NEWS_FAULT], 0);
	assert_contains(w->last_news.text, "check Model");
	wire_free(w);
}

static const struct {
	const char *keys;
	int contrast;
} contrasts[] = {
	{ "Model=635\nContrast=1000", 254 },
	{ "Model=633\nContrast=560", 28 },
	{ "Model=533", 16 },
	{ "Model=633", 16 },
	{ "Model=631", 95 },
	{ "Model=635", 95 },
	{ "Model=735", 95 },
};

TEST_EACH(each_model_has_its_scale_and_its_makers_contrast, contrasts)
{
	struct wire *w = plugged(contrasts[row].keys);

	show(w);
	assert_int_equal(w->firmware.levels.contrast, contrasts[row].contrast);
	firmware_restart(&w->firmware, w->clock.now);
	wire_show(w, true);
	assert_int_equal(w->firmware.levels.contrast, contrasts[row].contrast);
	wire_free(w);
}

TEST(it_is_rebooted_only_once)
{
	struct wire *w = plugged("Reboot=yes");

	show(w);
	wire_show(w, true);
	assert_int_equal(w->firmware.reboots, 1);
	wire_free(w);
}

TEST(only_a_635_has_leds)
{
	struct wire *w = plugged("Model=635"), *plain = plugged("Model=633");

	for (int turn = 0; turn < 2; turn++) {
		w->frame->outputs = plain->frame->outputs = turn ? 0 : 0x21;
		w->frame->outputs_used = plain->frame->outputs_used = true;
		show(w);
		show(plain);
		assert_int_equal(w->firmware.outputs, turn ? 0 : 1 << 11 | 1 << 10);
		assert_int_equal(plain->firmware.outputs, 0);
	}
	wire_free(w);
	wire_free(plain);
}

TEST(the_cursor_stays_put_while_text_changes)
{
	struct wire *w = plugged("");

	set_cursor(w, CURSOR_UNDERLINE);
	show(w);
	w->frame->cells[0] = cell_character('A');
	assert_int_equal(show(w), 7);
	set_cursor(w, CURSOR_BLOCK);
	show(w);
	wire_free(w);
}

TEST(a_635_gets_the_codes_of_its_own_rom)
{
	struct wire *w = plugged("Model=635");

	for (int i = 0; i < 5; i++)
		w->frame->cells[i] = cell_character((uint32_t) "$@[]_"[i]);
	wire_show(w, false);
	assert_memory_equal(w->firmware.lcd.ddram, "\xa2\xa0\xfa\xfc\xc4", 5);
	wire_free(w);
}

static const char *const with_readouts[] = { "Model=533", "Model=633" };

TEST_EACH(all_eight_live_readouts_are_stopped, with_readouts)
{
	struct wire *w = plugged(with_readouts[row]);

	w->firmware.readouts = 0xff;
	show(w);
	wire_free(w);
}

TEST(one_that_appears_and_stays_silent_is_reported_again)
{
	struct wire *w = plugged("");

	w->absent = w->firmware.is_mute = true;
	wire_show(w, false);
	wire_idle(w, 10000);
	w->absent = false;
	wire_idle(w, 60000);
	assert_contains(w->last_news.text, "does not answer");
	assert_int_equal(w->news[NEWS_FAULT], 2);
	wire_free(w);
}
