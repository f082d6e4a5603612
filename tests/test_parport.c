/* The parallel port's cables, from its registers to the pin-level model; and finding its node. */
#include "tests/support/test.h"

#include <errno.h>
#include <unistd.h>

#include "drivers/hd44780/buses/parport.h"
#include "tests/support/folder.h"
#include "tests/support/parallel.h"
#include "tests/support/simulation.h"
#include "tests/support/stage.h"

#define PANEL "Driver=hd44780\n[hd44780]\nKeypad=yes\n"

static const struct {
	const char *config;
	struct plug pins;
} plugs[] = {
	{ PANEL, { 4, 6, 7, 8, 0, 0, false } },
	{ PANEL "Size=40x4\nBacklight=yes", { 4, 6, 0, 8, 9, 7, false } },
	{ PANEL "ConnectionType=8bit\nBacklight=yes", { 8, 1, 14, 16, 0, 17, false } },
	{ PANEL "ConnectionType=winamp\nBacklight=yes", { 8, 16, 14, 1, 0, 17, false } },
	{ PANEL "ConnectionType=winamp\nSize=40x4", { 8, 16, 14, 1, 17, 0, false } },
	{ PANEL "ConnectionType=lcm162\nSize=16x2", { 8, 17, 16, 14, 0, 0, false } },
	{ "Driver=sdeclcd", { 8, 17, 0, 14, 0, 1, true } },
};

enum { FOUR_BIT, FOUR_BIT_LIT, EIGHT_BIT, WINAMP, LCM162 = 5, SDEC };

static struct simulation *plugged(size_t row, uint8_t status)
{
	static struct parport_port ops;
	struct simulation *s = simulation_begin(settings_from("[server]\n%s", plugs[row].config));

	ops = parallel_port;
	parallel_plug(&plugs[row].pins, status);
	simulation_attach(s, &parallel.board,
			  parport_bus_new(&s->options, &ops, &parallel.board.clock.clock,
					  &s->hd44780.display));
	simulation_show(s, false);
	simulation_idle(s, 100);
	return s;
}

static bool is_lit(void)
{
	return parallel.pins[parallel.plug->light] == parallel.plug->light_when_high;
}

TEST_EACH(every_cable_keeps_the_timing_between_key_scans, plugs)
{
	struct simulation *s = plugged(row, 0x78);

	for (int frame = 0; frame < 12; frame++) {
		parallel.row_pin = 3;
		parallel.column_pin = frame % 2 ? 12 : 0;
		s->frame->backlight = frame % 3;
		simulation_scramble(s);
		simulation_show(s, frame == 7);
		simulation_idle(s, 31);
		if (parallel.board.violations)
			fail_msg("%s", parallel.board.first_violation);
		assert_true(simulation_is_right(s));
		assert_true(!plugs[row].pins.light || is_lit() == s->frame->backlight);
	}
	simulation_free(s);
}

static const struct {
	size_t plug;
	int row_pin, column_pin;
	const char *name;
} matrix[] = {
	{ FOUR_BIT, 0, 10, "A " },  { FOUR_BIT, 0, 11, "B " }, { FOUR_BIT, 0, 15, "E " },
	{ FOUR_BIT, 2, 10, "1 " },  { FOUR_BIT, 4, 11, "8 " }, { FOUR_BIT_LIT, 5, 12, "# " },
	{ EIGHT_BIT, 3, 13, "B " }, { WINAMP, 5, 15, "H " },   { WINAMP, 9, 10, "" },
};

TEST_EACH(a_key_of_the_matrix_is_pressed_once, matrix)
{
	struct simulation *s = plugged(matrix[row].plug, 0x78);

	parallel.row_pin = matrix[row].row_pin;
	parallel.column_pin = matrix[row].column_pin;
	simulation_idle(s, 200);
	assert_string_equal(s->keys, matrix[row].name);
	simulation_free(s);
}

