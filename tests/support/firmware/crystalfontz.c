#include <string.h>

#include "tests/support/firmware/firmware.h"

static uint16_t checksum(const uint8_t *bytes, size_t count)
{
	uint16_t crc = 0xffff;

	for (size_t i = 0; i < count; i++) {
		uint8_t mixed = (uint8_t)(crc ^ bytes[i]);

		mixed ^= (uint8_t)(mixed << 4);
		crc = (uint16_t)(crc >> 8 ^ mixed << 8 ^ mixed << 3 ^ mixed >> 4);
	}
	return (uint16_t)~crc;
}

/* A readout that is live draws its sensor over the text. */
static void draw_readouts(struct firmware *f)
{
	if (f->readouts)
		firmware_put(f, 0, 0, (const uint8_t *)"21C", 3);
}

static void run(struct firmware *f, uint8_t type, const uint8_t *data, int length)
{
	if (type == 5)
		f->reboots++;
	else if (type == 6)
		firmware_clear(f);
	else if (type == 7 || type == 8)
		firmware_put(f, 0, type - 7, data, length);
	else if (type == 9)
		memcpy(f->lcd.cgram + (size_t)data[0] % 8 * 8, data + 1, 8);
	else if (type == 11)
		f->lcd.address = firmware_address(f, data[0], data[1]);
	else if (type == 12) {
		f->lcd.blink = data[0] == 1;
		f->lcd.cursor = data[0] == 2;
	} else if (type == 13)
		f->levels.contrast = data[0];
	else if (type == 14)
		f->levels.brightness = data[0];
	else if (type == 21)
		f->readouts &= ~(1U << data[0] % 8);
	else if (type == 31)
		firmware_put(f, data[0], data[1], data + 2, length - 2);
	else if (type == 34)
		f->outputs = (f->outputs & ~(1U << data[0] % 16)) | (uint32_t)(data[1] > 0)
									    << data[0] % 16;
	else
		firmware_complain(f, "an unknown packet");
	draw_readouts(f);
}

static bool take(struct firmware *f)
{
	const uint8_t *packet = f->command;
	uint8_t answer[4] = { packet[0] | (f->refuses ? 0xc0 : 0x40), 0 };
	const uint16_t crc = checksum(answer, 2);

	if (f->length < 2 || f->length < 4U + packet[1])
		return false;
	if (checksum(packet, f->length - 2) !=
	    (packet[f->length - 2] | packet[f->length - 1] << 8)) {
		firmware_complain(f, "a wrong checksum");
		return true;
	}
	if (!f->refuses)
		run(f, packet[0], packet + 2, packet[1]);
	answer[2] = (uint8_t)crc;
	answer[3] = (uint8_t)(crc >> 8);
	firmware_say(f, answer, sizeof answer);
	return true;
}

const struct firmware_kind crystalfontz_display = { .take = take };

void crystalfontz_report_button(struct firmware *f, uint8_t code)
{
	uint8_t packet[5] = { 0x80, 1, code };
	const uint16_t crc = checksum(packet, 3);

	packet[3] = (uint8_t)crc;
	packet[4] = (uint8_t)(crc >> 8);
	firmware_say(f, packet, sizeof packet);
}
