#include "drivers/mock/board.h"

#include "drivers/hd44780/codes.h"

#define DATA_BITS UINT32_C(0xff)
#define CONTROL_BITS (UINT32_C(1) << SIGNAL_RS | UINT32_C(1) << SIGNAL_RW)

void mock_board_init(struct mock_board *board, uint32_t wired, enum lcd_model model, int fosc_khz)
{
	*board = (struct mock_board){ .wired = wired, .host_drives_data = true };
	fake_clock_init(&board->clock);
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		board->controllers[i].model = model;
		board->controllers[i].fosc_khz = fosc_khz;
		mock_controller_power_up(&board->controllers[i], false, board->clock.now);
	}
}

static uint32_t through_wires(const struct mock_board *board, uint32_t levels)
{
	return (levels | board->stuck_high) & ~board->stuck_low;
}

static bool high(const struct mock_board *board, int signal)
{
	return (through_wires(board, board->levels) & board->wired) >> signal & 1;
}

static void violate(struct mock_board *board, const char *rule)
{
	if (rule && !board->tolerant && board->violations++ == 0)
		board->first_violation = rule;
}

static void require(struct mock_board *board, uint64_t since, uint64_t least, const char *rule)
{
	if (board->clock.now - since < least)
		violate(board, rule);
}

static void enable_rises(struct mock_board *board, int index)
{
	require(board, board->control_at, T_SETUP, "RS or R/W had not settled when E rose");
	require(board, board->rose_at[index], T_CYCLE, "the E cycle was too short");
	board->rose_at[index] = board->clock.now;
	if (high(board, SIGNAL_RW) && board->host_drives_data)
		violate(board, "host and panel both drove the data lines");
	if (high(board, SIGNAL_RW) && high(board, SIGNAL_EN) && high(board, SIGNAL_EN2))
		violate(board, "both controllers drove the data lines");
}

static void enable_falls(struct mock_board *board, int index)
{
	struct mock_controller *controller = &board->controllers[index];
	const uint32_t floating = board->host_drives_data ? ~board->wired : DATA_BITS;
	const bool rs = high(board, SIGNAL_RS);
	int executed;

	require(board, board->rose_at[index], T_PULSE, "the E pulse was too short");
	board->fell_at = board->clock.now;
	if (high(board, SIGNAL_RW)) {
		board->reads++;
		violate(board, mock_controller_end_read(controller, rs, board->clock.now));
		return;
	}
	/* With R/W grounded, no host can avoid one stray write if E has been high since power-up.
	 */
	if (!board->rose_at[index] && board->clock.now >= controller->busy_until)
		return;
	require(board, board->data_at, T_DATA_SETUP, "the data had not settled when E fell");
	violate(board,
		mock_controller_write(controller, rs,
				      (uint8_t)through_wires(board, board->levels | floating),
				      board->clock.now, &executed));
	if (executed < 0)
		return;
	board->bytes++;
	if (board->observe)
		board->observe(board->context, index, rs, (uint8_t)executed);
}

bool mock_board_drive(struct mock_board *board, uint32_t mask, uint32_t levels)
{
	const uint32_t changes = (board->levels ^ levels) & mask;
	const uint32_t seen = changes & board->wired & ~board->stuck_high & ~board->stuck_low;
	const bool enabled = high(board, SIGNAL_EN) || high(board, SIGNAL_EN2);
	const uint64_t violations = board->violations;

	if (seen & CONTROL_BITS && enabled)
		violate(board, "RS or R/W changed while E was high");
	if (seen & (CONTROL_BITS | DATA_BITS))
		require(board, board->fell_at, T_HOLD, "a line was not held after E fell");
	if (seen & CONTROL_BITS)
		board->control_at = board->clock.now;
	if (seen & DATA_BITS)
		board->data_at = board->clock.now;
	board->backlight_changes += seen >> SIGNAL_BL & 1;
	board->levels ^= changes;
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		if (seen >> (SIGNAL_EN + i) & 1)
			(high(board, SIGNAL_EN + i) ? enable_rises : enable_falls)(board, i);
	}
	return board->violations == violations;
}

uint32_t mock_board_sense(struct mock_board *board)
{
	uint32_t data = board->host_drives_data ? board->levels & DATA_BITS : DATA_BITS;

	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		if (!high(board, SIGNAL_RW) || !high(board, SIGNAL_EN + i))
			continue;
		require(board, board->rose_at[i], T_READ_DELAY, "the data was read too early");
		data = mock_controller_output(&board->controllers[i], high(board, SIGNAL_RS),
					      board->rose_at[i]);
		if (board->busy_flag_stuck)
			data |= LCD_STATUS_BUSY;
	}
	return (board->levels & ~DATA_BITS) | (through_wires(board, data) & DATA_BITS);
}
