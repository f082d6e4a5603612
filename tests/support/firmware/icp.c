/* ICP's A106, and the A125 of a QNAP, which knows fewer commands and codes. */
#include "tests/support/firmware/firmware.h"

static void put_row(struct firmware *f, int y, const uint8_t *codes, int count)
{
	for (int i = 0; i < count; i++) {
		if (f->kind == &a125 && codes[i] >= 0x80)
			firmware_complain(f, "a reserved code");
	}
	firmware_put(f, 0, y, codes, count);
}

static size_t size_of(const struct firmware *f)
{
	if (f->length >= 2 && f->command[1] == 0x5e)
		return 3;
	if (f->length >= 2 && f->command[1] == 0x0c)
		return f->length < 4 ? 4 : 4U + f->command[3];
	return 2;
}

static bool take(struct firmware *f)
{
	const uint8_t command = f->command[1];

	if (f->command[0] != 0x4d)
		return true;
	if (f->length < size_of(f))
		return false;
	if (command == 0x0c) {
		put_row(f, f->command[2], f->command + 4, f->command[3]);
	} else if (command == 0x0d) {
		firmware_clear(f);
	} else if (command == 0x5e) {
		f->switched_on = f->command[2];
	} else if (f->kind == &a125) {
		f->unknown_commands++;
		firmware_say(f, (const uint8_t[]){ 0x53, 0xfb, command }, 3);
	} else {
		f->started = command == 0x28; /* its clock no longer draws */
	}
	return true;
}

const struct firmware_kind a106 = { .take = take };
const struct firmware_kind a125 = { .take = take };
