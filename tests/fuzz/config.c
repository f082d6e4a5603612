/* The configuration reader. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	settings_free(settings_from_bytes(data, size));
	return 0;
}
