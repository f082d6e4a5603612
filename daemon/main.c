/* lcdmuxd's life: start, reload and exit. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/timer.h"
#include "daemon/control/control.h"
#include "daemon/net/acceptor.h"
#include "daemon/net/listen.h"
#include "daemon/process/flags.h"
#include "daemon/process/log.h"
#include "daemon/process/process.h"
#include "daemon/process/systemd.h"
#include "daemon/setup/detect.h"
#include "daemon/setup/setup.h"
#include "daemon/setup/test_pattern.h"

static const int handled_signals[] = { SIGTERM, SIGINT, SIGHUP };

static struct {
	struct flags flags;
	struct settings *settings;
	struct settings *at_start; /* what a reload cannot change is as here */
	struct event_base *base;
	struct event *signals[COUNT(handled_signals)];
	struct server server;
	struct listeners listeners;
	struct control *control;
} self;

static void configure_log(const struct settings *settings)
{
	log_configure((enum log_level)settings->report_level,
		      settings->syslog || process_lost_stderr());
}

/* Complaints are kept until the file has said where the log goes. Each begins with its level. */
static void keep_complaint(void *context, bool fatal, const char *text)
{
	fprintf(context, "%d%s%c", fatal ? LEVEL_CRITICAL : LEVEL_WARNING, text, '\0');
}

static struct settings *load_settings(void)
{
	char *complaints = NULL;
	size_t size = 0;
	FILE *memory = open_memstream(&complaints, &size);
	const struct settings_source source = {
		.path = self.flags.path,
		.folder = self.flags.folder,
		.overrides = self.flags.overrides,
		.override_count = self.flags.override_count,
		.complain = keep_complaint,
		.context = memory,
	};
	struct settings *settings;

	if (!memory)
		return NULL;
	settings = settings_load(&source);
	fclose(memory);
	if (settings && !self.settings && self.flags.task == TASK_SERVE)
		configure_log(settings);
	for (size_t at = 0; at < size; at += strlen(complaints + at) + 1)
		log_message((enum log_level)(complaints[at] - '0'), "%s", complaints + at + 1);
	free(complaints);
	return settings;
}

static void warn_of_what_needs_a_restart(const struct settings *old, const struct settings *fresh)
{
	bool moved = old->port != fresh->port || old->bind_count != fresh->bind_count;

	for (int i = 0; i < old->bind_count && !moved; i++)
		moved = strcmp(old->binds[i], fresh->binds[i]) != 0;
	if ((moved && !systemd_socket_count()) || strcmp(old->user, fresh->user) != 0 ||
	    strcmp(old->control_socket, fresh->control_socket) != 0)
		log_message(
			LEVEL_WARNING,
			"a change of Bind, Port, User or ControlSocket takes effect at the next start");
}

static void reload(void)
{
	struct settings *fresh;

	systemd_reloading();
	fresh = load_settings();
	if (!fresh || !devices_can_change(&self.server.devices, fresh) ||
	    !server_configure(&self.server, fresh)) {
		settings_free(fresh);
		log_message(LEVEL_ERROR, "not reloaded: the old settings stay in force");
		server_ready(&self.server, "; the last reload failed");
		return;
	}
	configure_log(fresh);
	warn_of_what_needs_a_restart(self.at_start, fresh);
	fresh->port = self.listeners.port;
	if (self.settings != self.at_start)
		settings_free(self.settings);
	self.settings = fresh;
	process_allow_clients(fresh->max_clients);
	control_reconfigure(self.control);
	devices_repair(&self.server.devices);
	log_message(LEVEL_NOTICE, "reloaded");
	server_ready(&self.server, "");
}

/* To a program that was asked to draw on a terminal, SIGHUP means that the terminal has gone. */
static bool hangup_ends(void)
{
	for (int i = 0; i < self.server.devices.count; i++) {
		const struct device *device = self.server.devices.list[i];

		if (device->settings.type->traits & DRIVER_ON_TERMINAL &&
		    !device->driver->simulated)
			return !device->settings.console.implied || !isatty(STDOUT_FILENO);
	}
	return self.flags.task != TASK_SERVE;
}

static void on_signal(evutil_socket_t number, short what, void *context)
{
	(void)what, (void)context;
	if (number == SIGHUP && !hangup_ends())
		reload();
	else
		event_base_loopbreak(self.base);
}

