#include "daemon/setup/self_test.h"

#include "daemon/setup/interruption.h"
#include "drivers/hd44780/examine.h"

enum { ERROR_PERCENT = 3 };

static int slowest_clock(struct bus *bus, FILE *out)
{
	int slowest = INT32_MAX;

	for (int i = 0; i < glass_controllers(&bus->options->glass); i++) {
		const int khz = examine_clock(bus, i);

		if (interruption_came())
			return 0;
		slowest = MIN(slowest, khz);
		if (khz)
			fprintf(out, "measured clock: %d kHz%s\n", khz,
				i ? " (second controller)" : "");
	}
	if (!slowest)
		fputs("This bus is too slow, or the machine too busy, to time the controller.\n",
		      out);
	return slowest;
}

/* `trial` is the bus's own options. */
static void advise(struct bus *bus, struct hd44780_options *trial, int in_force, FILE *out)
{
	const int khz = slowest_clock(bus, out);

	if (!khz)
		return;
	if (khz * (100 + ERROR_PERCENT) / 100 < in_force)
		fprintf(out, "That is slower than Fosc=%d allows for.\n", in_force);
	if (examine_fosc(bus, trial, khz))
		fprintf(out, "Fosc=%d leaves a margin, and has passed the memory test too.\n",
			trial->fosc_khz);
	else if (!interruption_came())
		fputs("But the memory test fails at that speed, so no Fosc is suggested.\n", out);
}

/* False if the display fails. */
static bool examine(const struct hd44780_options *options, FILE *out)
{
	struct hd44780_options trial = *options;
	struct display display = { .leash = interruption_leash() };
	struct error finding = { .kind = ERROR_DEVICE };
	struct bus *bus = options->bus->create(&trial, &display);
	bool open, passed, failed;

	if (!bus)
		return true;
	trial.fosc_khz = MIN(trial.fosc_khz, FOSC_CRAWLING_KHZ);
	open = bus->ops->open(bus, true, &finding);
	passed = open && examine_memory(bus, &finding);
	failed = open && !passed && finding.kind == ERROR_SETTING;
	if (passed) {
		fputs("memory test: passed\n", out);
		advise(bus, &trial, options->fosc_khz, out);
	} else if (failed) {
		fprintf(out, "memory test: FAILED: %s\n", finding.text);
	}
	bus_free(bus);
	return !failed;
}

enum self_test_outcome self_test_run(const struct hd44780_options *options, FILE *out)
{
	bool good;

	interruption_catch();
	good = examine(options, out);
	interruption_release();
	if (interruption_came())
		return SELF_TEST_INTERRUPTED;
	return good ? SELF_TEST_NO_FAULT : SELF_TEST_FAILED;
}
