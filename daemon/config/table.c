#include "daemon/config/table.h"

#include "common/ini/rows.h"
#include "daemon/config/settings.h"
#include "drivers/hd44780/buses/backlight_chips.h"
#include "drivers/hd44780/buses/boards.h"

#define KEY_NAME(in, key, usual) TEXT(in, key, usual, 40)
#define PIN(key) TEXT("hd44780", key, "", GPIO_PIN_SIZE - 1)
#define MASK(key) ADDRESS("hd44780", key, "0x00", 0, 255)
#define SPEED(in) NUMBER(in, "Speed", "0", 0, 4000000)
#define REPAIR(in) NUMBER(in, "RefreshDisplay", "30", 0, 31536000)
#define COLOUR(key, usual) CHOICE("terminal", key, usual, colours, false)

static const struct choice or_blank[] = { { "blank", SERVER_SCREEN_BLANK },
					  { "2", SERVER_SCREEN_BLANK },
					  { 0 } };
static const struct choice or_open[] = { { "open", LEVEL_OPEN }, { "2", LEVEL_OPEN }, { 0 } };
static const struct choice layouts[] = { { "linear", false }, { "split", true }, { 0 } };
static const struct choice fonts[] = {
	{ "5x8", false }, { "5x7", false }, { "5x10", true }, { "5x11", true }, { 0 }
};
static const struct choice backpack_names[] = { { "retail", BACKPACK_RETAIL },
						{ "mjkdz", BACKPACK_MJKDZ },
						{ "adafruit", BACKPACK_ADAFRUIT },
						{ 0 } };
static const struct choice backlight_chip_names[] = {
	{ "grove", CHIP_GROVE },	  { "grove5", CHIP_GROVE_5 },
	{ "waveshare", CHIP_WAVESHARE },  { "waveshare-plain", CHIP_DFROBOT_1_1 },
	{ "dfrobot1.0", CHIP_WAVESHARE }, { "dfrobot1.1", CHIP_DFROBOT_1_1 },
	{ "dfrobot2.0", CHIP_DFROBOT_2 }, { 0 }
};
static const struct choice supplies[] = {
	{ "3.3", false }, { "3.3V", false }, { "5", true }, { "5V", true }, { 0 }
};
static const struct choice wires[] = { { "4", 4 }, { "8", 8 }, { 0 } };
static const struct choice detents[] = { { "1", 1 }, { "2", 2 }, { "4", 4 }, { 0 } };

static const struct choice models[] = {
	{ "standard", MODEL_STANDARD },		{ "default", MODEL_STANDARD },
	{ "extended", MODEL_EXTENDED },		{ "ks0073", MODEL_EXTENDED },
	{ "hd66710", MODEL_EXTENDED },		{ "hd66712", MODEL_EXTENDED },
	{ "winstar_oled", MODEL_WINSTAR_OLED }, { "weh00xxyya", MODEL_WINSTAR_OLED },
	{ "pt6314_vfd", MODEL_PT6314_VFD },	{ 0 },
};

static const struct choice char_maps[] = {
	{ "hd44780_default", CHAR_MAP(ROM_A00, ENCODING_LATIN_1) },
	{ "hd44780_euro", CHAR_MAP(ROM_A02, ENCODING_LATIN_1) },
	{ "hd44780_koi8_r", CHAR_MAP(ROM_A02, ENCODING_KOI8_R) },
	{ "hd44780_cp1251", CHAR_MAP(ROM_A02, ENCODING_CP1251) },
	{ "hd44780_8859_5", CHAR_MAP(ROM_A02, ENCODING_8859_5) },
	{ "hd44780_cyrillic", CHAR_MAP(ROM_CYRILLIC, ENCODING_CP1251) },
	{ "ea_ks0073", CHAR_MAP(ROM_KS0073, ENCODING_LATIN_9) },
	{ "sed1278f_0b", CHAR_MAP(ROM_0B, ENCODING_LATIN_1) },
	{ "sed12780f_0b", CHAR_MAP(ROM_0B, ENCODING_LATIN_1) },
	{ "upd16314", CHAR_MAP(ROM_ASCII, ENCODING_LATIN_1) },
	{ "weh001602a_1", CHAR_MAP(ROM_WINSTAR, ENCODING_LATIN_1) },
	{ "none", CHAR_MAP(ROM_A00, ENCODING_ROM) },
	{ 0 },
};

static const struct choice orbital_types[] = {
	{ "lcd", 0 },
	{ "lkd", TYPE_HAS_KEYPAD },
	{ "vfd", TYPE_IS_VFD },
	{ "vkd", TYPE_IS_VFD | TYPE_HAS_KEYPAD },
	{ 0 },
};

