/* The HD44780 driver with its thread, in a server, on an adapter that stalls, fails and goes. */
#include "tests/support/test.h"

#include "daemon/process/log.h"
#include "daemon/process/systemd.h"
#include "drivers/mock/expander.h"
#include "drivers/ports/access.h"
#include "drivers/ports/i2c/expanders.h"
#include "tests/support/folder.h"
#include "tests/support/loop.h"
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* The thread runs in real time, so this waits for it. */
#define AWAIT(condition)                             \
	for (int tries = 0; !(condition); tries++) { \
		assert_true(tries < 20000);          \
		usleep(1000);                        \
		loop_settle(loop);                   \
	}

static struct mock_expander chip;
static char node[128], logged[4096];
static atomic_bool stalling, stalled, crawling, held;
static atomic_int failure, writes, ports_closed, first_cell, buttons;
static int resumes, manager;

static bool open_port(struct i2c_port *port, const char *device, int address, struct error *error)
{
	held = access(device, F_OK) == 0;
	port->longest = SIZE_MAX;
	port->stated_hz = chip.hz;
	return held ? chip.port.open(&chip.port, device, address, error)
		    : access_explain(error, "Device", device, ENOENT);
}

static void close_port(struct i2c_port *port, bool for_good)
{
	(void)port;
	ports_closed += for_good;
}

static int write_bytes(struct i2c_port *port, const uint8_t *bytes, size_t count)
{
	int result;

	(void)port;
	for (; stalling; usleep(1000))
		stalled = true;
	chip.failure = failure;
	result = chip.port.write(&chip.port, bytes, count);
	first_cell = chip.board.controllers[0].ddram[0];
	writes++;
	return result;
}

static int read_byte(struct i2c_port *port, int reg)
{
	(void)port;
	chip.failure = failure;
	chip.buttons = (uint8_t)buttons;
	return chip.port.read(&chip.port, reg);
}

static void wait_until(struct clock *clock, uint64_t when)
{
	(void)clock;
	if (crawling)
		usleep(1000);
	chip.board.clock.now = MAX(chip.board.clock.now, when);
}

static uint64_t now(struct clock *clock)
{
	(void)clock;
	return chip.board.clock.now;
}

/* NOLINTBEGIN(*-reserved-identifier,cert-dcl*): the linker chooses these names. */
struct i2c_port *__wrap_i2c_dev_port_new(const char *adapters);
struct clock *__wrap_real_clock(void);
int __wrap_timerfd_create(int clock, int flags), __wrap_timerfd_settime(void);
void __wrap_log_message(enum log_level level, const char *format, ...) PRINTF_LIKE(2);

struct i2c_port *__wrap_i2c_dev_port_new(const char *adapters)
{
	struct i2c_port *port = malloc(sizeof *port);

	(void)adapters;
	*port = (struct i2c_port){
		.open = open_port, .close = close_port, .write = write_bytes, .read = read_byte
	};
	return port;
}

struct clock *__wrap_real_clock(void)
{
	static struct clock clock = { now, wait_until };

	return &clock;
}

int __wrap_timerfd_create(int clock, int flags)
{
	(void)clock;
	return resumes = eventfd(0, flags);
}

int __wrap_timerfd_settime(void)
{
	return 0;
}

void __wrap_log_message(enum log_level level, const char *format, ...)
{
	char *end = logged + strlen(logged);
	va_list arguments;

	end += snprintf(end, 8, "\n%d ", level);
	va_start(arguments, format);
	vsnprintf(end, 400, format, arguments);
	va_end(arguments);
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*) */

/* What systemd has been told since the last call. */
static const char *told(void)
{
	static char text[4096];
	size_t used = 0;
	ssize_t size;

	while ((size = recv(manager, text + used, sizeof text - used - 2, MSG_DONTWAIT)) > 0) {
		used += (size_t)size;
		text[used++] = '\n';
	}
	text[used] = '\0';
	return text;
}

static void be_the_manager(void)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	snprintf(address.sun_path, sizeof address.sun_path, "%s", folder_path("notify"));
	manager = socket(AF_UNIX, SOCK_DGRAM, 0);
	assert_int_equal(bind(manager, (struct sockaddr *)&address, sizeof address), 0);
	setenv("NOTIFY_SOCKET", address.sun_path, 1);
	setenv("WATCHDOG_USEC", "6000000", 1);
	systemd_connect();
}

static struct loop *start(const char *keys)
{
	struct settings *settings;
	struct loop *loop;
	char text[512];

	folder_new();
	be_the_manager();
	snprintf(node, sizeof node, "%s", folder_write("i2c-1", ""));
	snprintf(text, sizeof text,
		 "Driver=hd44780\nHello=Hi\nGoodBye=Bye\n[hd44780]\n%s\nConnectionType=i2c\n"
		 "Device=%s\nPort=0x20\nRefreshDisplay=0",
		 keys, node);
	settings = settings_from("[server]\n%s", text);
	mock_expander_init(&chip, &settings->drivers[0].hd44780, 100000);
	settings_free(settings);
	stalling = stalled = false;
	failure = writes = ports_closed = first_cell = buttons = 0;
	*logged = '\0';
	loop = loop_new(text);
	server_ready(&loop->server, "");
	return loop;
}

static void stop(struct loop *loop)
{
	loop_free(loop);
	close(manager);
}

static struct driver_health health(const struct loop *loop)
{
	return device_health(loop->server.devices.list[0]);
}

