/* The configuration file, its samples and its manual. */
#include "tests/support/test.h"

#include "common/ini/decode.h"
#include "daemon/config/connections.h"
#include "daemon/config/driver_types.h"
#include "daemon/config/table.h"
#include "drivers/hd44780/buses/boards.h"
#include "drivers/ports/usb/usb.h"
#include "tests/support/stage.h"
#include <glob.h>

#define PANEL "[server]\nDriver=hd44780\n[hd44780]\n"

static void expect_16x2(struct settings *settings)
{
	assert_string_equal(complaints, "");
	assert_non_null(settings);
	assert_int_equal(settings->width * 100 + settings->height, 1602);
	assert_string_equal(settings->hello.rows[0], " No #1");
	settings_free(settings);
}

TEST(a_file_reads_the_same_however_it_was_saved)
{
	static const char *const files[] = {
		"[server]\nDriver=text\nHello=\" No #1\"\n[text]\nSize=16x2",
		"\ufeff[SERVER] ; a\r\n  driver = TEXT#b\r\n\thello=\" No #1\" # c\r\n[Text]\r\nsize=16 X 2\r\n",
		"```ini\n[server]\nDriver\u00a0=\u00a0text\u200b\nHello=“ No #1”\n[text]\nSize=2×16\n```",
		"# Gr\xf6\xdf"
		"e\r[server]\rDriver=text\rHello=\" No \\#1\"\r[xosd]\rA=1\r[text]\rSize=16\xd7"
		"2",
	};
	char wide[2][256] = { "\xff\xfe", "\xfe\xff" };

	for (size_t i = 0; i < COUNT(files); i++)
		expect_16x2(settings_from("%s", files[i]));
	expect_16x2(settings_from("#%3000s\n%s", "Size=8x1", files[0]));
	for (size_t big = 0; big < 2; big++) {
		for (size_t i = 0; files[0][i]; i++)
			wide[big][2 + 2 * i + big] = files[0][i];
		expect_16x2(settings_from_bytes(wide[big], 2 + 2 * strlen(files[0])));
	}
}

