/* The i2c-dev port, with a plain file for its node and the kernel's part played here. */
#include "tests/support/test.h"

#include "drivers/ports/i2c/link.h"
#include "tests/support/folder.h"
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/stat.h>
#include <unistd.h>

static unsigned long functions;
static int select_error;
static char wire[256]; /* each transfer's bytes as letters, and then a blank */

static int transfer(const struct i2c_smbus_ioctl_data *call)
{
	static const unsigned long needs[] = {
		[I2C_SMBUS_BYTE] = I2C_FUNC_SMBUS_WRITE_BYTE,
		[I2C_SMBUS_BYTE_DATA] = I2C_FUNC_SMBUS_WRITE_BYTE_DATA,
		[I2C_SMBUS_WORD_DATA] = I2C_FUNC_SMBUS_WRITE_WORD_DATA,
		[I2C_SMBUS_I2C_BLOCK_DATA] = I2C_FUNC_SMBUS_WRITE_I2C_BLOCK,
	};
	char *end = wire + strlen(wire);

	if (call->read_write == I2C_SMBUS_READ) {
		call->data->byte = call->size == I2C_SMBUS_BYTE ? 0xaa : call->command;
		return 0;
	}
	assert_true(functions & needs[call->size]);
	*end++ = (char)call->command;
	if (call->size == I2C_SMBUS_BYTE_DATA)
		*end++ = (char)call->data->byte;
	if (call->size == I2C_SMBUS_WORD_DATA) {
		*end++ = (char)(call->data->word & 0xff);
		*end++ = (char)(call->data->word >> 8);
	}
	if (call->size == I2C_SMBUS_I2C_BLOCK_DATA)
		end = mempcpy(end, call->data->block + 1, call->data->block[0]);
	memcpy(end, " ", 2);
	return 0;
}

/* NOLINTBEGIN(*-reserved-identifier,cert-dcl*): the linker chooses this name. */
int __wrap_ioctl(int fd, unsigned long request, void *argument);

int __wrap_ioctl(int fd, unsigned long request, void *argument)
{
	(void)fd;
	if (request == I2C_SMBUS)
		return transfer(argument);
	if (request == I2C_FUNCS)
		*(unsigned long *)argument = functions;
	errno = select_error;
	return request == I2C_SLAVE && select_error ? -1 : 0;
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*) */

static struct error error;

static struct i2c_port *new_port(unsigned long offered)
{
	struct i2c_port *port = i2c_dev_port_new(folder_new());

	functions = offered;
	select_error = 0;
	*wire = 0;
	folder_write("dev/i2c-3", "");
	return port;
}

static bool open_node(struct i2c_port *port, const char *name)
{
	return port->open(port, folder_path(name), 0x27, &error);
}

static void free_port(struct i2c_port *port)
{
	port->close(port, true);
	free(port);
}

#define BYTES (I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA)

static const struct {
	unsigned long functions;
	const char *wire;
} adapters[] = {
	{ I2C_FUNC_SMBUS_BYTE, "a b c d e f g " },
	{ BYTES, "ab cd ef g " },
	{ BYTES | I2C_FUNC_SMBUS_WORD_DATA, "abc def g " },
	{ BYTES | I2C_FUNC_SMBUS_I2C_BLOCK, "abcdefg " },
};

TEST_EACH(an_smbus_adapter_gets_the_same_bytes_in_the_longest_writes_it_has, adapters)
{
	struct i2c_link link = { .port = new_port(adapters[row].functions),
				 .leash = &(struct leash){ 0 },
				 .reg = NO_REGISTER };

	assert_true(open_node(link.port, "dev/i2c-3"));
	for (int letter = 'a'; letter <= 'g'; letter++)
		link_put(&link, (uint8_t)letter);
	assert_int_equal(link_read(&link, NO_REGISTER), 0xaa);
	assert_int_equal(link_read(&link, 9), 9);
	assert_string_equal(wire, adapters[row].wire);
	free_port(link.port);
}

TEST(the_device_tree_gives_the_rate_also_through_a_link)
{
	struct i2c_port *port = new_port(I2C_FUNC_I2C);

	folder_write_bytes("i2c-3/of_node/clock-frequency", "\x00\x06\x1a\x80", 4);
	assert_int_equal(symlink("dev/i2c-3", folder_path("panel")), 0);
	assert_true(open_node(port, "panel"));
	assert_int_equal(port->stated_hz, 400000);
	free_port(port);
}

TEST(a_missing_bus_lists_those_that_exist)
{
	struct i2c_port *port = new_port(I2C_FUNC_I2C);

	assert_false(open_node(port, "dev/i2c-0"));
	assert_contains(error.text, "No such file or directory; the buses here are /");
	assert_contains(error.text, folder_path("dev/i2c-3"));
	free_port(port);
}

TEST(an_address_that_the_kernel_holds_is_named)
{
	struct i2c_port *port = new_port(I2C_FUNC_I2C);

	select_error = EBUSY;
	assert_false(open_node(port, "dev/i2c-3"));
	assert_contains(error.text, "held by a kernel driver");
	free_port(port);
}

TEST(an_adapter_that_cannot_write_is_a_mistake_in_the_settings)
{
	struct i2c_port *port = new_port(I2C_FUNC_SMBUS_QUICK);

	assert_false(open_node(port, "dev/i2c-3"));
	assert_int_equal(error.kind, ERROR_SETTING);
	free_port(port);
}

TEST(an_address_is_locked_and_its_neighbour_is_not)
{
	struct i2c_port *first = new_port(I2C_FUNC_I2C), *second = i2c_dev_port_new("");

	assert_true(open_node(first, "dev/i2c-3"));
	assert_true(second->open(second, folder_path("dev/i2c-3"), 0x26, &error));
	/* As for a backlight's chip, and as after a fault. */
	assert_true(first->open(first, folder_path("dev/i2c-3"), 0x62, &error));
	first->close(first, false);
	assert_false(open_node(second, "dev/i2c-3"));
	assert_int_equal(error.kind, ERROR_TAKEN);
	assert_contains(error.text, "address 0x27 on /");
	assert_contains(error.text, "held by this lcdmuxd");
	free_port(first);
	assert_true(open_node(second, "dev/i2c-3"));
	free_port(second);
}

TEST(a_node_that_was_made_again_is_opened_again)
{
	struct i2c_port *port = new_port(I2C_FUNC_I2C);
	struct stat node;

	assert_true(open_node(port, "dev/i2c-3"));
	port->close(port, false);
	assert_int_equal(unlink(folder_path("dev/i2c-3")), 0);
	folder_write("dev/i2c-3", "");
	assert_true(open_node(port, "dev/i2c-3"));
	assert_int_equal(port->write(port, (const uint8_t *)"ab", 2), 0);
	assert_int_equal(stat(folder_path("dev/i2c-3"), &node), 0);
	assert_int_equal(node.st_size, 2);
	free_port(port);
}
