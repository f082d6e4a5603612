#include "drivers/hd44780/panel/send.h"

#include "drivers/hd44780/codes.h"

/* A WS0010's Clear. It covers the first wake-up's 4.1 ms, and half a byte that ends as Home. */
#define LONG_WAIT_NS (6200 * NS_PER_US)

enum { GENEROUS = 3 };

uint64_t wait_stretched(const struct panel *panel, uint64_t ns)
{
	return ns * (uint64_t)panel_options(panel)->delay_mult;
}

static uint64_t scaled(const struct panel *panel, uint64_t reference_ns)
{
	const uint64_t fosc = (uint64_t)panel_options(panel)->fosc_khz;

	return wait_stretched(panel, (reference_ns * FOSC_REFERENCE_KHZ + fosc - 1) / fosc);
}

uint64_t wait_usual(const struct panel *panel)
{
	return scaled(panel, EXECUTE_NS);
}

uint64_t wait_short(const struct panel *panel)
{
	return MAX(wait_usual(panel) * GENEROUS, 150 * NS_PER_US);
}

uint64_t wait_long(const struct panel *panel)
{
	return MAX(scaled(panel, EXECUTE_CLEAR_NS) * 2, wait_stretched(panel, LONG_WAIT_NS));
}

static unsigned int all_chips(const struct panel *panel)
{
	return (1U << panel_controllers(panel)) - 1;
}

void send_instruction(struct panel *panel, uint8_t instruction, uint64_t busy_ns)
{
	panel->bus->ops->send(panel->bus, all_chips(panel), SEND_INSTRUCTION, instruction, busy_ns);
}

void send_wake(struct panel *panel, uint8_t byte, uint64_t busy_ns)
{
	panel->bus->ops->send(panel->bus, all_chips(panel), SEND_WAKE, byte, busy_ns);
}

static void send_step(struct panel *panel, unsigned int chips, uint16_t step, uint64_t busy_ns)
{
	const enum transfer kind = step & PLAN_DATA ? SEND_DATA : SEND_INSTRUCTION;

	panel->bus->ops->send(panel->bus, chips, kind, (uint8_t)step, busy_ns);
}

static void send_one_by_one(struct panel *panel, const struct plan plans[CONTROLLERS_MAX],
			    uint64_t busy_ns)
{
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		for (int step = 0; step < plans[i].count; step++)
			send_step(panel, 1U << i, plans[i].steps[step], busy_ns);
	}
}

/* One controller works while the other is written, and what both need goes to both at once. */
static void send_in_turns(struct panel *panel, const struct plan plans[CONTROLLERS_MAX],
			  uint64_t busy_ns)
{
	for (int step = 0; step < MAX(plans[0].count, plans[1].count); step++) {
		const bool both_have_one = step < MIN(plans[0].count, plans[1].count);

		if (both_have_one && plans[0].steps[step] == plans[1].steps[step]) {
			send_step(panel, all_chips(panel), plans[0].steps[step], busy_ns);
			continue;
		}
		for (int i = 0; i < CONTROLLERS_MAX; i++) {
			if (step < plans[i].count)
				send_step(panel, 1U << i, plans[i].steps[step], busy_ns);
		}
	}
}

void send_plans(struct panel *panel, const struct plan plans[CONTROLLERS_MAX], uint64_t busy_ns)
{
	if (panel->bus->keeps_time)
		send_one_by_one(panel, plans, busy_ns);
	else
		send_in_turns(panel, plans, busy_ns);
}
