#include "daemon/config/inputs.h"

#include <linux/input-event-codes.h>
#include <string.h>

#include "daemon/config/wiring.h"
#include "drivers/hd44780/buses/gpio.h"
#include "protocol/words.h"

/* Cuts a value at its commas into exactly `count` parts; the last takes the rest. */
static bool split(const struct entry *entry, char parts[][KEY_NAME_SIZE], int count)
{
	const char *text = entry->value;

	for (int i = 0; i < count; i++) {
		const char *end;
		size_t size;

		text += strspn(text, " ");
		end = i + 1 < count ? strchr(text, ',') : text + strlen(text);
		if (!end)
			return false;
		for (size = (size_t)(end - text); size > 0 && text[size - 1] == ' ';)
			size--;
		if (size == 0 || size >= KEY_NAME_SIZE)
			return false;
		memset(parts[i], 0, KEY_NAME_SIZE);
		memcpy(parts[i], text, size);
		text = end + 1;
	}
	return true;
}

/* Each entry has `width` lines, then as many key names. Returns how many entries there are. */
static int read_contacts(const struct section *section, const char *key, struct button *contacts,
			 int width, int most)
{
	const struct entry *entry = NULL;
	char parts[4][KEY_NAME_SIZE];
	int count = 0;

	while ((entry = section_list(section, key, entry))) {
		if (count == most) {
			ini_complain(section->ini, true, entry, "%s: expected at most %d", key,
				     most);
			break;
		}
		if (!split(entry, parts, 2 * width)) {
			ini_complain(section->ini, true, entry, "%s=%.120s: expected %s", key,
				     entry->value,
				     width == 1 ? "LINE,Name" : "LINE,LINE,Name,Name");
			continue;
		}
		for (int i = 0; i < width; i++, contacts++) {
			section_line(section, entry, parts[i], contacts->line);
			memcpy(contacts->key, parts[width + i], KEY_NAME_SIZE);
		}
		if (width == 1)
			section_note(section, key, "%s,%s", parts[0], parts[1]);
		else
			section_note(section, key, "%s,%s,%s,%s", parts[0], parts[1], parts[2],
				     parts[3]);
		count++;
	}
	return count;
}

static void check_apart(const struct section *section, const struct buttons_options *options,
			const struct hd44780_options *panel)
{
	const struct entry *entry = NULL;

	for (int i = 0; i < options->button_count; i++) {
		entry = section_list(section, "key", entry);
		for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++) {
			if (*panel->gpio.pins[signal] &&
			    !strcmp(panel->gpio.pins[signal], options->buttons[i].line))
				ini_complain(section->ini, true, entry,
					     "key: line %s is already the display's %s",
					     panel->gpio.pins[signal], signal_setting(signal));
		}
	}
}

bool inputs_read_buttons(const struct section *section, struct driver_settings *driver,
			 const struct settings *settings)
{
	struct buttons_options *options = &driver->buttons;
	const struct driver_settings *first = settings_first_panel(settings);
	const struct hd44780_options *panel =
		first && first->type->traits & DRIVER_HD44780 ? &first->hd44780 : NULL;
	const bool beside_panel = panel && panel->bus == &gpio_bus;
	const char *chip = section_text(section, "gpiochip");
	struct button contacts[2 * ENCODERS_MAX] = { 0 };

	wiring_require_gpio(section, "key");
	snprintf(options->chip, sizeof options->chip, "%s",
		 !*chip && beside_panel ? panel->gpio.chip : chip);
	if (*options->chip)
		section_note(section, "gpiochip", "%s", options->chip);
	options->active_low = section_int(section, "ActiveLow");
	options->mode = (enum gpio_mode)section_int_or(
		section, "Bias", options->active_low ? GPIO_EDGES_PULL_UP : GPIO_EDGES_PULL_DOWN);
	options->steps_per_detent = section_int(section, "StepsPerDetent");
	options->button_count = read_contacts(section, "key", options->buttons, 1, BUTTONS_MAX);
	options->encoder_count = read_contacts(section, "encoder", contacts, 2, ENCODERS_MAX);
	memcpy(options->encoders, contacts, sizeof contacts);
	if (!section_list(section, "key", NULL) && !section_list(section, "encoder", NULL))
		ini_complain(section->ini, true, NULL, "[%s] needs key=LINE,Name or an encoder",
			     section->name);
	if (beside_panel && !strcmp(options->chip, panel->gpio.chip))
		check_apart(section, options, panel);
	return true;
}

bool inputs_read_evdev(const struct section *section, struct driver_settings *driver,
		       const struct settings *settings)
{
	static const struct evdev_key defaults[] = {
		{ KEY_ESC, "Escape" },	{ KEY_ENTER, "Enter" }, { KEY_KPENTER, "Enter" },
		{ KEY_UP, "Up" },	{ KEY_DOWN, "Down" },	{ KEY_LEFT, "Left" },
		{ KEY_RIGHT, "Right" },
	};
	struct evdev_options *options = &driver->evdev;
	const struct entry *entry = NULL;
	char parts[2][KEY_NAME_SIZE];
	int64_t code;

	(void)settings;
	snprintf(options->device, sizeof options->device, "%s", section_text(section, "Device"));
	while ((entry = section_list(section, "key", entry))) {
		if (!split(entry, parts, 2) || number_strict(parts[0], &code) != STRICT_OK ||
		    code < 0 || code > KEY_MAX || options->key_count == EVDEV_KEYS_MAX) {
			ini_complain(section->ini, false, entry,
				     "key=%.120s is ignored: expected CODE,Name, at most %d times",
				     entry->value, EVDEV_KEYS_MAX);
			continue;
		}
		options->keys[options->key_count].code = (int)code;
		memcpy(options->keys[options->key_count++].name, parts[1], KEY_NAME_SIZE);
	}
	if (options->key_count == 0) {
		memcpy(options->keys, defaults, sizeof defaults);
		options->key_count = COUNT(defaults);
	}
	for (int i = 0; i < options->key_count; i++)
		section_note(section, "key", "%d,%s", options->keys[i].code, options->keys[i].name);
	return true;
}
