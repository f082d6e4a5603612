/* Where the enable of a 40x4's lower half is wired to. */
#include "daemon/setup/detect.h"
#include "daemon/setup/questions/questions.h"
#include "drivers/hd44780/buses/boards.h"
#include "drivers/hd44780/buses/expander.h"
#include "drivers/hd44780/buses/gpio.h"
#include "drivers/hd44780/buses/parport.h"

static bool ask_for_backpacks_enable(struct interview *self, const struct i2c_wiring *wiring)
{
	/* Adafruit's backpack has no R/W, but its lowest bit is unused. */
	const bool has_rw = wiring->board != &mcp23008_board;
	int answer;

	SAY("Where does the wire from E2 go?");
	OFFER(1, "%s",
	      has_rw ? "To the 5th of the backpack's 16 pins, which is meant for R/W. The display's own R/W pin goes to ground"
		     : "To the unused pin GP0 of the backpack's chip");
	OFFER(2, "To the pin of the backpack's chip that switched the backlight");
	OFFER(0, "Nowhere");
	answer = dialogue_number(&self->dialogue, "Type a number.", 0, 2, NO_ANSWER);
	if (answer <= 0) {
		SAY("Then the lower half cannot work. Wire it as in choice 1, and try again.");
		return false;
	}
	if (answer == 1) {
		detect_enter_second_enable(&self->draft, wiring->masks);
		return true;
	}
	draft_set(&self->draft, DISPLAY, "i2c_line_EN2", "0x%02x", wiring->masks[SIGNAL_BL]);
	draft_unset(&self->draft, DISPLAY, "Backlight*");
	draft_unset(&self->draft, DISPLAY, "i2c_line_BL");
	return true;
}

static bool ask_for_gpio_enable(struct interview *self)
{
	const bool on_header = self->draft.sample->place == PLACE_HEADER;
	char answer[ANSWER_SIZE];

	if (!ask_for_gpio(self, "E2", on_header ? "22" : "", answer))
		return false;
	draft_set(&self->draft, DISPLAY, "pin_EN2", "%s", answer);
	return true;
}

bool ask_for_second_enable(struct interview *self)
{
	const struct hd44780_options *backpack = interview_bus(self, &expander_bus);
	const struct hd44780_options *gpio = interview_bus(self, &gpio_bus);
	const struct hd44780_options *parallel = interview_bus(self, &parport_bus);
	const int parallel_pin = parallel ? parallel->parport.cable->pins[SIGNAL_EN2] : 0;
	const bool is_open = backpack || (gpio && !*gpio->gpio.pins[SIGNAL_EN2]);

	if (is_open || parallel_pin)
		SAY("\nA display of this size has two halves, and a pin to enable each: E1 for the upper half, and E2 for the lower half.");
	if (parallel_pin)
		SAY("With this cable, E2 must go to pin %d of the port.", parallel_pin);
	if (!is_open)
		return true;
	return backpack ? ask_for_backpacks_enable(self, &backpack->i2c)
			: ask_for_gpio_enable(self);
}
