#include "drivers/hd44780/panel/read_back.h"

#include "drivers/hd44780/codes.h"

static void point_at(struct bus *bus, int controller, int instruction, uint64_t busy_ns)
{
	bus->ops->send(bus, 1U << controller, SEND_INSTRUCTION, (uint8_t)instruction, busy_ns);
}

/* If R/W does not reach the panel, the read is a write, and needs the same time. */
bool read_back_probe(struct bus *bus, int controller, struct shadow *shadow, uint64_t busy_ns)
{
	shadow->pointer = LCD_DDRAM | PROBE_ADDRESS;
	point_at(bus, controller, shadow->pointer, busy_ns);
	return bus->ops->read(bus, controller, false, busy_ns) == PROBE_ADDRESS;
}

/*
 * A controller that is out of step gives the halves of its status swapped, which may pass for the
 * address. The probe makes that as good as impossible.
 */
bool read_back_address(struct bus *bus, int controller, struct shadow *shadow, bool hurried,
		       uint64_t busy_ns)
{
	const int address = shadow->pointer & (shadow->pointer & LCD_DDRAM ? 0x7f : 0x3f);
	const bool known = shadow->pointer != UNKNOWN;

	if (known && bus->ops->read(bus, controller, false, 0) != address)
		return false;
	return (known && hurried && address >> 4 != (address & 0x0f)) ||
	       read_back_probe(bus, controller, shadow, busy_ns);
}

static bool glyph_is_right(struct bus *bus, int controller, const struct shadow *shadow, int slot,
			   uint64_t busy_ns)
{
	point_at(bus, controller, shadow_glyph_start(shadow, slot), busy_ns);
	for (int row = 0; row < shadow_glyph_rows(shadow); row++) {
		if ((bus->ops->read(bus, controller, true, busy_ns) & 0x1f) !=
		    dots_row(shadow->glyphs[slot], row))
			return false;
	}
	return true;
}

int read_back_memory(struct bus *bus, int controller, struct shadow *shadow,
		     const struct controller_image *image, uint8_t unwritten, uint64_t busy_ns)
{
	int wrong = 0;

	shadow->pointer = UNKNOWN;
	for (int address = 0; address < DDRAM_ADDRESSES; address++) {
		int code;

		if (image->codes[address] == NO_CELL)
			continue;
		if (address == 0 || image->codes[address - 1] == NO_CELL)
			point_at(bus, controller, LCD_DDRAM | address, busy_ns);
		code = bus->ops->read(bus, controller, true, busy_ns);
		if (code < 0)
			return 0;
		wrong += code != shadow->codes[address];
		shadow->codes[address] = (uint8_t)code;
	}
	shadow->cells_in_doubt = 0;
	for (int slot = 0; slot < GLASS_SLOTS; slot++) {
		if (!((image->slots_used & ~unwritten) >> slot & 1))
			continue;
		if (glyph_is_right(bus, controller, shadow, slot, busy_ns))
			shadow->slots_in_doubt &= (uint8_t) ~(1U << slot);
		else
			wrong++;
	}
	return wrong;
}
