/* The status protocols of NUT and apcupsd. Neither needs a login. */
#include <arpa/inet.h>
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include "tools/base/ups_address.h"
#include "tools/client/client.h"
#include "tools/status/machine/machine.h"
#include "tools/status/machine/readers/ups/ups.h"

enum { PATIENCE_S = 3, LINES_MOST = 200, MINUTES_MOST = 99999 };

struct answer {
	unsigned int flags;
	int percent, minutes;
	struct phrase problem;
};

static unsigned int flags_in(const char *status)
{
	static const struct choice words[] = {
		{ "OB", UPS_ON_BATTERY },
		{ "ONBATT", UPS_ON_BATTERY },
		{ "LB", UPS_LOW },
		{ "LOWBATT", UPS_LOW },
		{ "RB", UPS_WORN },
		{ "REPLACEBATT", UPS_WORN },
		{ "NOBATT", UPS_NO_BATTERY },
		{ "OVER", UPS_OVERLOADED },
		{ "OVERLOAD", UPS_OVERLOADED },
		{ "BYPASS", UPS_BYPASSED },
		{ "OFF", UPS_OFF },
		{ "FSD", UPS_SHUTTING_DOWN },
		{ "SHUTTING", UPS_SHUTTING_DOWN },
		{ "CHRG", UPS_CHARGING },
		{ "CAL", UPS_CALIBRATING },
		{ "OL", UPS_ON_MAINS },
		{ "ONLINE", UPS_ON_MAINS },
		{ "COMMLOST", UPS_UNREACHED },
		{ "ALARM", UPS_ALARM },
		{ 0 },
	};
	struct phrase copy = phrase("%s", status);
	unsigned int flags = 0;

	for (char *rest = copy.text; rest;) {
		const struct choice *word = choice_find(words, strsep(&rest, " "));

		flags |= word ? (unsigned int)word->value : 0;
	}
	return flags;
}

static int figure_in(const char *text, int unit, int most)
{
	char *end;
	const double figure = strtod(text, &end) / unit;

	return end != text && figure >= 0 ? (int)MIN(figure, most) : UNKNOWN;
}

/* The reply is: VAR NAME VARIABLE "VALUE". Any other is left in `refusal`. */
static struct phrase nut_variable(FILE *server, const char *ups, const char *variable,
				  struct phrase *refusal)
{
	const struct phrase start = phrase("VAR %s %s \"", ups, variable);
	char line[PHRASE_SIZE] = "";
	const char *value = line + strlen(start.text);

	dprintf(fileno(server), "GET VAR %s %s\n", ups, variable);
	if (fgets(line, sizeof line, server) && !strncmp(line, start.text, strlen(start.text)))
		return phrase("%.*s", (int)strcspn(value, "\""), value);
	*refusal = phrase("%.*s", (int)MIN(strcspn(line, "\r\n"), 60), line);
	return (struct phrase){ "" };
}

static void ask_nut(FILE *server, const char *ups, struct answer *answer)
{
	struct phrase refusal = { "" };
	const struct phrase status = nut_variable(server, ups, "ups.status", &refusal);

	if (!*status.text) {
		const bool has_lost_it = !strcmp(refusal.text, "ERR DATA-STALE") ||
					 !strcmp(refusal.text, "ERR DRIVER-NOT-CONNECTED");

		answer->flags = UPS_UNREACHED | (has_lost_it ? UPS_EXPECTED : 0);
		answer->problem = phrase("NUT answers \"%s\"", refusal.text);
		return;
	}
	answer->flags = flags_in(status.text);
	answer->percent =
		figure_in(nut_variable(server, ups, "battery.charge", &refusal).text, 1, 100);
	answer->minutes = figure_in(nut_variable(server, ups, "battery.runtime", &refusal).text, 60,
				    MINUTES_MOST);
	dprintf(fileno(server), "LOGOUT\n");
}

/* Each line follows its length, and one of length 0 ends them. */
static bool apcupsd_line(FILE *server, char line[PHRASE_SIZE])
{
	uint16_t size;

	if (fread(&size, sizeof size, 1, server) != 1)
		return false;
	size = ntohs(size);
	if (size == 0 || size >= PHRASE_SIZE || fread(line, size, 1, server) != 1)
		return false;
	line[size] = '\0';
	line[strcspn(line, "\n")] = '\0';
	return true;
}

static void ask_apcupsd(FILE *server, struct answer *answer)
{
	static const char question[] = "\0\6status";
	const bool sent = write(fileno(server), question, sizeof question - 1) > 0;
	char line[PHRASE_SIZE];

	answer->flags = UPS_UNREACHED;
	for (int i = 0; sent && i < LINES_MOST && apcupsd_line(server, line); i++) {
		const char *value = line + strcspn(line, ":") + (strchr(line, ':') != NULL);

		if (!strncmp(line, "STATUS ", 7))
			answer->flags = flags_in(value);
		else if (!strncmp(line, "BCHARGE ", 8))
			answer->percent = figure_in(value, 1, 100);
		else if (!strncmp(line, "TIMELEFT ", 9))
			answer->minutes = figure_in(value, 1, MINUTES_MOST);
	}
	if (answer->flags & UPS_UNREACHED)
		answer->problem = phrase("apcupsd has no contact with it");
}

int ups_ask(const void *address)
{
	const struct ups_address *ups = address;
	const struct timeval patience = { PATIENCE_S, 0 };
	struct answer answer = { UPS_UNREACHED, UNKNOWN, UNKNOWN, { "" } };
	char problem[PROBLEM_SIZE] = "";
	const int fd = client_dial(ups->host, ups->port, PATIENCE_S, problem);
	FILE *server = fd >= 0 ? fdopen(fd, "r") : NULL;

	signal(SIGPIPE, SIG_IGN);
	if (server) {
		setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
		if (ups->is_apcupsd)
			ask_apcupsd(server, &answer);
		else
			ask_nut(server, ups->name, &answer);
		fclose(server);
	} else {
		/* The advice after the semicolon is for a display's server. */
		answer.problem = phrase("we %.*s", (int)strcspn(problem, ";"), problem);
	}
	dprintf(STDOUT_FILENO, "%u %d %d %s\n", answer.flags, answer.percent, answer.minutes,
		answer.problem.text);
	return EXIT_SUCCESS;
}
