/* libFuzzer's way in. */
#pragma once

#include <string.h>

#include "tests/support/stage.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
