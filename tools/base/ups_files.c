#include "tools/base/ups_files.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <strings.h>

#include "common/ini/names.h"
#include "tools/base/files.h"

#define BETWEEN_WORDS " \t\r\n=\"'"

/* The two words after a key; "" if they are not there. */
struct words {
	struct phrase first, second;
};

static struct phrase next_word(char **rest)
{
	const char *word = strtok_r(NULL, BETWEEN_WORDS, rest);

	return phrase("%s", word ? word : "");
}

/* Of its first line with that key. */
static struct words setting_in(const char *folder, const char *name, const char *key)
{
	FILE *file = file_open(folder, name);
	struct words words = { { "" }, { "" } };
	char line[PHRASE_SIZE], *rest;

	while (file && !*words.first.text && fgets(line, sizeof line, file)) {
		const char *word;

		line[strcspn(line, "#")] = '\0';
		word = strtok_r(line, BETWEEN_WORDS, &rest);
		if (word && !strcasecmp(word, key)) {
			words.first = next_word(&rest);
			words.second = next_word(&rest);
		}
	}
	if (file)
		fclose(file);
	return words;
}

/* A server that listens everywhere is asked on loopback. */
static struct phrase address_of(const char *name, const char *host, const char *port)
{
	static const char *const everywhere[] = { "", "*", "0.0.0.0", NULL };

	if (name_is_among(host, everywhere))
		host = "127.0.0.1";
	else if (!strcmp(host, "::") || !strcmp(host, "::0"))
		host = "::1";
	return phrase(strchr(host, ':') ? "%s@[%s]:%s" : "%s@%s:%s", name, host, port);
}

/* Each section of ups.conf is one. */
static bool search_nut(const char *folder, void (*found)(void *context, const char *address),
		       void *context)
{
	static const char *const serves_none[] = { "none", "netclient", NULL };
	const struct words listen = setting_in(folder, "upsd.conf", "LISTEN");
	FILE *file;
	char line[PHRASE_SIZE];

	if (name_is_among(setting_in(folder, "nut.conf", "MODE").first.text, serves_none))
		return true;
	file = file_open(folder, "ups.conf");
	if (!file)
		return errno != EACCES;
	while (fgets(line, sizeof line, file)) {
		char *name = line + strspn(line, " \t");

		if (*name++ == '[')
			found(context, address_of(strsep(&name, "]"), listen.first.text,
						  *listen.second.text ? listen.second.text : "3493")
					       .text);
	}
	fclose(file);
	return true;
}

/* Under systemd it runs even if Debian's switch says that it is not set up. */
static void search_apcupsd(const char *root, void (*found)(void *context, const char *address),
			   void *context)
{
	static const char file[] = "etc/apcupsd/apcupsd.conf";
	const struct phrase type = setting_in(root, file, "UPSTYPE").first;
	struct phrase port;

	if (!*type.text || !strcasecmp(type.text, "net") ||
	    !strcasecmp(setting_in(root, file, "NETSERVER").first.text, "off"))
		return;
	if (!strcasecmp(setting_in(root, "etc/default/apcupsd", "ISCONFIGURED").first.text, "no") &&
	    !file_exists(root, "run/apcupsd.pid"))
		return;
	port = setting_in(root, file, "NISPORT").first;
	found(context, address_of("apcupsd", setting_in(root, file, "NISIP").first.text,
				  *port.text ? port.text : "3551")
			       .text);
}

bool ups_files_search(const char *root, void (*found)(void *context, const char *address),
		      void *context)
{
	static const char *const folders[] = { "etc/nut", "etc/ups", "usr/local/etc/nut" };
	bool readable = true;

	for (size_t i = 0; i < COUNT(folders); i++) {
		char folder[PATH_MAX];

		snprintf(folder, sizeof folder, "%s/%s", root, folders[i]);
		readable &= search_nut(folder, found, context);
	}
	search_apcupsd(root, found, context);
	return readable;
}
