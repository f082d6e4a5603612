#include "drivers/hd44780/buses/serial_adapter.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "drivers/hd44780/codes.h"
#include "drivers/hd44780/image.h"

#define ASK_EVERY_NS (100 * NS_PER_MS)

enum {
	BUTTON_REPORT = 0xfe,
	BUTTON_QUESTION = 0xfe06,
	BUTTON_ANSWER = 0xfd,
	LET_GO_AFTER = 3,
	WARN_AFTER = 30,
	LEAST_BETWEEN = 6, /* bytes of a frame between two questions, however long those take */
};

/* Of an adapter that is asked for its buttons, as an EZIO is. */
struct questions {
	uint64_t asked_at; /* 0 until it has been started */
	int unanswered;
	int bytes_owed;
	bool answered, warned;
	bool is_ezio_300;
	bool address_is_lost; /* a question may move it */
};

struct adapter_bus {
	struct bus bus;
	const struct adapter *adapter;
	struct serial_line line;
	struct questions questions;
	bool lit, backlight_is_known, started;
	bool kept_running; /* through this repair, so it needs no Function Set */
	bool shows_cursor;
	uint8_t pointer; /* the instruction that would set the present address */
	uint8_t last_heard;
};

static struct adapter_bus *adapter_bus_of(struct bus *bus)
{
	return CONTAINER_OF(bus, struct adapter_bus, bus);
}

static void send_command(struct adapter_bus *self, uint16_t command)
{
	const uint8_t bytes[] = { (uint8_t)(command >> 8), (uint8_t)command };

	if (command)
		serial_line_send(&self->line, bytes + !bytes[0], bytes[0] ? 2 : 1);
}

/* The wire's own time for the next byte counts toward a wait. */
static void rest(struct adapter_bus *self, uint64_t ns)
{
	if (ns > 10 * NS_PER_S / (uint64_t)self->line.wiring->baud)
		serial_line_pause(&self->line, ns);
}

static void ask(struct adapter_bus *self)
{
	struct display *display = self->bus.display;
	struct questions *questions = &self->questions;

	if (questions->unanswered == LET_GO_AFTER)
		keypad_hold(&display->keypad, NULL);
	if (questions->unanswered == WARN_AFTER && !questions->warned) {
		error_set(&display->warning, ERROR_DEVICE, "Speed",
			  "the display on %s does not answer at %d baud; check Speed and Device",
			  display->device, self->line.wiring->baud);
		questions->warned = true;
	}
	questions->unanswered = MIN(questions->unanswered, WARN_AFTER) + 1;
	questions->asked_at = display->polled_at = serial_line_carried_at(&self->line, 0);
	questions->answered = false;
	questions->address_is_lost = true;
	send_command(self, BUTTON_QUESTION);
	serial_line_await(&self->line, &questions->answered, self->adapter->instruction_ns);
}

/* Two other drivers give an EZIO-300 no time after an address. Nothing is known of the EZIO-100. */
static uint64_t time_after(const struct adapter_bus *self, uint8_t instruction)
{
	const bool is_address = instruction >= LCD_CGRAM;

	return is_address && self->questions.is_ezio_300 ? 0 : self->adapter->instruction_ns;
}

/* A frame can last longer than a tap on a button, so no step of it may make a question late. */
static void ask_before(struct adapter_bus *self, enum transfer kind, uint8_t byte)
{
	struct questions *questions = &self->questions;
	const bool is_listening = questions->asked_at && questions->unanswered < LET_GO_AFTER;
	const uint8_t instruction = kind == SEND_INSTRUCTION ? byte : self->pointer;
	const bool has_instruction = kind == SEND_INSTRUCTION || questions->address_is_lost;
	uint64_t ends_at = serial_line_carried_at(&self->line, has_instruction ? 3 : 1);

	if (has_instruction)
		ends_at += time_after(self, instruction);
	if (kind == SEND_DATA && questions->bytes_owed > 0) {
		questions->bytes_owed--;
	} else if (is_listening && ends_at > questions->asked_at + ASK_EVERY_NS) {
		ask(self);
		questions->bytes_owed = kind == SEND_DATA ? LEAST_BETWEEN : 0;
	}
}

