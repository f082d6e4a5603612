#include "drivers/hd44780/examine.h"

#include "drivers/hd44780/buses/expander.h"
#include "drivers/hd44780/codes.h"
#include "drivers/hd44780/geometry.h"
#include "drivers/hd44780/panel/panel.h"

#define CLEAR_SHORTEST_NS (400 * NS_PER_US)
#define CLEAR_LONGEST_NS (12 * NS_PER_MS)

/* A cold or underfed controller is slower. */
enum { MARGIN_PERCENT = 15, STEP_KHZ = 5, FOSC_LEAST_KHZ = 20 };
enum { ROUNDS = 5, HALVINGS = 8, GLYPH_BYTES = 64 };

struct test {
	struct bus *bus;
	int controller;
	uint64_t busy_ns;
	uint8_t seen_high, seen_low; /* for each data line */
	int wrong_addresses, wrong_bytes, bytes;
};

static void send(const struct test *test, enum transfer kind, int byte)
{
	test->bus->ops->send(test->bus, 1U << test->controller, kind, (uint8_t)byte, test->busy_ns);
}

static int take(struct test *test, bool data)
{
	const uint8_t byte =
		(uint8_t)test->bus->ops->read(test->bus, test->controller, data, test->busy_ns);
	const int halves = test->bus->options->eight_bit ? 1 : 2;

	for (int half = 0; half < halves; half++) {
		test->seen_high |= (uint8_t)(byte << 4 * half);
		test->seen_low |= (uint8_t)((byte ^ 0xff) << 4 * half);
	}
	return byte;
}

/* Neighbours differ, and the second pass turns every bit. */
static uint8_t pattern(int place, int pass)
{
	return (uint8_t)((place * 37 + 11) ^ (pass ? 0xff : 0));
}

/* `place` is the instruction that sets an address. */
static void try_byte(struct test *test, int place, int pass, bool reading)
{
	const uint8_t mask = place & LCD_DDRAM ? 0xff : 0x1f;

	send(test, SEND_INSTRUCTION, place);
	if (!reading) {
		send(test, SEND_DATA, pattern(place, pass) & mask);
		return;
	}
	test->bytes++;
	test->wrong_bytes += ((take(test, true) ^ pattern(place, pass)) & mask) != 0;
}

static void try_memory(struct test *test)
{
	static const uint8_t addresses[] = { PROBE_ADDRESS, 0x0d, 0x21, 0x4e };
	const struct hd44780_options *options = test->bus->options;
	const int width = options->glass.width;

	for (size_t i = 0; i < COUNT(addresses); i++) {
		send(test, SEND_INSTRUCTION, LCD_DDRAM | addresses[i]);
		test->wrong_addresses += take(test, false) != addresses[i];
	}
	for (int step = 0; step < 4; step++) {
		for (int cell = 0; cell < width * options->glass.height; cell++) {
			const struct place at = place_of_cell(options, cell % width, cell / width);

			if (at.controller == test->controller)
				try_byte(test, LCD_DDRAM | at.address, step / 2, step % 2);
		}
		for (int i = 0; i < GLYPH_BYTES; i++)
			try_byte(test, LCD_CGRAM | i, step / 2, step % 2);
	}
}

static bool explain(const struct test *test, struct error *finding)
{
	const uint8_t lines = test->bus->options->eight_bit ? 0xff : 0xf0;
	const uint8_t still = lines & ~(test->seen_high & test->seen_low);
	const char *enable = test->controller ? "E2" : "E";

	if (still == lines && test->bus->options->bus == &expander_bus)
		return error_append(
			finding,
			"does not answer: check that it has 5 V, and that all its pins are soldered to the backpack. If its R/W pin is grounded, it cannot be read, so set ReadBack=no");
	if (still == lines)
		return error_append(
			finding,
			"does not answer: check its power, %s, and that R/W is wired and not grounded",
			enable);
	error_append(finding, "reads %d of %d bytes back wrong: ", test->wrong_bytes, test->bytes);
	if (__builtin_popcount(still) == 1)
		return error_append(finding,
				    still & test->seen_high ? "D%d is open or stuck high"
							    : "D%d is stuck low",
				    __builtin_ctz(still));
	if (!test->wrong_addresses && test->wrong_bytes > test->bytes / 2)
		return error_append(
			finding,
			"it takes commands but no text, so RS is stuck low or on another pin");
	if (test->wrong_bytes < test->bytes / 4)
		return error_append(finding, "a loose wire, a long cable or a weak supply");
	return error_append(finding,
			    "R/W is grounded, RS is open, or data lines are swapped or open");
}