static const struct choice biases[] = {
	{ "none", GPIO_EDGES },
	{ "pull-up", GPIO_EDGES_PULL_UP },
	{ "pull-down", GPIO_EDGES_PULL_DOWN },
	{ 0 },
};

static const struct choice colours[] = {
	{ "black", BLACK },   { "red", RED },	  { "green", GREEN },
	{ "yellow", YELLOW }, { "blue", BLUE },	  { "magenta", MAGENTA },
	{ "cyan", CYAN },     { "white", WHITE }, { 0 },
};

static const struct setting settings[] = {
	LIST("server", "Driver"),
	LIST("server", "Bind"),
	ADDRESS("server", "Port", "13666", 1, 65535),
	NUMBER("server", "MaxClients", "1024", 1, 1000000),
	TEXT("server", "ControlSocket", "", 107),
	TEXT("server", "User", "nobody", 200),
	BOOLEAN("server", "Foreground", "no", NULL),
	NUMBER("server", "ReportLevel", "2", 0, 5),
	BOOLEAN("server", "ReportToSyslog", "no", NULL),
	NUMBER("server", "FrameInterval", "125000", 1000, 60000000),
	{ "server", "WaitTime", SETTING_SECONDS, "4", .max = 2000000000 },
	BOOLEAN("server", "AutoRotate", "yes", NULL),
	BOOLEAN("server", "ServerScreen", "yes", or_blank),
	BOOLEAN("server", "Backlight", "open", or_open),
	NUMBER("server", "BacklightTimeout", "0", 0, 31536000),
	BOOLEAN("server", "BacklightAtExit", "open", or_open),
	BOOLEAN("server", "Heartbeat", "open", or_open),
	NUMBER("server", "TitleSpeed", "10", INT32_MIN, INT32_MAX),
	LIST("server", "Hello"),
	LIST("server", "GoodBye"),
	KEY_NAME("server", "ToggleRotateKey", "Enter"),
	KEY_NAME("server", "PrevScreenKey", "Left"),
	KEY_NAME("server", "NextScreenKey", "Right"),
	UNUSED("server", "ScrollUpKey"),
	UNUSED("server", "ScrollDownKey"),
	UNUSED("server", "DriverPath"),

	KEY_NAME("menu", "MenuKey", ""),
	KEY_NAME("menu", "EnterKey", ""),
	KEY_NAME("menu", "UpKey", ""),
	KEY_NAME("menu", "DownKey", ""),
	KEY_NAME("menu", "LeftKey", ""),
	KEY_NAME("menu", "RightKey", ""),
	BOOLEAN("menu", "PermissiveGoto", "no", NULL),

	TEXT("hd44780", "ConnectionType", "", 200),
	TEXT("hd44780", "Module", "", 40),
	TEXT("hd44780", "Size", "20x4", 40),
	TEXT("hd44780", "vspan", "", 200),
	CHOICE("hd44780", "Layout", "", layouts, false),
	CHOICE("hd44780", "Font", "", fonts, false),
	CHOICE("hd44780", "Model", "standard", models, true),
	BOOLEAN("hd44780", "ExtendedMode", "no", NULL),
	NUMBER("hd44780", "LineAddress", "0x20", 1, 127),
	CHOICE("hd44780", "CharMap", "hd44780_default", char_maps, true),
	NUMBER("hd44780", "FontBank", "0", 0, 3),
	BOOLEAN("hd44780", "Lastline", "yes", NULL),
	NUMBER("hd44780", "Fosc", "190", 20, 2000),
	NUMBER("hd44780", "DelayMult", "1", 1, 100),
	BOOLEAN("hd44780", "BusyFlag", "no", NULL),
	REPAIR("hd44780"),
	NUMBER("hd44780", "KeepAliveDisplay", "0", 0, 31536000),
	LIST("hd44780", "Backlight"),
	BOOLEAN("hd44780", "BacklightActiveLow", "no", NULL),
	BOOLEAN("hd44780", "BacklightInvert", "no", NULL),
	NUMBER("hd44780", "BacklightCmdOn", "0", 0, UINT32_MAX),
	NUMBER("hd44780", "BacklightCmdOff", "0", 0, UINT32_MAX),
	NUMBER("hd44780", "Brightness", "800", 0, 1000),
	NUMBER("hd44780", "OffBrightness", "300", 0, 1000),
	TEXT("hd44780", "gpiochip", "", 127),
	PIN("pin_D0"),
	PIN("pin_D1"),
	PIN("pin_D2"),
	PIN("pin_D3"),
	PIN("pin_D4"),
	PIN("pin_D5"),
	PIN("pin_D6"),
	PIN("pin_D7"),
	PIN("pin_RS"),
	PIN("pin_RW"),
	PIN("pin_EN"),
	PIN("pin_EN2"),
	PIN("pin_BL"),
	TEXT("hd44780", "Device", "", 127),
	ADDRESS("hd44780", "Port", "0x378", 0, 0xffff),
	NUMBER("hd44780", "BusRate", "0", 0, 3400),
	CHOICE("hd44780", "Backpack", "", backpack_names, true),
	BOOLEAN("hd44780", "ReadBack", "no", NULL),
	CHOICE("hd44780", "Supply", "3.3", supplies, true),
	CHOICE("hd44780", "BacklightChip", "", backlight_chip_names, true),
	TEXT("hd44780", "BacklightColor", "", 40),
	MASK("i2c_line_D4"),
	MASK("i2c_line_D5"),
	MASK("i2c_line_D6"),
	MASK("i2c_line_D7"),
	MASK("i2c_line_RS"),
	MASK("i2c_line_RW"),
	MASK("i2c_line_EN"),
	MASK("i2c_line_EN2"),
	MASK("i2c_line_BL"),
	BOOLEAN("hd44780", "Keypad", "no", NULL),
	KEY_NAME("hd44780", "KeyDirect_1", "A"),
	KEY_NAME("hd44780", "KeyDirect_2", "B"),
	KEY_NAME("hd44780", "KeyDirect_3", "C"),
	KEY_NAME("hd44780", "KeyDirect_4", "D"),
	KEY_NAME("hd44780", "KeyDirect_5", "E"),
	UNUSED("hd44780", "KeyDirect_*"),
	KEY_NAME("hd44780", "KeyMatrix_*", ""),
	NUMBER("hd44780", "Contrast", "", 0, 1000),
	BOOLEAN("hd44780", "DisableBuffer", "yes", NULL),
	SPEED("hd44780"),
	CHOICE("hd44780", "DataWires", "", wires, false),
	UNUSED("hd44780", "DelayBus"),
	BOOLEAN("hd44780", "OutputPort", "no", NULL),

	ADDRESS("sdeclcd", "Port", "0x378", 0, 0xffff),
	TEXT("sdeclcd", "Device", "", 127),
	REPAIR("sdeclcd"),

	TEXT("MtxOrb", "Device", "", 127),
	SPEED("MtxOrb"),
	TEXT("MtxOrb", "Size", "20x4", 40),
	CHOICE("MtxOrb", "Type", "lcd", orbital_types, false),
	CHOICE("MtxOrb", "CharMap", "", char_maps, true),
	NUMBER("MtxOrb", "Contrast", "", 0, 1000),
	BOOLEAN("MtxOrb", "hasAdjustableBacklight", "yes", NULL),
	NUMBER("MtxOrb", "Brightness", "1000", 0, 1000),
	NUMBER("MtxOrb", "OffBrightness", "0", 0, 1000),
	TEXT("MtxOrb", "BacklightColor", "", 40),
	KEY_NAME("MtxOrb", "KeyMap_*", ""),
	BOOLEAN("MtxOrb", "keypad_test_mode", "no", NULL),
	REPAIR("MtxOrb"),

	TEXT("CFontzPacket", "Device", "", 127),
	SPEED("CFontzPacket"),
	TEXT("CFontzPacket", "Model", "633", 200),
	TEXT("CFontzPacket", "Size", "16x2", 40),
	NUMBER("CFontzPacket", "Contrast", "", 0, 1000),
	NUMBER("CFontzPacket", "Brightness", "1000", 0, 1000),
	NUMBER("CFontzPacket", "OffBrightness", "0", 0, 1000),
	BOOLEAN("CFontzPacket", "OldFirmware", "no", NULL),
	BOOLEAN("CFontzPacket", "Reboot", "no", NULL),
	REPAIR("CFontzPacket"),
	UNUSED("CFontzPacket", "USB"),

	TEXT("icp_a106", "Device", "", 127),
	TEXT("icp_a106", "Size", "20x2", 40),
	CHOICE("icp_a106", "CharMap", "", char_maps, true),
	REPAIR("icp_a106"),

	TEXT("buttons", "gpiochip", "", 127),
	LIST("buttons", "key"),
	LIST("buttons", "encoder"),
	BOOLEAN("buttons", "ActiveLow", "yes", NULL),
	CHOICE("buttons", "Bias", "", biases, false),
	CHOICE("buttons", "StepsPerDetent", "4", detents, false),

	TEXT("linux_input", "Device", "/dev/input/event0", 127),
	LIST("linux_input", "key"),

	TEXT("text", "Size", "20x4", 40),

	TEXT("terminal", "Size", "20x4", 40),
	COLOUR("Foreground", "blue"),
	COLOUR("Background", "cyan"),
	COLOUR("Backlight", "red"),
	NUMBER("terminal", "TopLeftX", "7", 0, 255),
	NUMBER("terminal", "TopLeftY", "7", 0, 255),
	BOOLEAN("terminal", "DrawBorder", "yes", NULL),
	TEXT("terminal", "Caption", "", 200),
	UNUSED("terminal", "UseACS"),
	{ 0 },
};

