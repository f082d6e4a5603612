/* Finding GPIO chips and lines, and saying why a device cannot be had. */
#include "tests/support/test.h"

#include "drivers/mock/chip.h"
#include "drivers/ports/access.h"
#include "drivers/ports/gpio/lookup.h"
#include "tests/support/folder.h"
#include "tests/support/stage.h"
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static struct error error;
static int claim_error;
static const char *sysfs;

static struct mock_chip *new_chip(void)
{
	return mock_chip_new(&(struct hd44780_options){ .fosc_khz = 190 });
}

static const char *const chips[][2] = {
	{ "other", "no GPIO chip has the label other; there is the simulated chip (mock)" },
	{ "",
	  "no GPIO chip is a Raspberry Pi's header (on another board, set gpiochip); there is" },
	{ "gpiochip7", "cannot open /dev/gpiochip7: No such file" },
	{ "7", "cannot open /dev/gpiochip7: No such file" },
	{ "/dev/other", "cannot open /dev/other: No such file" },
};

TEST_EACH(a_chip_that_is_not_there_is_named, chips)
{
	struct mock_chip *mock = new_chip();

	assert_null(gpio_find_chip(&mock->port, chips[row][0], &error));
	assert_contains(error.text, chips[row][1]);
	free(mock);
}

TEST(a_link_to_a_chip_is_no_second_chip)
{
	char paths[GPIO_CHIPS_MAX][DEVICE_PATH_SIZE];
	struct mock_chip *mock = new_chip();

	folder_new();
	folder_write("gpiochip0", "");
	folder_write("gpiochip5", "");
	assert_int_equal(symlink("gpiochip5", folder_path("gpiochip4")), 0);
	assert_int_equal(gpio_list_matching(folder_path("gpiochip*"), paths), 2);
	assert_contains(paths[1], "/gpiochip5");
	assert_null(gpio_find_chip(&mock->port, folder_path("gpiochip4"), &error));
	assert_contains(error.text, "/gpiochip5");
	free(mock);
}

TEST(a_chip_that_may_not_be_opened_is_the_likely_cause)
{
	struct mock_chip *mock = new_chip();

	mock->failure = EACCES;
	assert_null(gpio_find_chip(&mock->port, "mock", &error));
	assert_int_equal(error.kind, ERROR_ACCESS);
	free(mock);
}

static const char *const lines[][2] = {
	{ "32", "b=32 is past the end" },
	{ "GPIO4", "has no line of that name" },
	{ "LINE1", "a and b are both line 1" },
	{ "2", "is held by \"lcdmuxd\"" },
};

TEST_EACH(a_line_that_cannot_be_had_is_named, lines)
{
	struct mock_chip *mock = new_chip();
	const struct gpio_wanted wanted[] = { { "a", 0, "1" }, { "b", 3, lines[row][0] } };
	unsigned int offsets[2];

	mock->taken = 1U << 2;
	assert_false(gpio_find_lines(&mock->chip, wanted, 2, offsets, &error));
	assert_contains(error.text, lines[row][1]);
	assert_int_equal(error.occurrence, 3);
	free(mock);
}

static struct gpio_lines *refuse(struct gpio_chip *chip, const struct gpio_request *request)
{
	(void)chip, (void)request;
	errno = claim_error;
	return NULL;
}

static const int without_interrupts[] = { ENXIO, ENODEV };

TEST_EACH(a_line_that_cannot_interrupt_is_explained_on_either_libgpiod, without_interrupts)
{
	struct mock_chip *mock = new_chip();

	mock->port.request = refuse;
	claim_error = without_interrupts[row];
	assert_null(gpio_claim(&mock->chip, &(struct gpio_request){ .mode = GPIO_EDGES }, &error));
	assert_contains(error.text, "cannot claim the lines");
	assert_contains(error.text, "lines that can interrupt");
	free(mock);
}

