/* --detect, on a simulated I2C bus. */
#include "tests/support/test.h"

#include <errno.h>
#include <event2/event.h>
#include <signal.h>

#include "daemon/server.h"
#include "daemon/setup/detect.h"
#include "daemon/setup/interruption.h"
#include "drivers/ports/i2c/expanders.h"
#include "tests/support/simulation.h"
#include "tests/support/stage.h"
#include "tests/support/workbench.h"

static struct mock_expander *const chip = &workbench.expander;
static char said[4096];

static void plug(const char *keys)
{
	workbench_plug(&(struct unit){ EXPANDER, 20, 4, .device = "/dev/i2c-1", .wiring = keys,
				       .fosc_khz = strstr(keys, "Fosc") ? 100 : 0 });
	chip->board.tolerant = false;
}

static bool detect(void)
{
	FILE *out = fmemopen(said, sizeof said, "w");
	int status;

	*said = '\0';
	status = detect_run("/dev/i2c-1", out);
	fclose(out);
	return status == EXIT_SUCCESS;
}

static const char *const findable[][2] = {
	{ "Backpack=retail",
	  "Backpack=retail\nDevice=/dev/i2c-1\nPort=0x27\nSize=16x2\nReadBack=yes\n" },
	{ "Backpack=retail\nPort=0x3f\nFosc=100", "Port=0x3f\nSize=16x2\nReadBack=yes\nFosc=" },
	{ "Backpack=mjkdz\nPort=0x23",
	  "Backpack=mjkdz\nDevice=/dev/i2c-1\nPort=0x23\nSize=16x2\nReadBack=yes\n" },
	{ "Port=0x38", "i2c_line_EN=0x40\n" },
	{ "Backpack=adafruit\nPort=0x21", "Port=0x21\nSize=16x2\n#" },
};

TEST_EACH(a_backpack_is_found_fresh_or_in_any_state, findable)
{
	plug(findable[row][0]);
	for (int round = 0; round < 12; round++) {
		struct settings *settings;

		/* On the usual board no rule is broken; on the others the first strobes must guess.
		 */
		chip->board.tolerant = row > 1 || round > 1;
		assert_true(detect());
		assert_contains(said, findable[row][1]);
		settings = settings_from("%s", said);
		assert_string_equal(complaints, "");
		assert_memory_equal(settings->drivers[0].hd44780.i2c.masks, chip->wiring.i2c.masks,
				    SIGNAL_COUNT);
		settings_free(settings);
		if (round > 0)
			simulation_upset(&chip->board.controllers[0]);
	}
	assert_int_equal(chip->board.violations, 0);
}

static const char *const strangers[] = { "ConnectionType=piplate", "Port=0xa4" };

TEST_EACH(another_expander_is_left_as_it_was, strangers)
{
	uint8_t before[sizeof chip->registers];

	plug(strangers[row]);
	memcpy(before, chip->registers, sizeof before);
	assert_false(detect());
	assert_contains(workbench.log, "answers, but is no backpack that is known");
	assert_contains(workbench.log, "no backpack found on /dev/i2c-1");
	assert_memory_equal(before, chip->registers, sizeof before);
}

TEST(a_pcf8574_without_a_panel_gets_its_pins_back)
{
	plug("Backpack=retail");
	chip->board.wired = 0;
	chip->registers[PCA9554_OUTPUT] = 0xa5;
	assert_false(detect());
	assert_contains(workbench.log,
			"0x27 on /dev/i2c-1 answers like a backpack, but no display");
	assert_int_equal(chip->registers[PCA9554_OUTPUT], 0xa5);
}

TEST(a_wiring_that_does_not_read_back_is_not_printed)
{
	plug("Backpack=retail");
	chip->board.tolerant = true;
	chip->board.stuck_high = 1 << SIGNAL_D5;
	assert_false(detect());
	assert_contains(workbench.log, "D5 is open");
}

TEST(a_running_daemons_backpack_is_left_alone_and_not_blamed)
{
	plug("Backpack=retail");
	workbench.held_address = 0x27;
	workbench.held_as = ERROR_TAKEN;
	assert_false(detect());
	assert_contains(workbench.log, "it is held; it was left alone");
	assert_contains(workbench.log, "Stop the daemon first");
	assert_lacks(workbench.log, "SDA");
	assert_int_equal(chip->wire_bytes, 0);
}

TEST(a_kernel_drivers_address_and_a_grove_module_are_left_alone)
{
	plug("Backpack=retail");
	workbench.held_address = 0x27;
	assert_false(detect());
	assert_contains(workbench.log, "0x27 is held by a kernel driver");
	assert_int_equal(chip->wire_bytes, 0);
	workbench_plug(&(struct unit){ BUILT_IN_I2C, 16, 2, .device = "/dev/i2c-1",
				       .wiring = "ConnectionType=aip31068" });
	assert_false(detect());
	assert_contains(workbench.log, "choose it by name");
	assert_int_equal(workbench.native.board.violations + workbench.native.transfers, 0);
}

TEST(a_bus_that_is_not_there_is_named)
{
	plug("Backpack=retail");
	chip->failure = ENOENT;
	assert_false(detect());
	assert_contains(workbench.log, "/dev/i2c-1");
	assert_lacks(workbench.log, "no backpack");
}

TEST_EACH(what_is_printed_drives_the_display_as_it_stands, findable)
{
	struct event_base *base = event_base_new();
	struct settings *settings;
	struct server server;

	plug(findable[row][0]);
	chip->board.tolerant = true;
	assert_true(detect());
	workbench_replug();
	settings = settings_from("%s", said);
	assert_true(server_init(&server, base, settings));
	event_base_loop(base, EVLOOP_NONBLOCK);
	server_release(&server);
	assert_string_equal(workbench_row(1), "Goodbye             ");
	settings_free(settings);
	event_base_free(base);
}

static int bytes_until_ctrl_c;

static void count_down(void *context, int controller, bool rs, uint8_t byte)
{
	(void)context, (void)controller, (void)rs, (void)byte;
	if (--bytes_until_ctrl_c == 0)
		raise(SIGINT);
}

TEST(ctrl_c_ends_the_probing_at_once_and_blames_nothing)
{
	plug("Backpack=retail");
	chip->board.observe = count_down;
	bytes_until_ctrl_c = 30;
	interruption_catch();
	assert_false(detect());
	interruption_release();
	assert_true(bytes_until_ctrl_c > -40);
	assert_string_equal(workbench.log, "");
	interruption_leash()->pulled = false;
}
