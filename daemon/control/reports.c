#include "daemon/control/reports.h"

#include "drivers/glass/glass.h"

struct listing *report_screens(struct evbuffer *out, const struct kept_screens *kept, bool json)
{
	evbuffer_add_printf(out, "%s", json ? "{\"screens\":[" : "");
	return listing_of_screens(kept, json);
}

static void add_device(struct evbuffer *out, const struct device *device, const struct model *model,
		       bool json)
{
	const struct driver_health health = device_health(device);
	const bool verified = health.checks.verdict == VERDICT_VERIFIED;

	evbuffer_add_printf(
		out,
		json ? "{\"driver\":\"%s\",\"state\":\"%s\",\"faults\":%ju,\"repairs\":%ju"
		     : "Driver:   %s, %s, %ju faults, %ju repairs",
		device_kind(device), health.down ? "waiting" : "ok", (uintmax_t)health.faults,
		(uintmax_t)health.repairs);
	if (json)
		evbuffer_add_printf(out, ",\"simulated\":%s",
				    json_boolean(device->driver->simulated));
	else if (device->driver->simulated)
		evbuffer_add_printf(out, ", simulated");
	if (health.rate.khz)
		evbuffer_add_printf(out,
				    json ? ",\"bus_khz\":%d,\"bus_rate_source\":\"%s\""
					 : ", bus at %d kHz (%s)",
				    health.rate.khz, health.rate.source);
	if (json)
		evbuffer_add_printf(out, ",\"verified\":%s,\"found_wrong\":%ju",
				    json_boolean(verified), (uintmax_t)health.checks.found_wrong);
	else if (health.checks.verdict != VERDICT_NONE)
		evbuffer_add_printf(out,
				    verified || health.checks.found_wrong
					    ? ", %sverified, %ju found wrong"
					    : ", %sverified",
				    verified ? "" : "not ", (uintmax_t)health.checks.found_wrong);
	if (json || health.faults)
		write_string(out,
			     json ? ",\"last_fault\":" : "; last fault: ", health.last_fault.text,
			     model->encoding, SIZE_MAX);
	evbuffer_add_printf(out, json ? "}" : "\n");
}

struct listing *report_status(struct evbuffer *out, const struct kept_screens *kept, bool json)
{
	const struct server *server = kept->server;
	const struct model *model = &server->hub.model;
	const bool lit = hub_is_lit(&server->hub);

	evbuffer_add_printf(
		out,
		json ? "{\"version\":\"%s\",\"port\":%d,\"uptime\":%ju,\"width\":%d,\"height\":%d,\"backlight\":%s,\"rotating\":%s,\"drivers\":["
		     : "lcdmuxd %s on port %d, up %ju s\nDisplay:  %dx%d, backlight %s, rotation %s\n",
		PACKAGE_VERSION, server->hub.settings->port, (uintmax_t)(server->hub.now / 1000000),
		model->width, model->height,
		json  ? json_boolean(lit)
		: lit ? "on"
		      : "off",
		json		       ? json_boolean(server->hub.rotating)
		: server->hub.rotating ? "on"
				       : "held");
	for (int i = 0; i < server->devices.count; i++) {
		evbuffer_add_printf(out, "%s", json && i ? "," : "");
		add_device(out, server->devices.list[i], model, json);
	}
	evbuffer_add_printf(out, json ? "],\"showing\":" : "Screen:   ");
	write_screen(out, kept, model->visible, json);
	evbuffer_add_printf(out, json ? ",\"connections\":%zu,\"clients\":[" : "Clients:  %zu\n",
			    server->hub.connections);
	return listing_of_clients(kept, json);
}

/* A dot every 4 units, and a dot's gap between cells. */
static void add_svg(struct evbuffer *out, const struct frame *view)
{
	const int width = view->width * 24 + 20, height = view->height * 36 + 20;

	evbuffer_add_printf(
		out,
		"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\">\n"
		"<rect width=\"%d\" height=\"%d\" rx=\"8\" fill=\"%s\"/>\n",
		width, height, width, height, view->backlight ? "#a9cf38" : "#5f7040");
	for (int i = 0; i < view->width * view->height; i++) {
		const int x = 12 + i % view->width * 24, y = 12 + i / view->width * 36;
		uint64_t dots = view->cells[i].dots;

		if (view->cursor && i == view->cursor_y * view->width + view->cursor_x)
			dots |= view->cursor & CURSOR_BLOCK ? DOTS_FULL
							    : DOTS(0, 0, 0, 0, 0, 0, 0, 31);
		evbuffer_add_printf(
			out,
			"<rect x=\"%d\" y=\"%d\" width=\"20\" height=\"32\" opacity=\".07\"/><path fill=\"#14220a\" d=\"",
			x, y);
		for (int dot = 0; dot < CELL_WIDTH * CELL_HEIGHT; dot++) {
			if (dots_row(dots, dot / CELL_WIDTH) & 16 >> dot % CELL_WIDTH)
				evbuffer_add_printf(out, "M%d %dh3.5v3.5h-3.5z",
						    x + dot % CELL_WIDTH * 4,
						    y + dot / CELL_WIDTH * 4);
		}
		evbuffer_add_printf(out, "\"/>\n");
	}
	evbuffer_add_printf(out, "</svg>\n");
}

void report_glass(struct evbuffer *out, const struct frame *view, bool svg)
{
	char bytes[4];

	if (svg) {
		add_svg(out, view);
		return;
	}
	for (int i = 0; i < view->width * view->height; i++) {
		evbuffer_add(out, bytes,
			     text_encode(glass_terminal_character(view->cells[i]), ENCODING_UTF8,
					 bytes));
		if ((i + 1) % view->width == 0)
			evbuffer_add(out, "\n", 1);
	}
}