static const char *const mistakes[][3] = {
	{ "ConnectionType=mock\nSize=20by4", "error", ":5: Size=20by4: expected" },
	{ "ConnectionType=mock\nSize=60x2\nvspan=2", "error", ":5: Size=60x2 does not fit" },
	{ "ConnectionType=ftdi", "error", "ftdi is not supported; expected one of: gpiod" },
	{ "ConnectionType=spi", "error", "spi is not supported" },
	{ "ConnectionType=ic2", "error", "ic2 is unknown; did you mean i2c?" },
	{ "ConnectionType=ezio\nSpeed=2401", "warning", "standard rate, such as 9600; using 2400" },
	{ "ConnectionType=vdr-lcd\nKeypad=yes", "warning", "Keypad=yes has no effect" },
	{ "ConnectionType=vdr-lcd\nBacklight=yes", "warning", "Backlight=yes has no effect" },
	{ "ConnectionType=vdr-wakeup\nSize=40x4", "error", "drives at most 80 characters" },
	{ "ConnectionType=winamp\nSize=40x4\nBacklight=yes", "warning",
	  "Backlight=yes has no effect" },
	{ "ConnectionType=i2c\nBackpack=adafruit\nReadBack=yes", "warning",
	  "ReadBack=yes has no effect" },
	{ "ConnectionType=aip31068\nReadBack=yes", "warning", "ReadBack=yes has no effect" },
	{ "ConnectionType=aip31068\nBacklightColor=red", "warning", "it needs a BacklightChip" },
	{ "ConnectionType=aip31068\nBacklightChip=grove\nBacklightColor=pink", "warning",
	  "expected RRGGBB" },
	{ "ConnectionType=aip31068\nBacklightChip=grove\nBacklightColor=#ff0000", "warning",
	  "since # begins a comment" },
	{ "ConnectionType=us2066\nModel=extended", "error", "us2066 is a controller of its own" },
	{ "ConnectionType=rpi\npin_D4=:4", "error", "expected CHIP:LINE" },
	{ "OutputPort=yes", "warning", "an output latch, which is not supported" },
	{ "[server]\nDriver=CFontzPacket\n[CFontzPacket]\nModel=634", "warning",
	  "expected 533, 631, 633, 635 or 735; using 633" },
	{ "[server]\nDriver=CFontzPacket\n[CFontzPacket]\nSize=20x4", "warning",
	  "more than the 16x2 of Model=633" },
	{ "[server]\nDriver=MtxOrb\n[MtxOrb]\nSize=41x2", "error", "expected at most 40x4" },
	{ "[server]\nDriver=MtxOrb\n[MtxOrb]\nKeyMap_Z=Up", "warning", "a letter from A to Y" },
	{ "ConnectionType=mock\nCharMap=hd44780_eruo", "error",
	  "expected hd44780_euro, or another" },
	{ "ConnectionType=mock\nModule=LM1", "error", "expected one of DM0811" },
	{ "ConnectionType=mock\nModel=pt6314_vfd\nExtendedMode=yes", "error", "contradicts Model" },
	{ "ConnectionType=mock\n[server]\nBind=127.1", "error", "Bind=127.1: expected" },
	{ "ConnectionType=mock\n[server]\nDriver=buttons", "error", "[buttons] needs key" },
	{ "ConnectionType=mock\n[server]\nDriver=buttons\n[buttons]\nkey=5", "error",
	  "expected LINE,Name" },
	{ "ConnectionType=rpi\n[server]\nDriver=buttons\n[buttons]\nkey=7,Up", "error",
	  "already the display's pin_RS" },
	{ "ConnectionType=rpi\npin_D0=1", "error", "the 8-bit bus needs all" },
	{ "ConnectionType=gpiod", "error", "gpiochip is missing" },
	{ "ConnectionType=i2c\ni2c_line_RS=3", "error", "a mask with one bit" },
	{ "ConnectionType=i2c\ni2c_line_RS=1\ni2c_line_D4=1", "error", "are the same bit" },
	{ "ConnectionType=piplate\nSize=40x4", "error", "drives at most 80 characters" },
	{ "ConnectionType=mock\nSize=\"16x2", "error", "a quote is not closed" },
	{ "ConnectionType=mock\nVendorID=1", "warning", "VendorID in [hd44780] is ignored\n" },
	{ "ConnectionType=i2c\nAddress=0x27", "warning", "did you mean Port?" },
	{ "ConnectionType=mock\nWaitTime=3", "warning", "it belongs in [server]" },
	{ "ConnectionType=mock\n[sever]\nPort=1", "warning", "did you mean [server]?" },
	{ "ConnectionType=mock\nSize=\nSize=16x2", "warning", "line 5 has set it to the default" },
	{ "ConnectionType=mock\nFosc=0300", "warning", "octal, as in LCDd, so it means 192" },
	{ "ConnectionType=mock\nvspan=3,3", "warning", "vspan=3,3 is ignored" },
	{ "ConnectionType=mock\nFont=5x10", "warning", "Font=5x10 is ignored" },
	{ "ConnectionType=mock\nModule=LM2444\nSize=8x1", "warning", "Size is ignored" },
	{ "ConnectionType=mock\nBacklight=dim", "warning", "Backlight=dim is ignored" },
	{ "ConnectionType=mock\nBacklight=internalCmds", "warning", "it needs BacklightCmdOn" },
	{ "ConnectionType=mock\n[server]\nWaitTime=1", "warning", "at least 2 seconds; using 2" },
	{ "ConnectionType=mock\n[server]\nDriver=imon", "warning", "that display shows nothing" },
	{ "ConnectionType=mock\n[server]\nDriver=txet", "warning", "did you mean text?" },
	{ "ConnectionType=mock\n[server]\nBind=::1\nBind=0.0.0.0", "warning",
	  ":7: Bind=0.0.0.0 lets other machines in" },
	{ "ConnectionType=mock\nBacklight=internal", "warning", "internal switches nothing" },
	{ "ConnectionType=i2c\nBacklight=yes\ni2c_line_BL=0", "warning",
	  "Backlight=yes has no effect" },
	{ "ConnectionType=mock\n[server]\nDriver=b\n[b]\nFile=imon.so", "warning",
	  "File=imon.so is not supported" },
	{ "ConnectionType=i2c\nKeypad=yes", "warning", ":5: Keypad=yes has no effect" },
	{ "ConnectionType=piplate\nKeyDirect_1=Up", "warning", "KeyDirect_1=Up has no effect" },
	{ "ConnectionType=i2c\nBrightness=500", "warning", "Brightness=500 has no effect" },
	{ "ConnectionType=i2c\nBusyFlag=yes", "warning", "BusyFlag=yes has no effect" },
	{ "ConnectionType=i2c\nD4=5", "warning", "D4=5 has no effect" },
	{ "ConnectionType=i2c\n[server]\nBacklightAtExit=off", "warning",
	  ":6: BacklightAtExit has no effect" },
	{ "ConnectionType=i2c\n[server]\nBacklightTimeout=9", "warning",
	  "BacklightTimeout has no effect" },
	{ "ConnectionType=i2c\nPort=0x27", "warning", "add Backpack=retail" },
	{ "ConnectionType=i2c\nPort=0x3f", "warning", "add Backpack=retail" },
	{ "ConnectionType=i2c\nBackpack=retail\ni2c_line_D7=0x80\ni2c_line_BL=0x80", "warning",
	  "needs i2c_line_BL=0x08" },
	{ "ConnectionType=i2c\nBackpack=retail\ni2c_line_BL=0x80", "warning",
	  ":6: i2c_line_BL=0x80 is D7's bit, so the backlight is not controlled; this backpack needs i2c_line_BL=0x08" },
	{ "ConnectionType=i2c\nBackpack=mjkdz\ni2c_line_BL=0x08", "warning",
	  "D7's bit, so the backlight is not controlled; this backpack needs i2c_line_BL=0x80" },
	{ "ConnectionType=i2c\nBackpack=retail\ni2c_line_BL=0x04", "warning", "is EN's bit" },
	{ "ConnectionType=i2c\nPort=0x20\ni2c_line_D5=0x02\ni2c_line_BL=0x02", "warning",
	  "is D5's bit" },
	{ "ConnectionType=i2c\nPort=0x20\ni2c_line_BL=0x08", "error",
	  "i2c_line_BL=0x08 is the default bit of D7" },
	{ "ConnectionType=i2c\nPort=0", "warning",
	  ":5: Port=0 is the I2C address 0x00, which reaches every chip" },
	{ "ConnectionType=aip31068\nPort=0x100", "warning", "address 0x00" },
	{ "ConnectionType=piplate\nPort=0x378", "warning", "address 0x78, which is reserved" },
	{ "ConnectionType=ezio\nKeyMatrix_4_1=Enter", "warning",
	  "KeyMatrix_4_1=Enter has no effect: it needs Keypad=yes" },
	{ "ConnectionType=los-panel\nKeypad=no\nKeyMatrix_1_1=Up", "warning",
	  "KeyMatrix_1_1=Up has no effect" },
	{ "ConnectionType=piplate\nKeypad=yes\nKeyMatrix_1_1=Up", "warning",
	  "a connection with a matrix" },
	{ "[server]\nDriver=CFontzPacket\n[CFontzPacket]\nModel=XES635", "warning",
	  "Model=XES635: expected 533, 631, 633, 635 or 735; using 633" },
	{ "ConnectionType=mock\nReboot=yes", "warning",
	  "unknown setting Reboot in [hd44780] is ignored" },
	{ "ConnectionType=mock\n[server]\nSize=16x2", "warning", "it belongs in [hd44780]" },
	{ "ConnectionType=mock\nCaption=a\n[server]\nDriver=curses", "warning",
	  "it belongs in [curses]" },
	{ "ConnectionType=los-panel\nDataWires=four", "warning", "expected one of: 4 8" },
	{ "ConnectionType=i2c\nBacklight=yes\ni2c_line_D7=0x80", "warning",
	  "the default i2c_line_BL=0x80 is D7's bit; the usual backpack needs i2c_line_BL=0x08" },
	{ "ConnectionType=i2c\nPort=3F", "error", ":5: Port=3F" },
	{ "ConnectionType=i2c\nSize=40x4", "error", ":5: i2c_line_EN2 is missing" },
	{ "ConnectionType=rpi\nD4=08", "error", ":5: D4=08: expected" },
	{ "ConnectionType=rpi\npin_D4=24", "error", ":5: pin_D4 and pin_D5 are both line 24" },
	{ "ConnectionType=mock\nSize: 16x2", "error", ":5: cannot read" },
	{ "ConnectionType=mock\n[server]\nBind=everywhere", "error", ":6: Bind=everywhere" },
	{ "ConnectionType=mock\nBcklight=no", "warning", "did you mean Backlight?" },
	{ "ConnectionType=mock\nFosc=fast", "warning", ":5: Fosc=fast" },
	{ "ConnectionType=mock\nSize=16x2\nSize=20x4", "warning", "line 5 has set it" },
	{ "ConnectionType=mock\n[server]\nDriver=lirc", "warning",
	  "its buttons do nothing; the drivers are hd44780" },
};