static struct loop *start_and_show(void)
{
	struct loop *loop = start("");

	AWAIT(health(loop).rate.khz);
	assert_int_equal(first_cell, 'H');
	return loop;
}

TEST(the_goodbye_reaches_the_glass_before_the_exit)
{
	stop(start_and_show());
	assert_int_equal(first_cell, 'B');
	assert_int_equal(ports_closed, 1);
}

TEST(status_has_the_rate)
{
	struct loop *loop = start_and_show();

	assert_contains(loop_control(loop, "status"),
			"0 repairs, bus at 100 kHz (stated), not verified\n");
	assert_contains(told(), "STATUS=20x4 display working, on port 13666\nREADY=1\n");
	stop(loop);
}

TEST(a_repair_request_mends_the_glass)
{
	struct loop *loop = start_and_show();

	chip.board.controllers[0].ddram[0] = '?';
	loop_control(loop, "repair");
	AWAIT(health(loop).repairs == 1);
	assert_int_equal(first_cell, 'H');
	stop(loop);
}

TEST(a_resume_mends_a_panel_that_lost_its_power)
{
	struct loop *loop = start_and_show();

	mock_controller_power_up(&chip.board.controllers[0], true, chip.board.clock.now);
	eventfd_write(resumes, 1);
	AWAIT(health(loop).repairs == 1);
	assert_int_equal(first_cell, 'H');
	stop(loop);
}

TEST(a_fault_and_its_end_are_each_told_once_to_the_log_and_to_systemd)
{
	struct loop *loop = start_and_show();

	failure = EREMOTEIO;
	loop_control(loop, "repair");
	AWAIT(strstr(told(), "STATUS=Waiting for hd44780: no answer from address 0x20"));
	assert_contains(logged, ":9: [hd44780] no answer from address 0x20");
	assert_contains(
		loop_control(loop, "status"),
		"waiting, 1 faults, 0 repairs, bus at 100 kHz (stated), not verified; last fault: \"no answer");
	failure = 0;
	loop_wait(loop, SECOND);
	AWAIT(strstr(told(), "STATUS=20x4 display working"));
	assert_contains(logged, ". Will keep trying\n6 [hd44780] the display on /");
	assert_ptr_equal(strstr(logged, "\n6 "), strrchr(logged, '\n'));
	stop(loop);
}

TEST(an_unplugged_adapter_is_let_go_on_a_still_screen_each_time)
{
	struct loop *loop = start_and_show();

	for (uint64_t round = 1; round <= 2; round++) {
		const int fd = open(node, O_RDONLY);

		*logged = '\0';
		unlink(node);
		AWAIT(!held && strstr(logged, "i2c-1 has been unplugged"));
		close(fd);
		close(creat(node, 0600));
		loop_wait(loop, SECOND);
		AWAIT(strstr(logged, "works again"));
		assert_int_equal(health(loop).faults, round);
	}
	stop(loop);
}

TEST(a_reload_stops_a_slow_bus_between_bytes)
{
	struct loop *loop;

	crawling = true;
	loop = start("Fosc=20\nDelayMult=100");
	AWAIT(writes > 0);
	assert_true(loop_reload(loop, MOCK));
	AWAIT(ports_closed == 1);
	assert_int_equal(chip.board.violations, 0);
	assert_false(chip.board.controllers[0].display_on);
	crawling = false;
	stop(loop);
}

TEST(a_slow_bus_is_not_taken_for_a_hung_one)
{
	struct loop *loop;

	crawling = true;
	loop = start("Fosc=20\nDelayMult=100");
	AWAIT(writes > 0);
	loop_wait(loop, 9 * SECOND);
	AWAIT(health(loop).stuck_ms == 0);
	assert_int_equal(health(loop).rate.khz, 0);
	crawling = false;
	stop(loop);
}

TEST(a_hung_thread_starves_the_watchdog_until_it_moves)
{
	struct loop *loop = start_and_show();

	stalling = true;
	loop_control(loop, "repair");
	AWAIT(stalled);
	loop_wait(loop, 6 * SECOND);
	assert_contains(told(), "WATCHDOG=1");
	loop_wait(loop, 6 * SECOND);
	assert_string_equal(told(), "");
	stalling = false;
	AWAIT(health(loop).repairs == 1);
	loop_wait(loop, 2 * SECOND);
	assert_string_equal(told(), "WATCHDOG=1\n");
	stop(loop);
}

TEST(a_hung_thread_is_left_behind_sends_no_more_and_cleans_up)
{
	struct loop *loop = start_and_show();
	const int before = writes;

	stalling = true;
	loop_control(loop, "repair");
	AWAIT(stalled);
	assert_true(loop_reload(loop, MOCK));
	assert_int_equal(ports_closed, 0);
	stalling = false;
	AWAIT(ports_closed == 1);
	assert_int_equal(writes, before + 1);
	stop(loop);
}

TEST(a_pi_plates_button_becomes_a_key_and_its_registers_are_put_back)
{
	struct loop *loop = start("ConnectionType=piplate\nKeypad=yes\nKeyDirect_2=Enter");

	AWAIT(health(loop).rate.khz);
	buttons = 0x08;
	loop_wait(loop, FRAME);
	AWAIT(!loop->server.hub.rotating);
	stop(loop);
	assert_int_equal(chip.registers[MCP_IOCON], 0);
}