static void instruct(struct adapter_bus *self, uint8_t instruction, uint64_t busy_ns)
{
	if (instruction >= LCD_CGRAM) {
		self->pointer = instruction;
		self->questions.address_is_lost = false;
	} else if (instruction < LCD_ENTRY) {
		self->pointer = LCD_DDRAM;
	} else if (is_display_control(instruction)) {
		self->shows_cursor = instruction & LCD_DISPLAY_CURSORS;
		if (self->adapter->has_one_cursor && instruction & LCD_DISPLAY_BLINK)
			instruction &= ~LCD_DISPLAY_CURSOR;
	}
	send_command(self, (uint16_t)(self->adapter->prefix << 8 | instruction));
	rest(self, MAX(busy_ns, time_after(self, instruction)));
}

static void restore_address(struct adapter_bus *self)
{
	if (self->questions.address_is_lost)
		instruct(self, self->pointer, 0);
}

static void store(struct adapter_bus *self, uint8_t byte, uint64_t busy_ns)
{
	const struct adapter *adapter = self->adapter;

	restore_address(self);
	if (adapter->escape && byte >= adapter->escaped_from && byte <= adapter->escaped_to)
		send_command(self, (uint16_t)(adapter->escape << 8 | byte));
	else
		serial_line_send(&self->line, &byte, 1);
	self->pointer++;
	rest(self, busy_ns);
}

static bool is_left_out(const struct adapter_bus *self, uint8_t instruction)
{
	const bool is_function_set = instruction >= LCD_FUNCTION && instruction < LCD_CGRAM;

	return (is_function_set && self->kept_running) ||
	       memchr(self->adapter->taken, instruction, sizeof self->adapter->taken);
}

static void send(struct bus *bus, unsigned int chips, enum transfer kind, uint8_t byte,
		 uint64_t busy_ns)
{
	struct adapter_bus *self = adapter_bus_of(bus);

	(void)chips;
	if (kind == SEND_INSTRUCTION && is_left_out(self, byte))
		return;
	ask_before(self, kind, byte);
	if (kind == SEND_INSTRUCTION)
		instruct(self, byte, busy_ns);
	else
		store(self, byte, busy_ns);
}

/*
 * It may have lost its power, and with it all that it was told. Starting an EZIO may clear it, so
 * one that still answers is spared that.
 */
static void restart(struct bus *bus, uint64_t quiet_ns)
{
	struct adapter_bus *self = adapter_bus_of(bus);
	const bool can_be_asked = self->questions.asked_at != 0;

	if (can_be_asked)
		ask(self);
	self->kept_running = can_be_asked && self->questions.answered;
	self->backlight_is_known = false;
	self->started = true;
	if (self->kept_running)
		return;
	serial_line_pause(&self->line, quiet_ns);
	send_command(self, self->adapter->start);
	rest(self, self->adapter->instruction_ns);
}

/* A sketch that does not know the backlight's command prints it, so it goes to the first cells. */
static void set_levels(struct bus *bus, const struct image *image)
{
	struct adapter_bus *self = adapter_bus_of(bus);
	const struct adapter *adapter = self->adapter;
	const bool is_switched =
		bus->options->backlight & BACKLIGHT_EXTERNAL && adapter->backlight_on;

	if (!is_switched || (self->backlight_is_known && self->lit == image->lit))
		return;
	self->lit = image->lit;
	self->backlight_is_known = true;
	if (adapter->may_print_backlight) {
		instruct(self, LCD_DDRAM, 0);
		bus->littered_cells = sizeof adapter->backlight_on;
	}
	send_command(self, self->lit ? adapter->backlight_on : adapter->backlight_off);
}

static bool flush(struct bus *bus, struct error *error)
{
	struct adapter_bus *self = adapter_bus_of(bus);

	self->questions.bytes_owed = 0;
	if (self->shows_cursor)
		restore_address(self);
	return serial_line_flush(&self->line, error);
}

/* The column in the high half, where the last has the direct buttons, and a bit for each row. */
static void hear_report(struct bus *bus, uint8_t byte)
{
	const int column = byte >> 4, row = ffs(byte & 0x0f) - 1;

	if (column >= MATRIX_COLUMNS || row < 0)
		return;
	keypad_press(&bus->display->keypad, column == MATRIX_COLUMNS - 1
						    ? bus->options->keys.direct[row]
						    : bus->options->keys.matrix[column][row]);
}