static const struct {
	const char *name;
	gid_t group;
	mode_t mode;
	const char *advice;
} nodes[] = {
	{ "gpiochip0", 0, 0600,
	  "KERNEL==\"gpiochip0\", GROUP=\"gpio\", MODE=\"0660\" in /etc/udev" },
	{ "i2c-1", 0, 0660, "KERNEL==\"i2c-1\", GROUP=\"i2c\"" },
	{ "ttyS9", 1, 0640, "KERNEL==\"ttyS9\", GROUP=\"dialout\"" },
	{ "ttyS9", 54321, 0660, "KERNEL==\"ttyS9\", GROUP=\"dialout\"" },
	{ "parport0", 65534, 0600, "KERNEL==\"parport0\", GROUP=\"lp\"" },
	{ "bus/usb/001/002", 0, 0664, "ATTR{idProduct}==\"c630\", GROUP=\"dialout\"" },
	{ "ttyS9", 1, 0660, "Run sudo usermod -aG daemon root, and restart lcdmuxd" },
	{ "ttyS9", 65534, 0660, "denied; the service cannot see its group" },
	{ "ttyS9", 5, 0620,
	  "serial console, with a login prompt. To free it, run sudo systemctl mask serial-getty@ttyS9.service" },
	{ "ttyAMA9", 65534, 0620, "mask serial-getty@ttyAMA9.service" },
	{ "pts/9", 5, 0620, "pseudo-terminal" },
	{ "ttyAMA9", 5, 0600, "mask serial-getty@ttyAMA9.service" },
};

TEST_EACH(a_denied_device_gets_advice_that_fits_it_also_through_a_link, nodes)
{
	const char *path = (folder_new(), folder_write(nodes[row].name, ""));

	if (geteuid() != 0 || chown(path, (uid_t)-1, nodes[row].group) < 0)
		skip();
	chmod(path, nodes[row].mode);
	assert_int_equal(symlink(path, folder_path("serial0")), 0);
	access_explain(&error, "Device", folder_path("serial0"), EACCES);
	assert_contains(error.text, nodes[row].advice);
}

/* NOLINTBEGIN(*-reserved-identifier,cert-dcl*): the linker chooses these names. */
bool __real_gpio_find_sysfs_number(const char *folder, long number, struct gpio_sysfs_chip *chip);
bool __wrap_gpio_find_sysfs_number(const char *folder, long number, struct gpio_sysfs_chip *chip);

bool __wrap_gpio_find_sysfs_number(const char *folder, long number, struct gpio_sysfs_chip *chip)
{
	assert_string_equal(folder, "/sys/class/gpio");
	return __real_gpio_find_sysfs_number(sysfs, number, chip);
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*) */

static struct settings *with_sysfs_pins(int rs, int enable)
{
	if (!gpio_system_port())
		skip();
	sysfs = folder_new();
	folder_write("gpiochip0/base", "0\n");
	folder_write("gpiochip0/ngpio", "32\n");
	folder_write("gpiochip0/label", "bank-a\n");
	folder_write("gpiochip64/base", "64\n");
	folder_write("gpiochip64/ngpio", "32\n");
	folder_write("gpiochip64/label", "bank-c\n");
	return settings_from("[server]\nDriver=hd44780\n[hd44780]\nConnectionType=gpio\npin_RS=%d\n"
			     "pin_EN=%d\npin_D4=66\npin_D5=67\npin_D6=68\npin_D7=95\n",
			     rs, enable);
}

TEST(sysfs_numbers_become_a_chip_and_offsets)
{
	struct settings *settings = with_sysfs_pins(64, 65);

	assert_string_equal(complaints, "");
	assert_string_equal(settings->drivers[0].hd44780.gpio.chip, "bank-c");
	assert_string_equal(settings->drivers[0].hd44780.gpio.pins[SIGNAL_D7], "31");
	settings_free(settings);
}

TEST(sysfs_numbers_may_be_on_two_chips)
{
	struct settings *settings = with_sysfs_pins(64, 5);

	assert_string_equal(settings->drivers[0].hd44780.gpio.pins[SIGNAL_EN], "bank-a:5");
	settings_free(settings);
	assert_null(with_sysfs_pins(64, 40));
	assert_contains(complaints, "pin_EN=40 is on no chip");
}

TEST(banks_with_one_label_go_by_their_names)
{
	struct gpio_sysfs_chip chip;

	settings_free(with_sysfs_pins(64, 65));
	folder_write("gpiochip0/label", "bank-c\n");
	folder_write("gpiochip64/device/gpiochip2/dev", "");
	assert_true(__real_gpio_find_sysfs_number(sysfs, 70, &chip));
	assert_string_equal(chip.label, "gpiochip2");
}

TEST(numbers_that_sysfs_lacks_are_taken_as_a_pis)
{
	settings_free(with_sysfs_pins(40, 41));
	assert_contains(complaints, "sysfs does not have pin_RS");
}