/* Port and Device are not here, because LCDd's own sample sets them for every connection. */
static const struct remark needs[] = {
	{ "hd44780", "Keypad", "a connection that has buttons; for others see Driver=buttons" },
	{ "hd44780", "KeyDirect_*", "Keypad=yes, and a connection that has this button" },
	{ "hd44780", "Brightness",
	  "an OLED or VFD as Model, Backlight=internalCmds, a BacklightChip, or an lcd2usb with Backlight=yes" },
	{ "hd44780", "OffBrightness",
	  "an OLED or VFD as Model, Backlight=internalCmds, a BacklightChip, or an lcd2usb with Backlight=yes" },
	{ "hd44780", "Contrast", "an adapter that sets it; turn the display's own screw" },
	{ "hd44780", "BacklightCmd*", "Backlight=internalCmds" },
	{ "hd44780", "BacklightInvert", "ConnectionType=i2c; GPIO has BacklightActiveLow" },
	{ "hd44780", "BacklightActiveLow", "a GPIO connection; I2C has BacklightInvert" },
	{ "hd44780", "LineAddress", "Model=extended" },
	{ "hd44780", "Layout", "a controller with one row" },
	{ "hd44780", "pin_EN2", "a GPIO connection and two controllers (see vspan)" },
	{ "hd44780", "pin_BL", "a GPIO connection and Backlight=yes" },
	{ "hd44780", "pin_*", "a GPIO connection" },
	{ "hd44780", "gpiochip", "a GPIO connection" },
	{ "hd44780", "BusyFlag", "a GPIO connection with pin_RW; I2C has ReadBack" },
	{ "hd44780", "i2c_line_EN2", "ConnectionType=i2c and two controllers (see vspan)" },
	{ "hd44780", "i2c_line_*", "ConnectionType=i2c" },
	{ "hd44780", "Backpack", "ConnectionType=i2c" },
	{ "hd44780", "ReadBack", "a backpack that has R/W wired; GPIO has BusyFlag" },
	{ "hd44780", "Supply", "ConnectionType=st7032 or us2066" },
	{ "hd44780", "BacklightChip", "ConnectionType=aip31068" },
	{ "hd44780", "BacklightColor", "a BacklightChip" },
	{ "hd44780", "BusRate", "an I2C connection" },
	{ "hd44780", "Speed", "a serial connection" },
	{ "hd44780", "DisableBuffer", "ConnectionType=lcd2usb" },
	{ "hd44780", "DataWires", "ConnectionType=lcdserializer or los-panel" },
	{ "hd44780", "OutputPort", "an output latch, which is not supported" },
	{ "MtxOrb", "Contrast", "Type=lcd or lkd" },
	{ "MtxOrb", "KeyMap_*", "a letter from A to Y" },
	{ "CFontzPacket", "OldFirmware", "Model=633" },
	{ 0 },
};

static const struct remark confusions[] = {
	{ "server", "Address", "Bind" },
	{ "server", "Host", "Bind" },
	{ "server", "Listen", "Bind" },
	{ "server", "Duration", "WaitTime" },
	{ "server", "LogLevel", "ReportLevel" },
	{ "hd44780", "Addr*", "Port" },
	{ "hd44780", "i2c_addr*", "Port" },
	{ "hd44780", "Bus", "Device" },
	{ "hd44780", "Connection", "ConnectionType" },
	{ "hd44780", "Chip", "gpiochip" },
	{ "hd44780", "Width", "Size" },
	{ "hd44780", "Height", "Size" },
	{ "hd44780", "Rows", "Size" },
	{ "hd44780", "Columns", "Size" },
	{ 0 },
};

const struct schema daemon_schema = { settings, needs, confusions, NULL };
