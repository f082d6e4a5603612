/* The real panel and bus code over a simulated panel, on GPIO or I2C, on the fake clock. */
#pragma once

#include "daemon/config/settings.h"
#include "drivers/hd44780/hd44780.h"
#include "drivers/mock/chip.h"
#include "drivers/mock/expander.h"
#include "drivers/worker/keeper.h"
#include "tests/support/presses.h"

struct simulation {
	struct hd44780_options options;
	struct mock_chip *chip;
	struct mock_expander expander;
	struct mock_board *board;
	struct hd44780 hd44780;
	struct keeper keeper;
	struct leash leash;
	struct glass *glass;
	struct frame *frame;
	uint64_t due;
	int news[NEWS_WARNING + 1];
	struct error last_news;
	char keys[PRESSES_SIZE];
};

/* The two halves of simulation_new(), for a test that has a port of its own. */
struct simulation *simulation_begin(struct settings *settings);
void simulation_attach(struct simulation *s, struct mock_board *board, struct bus *bus);
/* `keys` are those of [hd44780]. Nothing is sent before the first frame. */
struct simulation *simulation_new(const char *keys, bool eight_bit, uint32_t i2c_hz);
void simulation_free(struct simulation *s);
void simulation_show(struct simulation *s, bool repair);
/* Runs what falls due meanwhile. */
void simulation_idle(struct simulation *s, uint64_t ms);
/* Gives every cell another letter. */
void simulation_scramble(struct simulation *s);
/* Puts it into any state that noise could. */
void simulation_upset(struct mock_controller *c);
/* The code in a cell, by the data sheets' address maps; -1 if the modes are wrong. */
int simulation_code(const struct simulation *s, int x, int y);
/* The dots of a cell that shows a glyph; else 0. */
uint64_t simulation_dots(const struct simulation *s, int x, int y);
/* Whether the panel shows the last frame. */
bool simulation_is_right(const struct simulation *s);
