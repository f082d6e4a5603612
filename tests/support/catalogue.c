#include "tests/support/catalogue.h"

#include <event2/event.h>
#include <unistd.h>

#include "daemon/server.h"
#include "daemon/setup/samples.h"
#include "tests/support/folder.h"
#include "tests/support/stage.h"
#include "tests/support/systemctl.h"
#include "tests/support/test.h"

#define I2C(keys) .device = "/dev/i2c-1", .wiring = (keys)
#define RGB(address)                                                         \
	BUILT_IN_I2C, 16, 2, LIT_BY_COMMAND, I2C("ConnectionType=aip31068"), \
		.lamp_address = (address)
#define LINE(kind, rate) .device = "/dev/ttyS1", .firmware = &(kind), .baud = (rate)
#define ON_TTYS1                              \
	{                                     \
		"Which serial port", ">ttyS1" \
	}
#define ON_PARPORT                                 \
	{                                          \
		"Which parallel port", ">parport0" \
	}
#define ARDUINO(rate)                         \
	{ "kind of adapter", ">An Arduino" }, \
	{                                     \
		"Which speed", ">" #rate      \
	}
#define VOLTS(supply)                       \
	{                                   \
		"Which voltage", ">" supply \
	}
#define USUAL_JOBS "Down", "Up", "Esc"
#define NO_JOBS NULL, NULL, NULL
#define FOUR(up, down, enter, escape) \
	.buttons = { { "Up", up }, { "Down", down }, { "Enter", enter }, { "Esc", escape } }
#define CRYSTALFONTZ_SIX                                                 \
	.buttons = { { "Up", 1 },    { "Down", 2 },	  { "Left", 3 }, \
		     { "Right", 4 }, { "check mark", 5 }, { "cross", 6 } }
#define USUAL_PINS [SIGNAL_D4] = 25, 24, 23, 18, [SIGNAL_RS] = 7, [SIGNAL_EN] = 8
#define PIN(signal, number)                         \
	{                                           \
		"GPIO is " signal " wired", #number \
	}
#define CROSSING(row_pin, column_pin) ((row_pin) << 8 | (column_pin))