/* A chord counts as no button. */
static void hear_answer(struct adapter_bus *self, uint8_t byte)
{
	/* The EZIO-300's and the EZIO-100's, for the fourth column's rows. */
	static const uint8_t states[][2] = {
		{ 0xbb, 0x4b }, { 0xbe, 0x4d }, { 0xbd, 0x47 }, { 0xb7, 0x4e }
	};
	const char *name = NULL;

	if (byte >> 4 != 0xb && byte >> 4 != 0x4)
		return;
	for (size_t row = 0; row < COUNT(states); row++) {
		if (memchr(states[row], byte, sizeof states[row]))
			name = self->bus.options->keys.matrix[3][row];
	}
	self->questions.unanswered = 0;
	self->questions.answered = true;
	self->questions.is_ezio_300 = byte >> 4 == 0xb;
	keypad_hold(&self->bus.display->keypad, name);
}

static void hear(struct serial_line *line, uint8_t byte)
{
	struct adapter_bus *self = CONTAINER_OF(line, struct adapter_bus, line);
	const enum adapter_buttons buttons =
		self->bus.options->keypad ? self->adapter->buttons : ADAPTER_NO_BUTTONS;

	if (buttons == ADAPTER_REPORTS_BUTTONS && self->last_heard == BUTTON_REPORT)
		hear_report(&self->bus, byte);
	else if (buttons == ADAPTER_IS_ASKED_FOR_BUTTONS && self->last_heard == BUTTON_ANSWER)
		hear_answer(self, byte);
	self->last_heard = byte;
}

static void read_buttons(struct bus *bus)
{
	struct adapter_bus *self = adapter_bus_of(bus);

	serial_line_listen(&self->line);
	if (bus->display->poll_ns &&
	    bus->clock->now(bus->clock) >= self->questions.asked_at + ASK_EVERY_NS)
		ask(self);
}

static bool open_bus(struct bus *bus, bool lit, struct error *error)
{
	struct adapter_bus *self = adapter_bus_of(bus);

	(void)lit;
	if (!serial_line_open(&self->line, error))
		return false;
	self->questions = (struct questions){ .warned = self->questions.warned };
	bus->display->fd = self->line.port->fd;
	return true;
}

static void close_bus(struct bus *bus)
{
	serial_line_close(&adapter_bus_of(bus)->line, false);
}

static void destroy(struct bus *bus)
{
	struct adapter_bus *self = adapter_bus_of(bus);

	if (self->adapter->stop && self->started)
		serial_line_send_last(&self->line, &self->adapter->stop, 1);
	serial_line_close(&self->line, true);
	free(self);
}

struct bus *adapter_bus_new(const struct hd44780_options *options, struct serial_port *port,
			    struct clock *clock, struct display *display)
{
	static const struct bus_ops ops = {
		.open = open_bus,
		.close = close_bus,
		.destroy = destroy,
		.restart = restart,
		.send = send,
		.set_levels = set_levels,
		.flush = flush,
		.read_buttons = read_buttons,
	};
	const struct adapter *adapter = options->serial.adapter;
	struct adapter_bus *self = malloc(sizeof *self);

	if (!self)
		return NULL;
	*self = (struct adapter_bus){
		.bus = bus_with(&ops, options, clock, display),
		.adapter = adapter,
		.line = { .wiring = &options->serial.line,
			  .port = port,
			  .clock = clock,
			  .leash = display->leash,
			  .hear = hear,
			  .takes_bare_text = true,
			  .booting = &display->booting },
	};
	self->bus.keeps_step = true;
	self->bus.jump_cells = 1 + (int)(adapter->instruction_ns *
					 (uint64_t)options->serial.line.baud / 10 / NS_PER_S);
	if (options->keypad && adapter->buttons == ADAPTER_IS_ASKED_FOR_BUTTONS)
		self->bus.display->poll_ns = ASK_EVERY_NS;
	memcpy(self->bus.display->device, options->serial.line.device, DEVICE_PATH_SIZE);
	return &self->bus;
}

static struct bus *create(const struct hd44780_options *options, struct display *display)
{
	struct serial_port *port = serial_tty_new();

	return bus_owning(port ? adapter_bus_new(options, port, real_clock(), display) : NULL,
			  port);
}

static void name_device(const struct hd44780_options *options, char *text, size_t size)
{
	snprintf(text, size, "%s at %d baud", options->serial.line.device,
		 options->serial.line.baud);
}

const struct bus_kind adapter_bus = { .create = create, .name_device = name_device };
