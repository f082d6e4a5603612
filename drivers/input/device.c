#include "drivers/input/device.h"

#include <event2/event.h>
#include <stdlib.h>

#include "common/clock.h"

void input_device_failed(struct input_device *device, const struct error *error)
{
	const bool news = outage_failed(&device->outage, error, monotonic_ns());
	const uint64_t pause = device->outage.pause;
	const struct timeval delay = { (time_t)(pause / NS_PER_S),
				       (suseconds_t)(pause % NS_PER_S / NS_PER_US) };

	device->ops->detach(device);
	evtimer_add(device->retry, &delay);
	if (news)
		device->host->report(device->host, NEWS_FAULT, error);
}

static void on_retry(evutil_socket_t fd, short what, void *context)
{
	struct input_device *device = context;
	struct error error;

	(void)fd, (void)what;
	if (!device->ops->attach(device, &error)) {
		input_device_failed(device, &error);
	} else if (outage_ended(&device->outage, monotonic_ns())) {
		error_set(&error, ERROR_DEVICE, NULL, "the buttons on %s work again",
			  device->driver.device);
		device->host->report(device->host, NEWS_RECOVERY, &error);
	}
}

static void close_driver(struct driver *driver)
{
	struct input_device *device = CONTAINER_OF(driver, struct input_device, driver);

	device->ops->detach(device);
	if (device->retry)
		event_free(device->retry);
	free(device);
}

static void get_health(struct driver *driver, struct driver_health *health)
{
	*health = CONTAINER_OF(driver, struct input_device, driver)->outage.health;
}

struct driver *input_device_open(struct input_device *device, const struct input_device_ops *ops,
				 struct driver_host *host, struct error *error)
{
	static const struct driver_ops driver_ops = { .close = close_driver, .health = get_health };

	error_set(error, ERROR_SETTING, NULL, "out of memory");
	if (!device)
		return NULL;
	*device = (struct input_device){
		.driver = { .ops = &driver_ops, .usual_group = ops->group },
		.ops = ops,
		.host = host,
		.retry = evtimer_new(host->base, on_retry, device),
	};
	if (device->retry && ops->attach(device, error))
		return &device->driver;
	if (error->kind == ERROR_SETTING) {
		close_driver(&device->driver);
		return NULL;
	}
	input_device_failed(device, error);
	return &device->driver;
}
