/* What serial displays send. Whatever came first, the key that follows must arrive. */
#include "tests/fuzz/fuzz.h"
#include "tests/support/wire.h"

static const struct {
	const struct firmware_kind *kind;
	const char *name, *keys, *key;
	uint8_t press[8];
	size_t size;
} devices[] = {
	{ &los_sketch, "los-panel", "Keypad=yes", "8 ", { 0xfe, 0x14 }, 2 },
	{ &ezio_300, "ezio", "Keypad=yes", "A ", { 0xfd, 0xbf, 0xfd, 0xbb }, 4 },
	{ &orbital_lkd, "MtxOrb", "KeyMap_B=Up", "Up ", { 'B' }, 1 },
	{ &crystalfontz_display, "CFontzPacket", "", "Up ", { 0x80, 0x01, 0x01, 0x71, 0xc2 }, 5 },
	{ &a106, "icp_a106", "", "Down ", { 0x53, 0x05, 0, 2, 0x53, 0x05, 0, 0 }, 8 },
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	for (size_t i = 0; i < COUNT(devices); i++) {
		struct wire *w = wire_new(devices[i].kind, devices[i].name, devices[i].keys);

		wire_show(w, false);
		wire_say(w, data, size);
		*w->keys = '\0';
		wire_say(w, devices[i].press, devices[i].size);
		if (!strstr(w->keys, devices[i].key) || w->news[NEWS_FAULT])
			abort();
		wire_free(w);
	}
	return 0;
}