TEST_EACH(mistakes_are_fatal_and_doubts_are_not, mistakes)
{
	struct settings *settings = settings_from(PANEL "%s", mistakes[row][0]);

	if (!strstr(complaints, mistakes[row][2]))
		fail_msg("%s: %s", mistakes[row][0], complaints);
	assert_int_equal(!settings, !strcmp(mistakes[row][1], "error"));
	settings_free(settings);
}

TEST(an_unsupported_connections_keys_are_left_alone)
{
	assert_null(settings_from(PANEL "ConnectionType=usb4all\nVendorID=1\nKeypad=yes"));
	assert_ptr_equal(strchr(complaints, '\n'), strrchr(complaints, '\n'));
}

TEST(lcdds_sample_names_four_buttons_on_any_connection_without_a_warning)
{
	settings_free(settings_from(
		PANEL
		"ConnectionType=winamp\nKeypad=no\nKeyMatrix_4_1=Enter\nKeyMatrix_4_2=Up\nKeyMatrix_4_3=Down\nKeyMatrix_4_4=Escape"));
	assert_string_equal(complaints, "");
}

static const char *const without_hd44780[] = {
	"[server]\nDriver=MtxOrb\n[MtxOrb]\nKeypad=yes\n[hd44780]\nKeypad=no",
	"[server]\nDriver=icp_a106\nDevice=/dev/ttyS1",
	"[server]\nDriver=text\nBacklightTimeout=5",
};

