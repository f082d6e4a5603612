/* Which buses and ports --setup lists, how it tells them apart, and which it proposes. */
#include "tests/support/test.h"

#include <unistd.h>

#include "tests/support/catalogue.h"
#include "tests/support/folder.h"

#define I2C(n, file) "sys/class/i2c-dev/i2c-" #n "/" file
#define TTY(name, file) "sys/class/tty/" #name "/" file

static void machine(const char *model)
{
	owner = (struct owner){ .root = folder_new() };
	workbench_plug(&offer_of("qnap.conf")->unit);
	if (model)
		folder_write("proc/device-tree/model", model);
}

static void link_to(const char *target, const char *name)
{
	char whole[256];

	snprintf(whole, sizeof whole, "%s", folder_path(target));
	assert_int_equal(unlink(folder_write(name, "")), 0);
	assert_int_equal(symlink(whole, folder_path(name)), 0);
}

static void add_port(const char *name, const char *type, const char *address)
{
	char path[64];

	snprintf(path, sizeof path, "sys/class/tty/%s/device/x", name);
	folder_write(path, "");
	snprintf(path, sizeof path, "sys/class/tty/%s/type", name);
	folder_write(path, type);
	snprintf(path, sizeof path, "sys/class/tty/%s/port", name);
	folder_write(path, address);
}

static void plug_usb(const char *socket, const char *id, const char *product, const char *tty)
{
	const char *const files[][2] = { { "idVendor", id },
					 { "idProduct", id + 5 },
					 { "product", product },
					 { "devpath", socket } };
	char path[96], link[64];

	for (size_t i = 0; i < COUNT(files); i++) {
		snprintf(path, sizeof path, "sys/bus/usb/devices/1-%s/%s", socket, files[i][0]);
		folder_write(path, files[i][1]);
	}
	if (!tty)
		return;
	snprintf(path, sizeof path, "sys/bus/usb/devices/1-%s/port/%s/device/x", socket, tty);
	folder_write(path, "");
	path[strlen(path) - strlen("/device/x")] = '\0';
	snprintf(link, sizeof link, "sys/class/tty/%s", tty);
	link_to(path, link);
}

/* Goes as far as the question about the port, and stops there. */
static void see_ports(const char *group, const char *display)
{
	owner_runs_setup(NULL, REPLIES({ "connected?", group }, { "Which display", display },
				       { "is it on?", "!" }));
	assert_false(workbench_was_touched());
}

static const char *const cameras[] = { I2C(0, "name"), I2C(10, "name"), I2C(22, "name") };

TEST(on_a_pi_the_headers_bus_is_named_and_comes_first)
{
	machine("Raspberry Pi 5 Model B");
	for (size_t i = 0; i < COUNT(cameras); i++)
		folder_write(cameras[i], "i2c-22-mux\n");
	folder_write(I2C(1, "name"), "Synopsys DesignWare I2C adapter\n");
	see_ports("", "");
	assert_true(owner_heard(
		"1 /dev/i2c-1: the Pi's header, pins 3 and 5 2 /dev/i2c-0: probably not"));
	assert_true(owner_heard("Type its number. [0 to 5; Enter for 1]"));
	assert_false(owner_heard("raspi-config"));
}

TEST(a_cameras_buses_do_not_hide_the_hint_and_are_not_proposed)
{
	machine("Raspberry Pi 4 Model B");
	for (size_t i = 0; i < COUNT(cameras); i++)
		folder_write(cameras[i], "bcm2835 (i2c@7e205000)\n");
	see_ports("", "");
	assert_true(owner_heard("sudo raspi-config nonint do_i2c 0"));
	assert_true(owner_heard("Type its number. [0 to 4]"));
}

TEST(under_debians_own_kernel_the_headers_bus_may_have_another_number)
{
	machine("Raspberry Pi 3 Model B");
	folder_write(I2C(1, "name"), "bcm2835 (i2c@7e205000)\n");
	folder_write(I2C(3, "name"), "bcm2835 (i2c@7e804000)\n");
	see_ports("", "");
	assert_true(owner_heard("1 /dev/i2c-3: the Pi's header"));
}

TEST(a_monitors_bus_is_never_listed_and_the_smbus_only_on_request)
{
	machine(NULL);
	folder_write(I2C(2, "name"), "i915 gmbus dpb\n");
	folder_write(I2C(3, "name"), "SMBus I801 adapter at f040\n");
	folder_write(I2C(4, "name"), "anything\n");
	link_to(I2C(4, ""), "sys/class/drm/card0-HDMI-A-1/ddc");
	folder_write("sys/devices/pci/class", "0x030000\n");
	folder_write("sys/devices/pci/i2c-5/name", "anything\n");
	link_to("sys/devices/pci/i2c-5", "sys/class/i2c-dev/i2c-5");
	see_ports(">I2C", "");
	assert_true(owner_heard(
		"sudo modprobe i2c-dev Which I2C bus is it on? A bus is one pair of SDA and SCL pins. 1 Another one"));
	owner_runs_setup(NULL, REPLIES({ "connected?", ">I2C" }, { "is it on?", ">SMBus" },
				       { "is it on?", "!" }));
	assert_true(owner_heard("1 /dev/i2c-3: SMBus I801 adapter at f040 2 Another one"));
}