TEST(an_input_that_is_low_from_the_start_is_no_key)
{
	struct simulation *s = plugged(FOUR_BIT, 0x38);

	parallel.column_pin = 12;
	simulation_idle(s, 200);
	assert_string_equal(s->keys, "C ");
	simulation_free(s);
}

static const struct {
	size_t plug;
	uint8_t idle, codes[4];
	const char *names;
} coded[] = {
	{ LCM162, 0x87, { 0xc7, 0xe7, 0xcf, 0xef }, "A B C D " },
	{ SDEC, 0x7f, { 0x77, 0xff, 0x6f, 0x5f }, "Up Right Down Left " },
	{ SDEC, 0xa8, { 0xc8, 0xe0, 0xc0, 0xe8 }, "Up Right Down Left " },
	{ LCM162, 0x7f, { 0x7f, 0x7f, 0x7f, 0x7f }, "" }, /* nothing is plugged in */
};

TEST_EACH(an_appliances_keys_are_codes, coded)
{
	struct simulation *s = plugged(coded[row].plug, coded[row].idle);

	for (int i = 0; i < 8; i++) {
		parallel.status = i % 2 ? coded[row].idle : coded[row].codes[i / 2];
		simulation_idle(s, 100);
	}
	assert_string_equal(s->keys, coded[row].names);
	simulation_free(s);
}

TEST(a_fireboxs_light_rests_30_seconds_after_a_key)
{
	struct simulation *s = plugged(SDEC, 0x78);

	simulation_idle(s, 29000);
	assert_true(is_lit());
	simulation_idle(s, 1100);
	assert_false(is_lit());
	parallel.status = 0x70;
	simulation_idle(s, 40);
	assert_true(is_lit());
	simulation_free(s);
}

TEST(a_fireboxs_backlight_stays_on_while_it_is_insisted_on)
{
	struct simulation *s = plugged(SDEC, 0x78);

	simulation_idle(s, 31000);
	s->frame->insists_on_backlight = true;
	simulation_show(s, false);
	assert_true(is_lit());
	simulation_idle(s, 100000);
	s->frame->insists_on_backlight = false;
	simulation_idle(s, 29000);
	assert_true(is_lit());
	simulation_idle(s, 1100);
	assert_false(is_lit());
	simulation_free(s);
}

TEST(a_port_that_fails_is_reported_and_tried_again)
{
	struct simulation *s = plugged(WINAMP, 0x78);

	parallel.gone = true;
	simulation_idle(s, 5000);
	assert_int_equal(s->news[NEWS_FAULT], 1);
	assert_contains(s->last_news.text, "port 378");
	parallel.gone = false;
	simulation_scramble(s);
	simulation_idle(s, 3100);
	assert_true(simulation_is_right(s));
	simulation_free(s);
}

/* Port 13, which no machine has. */
static const char *const addresses[][2] = {
	{ "proc/sys/dev/parport/parport13/base-addr", "888\t1912\n" },
	{ "sys/class/ppdev/parport13/device/resources", "state = active\nio 0x378-0x37f\nirq 7\n" },
	{ "sys/class/ppdev/parport13/device/resource",
	  "0x0000000000000378 0x000000000000037f 0x0000000000040101\n" },
	{ "sys/class/ppdev/parport13/dev", "99:13\n" },
};

TEST_EACH(the_node_is_found_by_its_address, addresses)
{
	struct parport_port *ppdev = parport_ppdev_new(folder_new());
	char device[DEVICE_PATH_SIZE] = "";
	struct error error;

	folder_write(addresses[row][0], addresses[row][1]);
	if (row == COUNT(addresses) - 1)
		assert_int_equal(symlink("../../../parport_pc.888",
					 folder_path("sys/class/ppdev/parport13/device")),
				 0);
	assert_false(ppdev->open(ppdev, device, 0x278, &error));
	assert_contains(error.text, "no parallel port at 0x278: load the modules");
	assert_false(ppdev->open(ppdev, device, 0x378, &error));
	assert_string_equal(device, "/dev/parport13");
	free(ppdev);
}