/* clang-format off */
const struct offer offers[OFFERS] = {
	{ "backpack.conf", NO_JOBS, .unit = { EXPANDER, 20, 4, LIT_WHEN_HIGH, I2C("Backpack=retail") } },
	{ "backpack-40x4.conf", NO_JOBS,
	  { EXPANDER, 40, 4, LIT_WHEN_HIGH, I2C("Backpack=retail\nPort=0x3f\ni2c_line_EN2=2") },
	  { { "wire from E2", ">5th" } } },
	{ "piplate.conf", "Down", "Up", "Left",
	  .unit = { EXPANDER, 16, 2, LIT_WHEN_LOW, I2C("ConnectionType=piplate"),
		    .buttons = { { "Select", 0x01 }, { "Right", 0x02 }, { "Down", 0x04 },
				 { "Up", 0x08 }, { "Left", 0x10 } } } },
	{ "grove.conf", NO_JOBS, .unit = { RGB(0x62) } },
	{ "grove-v5.conf", NO_JOBS, .unit = { RGB(0x30) } },
	{ "waveshare-rgb.conf", NO_JOBS, .unit = { RGB(0x60) } },
	{ "waveshare.conf", NO_JOBS, .unit = { RGB(0x6b) } },
	{ "dfrobot-1.1.conf", NO_JOBS, .unit = { RGB(0x6b) } },
	{ "dfrobot-2.0.conf", NO_JOBS, .unit = { RGB(0x2d) } },
	{ "aip31068.conf", NO_JOBS, .unit = { BUILT_IN_I2C, 16, 2, I2C("ConnectionType=aip31068") } },
	{ "st7032.conf", NO_JOBS,
	  { BUILT_IN_I2C, 8, 2, NO_LAMP, I2C("ConnectionType=st7032"),
	    .least_contrast = 20, .most_contrast = 26 },
	  { VOLTS("5 V") } },
	{ "newhaven-0216.conf", NO_JOBS,
	  { BUILT_IN_I2C, 16, 2, NO_LAMP, I2C("ConnectionType=us2066") }, { VOLTS("3.3 V") } },
	{ "us2066.conf", NO_JOBS,
	  { BUILT_IN_I2C, 20, 4, NO_LAMP, I2C("ConnectionType=us2066") }, { VOLTS("3.3 V") } },

	{ "ezio.conf", USUAL_JOBS,
	  .unit = { SERIAL, 16, 2, LINE(ezio_300, 2400), FOUR(0xbe, 0xbd, 0xbb, 0xb7) } },
	{ "qnap.conf", "Select", NULL, NULL,
	  .unit = { SERIAL, 16, 2, LIT_BY_COMMAND, LINE(a125, 1200),
		    .buttons = { { "Enter", 1 }, { "Select", 2 } } } },
	{ "icp-a106.conf", "Down", NULL, NULL,
	  { SERIAL, 20, 2, LIT_BY_COMMAND, LINE(a106, 1200), .buttons = { { "Down", 2 }, { "Enter", 1 } } },
	  { ON_TTYS1 } },
	{ "firebox.conf", "Down", "Up", "Left",
	  .unit = { PARALLEL, 20, 2, LIT_WHEN_HIGH, .plug = { 8, 17, 0, 14, 0, 1 }, .idle_status = 0x78,
		    .buttons = { { "Up", 0x70 }, { "Right", 0xf8 }, { "Down", 0x68 }, { "Left", 0x58 } } } },
	{ "lcm162.conf", USUAL_JOBS,
	  .unit = { PARALLEL, 16, 2, .plug = { 8, 17, 16, 14 }, .idle_status = 0x38,
		    FOUR(0x68, 0x40, 0x60, 0x48) } },

	{ "crystalfontz.conf", "Down", "Up", "cross",
	  { SERIAL, 20, 4, LIT_BY_COMMAND, LINE(crystalfontz_display, 115200),
	    .least_contrast = 80, .most_contrast = 110, CRYSTALFONTZ_SIX },
	  { ON_TTYS1 } },
	{ "crystalfontz-633.conf", "Down", "Up", "cross",
	  { SERIAL, 16, 2, LIT_BY_COMMAND, LINE(crystalfontz_display, 19200),
	    .least_contrast = 12, .most_contrast = 20, CRYSTALFONTZ_SIX },
	  { ON_TTYS1 } },
	{ "crystalfontz-631.conf", "lower left", "upper left", "lower right",
	  { SERIAL, 20, 2, LIT_BY_COMMAND, LINE(crystalfontz_display, 115200),
	    .buttons = { { "upper left", 13 }, { "upper right", 14 }, { "lower left", 15 },
			 { "lower right", 16 } } },
	  { ON_TTYS1 } },
	{ "matrix-orbital.conf", USUAL_JOBS,
	  { SERIAL, 20, 4, LIT_BY_COMMAND, LINE(orbital_lkd, 19200), FOUR('B', 'H', 'E', 'A') },
	  { ON_TTYS1, { "Which letters", ">LK" } } },
	{ "adafruit-usb.conf", NO_JOBS,
	  { SERIAL, 16, 2, LIT_BY_COMMAND, LINE(adafruit, 9600),
	    .least_contrast = 180, .most_contrast = 230 },
	  { ON_TTYS1 } },
	{ "arduino-orbital.conf", NO_JOBS,
	  { SERIAL, 20, 4, LINE(imitation_that_swallows, 9600) },
	  { ON_TTYS1, { "Which speed", ">9600" } } },
	{ "serial-bridge.conf", USUAL_JOBS,
	  { SERIAL, 20, 4, LIT_BY_COMMAND, LINE(los_sketch, 57600), .wires = 8,
	    FOUR(0x01, 0x14, 0x42, 0x38) },
	  { ON_TTYS1, ARDUINO(57600) } },
	{ "lcdserializer.conf", NO_JOBS,
	  { SERIAL, 16, 2, LINE(sketch, 9600) }, { ON_TTYS1, ARDUINO(9600) } },
	{ "pertelian.conf", NO_JOBS,
	  { SERIAL, 20, 4, LIT_BY_COMMAND, LINE(pertelian, 9600) }, { ON_TTYS1 } },
	{ "picanlcd.conf", NO_JOBS, { SERIAL, 20, 2, LINE(picanlcd, 9600) }, { ON_TTYS1 } },
	{ "vdr-lcd.conf", NO_JOBS, { SERIAL, 40, 2, LINE(vdr_lcd, 9600) }, { ON_TTYS1 } },
	{ "vdr-wakeup.conf", NO_JOBS,
	  { SERIAL, 16, 4, LIT_BY_COMMAND, LINE(vdr_wakeup, 9600) }, { ON_TTYS1 } },
	{ "lcd2usb.conf", "right", "left", NULL,
	  .unit = { LCD2USB, 40, 4, LIT_BY_COMMAND, .least_contrast = 200, .most_contrast = 255,
		    .buttons = { { "left", 2 }, { "right", 1 } } } },

	{ "parallel.conf", NO_JOBS,
	  { PARALLEL, 40, 4, .plug = { 8, 16, 14, 1, 17 }, .idle_status = 0x78 }, { ON_PARPORT } },
	{ "parallel-4bit.conf", USUAL_JOBS,
	  { PARALLEL, 20, 4, .plug = { 4, 6, 7, 8 }, .idle_status = 0x78,
	    FOUR(CROSSING(2, 10), CROSSING(3, 10), CROSSING(4, 11), CROSSING(5, 12)) },
	  { ON_PARPORT } },
	{ "parallel-8bit.conf", NO_JOBS,
	  { PARALLEL, 24, 2, .plug = { 8, 1, 14, 16 }, .idle_status = 0x78 }, { ON_PARPORT } },
	{ "raspberrypi.conf", NO_JOBS,
	  .unit = { PINS, 16, 2, LIT_WHEN_HIGH, .gpios = { USUAL_PINS, [SIGNAL_BL] = 17 } } },
	{ "raspberrypi-40x4.conf", NO_JOBS,
	  .unit = { PINS, 40, 4, .gpios = { USUAL_PINS, [SIGNAL_EN2] = 22 } } },
	{ "buttons.conf", "to the right", "to the left", "Escape",
	  .unit = { PINS, 20, 4, NO_LAMP, .gpios = { USUAL_PINS },
		    .buttons = { { "to the left", CROSSING(19, 26) }, { "to the right", CROSSING(26, 19) },
				 { "Enter", 5 }, { "Escape", 6 } } } },
	{ "gpio-20x4.conf", NO_JOBS,
	  { PINS, 20, 4, .gpios = { [SIGNAL_D4] = 25, 24, 23, 18, [SIGNAL_RS] = 2, [SIGNAL_EN] = 3 } },
	  { { "Which GPIO chip", ">gpiochip0" }, { "wired like this?", "no" },
	    PIN("RS", 2), PIN("EN", 3), { "switch the backlight?", "no" } } },
};
/* clang-format on */

