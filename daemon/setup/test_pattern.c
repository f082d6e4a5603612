#include "daemon/setup/test_pattern.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/paragraph.h"
#include "common/timer.h"
#include "daemon/devices.h"
#include "daemon/process/flags.h"
#include "daemon/setup/advice.h"
#include "daemon/setup/detect.h"
#include "daemon/setup/self_test.h"
#include "daemon/setup/wiring_chart.h"
#include "drivers/hd44780/buses/expander.h"
#include "drivers/hd44780/buses/native.h"

/* How long each picture stays when no one is there to press Enter. */
enum { UNATTENDED_US = 4000000 };

static const char about_blocks[] =
	"\nEvery cell should now be a full block. Set the contrast so that the blocks are\n"
	"solid, and the gaps between them are clear.\n";
static const char about_rulers[] =
	"\nEach row should now begin with its number and a colon, and count the columns.\n";

struct pattern {
	struct devices devices;
	struct frame *frame;
	struct event *next;
	bool attended, showing_rulers;
};

static void print_wiring(const struct driver_settings *driver)
{
	const struct hd44780_options *options = &driver->hd44780;
	char device[2 * DEVICE_PATH_SIZE];

	options->bus->name_device(options, device, sizeof device);
	printf("%s%s%dx%d display on %s%s\n", driver->module ? driver->module->name : "",
	       driver->module ? ", a " : "", options->glass.width, options->glass.height, device,
	       options->bus->name_wire ? ":" : "");
	wiring_chart_print(driver, stdout);
}

static void print_fault(const char *sign, const char *advice)
{
	char lead[32];

	snprintf(lead, sizeof lead, "  %-21s", sign);
	paragraph_print(stdout, lead, (int)strlen(lead), advice);
	putchar('\n');
}

static void explain(const struct pattern *pattern)
{
	const struct driver_settings *display = settings_first_panel(pattern->devices.settings);
	const struct advice *advice = display ? advice_for(display) : NULL;
	const bool has_two_halves = display && glass_controllers(&display->glass) == 2;

	fputs(pattern->showing_rulers ? about_rulers : about_blocks, stdout);
	if (!advice)
		return;
	if (pattern->showing_rulers) {
		print_fault("Still blocks", advice->blank);
		print_fault("Other characters", advice->garbled);
		print_fault("Rows are shifted", display->glass.height == 1
							? "Size is wrong, or Layout."
							: "Size is wrong.");
		if (has_two_halves)
			print_fault("Row 3 is at the top", "E and E2 are swapped.");
		return;
	}
	print_fault("Empty rows", advice->blank);
	if (has_two_halves)
		print_fault("Rows 3 and 4 empty", "Check the second enable wire, E2.");
	print_fault("No backlight", advice->dark);
}

static void show(struct pattern *pattern)
{
	struct frame *frame = pattern->frame;

	frame->backlight = frame->steady_backlight = true;
	for (int y = 0; y < frame->height; y++) {
		for (int x = 0; x < frame->width; x++) {
			const uint32_t digit = '0' + (uint32_t)((x ? x : y) + 1) % 10;

			frame->cells[y * frame->width + x] =
				pattern->showing_rulers
					? cell_character(x == 1 ? ':' : digit)
					: cell_picture(DOTS_FULL, FULL_BLOCK, '#', NEED_BAR);
		}
	}
	explain(pattern);
	if (pattern->attended)
		printf("Press Enter to %s.\n", pattern->showing_rulers ? "end" : "go on");
	else
		timer_start(pattern->next, UNATTENDED_US);
	fflush(stdout);
	devices_show(&pattern->devices, frame, frame);
}

static void go_on(struct pattern *pattern)
{
	if (pattern->showing_rulers) {
		event_base_loopbreak(pattern->devices.base);
		return;
	}
	pattern->showing_rulers = true;
	show(pattern);
}

