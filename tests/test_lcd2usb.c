/* The lcd2usb, against a simulation of its firmware in front of two controllers. */
#include "tests/support/test.h"

#include <errno.h>

#include "drivers/hd44780/buses/lcd2usb.h"
#include "tests/support/firmware/lcd2usb.h"
#include "tests/support/simulation.h"
#include "tests/support/stage.h"

static struct simulation *plugged(const char *keys, int controllers)
{
	static struct usb_port port;
	struct simulation *s;

	if (!usb_is_built_in())
		skip();
	s = simulation_begin(settings_from(
		"[server]\nDriver=hd44780\n[hd44780]\nConnectionType=lcd2usb\n%s", keys));
	port = lcd2usb_port;
	lcd2usb_device =
		(struct lcd2usb_device){ .controllers = controllers, .is_copy = controllers < 0 };
	mock_board_init(&lcd2usb_device.board, 0, MODEL_STANDARD, 270);
	simulation_attach(s, &lcd2usb_device.board,
			  lcd2usb_bus_new(&s->options, &port, &lcd2usb_device.board.clock.clock,
					  &s->hd44780.display));
	simulation_show(s, false);
	return s;
}

TEST(with_its_buffer_a_40x4_takes_four_bytes_to_a_request)
{
	struct simulation *s = plugged("Size=40x4\nDisableBuffer=no", 3);

	for (int frame = 0; frame < 5; frame++) {
		lcd2usb_device.requests = 0;
		simulation_scramble(s);
		simulation_show(s, false);
		assert_true(simulation_is_right(s));
		assert_in_range(lcd2usb_device.requests, 160 / 4, 160 / 4 + 4);
	}
	assert_int_equal(s->news[NEWS_WARNING], 0);
	simulation_free(s);
}

TEST(a_missing_second_controller_is_reported)
{
	struct simulation *s = plugged("Size=40x4", 1);

	assert_contains(s->last_news.text, "has found only one");
	simulation_free(s);
}

TEST(one_that_found_no_controller_is_reported_whenever_it_is_plugged_in)
{
	struct simulation *s = plugged("", 0);

	assert_contains(s->last_news.text, "has found no display");
	simulation_show(s, true);
	assert_int_equal(s->news[NEWS_WARNING], 1);
	lcd2usb_device.gone = true;
	simulation_show(s, true);
	lcd2usb_device.gone = false;
	simulation_idle(s, 3100);
	assert_int_equal(s->news[NEWS_WARNING], 2);
	simulation_free(s);
}

static const char *const for_copies[] = { "", "DisableBuffer=yes" };

/* It takes one byte of each request, and refuses the question about its controllers. */
TEST_EACH(a_cheap_copy_works, for_copies)
{
	struct simulation *s = plugged(for_copies[row], -1);

	assert_string_equal(complaints, "");
	simulation_scramble(s);
	simulation_show(s, false);
	assert_true(simulation_is_right(s));
	assert_int_equal(s->news[NEWS_WARNING] + s->news[NEWS_FAULT], 0);
	simulation_free(s);
}

TEST(a_level_is_sent_only_when_it_changes)
{
	struct simulation *s =
		plugged("Backlight=yes\nContrast=400\nBrightness=1000\nOffBrightness=200", 1);

	assert_int_equal(lcd2usb_device.contrast, 102);
	assert_int_equal(lcd2usb_device.brightness, 255);
	s->frame->backlight = false; /* in a blink */
	simulation_show(s, true);
	assert_int_equal(lcd2usb_device.eeprom_writes, 2);
	s->frame->steady_backlight = false;
	simulation_show(s, false);
	assert_int_equal(lcd2usb_device.brightness, 51);
	assert_int_equal(lcd2usb_device.eeprom_writes, 3);
	simulation_free(s);
}

TEST(a_stored_level_that_the_file_does_not_set_stays_until_its_slider_moves)
{
	struct simulation *s = plugged("", 1);
	struct image image;

	assert_int_equal(lcd2usb_device.eeprom_writes, 0);
	image_from_glass(&image, &s->options, s->glass, s->options.levels);
	image.levels.contrast = 400;
	keeper_run(&s->keeper, &(struct keeper_job){ .picture = &image },
		   lcd2usb_device.board.clock.now);
	assert_int_equal(lcd2usb_device.contrast, 102);
	simulation_show(s, false);
	assert_int_equal(lcd2usb_device.contrast, 255);
	simulation_free(s);
}

TEST(both_keys_together_are_a_third)
{
	struct simulation *s = plugged("Keypad=yes", 1);

	for (lcd2usb_device.keys = 0; lcd2usb_device.keys < 4; lcd2usb_device.keys++)
		simulation_idle(s, 100);
	assert_string_equal(s->keys, "A B C ");
	simulation_free(s);
}

TEST(the_picture_returns_after_unplugging)
{
	struct simulation *s = plugged("Keypad=yes", 1);

	simulation_scramble(s);
	simulation_show(s, false);
	lcd2usb_device.gone = true;
	simulation_idle(s, 5000);
	assert_contains(s->last_news.text, "0403:c630 has been unplugged");
	lcd2usb_device.gone = false;
	simulation_idle(s, 3100);
	assert_true(simulation_is_right(s));
	simulation_free(s);
}