const struct offer *offer_of(const char *sample)
{
	for (const struct offer *offer = offers; offer < offers + OFFERS; offer++) {
		if (!strcmp(offer->sample, sample))
			return offer;
	}
	fail_msg("%s has no unit in the catalogue", sample);
	abort();
}

void catalogue_unpack(const struct unit *unit)
{
	owner = (struct owner){ .root = folder_new() };
	systemctl_install("");
	folder_write("proc/device-tree/model", "Raspberry Pi 4 Model B");
	folder_write("sys/class/i2c-dev/i2c-1/name", "bcm2835 (i2c@7e804000)\n");
	folder_write("sys/class/tty/ttyS0/device/x", "");
	folder_write("sys/class/tty/ttyS1/device/x", "");
	folder_write("sys/class/ppdev/parport0/dev", "");
	folder_write("sys/bus/gpio/devices/gpiochip0/dev", "");
	workbench_plug(unit);
}

static const char *group_of(const struct sample *sample)
{
	static const char *const groups[] = {
		[PLACE_I2C] = ">By I2C",	[PLACE_SERIAL] = ">By USB",
		[PLACE_USB] = ">By USB",	[PLACE_PARALLEL] = ">By a parallel",
		[PLACE_GPIO] = ">to GPIO pins", [PLACE_HEADER] = ">to GPIO pins",
	};

	return *sample_says(sample, "Appliances") ? ">the front of" : groups[sample->place];
}

