/* --detect and --setup, on a made-up machine whose I2C bus has the mock. */
#include "tests/support/test.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/process/flags.h"
#include "daemon/process/log.h"
#include "daemon/setup/detect.h"
#include "daemon/setup/displays.h"
#include "daemon/setup/setup.h"
#include "drivers/hd44780/buses/native.h"
#include "drivers/mock/native.h"
#include "drivers/ports/i2c/expanders.h"
#include "tests/support/folder.h"
#include "tests/support/simulation.h"
#include "tests/support/stage.h"

#define CONF SYSCONFDIR "/lcdmuxd.conf"
#define I2C(n, file) "sys/class/i2c-dev/i2c-" #n "/" file

static struct simulation *hardware;
static struct mock_expander *chip;
static struct i2c_port *real_port;
static int held_address;
static enum error_kind held_as;
static char said[16384], logged[4096];
static const char *root;

static bool open_port(struct i2c_port *port, const char *device, int address, struct error *error)
{
	port->longest = SIZE_MAX;
	if (address == held_address)
		return error_set(error, held_as, "Port", "it is held");
	return real_port->open(real_port, device, address, error);
}

static void close_port(struct i2c_port *port, bool for_good)
{
	(void)port;
	real_port->close(real_port, for_good);
}

static int write_bytes(struct i2c_port *port, const uint8_t *bytes, size_t count)
{
	(void)port;
	return real_port->write(real_port, bytes, count);
}

static int read_byte(struct i2c_port *port, int reg)
{
	(void)port;
	return real_port->read(real_port, reg);
}

/* NOLINTBEGIN(*-reserved-identifier,cert-dcl*): the linker chooses these names. */
struct i2c_port *__wrap_i2c_dev_port_new(const char *adapters);
struct clock *__wrap_real_clock(void);
void __wrap_log_message(enum log_level level, const char *format, ...);

struct i2c_port *__wrap_i2c_dev_port_new(const char *adapters)
{
	struct i2c_port *port = malloc(sizeof *port);

	(void)adapters;
	*port = (struct i2c_port){
		.open = open_port, .close = close_port, .write = write_bytes, .read = read_byte
	};
	return port;
}

struct clock *__wrap_real_clock(void)
{
	return &chip->board.clock.clock;
}

void __wrap_log_message(enum log_level level, const char *format, ...)
{
	va_list arguments;

	(void)level;
	va_start(arguments, format);
	vsnprintf(logged + strlen(logged), sizeof logged - strlen(logged), format, arguments);
	va_end(arguments);
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*) */

static void plug(const char *keys)
{
	if (hardware)
		simulation_free(hardware);
	hardware = simulation_new(keys, false, 100000);
	chip = &hardware->expander;
	real_port = &chip->port;
	if (!strstr(keys, "Fosc"))
		chip->board.controllers[0].fosc_khz = 270;
	mock_controller_power_up(&chip->board.controllers[0], true, chip->board.clock.now);
	held_address = 0;
	held_as = ERROR_ACCESS;
	*logged = '\0';
}

/* Its systemctl writes down what it is asked, and has only lcdproc running. */
static void machine(const char *keys)
{
	plug(keys);
	root = folder_new();
	folder_write(I2C(1, "name"), "bcm2835 (i2c@7e804000)\n");
	folder_write("run/systemd/system/x", "");
	folder_write(SYSCONFDIR "/x", "");
	chmod(folder_write(
		      "bin/systemctl",
		      "#!/bin/sh\ncase $2 in list-units) [ ! -f ${0%/*}/LCDd ] || echo lcdproc.service; exit;; show) exit;; esac\necho $2 $3 >>${0%/*}/log\n"),
	      0700);
	setenv("PATH", folder_path("bin"), 1);
}

static const char *answers;
static int keyboard[2];

/* Types a line after each question. A ! is Ctrl-C. */
static ssize_t listen_and_type(void *cookie, const char *bytes, size_t size)
{
	const size_t length = strcspn(answers, "\n") + 1;

	(void)cookie;
	snprintf(said + strlen(said), sizeof said - strlen(said), "%.*s", (int)size, bytes);
	if (bytes[size - 1] != ' ')
		return (ssize_t)size;
	if (*answers == '!' || !*answers)
		raise(SIGINT);
	else
		answers += write(keyboard[1], answers, length);
	return (ssize_t)size;
}

