/* The parallel port's cables, from its registers to the pin-level model; and finding its node. */
#include "tests/support/test.h"

#include <errno.h>
#include <unistd.h>

#include "drivers/hd44780/buses/parport.h"
#include "tests/support/folder.h"
#include "tests/support/simulation.h"
#include "tests/support/stage.h"

#define PANEL "Driver=hd44780\n[hd44780]\nKeypad=yes\n"

/* Pins of the DB-25, or 0. */
static const struct plug {
	const char *config;
	int data_lines, rs, rw, en, en2, light;
	bool light_when_high;
} plugs[] = {
	{ PANEL, 4, 6, 7, 8, 0, 0, false },
	{ PANEL "Size=40x4\nBacklight=yes", 4, 6, 0, 8, 9, 7, false },
	{ PANEL "ConnectionType=8bit\nBacklight=yes", 8, 1, 14, 16, 0, 17, false },
	{ PANEL "ConnectionType=winamp\nBacklight=yes", 8, 16, 14, 1, 0, 17, false },
	{ PANEL "ConnectionType=winamp\nSize=40x4", 8, 16, 14, 1, 17, 0, false },
	{ PANEL "ConnectionType=lcm162\nSize=16x2", 8, 17, 16, 14, 0, 0, false },
	{ "Driver=sdeclcd", 8, 17, 0, 14, 0, 1, true },
};

enum { FOUR_BIT, FOUR_BIT_LIT, EIGHT_BIT, WINAMP, LCM162 = 5, SDEC };

static struct socket {
	struct mock_board board;
	const struct plug *plug;
	bool pins[18];
	uint8_t status;		 /* raw, while no key of the matrix is held */
	int row_pin, column_pin; /* the key that is held; row 0 is ground */
	bool gone;
} port;

static int drive(void)
{
	const struct plug *plug = port.plug;
	uint32_t levels = port.pins[plug->rs] << SIGNAL_RS | port.pins[plug->rw] << SIGNAL_RW |
			  port.pins[plug->en] << SIGNAL_EN | port.pins[plug->en2] << SIGNAL_EN2;

	for (int i = 0; i < plug->data_lines; i++)
		levels |= (uint32_t)port.pins[2 + i] << (8 - plug->data_lines + i);
	mock_board_drive(&port.board, port.board.wired, levels);
	errno = ENODEV;
	return port.gone ? -1 : 0;
}

static int write_data(struct parport_port *self, uint8_t value)
{
	(void)self;
	for (int i = 0; i < 8; i++)
		port.pins[2 + i] = value >> i & 1;
	return drive();
}

static int write_control(struct parport_port *self, uint8_t value)
{
	(void)self;
	port.pins[1] = !(value & 1);
	port.pins[14] = !(value & 2);
	port.pins[16] = value & 4;
	port.pins[17] = !(value & 8);
	return drive();
}

static int read_status(struct parport_port *self)
{
	static const uint8_t bits[] = {
		[10] = 0x40, [11] = 0x80, [12] = 0x20, [13] = 0x10, [15] = 0x08
	};

	(void)self;
	return port.gone ? -1 : port.status ^ (port.pins[port.row_pin] ? 0 : bits[port.column_pin]);
}

static bool open_port(struct parport_port *self, char device[DEVICE_PATH_SIZE], int address,
		      struct error *error)
{
	(void)self, (void)error;
	return snprintf(device, DEVICE_PATH_SIZE, "port %x", address) > 0;
}

static void close_port(struct parport_port *self)
{
	(void)self;
}

static struct simulation *plugged(size_t row, uint8_t status)
{
	static struct parport_port ops = { open_port, close_port, write_data, write_control,
					   read_status };
	const struct plug *plug = &plugs[row];
	struct simulation *s = simulation_begin(settings_from("[server]\n%s", plug->config));

	port = (struct socket){ .plug = plug, .status = status };
	mock_board_init(&port.board,
			(plug->data_lines == 8 ? 0xff : 0xf0) | 1 << SIGNAL_RS | 1 << SIGNAL_EN |
				!!plug->rw << SIGNAL_RW | !!plug->en2 << SIGNAL_EN2,
			MODEL_STANDARD, 190);
	simulation_attach(
		s, &port.board,
		parport_bus_new(&s->options, &ops, &port.board.clock.clock, &s->hd44780.display));
	simulation_show(s, false);
	simulation_idle(s, 100);
	return s;
}

static bool is_lit(void)
{
	return port.pins[port.plug->light] == port.plug->light_when_high;
}

TEST_EACH(every_cable_keeps_the_timing_between_key_scans, plugs)
{
	struct simulation *s = plugged(row, 0x78);

	for (int frame = 0; frame < 12; frame++) {
		port.row_pin = 3;
		port.column_pin = frame % 2 ? 12 : 0;
		s->frame->backlight = frame % 3;
		simulation_scramble(s);
		simulation_show(s, frame == 7);
		simulation_idle(s, 31);
		if (port.board.violations)
			fail_msg("%s", port.board.first_violation);
		assert_true(simulation_is_right(s));
		assert_true(!plugs[row].light || is_lit() == s->frame->backlight);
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

	port.row_pin = matrix[row].row_pin;
	port.column_pin = matrix[row].column_pin;
	simulation_idle(s, 200);
	assert_string_equal(s->keys, matrix[row].name);
	simulation_free(s);
}

TEST(an_input_that_is_low_from_the_start_is_no_key)
{
	struct simulation *s = plugged(FOUR_BIT, 0x38);

	port.column_pin = 12;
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
		port.status = i % 2 ? coded[row].idle : coded[row].codes[i / 2];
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
	port.status = 0x70;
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

	port.gone = true;
	simulation_idle(s, 5000);
	assert_int_equal(s->news[NEWS_FAULT], 1);
	assert_contains(s->last_news.text, "port 378");
	port.gone = false;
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
