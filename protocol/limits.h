/* What one client, and all of them together, may cost. docs/limits.md states the same. */
#pragma once

#define LIMIT_LINE_BYTES 16384
#define LIMIT_WORDS 39
#define LIMIT_SCREENS 256
#define LIMIT_WIDGETS 4096
#define LIMIT_MENU_ITEMS 1024
#define LIMIT_KEYS 256
#define LIMIT_TEXT_MIB 1
#define LIMIT_TOTAL_MIB 64
#define LIMIT_FRAME_DEPTH 8
#define LIMIT_MENU_DEPTH 16
/* Echoed words are cut here, as LCDd cuts them. */
#define LIMIT_ECHO_BYTES 40