static int converse(const char *typed)
{
	FILE *out = fopencookie(NULL, "w", (cookie_io_functions_t){ .write = listen_and_type });
	int status;

	answers = typed;
	*said = '\0';
	assert_int_equal(pipe(keyboard), 0);
	status = setup_run(root, NULL, keyboard[0], out);
	close(keyboard[0]);
	close(keyboard[1]);
	fclose(out);
	return status;
}

TEST(from_nothing_to_running_services_on_a_backpack)
{
	machine("Backpack=retail");
	assert_int_equal(converse("\n\nyes\n20\n4\n\n\n\n\n\n"), 0);
	assert_contains(folder_read(CONF), "/dev/i2c-1\nPort=0x27\nReadBack=yes\nSize=20x4\n");
	assert_memory_equal(chip->board.controllers[0].ddram + 0x54, "<Row 4             >", 20);
	assert_string_equal(
		folder_read("bin/log"),
		"enable lcdmuxd.service\nrestart lcdmuxd.service\nenable lcdmux-status.service\nrestart lcdmux-status.service\n");
	assert_string_equal(logged, "");
}

TEST(a_40x4_whose_r_w_is_grounded_is_set_up_on_the_users_word)
{
	machine("Backpack=retail\nSize=40x4\ni2c_line_EN2=2\nPort=0x3f");
	chip->board.tolerant = true;
	assert_int_equal(converse("\n\ny\ny\n40\n4\n\n\n\nn\n"), 0);
	assert_contains(folder_read(CONF), "Port=0x3f\nSize=40x4\ni2c_line_EN2=0x02\n");
	assert_memory_equal(chip->board.controllers[1].ddram + 0x40, "<Row 4", 6);
}

TEST(the_ruler_counts_forty_columns)
{
	machine("Backpack=retail");
	assert_int_equal(converse("1\n1\ny\n"), EXIT_TROUBLE);
	assert_memory_equal(chip->board.controllers[0].ddram,
			    "...4...8..12..16..20..24..28..32..36..40", 40);
}

TEST(nothing_is_touched_without_a_yes)
{
	machine("Backpack=retail");
	assert_int_equal(converse("1\n1\n\n0\n"), EXIT_TROUBLE);
	assert_contains(said, "A relay");
	assert_int_equal(chip->transfers, 0);
	assert_string_equal(folder_read(CONF), "");
}

TEST(wrong_answers_are_asked_again_and_a_dark_light_is_turned_round)
{
	machine("Backpack=retail");
	assert_int_equal(
		converse("9\nx\n1\n1\nmaybe\ny\n\n40\n4\n20\n2\nn\n16\n2\ny\nn\ny\ny\nn\n"), 0);
	assert_contains(said, "Please type one of the answers");
	assert_contains(logged, "i2c_line_EN2 is missing");
	assert_contains(folder_read(CONF), "BacklightInvert=no\nSize=16x2\n");
	assert_string_equal(folder_read("bin/log"), "");
}

TEST(a_file_is_replaced_only_on_a_yes_and_is_kept)
{
	machine("Backpack=retail");
	folder_write(CONF, "mine");
	folder_write("bin/LCDd", "");
	assert_int_equal(converse("y\n\n\ny\n16\n2\n\n\n\n"), EXIT_TROUBLE);
	assert_string_equal(folder_read(CONF), "mine");
	assert_string_equal(folder_read("bin/log"),
			    "stop lcdproc.service\nstart lcdproc.service\n");
	assert_int_equal(converse("y\n\n\ny\n16\n2\n\n\ny\ny\nn\n"), 0);
	assert_string_equal(folder_read(CONF ".old"), "mine");
	assert_int_equal(converse("y\n\n\ny\n16\n2\n\n\ny\nn\n"), 0);
	assert_string_equal(folder_read(CONF ".old"), "mine");
}