TEST(serial_ports_are_told_apart_and_the_appliances_own_is_proposed)
{
	machine(NULL);
	add_port("ttyS0", "4\n", "0x3F8\n");
	add_port("ttyS1", "4\n", "0x2F8\n");
	add_port("ttyS2", "0\n", "0x3E8\n");
	add_port("ttyS10", "4\n", "0xE010\n");
	add_port("ttyS9", "4\n", "0x0\n");
	folder_write("run/systemd/units/invocation:serial-getty@ttyS9.service", "");
	folder_write("sys/class/tty/console/active", "tty0 ttyS0\n");
	folder_write("sys/class/tty/ttyprintk/dev", "");
	/* Only root may read a port's type. */
	folder_write("sys/devices/platform/serial8250/x", "");
	link_to("sys/devices/platform/serial8250", TTY(ttyS3, "device"));
	plug_usb("1.2", "1a86:7523", "USB Serial\033", "ttyUSB0");
	plug_usb("1.3", "1a86:7523", "USB Serial\033", "ttyUSB1");
	see_ports(">the front of", ">TVS-671");
	assert_true(owner_heard(
		"1 /dev/ttyS1: built in, COM2, at address 0x2f8 (the usual one) "
		"2 /dev/ttyS0: built in, COM1, at address 0x3f8; Linux uses it as a console "
		"3 /dev/ttyS9: built in; Linux uses it as a console "
		"4 /dev/ttyS10: built in, at address 0xe010 "
		"5 /dev/ttyUSB0: USB Serial? on USB, socket 1.2 "
		"6 /dev/ttyUSB1: USB Serial? on USB, socket 1.3 7 Another one"));
	assert_true(owner_heard("[0 to 7; Enter for 1]"));
}

TEST(choosing_a_console_says_how_to_free_it_and_takes_a_second_yes)
{
	machine(NULL);
	add_port("ttyS1", "4\n", "0x2F8\n");
	folder_write("sys/class/tty/console/active", "ttyS1\n");
	owner_runs_setup(NULL,
			 REPLIES({ "connected?", ">the front of" }, { "Which display", ">QNAP" },
				 { "is it on?", "" }, { "Please type", "1" },
				 { "all the same?", "" }, { "is it on?", "1" },
				 { "all the same?", "yes" }, { "Send it?", "!" }));
	assert_true(owner_heard("sudo systemctl mask serial-getty@ttyS1.service"));
}

TEST(an_appliances_port_that_is_missing_is_named_and_no_other_is_proposed)
{
	machine(NULL);
	add_port("ttyS0", "4\n", "0x3F8\n");
	see_ports(">the front of", ">XG 330");
	assert_true(owner_heard("usually on /dev/ttyS1, which this machine does not have"));
	assert_true(owner_heard("Type its number. [0 to 2]"));
	see_ports(">the front of", ">Firebox");
	assert_true(owner_heard("sudo modprobe -a parport_pc ppdev"));
}

TEST(a_display_that_usb_names_is_proposed_and_is_saved_under_its_lasting_name)
{
	struct offer offer = *offer_of("crystalfontz.conf");

	offer.unit.device = "/dev/serial/by-id/usb-CFA635#1";
	catalogue_unpack(&offer.unit);
	plug_usb("1", "0403:6001", "FT232R", "ttyUSB0");
	plug_usb("2", "0403:fc0d", "CFA635", "ttyUSB1");
	plug_usb("3", "0403:c630", "LCD2USB", NULL);
	folder_write("dev/ttyUSB1", "");
	link_to("dev/ttyUSB1", offer.unit.device + 1);
	assert_int_equal(owner_runs_setup(NULL, (const struct reply[]){ { 0 } }), 0);
	assert_true(owner_heard("2 It is this one, found on USB: lcd2usb adapter 3 By I2C"));
	catalogue_assert_driven(&offer);
}

TEST(a_path_is_asked_for_until_there_is_one)
{
	struct offer offer = *offer_of("qnap.conf");

	offer.unit.device = "/dev/my display";
	catalogue_unpack(&offer.unit);
	folder_write(offer.unit.device + 1, "");
	assert_int_equal(catalogue_set_up(&offer, REPLIES({ "is it on?", ">Another" },
							  { "its path?", "/no/such" },
							  { "is it on?", ">Another" },
							  { "its path?", offer.unit.device })),
			 0);
	assert_true(owner_heard("There is no such device"));
	catalogue_assert_driven(&offer);
}

TEST(a_printer_cable_is_not_taken_for_a_parallel_port)
{
	machine(NULL);
	folder_write("dev/usb/lp0", "");
	owner_runs_setup(NULL,
			 REPLIES({ "connected?", ">parallel" }, { "Which display", ">winamp" },
				 { "is it on?", ">Another" }, { "its path?", "/dev/usb/lp0" },
				 { "is it on?", ">Go back" }, { "connected?", ">Stop" }));
	assert_true(owner_heard("A USB printer cable will not do"));
}

TEST(a_port_that_has_failed_does_not_become_the_usual_one)
{
	const struct offer *offer = offer_of("qnap.conf");

	catalogue_unpack(&offer->unit);
	assert_int_equal(catalogue_set_up(offer, REPLIES({ "is it on?", ">ttyS0" },
							 { "What now?", ">another serial" })),
			 0);
	catalogue_assert_driven(offer);
}