bool examine_memory(struct bus *bus, struct error *finding)
{
	const struct hd44780_options *options = bus->options;
	const int controllers = glass_controllers(&options->glass);

	panel_initialise(&(struct panel){ .bus = bus });
	for (int i = 0; i < controllers; i++) {
		struct test test = { bus, i,
				     .busy_ns = (uint64_t)EXECUTE_NS * FOSC_REFERENCE_KHZ /
						(uint64_t)options->fosc_khz *
						(uint64_t)options->delay_mult };

		try_memory(&test);
		if (!bus->ops->flush(bus, finding))
			return false;
		if (bus->display->leash->pulled)
			return error_set(finding, ERROR_DEVICE, NULL, "the test was stopped");
		error_set(finding, ERROR_SETTING, NULL, "%s ",
			  controllers == 1 ? "the display"
			  : i		   ? "the second controller"
					   : "the first controller");
		if (test.wrong_bytes || test.wrong_addresses)
			return explain(&test, finding);
	}
	return true;
}

struct sample {
	uint64_t gap_ns;
	bool busy;
};

static struct sample sample_clear(struct bus *bus, int controller, uint64_t wait_ns)
{
	int status;

	bus->ops->send(bus, 1U << controller, SEND_INSTRUCTION, LCD_CLEAR, wait_ns);
	status = bus->ops->read(bus, controller, false, CLEAR_LONGEST_NS);
	return (struct sample){ bus->read_gap_ns, status < 0 || status & LCD_STATUS_BUSY };
}

/* The moment that parts busy from ready best, since being preempted falsifies a few samples. */
static uint64_t parting_time(const struct sample *samples, int count)
{
	uint64_t best = 0;
	int fewest = count;

	for (int i = 0; i < count; i++) {
		uint64_t next = NEVER;
		int misfits = 0;

		for (int k = 0; k < count; k++) {
			misfits += samples[k].busy != (samples[k].gap_ns <= samples[i].gap_ns);
			next = samples[k].gap_ns > samples[i].gap_ns ? MIN(next, samples[k].gap_ns)
								     : next;
		}
		if (!samples[i].busy || misfits >= fewest || next == NEVER)
			continue;
		fewest = misfits;
		best = next - samples[i].gap_ns > next / 5 ? 0 : (samples[i].gap_ns + next) / 2;
	}
	return best;
}

/* A slow bus reads too seldom to follow one Clear, so each is looked at once, sooner or later. */
int examine_clock(struct bus *bus, int controller)
{
	struct sample samples[ROUNDS * HALVINGS], *next = samples;
	struct error ignored;
	uint64_t clear_ns;

	for (int round = 0; round < ROUNDS; round++) {
		uint64_t least = CLEAR_SHORTEST_NS,
			 most = CLEAR_LONGEST_NS - (uint64_t)round * 100 * NS_PER_US;

		for (int i = 0; i < HALVINGS; i++, next++) {
			const uint64_t wait = least + (most - least) / (i < 2 ? 3 : 2);

			*next = sample_clear(bus, controller, wait);
			*(next->busy ? &least : &most) = wait;
		}
	}
	bus->ops->send(bus, 1U << controller, SEND_INSTRUCTION, LCD_DDRAM, CLEAR_SHORTEST_NS);
	bus->ops->flush(bus, &ignored);
	clear_ns = parting_time(samples, COUNT(samples));
	return clear_ns ? (int)((uint64_t)EXECUTE_CLEAR_NS * FOSC_REFERENCE_KHZ / clear_ns) : 0;
}

int examine_fosc(struct bus *bus, struct hd44780_options *options, int khz)
{
	struct error finding;

	options->fosc_khz =
		MAX(khz * (100 - MARGIN_PERCENT) / 100 / STEP_KHZ * STEP_KHZ, FOSC_LEAST_KHZ);
	return examine_memory(bus, &finding) ? options->fosc_khz : 0;
}
