#include "tests/support/parallel.h"

#include <errno.h>
#include <stdio.h>

struct parallel parallel;

static int drive(void)
{
	const struct plug *plug = parallel.plug;
	uint32_t levels =
		parallel.pins[plug->rs] << SIGNAL_RS | parallel.pins[plug->rw] << SIGNAL_RW |
		parallel.pins[plug->en] << SIGNAL_EN | parallel.pins[plug->en2] << SIGNAL_EN2;

	for (int i = 0; i < plug->data_lines; i++)
		levels |= (uint32_t)parallel.pins[2 + i] << (8 - plug->data_lines + i);
	mock_board_drive(&parallel.board, parallel.board.wired, levels);
	errno = ENODEV;
	return parallel.gone ? -1 : 0;
}

static int write_data(struct parport_port *self, uint8_t value)
{
	(void)self;
	for (int i = 0; i < 8; i++)
		parallel.pins[2 + i] = value >> i & 1;
	return drive();
}

static int write_control(struct parport_port *self, uint8_t value)
{
	(void)self;
	parallel.pins[1] = !(value & 1);
	parallel.pins[14] = !(value & 2);
	parallel.pins[16] = value & 4;
	parallel.pins[17] = !(value & 8);
	return drive();
}

static int read_status(struct parport_port *self)
{
	static const uint8_t bits[] = {
		[10] = 0x40, [11] = 0x80, [12] = 0x20, [13] = 0x10, [15] = 0x08
	};

	(void)self;
	return parallel.gone
		       ? -1
		       : parallel.status ^
				 (parallel.pins[parallel.row_pin] ? 0 : bits[parallel.column_pin]);
}

static bool open_port(struct parport_port *self, char device[DEVICE_PATH_SIZE], int address,
		      struct error *error)
{
	(void)self, (void)error;
	return snprintf(device, DEVICE_PATH_SIZE, "port %x", address) > 0;
}

static void close_port(struct parport_port *self)
{
	(void)self;
}

const struct parport_port parallel_port = { open_port, close_port, write_data, write_control,
					    read_status };

void parallel_plug(const struct plug *plug, uint8_t status)
{
	parallel = (struct parallel){ .plug = plug, .status = status };
	mock_board_init(&parallel.board,
			(plug->data_lines == 8 ? 0xff : 0xf0) | 1 << SIGNAL_RS | 1 << SIGNAL_EN |
				!!plug->rw << SIGNAL_RW | !!plug->en2 << SIGNAL_EN2,
			MODEL_STANDARD, 190);
}