static void log_for_libevent(int severity, const char *text)
{
	log_sparingly(severity >= EVENT_LOG_WARN ? LEVEL_WARNING : LEVEL_DEBUG, "libevent: %s",
		      text);
}

static bool make_loop(void)
{
	struct event_config *config = event_config_new();

	if (!config)
		return false;
	event_set_log_callback(log_for_libevent);
	/* Otherwise a timer may fire milliseconds early by our clock, and has to be set again. */
	event_config_set_flag(config,
			      EVENT_BASE_FLAG_PRECISE_TIMER | EVENT_BASE_FLAG_NO_CACHE_TIME);
	self.base = event_base_new_with_config(config);
	event_config_free(config);
	for (size_t i = 0; self.base && i < COUNT(handled_signals); i++) {
		self.signals[i] = evsignal_new(self.base, handled_signals[i], on_signal, NULL);
		if (!self.signals[i] || event_add(self.signals[i], NULL) < 0)
			return false;
	}
	return self.base && signal(SIGPIPE, SIG_IGN) != SIG_ERR;
}

static int serve_clients(void)
{
	struct acceptor *acceptors[BINDS_MAX] = { NULL };
	gid_t groups[DRIVERS_MAX];
	bool good;

	self.control = control_open(&self.server);
	good = process_drop_root(self.settings->user, groups,
				 devices_groups(&self.server.devices, groups));
	for (int i = 0; i < self.listeners.count && good; i++) {
		acceptors[i] = acceptor_new(self.base, self.listeners.fds[i], connections_accept,
					    &self.server.connections);
		good = acceptors[i] != NULL;
	}
	if (good) {
		process_started(settings_use(self.settings, DRIVER_PRINTS));
		configure_log(self.settings);
		log_started();
		server_ready(&self.server, "");
		good = event_base_dispatch(self.base) == 0;
		systemd_notify("STOPPING=1");
	}
	for (int i = 0; i < self.listeners.count; i++)
		acceptor_free(acceptors[i]);
	control_close(self.control);
	return good ? EXIT_SUCCESS : EXIT_TROUBLE;
}

/* The port comes first: if another server has it, that one's panel must be left alone. */
static int serve(void)
{
	int status;

	process_allow_clients(self.settings->max_clients);
	if (!listeners_open(&self.listeners, self.settings))
		return EXIT_TROUBLE;
	self.settings->port = self.listeners.port;
	status = server_init(&self.server, self.base, self.settings) ? serve_clients()
								     : EXIT_MISTAKE;
	server_release(&self.server);
	return status;
}

static int run(void)
{
	if (!self.settings->path && settings_use(self.settings, DRIVER_HD44780))
		log_message(
			LEVEL_WARNING,
			"there is no %s/lcdmuxd.conf or LCDd.conf, so the display is simulated; lcdmuxctl watch shows it",
			SYSCONFDIR);
	if (self.flags.task == TASK_CHECK_CONFIG) {
		settings_print(self.settings, stdout);
		return EXIT_SUCCESS;
	}
	if (self.flags.task == TASK_SERVE && !systemd_connect() && !systemd_socket_count() &&
	    !self.settings->foreground && !settings_use(self.settings, DRIVER_ON_TERMINAL))
		process_detach();
	if (!make_loop()) {
		log_message(LEVEL_CRITICAL, "cannot set up the event loop");
		return EXIT_TROUBLE;
	}
	return self.flags.task == TASK_SERVE ? serve() : test_pattern_run(self.base, self.settings);
}

int main(int argc, char **argv)
{
	int status = EXIT_MISTAKE;

	/* Or a socket or a device would become one of these, and be sent the log. */
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
		if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0)
			return EXIT_TROUBLE;
	}
	flags_parse(&self.flags, argc, argv);
	if (self.flags.task != TASK_SERVE)
		log_wrap();
	if (self.flags.task == TASK_DETECT)
		status = detect_run(self.flags.bus, stdout);
	else if (self.flags.task == TASK_SETUP)
		status = setup_run("", self.flags.path, STDIN_FILENO, stdout);
	else
		self.settings = self.at_start = load_settings();
	if (self.settings)
		status = run();
	for (size_t i = 0; i < COUNT(self.signals); i++)
		event_drop(self.signals[i]);
	if (self.base)
		event_base_free(self.base);
	if (self.settings != self.at_start)
		settings_free(self.settings);
	settings_free(self.at_start);
	free(self.flags.path);
	free(self.flags.folder);
	return status;
}