int catalogue_set_up(const struct offer *offer, const struct reply *more)
{
	const struct sample *sample = sample_named(offer->sample);
	struct reply replies[48] = { { 0 } }, *next = replies;
	char title[96];

	snprintf(title, sizeof title, ">%s", sample->title);
	*next++ = (struct reply){ "How is the display connected?", group_of(sample) };
	*next++ = (struct reply){ "Which display is it?", title };
	for (; more && more->when; more++)
		*next++ = *more;
	for (const struct reply *reply = offer->knows; reply->when; reply++)
		*next++ = *reply;
	return owner_runs_setup(NULL, replies);
}

static struct server server;
static const char *awaited_notice;

static bool comes_about(bool (*condition)(void))
{
	for (int ms = 0; ms < 20000; ms++) {
		event_base_loop(server.base, EVLOOP_NONBLOCK);
		if (condition())
			return true;
		usleep(1000);
	}
	return false;
}

static bool shows(const struct rows *rows)
{
	char wanted[41];

	for (int y = 0; y < workbench.unit.height; y++) {
		snprintf(wanted, (size_t)workbench.unit.width + 1, "%-40s",
			 y < rows->count ? rows->rows[y] : "");
		if (strcmp(workbench_row(y), wanted) != 0)
			return false;
	}
	return workbench_contrast_fault() == 0 &&
	       (workbench_is_lit() || workbench.unit.lamp >= NEVER_LIT);
}

static bool shows_greeting(void)
{
	return shows(&server.hub.settings->hello);
}

static bool gave_notice(void)
{
	return server.hub.notice && !strcmp(server.hub.notice, awaited_notice);
}

static bool opened_menu(void)
{
	return server.hub.model.menu.open;
}

static void assert_press(const char *marking, const char *notice)
{
	if (!marking)
		return;
	awaited_notice = notice;
	assert_true(workbench_press(marking));
	if (!comes_about(notice ? gave_notice : opened_menu))
		fail_msg("%s does not do its job with\n%s", marking, folder_read(CONF));
	workbench_let_go();
}

void catalogue_assert_driven(const struct offer *offer)
{
	static const char *const full[] = { "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789ABCD",
					    "abcdefghijklmnopqrstuvwxyz0123456789abcd",
					    "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ0123",
					    "9876543210abcdefghijklmnopqrstuvwxyz0123" };
	struct settings *settings = settings_from("%s", folder_read(CONF));
	struct event_base *base = event_base_new();
	struct rows greeting;

	assert_string_equal(complaints, "");
	assert_int_equal(settings->width, offer->unit.width);
	assert_int_equal(settings->height, offer->unit.height);
	workbench_replug();
	*workbench.log = '\0';
	assert_true(server_init(&server, base, settings));
	if (!comes_about(shows_greeting))
		fail_msg("it shows \"%s\" with\n%s%s", workbench_row(0), folder_read(CONF),
			 workbench.log);
	greeting = settings->hello;
	settings->hello = (struct rows){ COUNT(full), (const char **)full };
	server.hub.model.changed = true;
	server_settle(&server);
	assert_true(comes_about(shows_greeting));
	assert_press(offer->next, "Next");
	assert_press(offer->previous, "Prev");
	assert_press(offer->menu, NULL);
	server_release(&server);
	assert_true(shows(&settings->goodbye));
	assert_string_equal(workbench.log, "");
	settings->hello = greeting;
	settings_free(settings);
	event_base_free(base);
}

void catalogue_assert_settled(const struct offer *offer, const struct reply *replies)
{
	catalogue_unpack(&offer->unit);
	assert_int_equal(catalogue_set_up(offer, replies), 0);
	catalogue_assert_driven(offer);
}