static void on_next(evutil_socket_t fd, short what, void *context)
{
	char line[256];

	if (!(what & EV_READ) || read(fd, line, sizeof line) >= 0)
		go_on(context);
}

static void on_key(struct devices *devices, const char *name)
{
	printf("Button %s\n", name);
	fflush(stdout);
	if (!strcmp(name, "Enter"))
		go_on(CONTAINER_OF(devices, struct pattern, devices));
}

static bool is_down(const struct devices *devices, bool displays_only)
{
	for (int i = 0; i < devices->count; i++) {
		const struct device *device = devices->list[i];

		if ((device->driver->glass || !displays_only) && device_health(device).down)
			return true;
	}
	return false;
}

static void on_health_changed(struct devices *devices)
{
	if (is_down(devices, true))
		event_base_loopbreak(devices->base);
}

static bool buses_are_free(const struct settings *settings)
{
	for (int i = 0; i < settings->driver_count; i++) {
		const struct driver_settings *driver = &settings->drivers[i];
		const struct hd44780_options *options = &driver->hd44780;

		if (!(driver->type->traits & DRIVER_HD44780))
			continue;
		if ((options->bus == &expander_bus || options->bus == &native_bus) &&
		    !detect_bus_is_free(options->i2c.device))
			return false;
	}
	return true;
}

static int run(struct pattern *pattern, const struct settings *settings)
{
	bool keyboard_taken = false;

	if (!buses_are_free(settings))
		return EXIT_TROUBLE;
	for (int i = 0; i < settings->driver_count; i++) {
		const struct driver_settings *driver = &settings->drivers[i];
		enum self_test_outcome outcome = SELF_TEST_NO_FAULT;

		if (driver->type->traits & DRIVER_HD44780 && driver->hd44780.read_back)
			outcome = self_test_run(&driver->hd44780, stdout);
		if (outcome == SELF_TEST_INTERRUPTED)
			return EXIT_SUCCESS;
		if (outcome == SELF_TEST_FAILED) {
			print_wiring(driver);
			return EXIT_TROUBLE;
		}
	}
	if (!devices_configure(&pattern->devices, settings, true))
		return EXIT_MISTAKE;
	if (is_down(&pattern->devices, true))
		return EXIT_TROUBLE;
	if (devices_simulated(&pattern->devices))
		puts("The display is simulated, so no real one will show this test.");
	for (int i = 0; i < settings->driver_count; i++) {
		const struct driver_settings *driver = &settings->drivers[i];

		if (driver->type->traits & DRIVER_HD44780)
			print_wiring(driver);
		else if (driver->type->traits & DRIVER_PANEL)
			printf("%dx%d %s display on %s\n", driver->glass.width,
			       driver->glass.height, driver->type->name,
			       pattern->devices.list[i]->driver->device);
		keyboard_taken |=
			driver->type->traits & DRIVER_ON_TERMINAL && isatty(STDOUT_FILENO);
	}
	if (pattern->attended && !keyboard_taken)
		event_add(pattern->next, NULL);
	show(pattern);
	event_base_dispatch(pattern->devices.base);
	return is_down(&pattern->devices, false) ? EXIT_TROUBLE : EXIT_SUCCESS;
}

int test_pattern_run(struct event_base *base, const struct settings *settings)
{
	struct pattern pattern = {
		.devices = { .base = base,
			     .key = on_key,
			     .health_changed = on_health_changed,
			     .gives_up = true },
		.frame = frame_new(settings->width, settings->height),
		.attended = isatty(STDIN_FILENO),
	};
	int status = EXIT_TROUBLE;

	pattern.next = pattern.attended ? event_new(base, STDIN_FILENO, EV_READ | EV_PERSIST,
						    on_next, &pattern)
					: evtimer_new(base, on_next, &pattern);
	if (pattern.frame && pattern.next)
		status = run(&pattern, settings);
	devices_close(&pattern.devices);
	event_drop(pattern.next);
	free(pattern.frame);
	return status;
}
