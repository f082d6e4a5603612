#include "drivers/input/device.h"

#include <event2/event.h>

#include "drivers/clock.h"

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
		error_set(&error, ERROR_DEVICE, NULL, "the keys on %s work again",
			  device->driver.device);
		device->host->report(device->host, NEWS_RECOVERY, &error);
	}
}

bool input_device_start(struct input_device *device, struct error *error)
{
	device->retry = evtimer_new(device->host->base, on_retry, device);
	if (!device->retry)
		return error_set(error, ERROR_DEVICE, NULL, "out of memory");
	if (device->ops->attach(device, error))
		return true;
	if (error->kind == ERROR_SETTING)
		return false;
	input_device_failed(device, error);
	return true;
}

void input_device_stop(struct input_device *device)
{
	device->ops->detach(device);
	if (device->retry)
		event_free(device->retry);
}

void input_device_health(struct driver *driver, struct driver_health *health)
{
	*health = CONTAINER_OF(driver, struct input_device, driver)->outage.health;
}