TEST_EACH(no_warning_points_at_a_section_that_is_not_in_use, without_hd44780)
{
	settings_free(settings_from("%s", without_hd44780[row]));
	assert_contains(complaints, "warning");
	assert_lacks(complaints, "[hd44780]");
}

static const char *const driverless[][2] = {
	{ "[server]\nPort=1", "has no Driver, so the display is simulated" },
	{ "[server]\nDriver=\n[hd44780]\nConnectionType=4bit", "has no Driver" },
	{ "[hd44780]\nConnectionType=i2c", ":2: Driver=hd44780 is missing" },
};

TEST_EACH(a_file_without_a_driver_gets_one_warning, driverless)
{
	struct settings *settings = settings_from("%s", driverless[row][0]);

	assert_contains(complaints, driverless[row][1]);
	assert_ptr_equal(strchr(complaints, '\n'), strrchr(complaints, '\n'));
	assert_true(settings->drivers[0].console.implied);
	settings_free(settings);
}

static char *printed(struct settings *settings)
{
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	assert_string_equal(complaints, "");
	settings_print(settings, out);
	fclose(out);
	settings_free(settings);
	return text;
}

/* What the file says, what is printed for it, and what is not. */
static const char *const in_force[][3] = {
	{ "ConnectionType=mock\nCharMap=UPD16314", "CharMap=upd16314\n", "Brightness" },
	{ "ConnectionType=mock\nExtendedMode=yes", "Model=extended\n", "standard" },
	{ "ConnectionType=mock\nModel=winstar_oled", "Brightness=800\n", "LineAddress" },
	{ "ConnectionType=mock\nModule=LM2444", "Module=LM2444\nSize=40x4\nvspan=2,2\n", "Layout" },
	{ "ConnectionType=mock\nKeypad=no\nSpeed=0\nDevice=/dev/ttyS0", "Backlight=external\n",
	  "Device" },
	{ "ConnectionType=mock\nBacklight=\nFosc=", "Backlight=external\n", "Backlight=none" },
	{ "ConnectionType=mock\n[server]\nDriver=CFontzPacket\n[CFontzPacket]\nModel=631",
	  "Size=20x2\n", "Size=16x2" },
	{ "ConnectionType=mock\n[server]\nDriver=CFontzPacket\n[CFontzPacket]\nModel=CFA-635",
	  "Model=635\n", "633" },
	{ "ConnectionType=piplate", "Device=/dev/i2c-1\n", "i2c_line" },
	{ "ConnectionType=i2c\nPort=0x20\ni2c_line_D7=0x80",
	  "i2c_line_BL=0x00\nReadBack=no\nBacklight=none\n", "BL=0x80" },
	{ "ConnectionType=mock\n[server]\nTitleSpeed=99", "TitleSpeed=10\n", "=99" },
	{ "ConnectionType=mock\n[server]\nWaitTime=2,5", "WaitTime=2.5\n", "WaitTime=4" },
	{ "ConnectionType=mock\n[server]\nBind=0.0.0.0\nBind=127.0.0.1", "Bind=0.0.0.0\n", "127" },
	{ "ConnectionType=mock\n[server]\nBind=::\nBind=127.0.0.1\nBind=::1",
	  "Bind=::\nBind=127.0.0.1\n", "::1" },
	{ "ConnectionType=mock\n[server]\nBind=127.0.0.1\nBind=0::0:1", "Bind=0::0:1\n", "*" },
	{ "ConnectionType=mock\n[server]\nBind=*\nBind=::1", "Bind=*\n", "::1" },
	{ "ConnectionType=mock\n[server]\nBind=localhost\nBind=[::1]", "Bind=127.0.0.1\nBind=::1\n",
	  "[::1" },
	{ "ConnectionType=mock\n[server]\nHello=\nHello=\"a\\\"#\"",
	  "Hello=\"\"\nHello=\"a\\\"#\"\n", "GoodBye" },
	{ "ConnectionType=mock\n[server]\nDriver=curses", "[curses]\nSize=20x4\n", "terminal" },
	{ "ConnectionType=mock\n[server]\nDriver=b\n[b]\nFile=text.so", "[b]\nFile=text\n",
	  "[text]" },
	{ "ConnectionType=mock\n[server]\nDriver=linux_input", "key=1,Escape\n", "[buttons]" },
};

