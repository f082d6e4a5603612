#include <string.h>
#include <strings.h>

#include "protocol/command.h"
#include "protocol/screen.h"
#include "protocol/words.h"

/*
 * What widget_set takes, a letter for each word. Coordinates: x, y, r (right), b (bottom),
 * w (unused) and h (height). Loose numbers: s (size) and v (value). Then d (direction),
 * i (icon), n (digit), g (glyph row) and t (text).
 */
static const struct {
	const char *name, *words, *directions;
	int optional;
} types[WIDGET_TYPES] = {
	[WIDGET_STRING] = { "string", "xyt", NULL, 0 },
	[WIDGET_TITLE] = { "title", "t", NULL, 0 },
	[WIDGET_HBAR] = { "hbar", "xys", NULL, 0 },
	[WIDGET_VBAR] = { "vbar", "xys", NULL, 0 },
	[WIDGET_PBAR] = { "pbar", "xysvtt", NULL, 2 },
	[WIDGET_ICON] = { "icon", "xyi", NULL, 0 },
	[WIDGET_SCROLLER] = { "scroller", "xyrbdvt", "hvm", 0 },
	[WIDGET_FRAME] = { "frame", "xyrbwhdv", "hv", 0 },
	[WIDGET_NUM] = { "num", "xn", NULL, 0 },
	[WIDGET_GLYPH] = { "glyph", "xygggggggg", NULL, 0 },
};

static const char *const icon_names[ICON_COUNT] = {
	"BLOCK_FILLED",
	"HEART_OPEN",
	"HEART_FILLED",
	"ARROW_UP",
	"ARROW_DOWN",
	"ARROW_LEFT",
	"ARROW_RIGHT",
	"CHECKBOX_OFF",
	"CHECKBOX_ON",
	"CHECKBOX_GRAY",
	"SELECTOR_AT_LEFT",
	"SELECTOR_AT_RIGHT",
	"ELLIPSIS",
	"STOP",
	"PAUSE",
	"PLAY",
	"PLAYR",
	"FF",
	"FR",
	"NEXT",
	"PREV",
	"REC",
};

struct reading {
	struct widget_data data;
	const char *texts[2];
	int text_count, row_count;
};

static const char *read_coordinate(const char *word, int32_t *value)
{
	return number_coordinate(word, value) ? NULL : "Invalid coordinates";
}

static const char *read_icon(const char *word, int32_t *icon)
{
	for (*icon = 0; *icon < ICON_COUNT; ++*icon) {
		if (!strcasecmp(word, icon_names[*icon]))
			return NULL;
	}
	return "Invalid icon name";
}

static const char *read_row(const char *word, uint8_t *row)
{
	int64_t value;

	/* Rows are often padded to line up, and 08 is no octal number. */
	while (word[0] == '0' && word[1] >= '0' && word[1] <= '9' && !word[2])
		word++;
	if (number_strict(word, &value) != STRICT_OK || value < 0 || value > 31 ||
	    (word[0] == '0' && word[1] >= '0' && word[1] <= '9'))
		return "Invalid glyph row (expected 0 to 31)";
	*row = (uint8_t)value;
	return NULL;
}

/* Returns the error, or NULL. */
static const char *read_word(struct reading *reading, enum widget_type type, char letter,
			     const char *word)
{
	struct widget_data *data = &reading->data;

	switch (letter) {
	case 'x':
		return read_coordinate(word, &data->x);
	case 'y':
		return read_coordinate(word, &data->y);
	case 'r':
		return read_coordinate(word, &data->right);
	case 'b':
		return read_coordinate(word, &data->bottom);
	case 'w':
	case 'h':
		return read_coordinate(word, &data->size);
	case 's':
		data->size = number_loose(word);
		return NULL;
	case 'v':
	case 'n':
		data->value = number_loose(word);
		return letter == 'n' && (*word < '0' || *word > '9') ? "Invalid number" : NULL;
	case 'd':
		data->direction = *word;
		return *word && strchr(types[type].directions, *word) ? NULL : "Invalid direction";
	case 'i':
		return read_icon(word, &data->value);
	case 'g':
		return read_row(word, &data->rows[reading->row_count++]);
	default:
		reading->texts[reading->text_count++] = word;
		return NULL;
	}
}

static const char *read_words(struct reading *reading, enum widget_type type, int count,
			      char **args)
{
	const int most = (int)strlen(types[type].words);
	const char *error = NULL;

	if (count > most || count < most - types[type].optional)
		return "Wrong number of arguments";
	for (int i = 0; i < count && !error; i++)
		error = read_word(reading, type, types[type].words[i], args[i]);
	return error;
}

static void widget_set(struct client *client, int count, char **args)
{
	struct screen *screen = screen_find(client, args[0]);
	struct widget *widget = screen ? widget_find(screen, args[1]) : NULL;
	struct reading reading = { 0 };
	const char *error = screen ? "Unknown widget id" : "Unknown screen id";

	if (widget)
		error = read_words(&reading, widget->type, count - 2, args + 2);
	if (error) {
		client_error(client, "%s", error);
	} else if (client_set_texts(client, widget->texts, reading.texts, 2)) {
		widget->data = reading.data;
		widget->is_set = true;
		screen_touch(screen);
		client_success(client);
	}
}

static void widget_add(struct client *client, int count, char **args)
{
	struct screen *screen = screen_find(client, args[0]);
	const bool framed = count > 3 && !strcmp(without_dash(args[3]), "in");
	struct widget *frame = screen && framed && count > 4 ? widget_find(screen, args[4]) : NULL;
	enum widget_type type = 0;

	while (type < WIDGET_TYPES && strcmp(types[type].name, args[2]) != 0)
		type++;
	if (!screen)
		client_error(client, "Invalid screen id");
	else if (type == WIDGET_TYPES)
		client_error(client, "Invalid widget type");
	else if (framed && count == 4)
		client_error(client, "Specify a frame to place widget in");
	else if (framed && (!frame || frame->type != WIDGET_FRAME))
		client_error(client, "Error finding frame");
	else if (widget_new(screen, frame, args[1], type))
		client_success(client);
}

static void widget_del(struct client *client, int count, char **args)
{
	struct screen *screen = screen_find(client, args[0]);
	struct widget *widget = screen ? widget_find(screen, args[1]) : NULL;

	(void)count;
	if (!widget) {
		client_error(client, screen ? "Invalid widget id" : "Invalid screen id");
		return;
	}
	widget_delete(screen, widget);
	client_success(client);
}

const struct command widget_commands[] = {
	{ "widget_set", "<screenid> <widgetid> <widget-SPECIFIC-data>", 3, ANY_NUMBER,
	  .run = widget_set },
	{ "widget_add", "<screenid> <widgetid> <widgettype> [-in <id>]", 3, 5, .run = widget_add },
	{ "widget_del", "<screenid> <widgetid>", 2, 2, .run = widget_del },
	{ 0 },
};
