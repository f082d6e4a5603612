#include "drivers/hd44780/buses/backlight_chips.h"

/* Awake, and each output on its own PWM. */
#define PCA9633                                                                          \
	.set_up = { { 0x00, 0x00 }, { 0x01, 0x00 }, { 0x08, 0xaa } }, .set_up_count = 3, \
	.channels = { 0x04, 0x03, 0x02 }, .most = 255

const struct backlight_chip backlight_chips[] = {
	[CHIP_GROVE] = { 0x62, PCA9633 },
	/* Its lowest level still glows, so darkness switches the channels off. Its reset would
	   blink. */
	[CHIP_GROVE_5] = { 0x30, .channels = { 0x06, 0x07, 0x08 }, .most = 191,
			   .last = { 0x04, 0x15, 0x00 } },
	[CHIP_WAVESHARE] = { 0x60, PCA9633 },
	[CHIP_DFROBOT_1_1] = { 0x6b,
			       .set_up = { { 0x00, 0x20 },
					   { 0x01, 0x00 },
					   { 0x02, 0x01 },
					   { 0x03, 0x04 } },
			       .set_up_count = 4, .channels = { 0x06, 0x05, 0x04 }, .most = 255,
			       .last = { 0x07, 0xff, 0xff } },
	[CHIP_DFROBOT_2] = { 0x2d, .channels = { 0x01, 0x02, 0x03 }, .most = 255 },
};

void backlight_chip_set(const struct backlight_chip *chip, struct i2c_link *link, bool set_up,
			uint32_t colour, int level)
{
	for (int i = 0; set_up && i < chip->set_up_count; i++)
		link_write(link, chip->set_up[i][0], chip->set_up[i][1]);
	for (int i = 0; i < 3; i++)
		link_write(link, chip->channels[i],
			   (uint8_t)((int)(colour >> (16 - 8 * i) & 0xff) * chip->most / UINT8_MAX *
				     level / 1000));
	if (chip->last[0])
		link_write(link, chip->last[0], chip->last[level && colour ? 1 : 2]);
}