TEST_EACH(what_is_printed_is_in_force_and_reads_back_the_same, in_force)
{
	char *text = printed(settings_from(PANEL "%s", in_force[row][0]));
	char *again = printed(settings_from("%s", text));

	assert_contains(text, in_force[row][1]);
	assert_lacks(text, in_force[row][2]);
	assert_int_equal(strlen(again), strlen(text));
	assert_contains(again, in_force[row][1]);
	free(text);
	free(again);
}

TEST(a_wider_bind_replaces_those_that_it_covers)
{
	struct settings *settings =
		settings_from("[server]\nDriver=text\nBind=127.0.0.1\nBind=0.0.0.0");

	assert_int_equal(settings->bind_count, 1);
	assert_string_equal(settings->binds[0], "0.0.0.0");
	settings_free(settings);
}

TEST(a_bad_backlight_gets_the_default)
{
	struct settings *settings =
		settings_from(PANEL "ConnectionType=i2c\nBackpack=retail\nBacklight=yse");

	assert_int_equal(settings->drivers[0].hd44780.backlight, BACKLIGHT_EXTERNAL);
	settings_free(settings);
}

TEST(a_default_mask_gives_way)
{
	struct settings *settings =
		settings_from(PANEL "ConnectionType=i2c\nPort=0xa0\ni2c_line_D7=0x80");

	assert_non_null(settings);
	assert_int_equal(settings->drivers[0].hd44780.i2c.masks[SIGNAL_BL], 0);
	assert_int_equal(settings->drivers[0].hd44780.i2c.address, 0x20);
	assert_ptr_equal(settings->drivers[0].hd44780.i2c.board, &pca9554_board);
	settings_free(settings);
}

TEST(the_samples_load_without_complaint)
{
	const char *problem;
	char pattern[4096];
	glob_t files;

	snprintf(pattern, sizeof pattern, "%s/etc/*.conf", source_folder());
	assert_int_equal(glob(pattern, 0, NULL, &files), 0);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		char *text = decode_file(files.gl_pathv[i], &problem);
		struct settings *settings = settings_from("%s", text);

		if ((gpio_system_port() || !strstr(complaints, "without libgpiod")) &&
		    (usb_is_built_in() || !strstr(complaints, "without libusb"))) {
			assert_string_equal(complaints, "");
			assert_int_equal(settings->server_screen, SERVER_SCREEN_NO);
		}
		settings_free(settings);
		free(text);
	}
	globfree(&files);
}

static void expect_quoted(const char *manual, const char *name)
{
	char quoted[64];

	snprintf(quoted, sizeof quoted, "`%s`", name);
	if (!strstr(manual, quoted))
		fail_msg("%s is not in the manual", name);
}

TEST(the_manual_has_every_key_driver_and_connection)
{
	char path[4096], *manual;
	const char *problem;

	snprintf(path, sizeof path, "%s/docs/configuration.md", source_folder());
	manual = decode_file(path, &problem);
	assert_non_null(manual);
	for (const struct setting *row = daemon_schema.settings; row->key; row++)
		expect_quoted(manual, row->key);
	for (const struct driver_type *type = driver_types; type->name; type++)
		expect_quoted(manual, type->name);
	for (const struct connection_type *type = connection_types; type->name; type++)
		expect_quoted(manual, type->name);
	free(manual);
}