TEST(ctrl_c_at_any_question_writes_nothing_and_gives_the_display_back)
{
	static const char whole[] = "y\n1\n1\ny\n16\n2\ny\ny\n";
	char typed[sizeof whole + 2];

	for (const char *end = whole; (end = strchr(end, '\n')); end++) {
		machine("Backpack=retail");
		folder_write("bin/LCDd", "");
		snprintf(typed, sizeof typed, "%.*s\n!", (int)(end - whole), whole);
		assert_int_equal(converse(typed), EXIT_TROUBLE);
		assert_int_equal(access(folder_path(CONF), F_OK), -1);
		assert_string_equal(folder_read("bin/log"),
				    "stop lcdproc.service\nstart lcdproc.service\n");
	}
}

static void link_to(const char *target, const char *name)
{
	char whole[256];

	snprintf(whole, sizeof whole, "%s", folder_path(target));
	assert_int_equal(unlink(folder_write(name, "")), 0);
	assert_int_equal(symlink(whole, folder_path(name)), 0);
}

TEST(the_list_has_what_might_be_a_panel_and_no_monitor)
{
	machine("Backpack=retail");
	folder_write(I2C(2, "name"), "i915 gmbus dpb\n");
	folder_write(I2C(3, "name"), "SMBus I801 adapter at f040\n");
	folder_write(I2C(4, "name"), "anything\n");
	link_to(I2C(4, ""), "sys/class/drm/card0-HDMI-A-1/ddc");
	folder_write("sys/devices/pci/class", "0x030000\n");
	folder_write("sys/devices/pci/i2c-5/name", "anything\n");
	link_to("sys/devices/pci/i2c-5", "sys/class/i2c-dev/i2c-5");
	folder_write("sys/class/tty/ttyS0/type", "4\n");
	folder_write("sys/class/tty/ttyS1/type", "0\n");
	folder_write("sys/bus/usb/devices/1-1/idVendor", "0403\n");
	folder_write("sys/bus/usb/devices/1-1/idProduct", "c630\n");
	folder_write("sys/bus/usb/devices/1-2/idVendor", "0403\n");
	folder_write("sys/bus/usb/devices/1-2/idProduct", "fc0d\n");
	folder_write("sys/bus/usb/devices/1-2/product", "CFA635\033\n");
	folder_write("sys/bus/usb/devices/1-2/port/ttyUSB0/dev", "");
	link_to("sys/bus/usb/devices/1-2/port/ttyUSB0", "sys/class/tty/ttyUSB0");
	folder_write("dev/ttyUSB0", "");
	link_to("dev/ttyUSB0", "dev/serial/by-id/usb-CFA635");
	folder_write("sys/class/ppdev/parport0/dev", "");
	folder_write("proc/device-tree/model", "Raspberry Pi 4");
	converse("3\n");
	assert_contains(said, "  2  an lcd2usb\n  3  /");
	assert_contains(said, "by-id/usb-CFA635  serial port on USB: CFA635?");
	assert_contains(said, "ttyS0  serial port\n  5  ");
	assert_contains(said, "parport0  parallel port\n  6  the Pi's GPIO header");
	assert_contains(said, "  6  Crystalfontz 635");
	assert_contains(said, "Enter for 6]");
	assert_lacks(said, "I801");
	converse("8\n");
	assert_contains(said, "i2c-3  I2C bus: SMBus I801");
	assert_lacks(said, "bus: anything");
	assert_int_equal(chip->transfers, 0);
}

TEST(without_a_bus_it_says_how_to_get_one)
{
	machine("Backpack=retail");
	folder_write(I2C(1, "name"), "fef04500.i2c\n");
	converse("");
	assert_contains(said, "sudo modprobe i2c-dev");
	folder_write("proc/device-tree/model", "Raspberry Pi 4");
	converse("2\n/no/such\n");
	assert_contains(said, "raspi-config nonint do_i2c 0");
	assert_contains(said, "There is no such device");
}

TEST(every_offer_gives_a_file_without_complaints)
{
	for (const struct display_offer *offer = display_offers; offer->title; offer++) {
		settings_free(settings_from(
			"[server]\nDriver=%s\n[%s]\n%s\n[menu]\n%s", offer->driver, offer->driver,
			offer->keys ? offer->keys : "", offer->menu ? offer->menu : ""));
		if (!strstr(complaints, "was built without"))
			assert_string_equal(complaints, "");
	}
}
