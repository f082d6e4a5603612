/*
 * The command stream. A line that begins with "A> " to "D> " goes to that client; '#' presses
 * keys, '.' disconnects and 'w' waits. So the transcripts are good seeds.
 */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const sizes[] = { "20x4", "16x2", "8x1", "1x1" };
	static const char *const keys[] = { "M", "Enter", "Up", "Down", "Left", "Right", "7", "A" };
	struct stage *stage = stage_new(
		sizes[size % 4], "[menu]\nMenuKey=M\nEnterKey=Enter\nUpKey=Up\n"
				 "DownKey=Down\nLeftKey=Left\nRightKey=Right\nPermissiveGoto=yes");
	struct glass *glass =
		glass_new(&(struct glass_options){ .width = 8, .height = 2, .upper_rows = 1 });

	while (size > 0) {
		const uint8_t *end = memchr(data, '\n', size);
		const size_t length = end ? (size_t)(end - data) + 1 : size;

		if (length > 3 && data[1] == '>')
			stage_feed(stage, (data[0] - 1) & 3, (const char *)data + 3, length - 3);
		else if (data[0] == '.')
			stage_disconnect(stage, (int)length & 3);
		else if (data[0] == 'w')
			stage_wait(stage, 1000000);
		for (size_t i = 1; i < MIN(length, 32) && data[0] == '#'; i++)
			stage_press(stage, keys[data[i] % COUNT(keys)]);
		glass_update(glass, stage->frame);
		data += length;
		size -= length;
	}
	glass_free(glass);
	stage_free(stage);
	return 0;
}
