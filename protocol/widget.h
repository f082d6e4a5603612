/* The widgets of a screen, as their client last set them. */
#pragma once

#include "protocol/client.h"

enum widget_type {
	WIDGET_STRING,
	WIDGET_TITLE,
	WIDGET_HBAR,
	WIDGET_VBAR,
	WIDGET_PBAR,
	WIDGET_ICON,
	WIDGET_SCROLLER,
	WIDGET_FRAME,
	WIDGET_NUM,
	WIDGET_GLYPH,
	WIDGET_TYPES
};

enum icon {
	ICON_BLOCK_FILLED,
	ICON_HEART_OPEN,
	ICON_HEART_FILLED,
	ICON_ARROW_UP,
	ICON_ARROW_DOWN,
	ICON_ARROW_LEFT,
	ICON_ARROW_RIGHT,
	ICON_CHECKBOX_OFF,
	ICON_CHECKBOX_ON,
	ICON_CHECKBOX_GRAY,
	ICON_SELECTOR_AT_LEFT,
	ICON_SELECTOR_AT_RIGHT,
	ICON_ELLIPSIS,
	ICON_STOP,
	ICON_PAUSE,
	ICON_PLAY,
	ICON_PLAYR,
	ICON_FF,
	ICON_FR,
	ICON_NEXT,
	ICON_PREV,
	ICON_REC,
	ICON_COUNT
};

enum { GLYPH_ROWS = 8 };

/* Coordinates count from 1, and may be any size. */
struct widget_data {
	int32_t x, y, right, bottom;
	int32_t size;  /* a bar's dots, a pbar's cells, a frame's rows */
	int32_t value; /* promille, digit, icon or speed */
	char direction;
	uint8_t rows[GLYPH_ROWS];
};

TAILQ_HEAD(widget_list, widget);

struct widget {
	/* An id may be used twice. Such twins form a ring, whose first is in the index. */
	struct index_node node;
	struct widget *next_twin, *previous_twin;
	TAILQ_ENTRY(widget) link;
	struct widget *frame;
	struct widget_list children;
	uint64_t serial;
	enum widget_type type;
	int depth; /* how many frames it is in */
	bool is_set;
	struct widget_data data;
	struct text *texts[2]; /* the text, or a pbar's labels */
	char id[];
};

/* `frame` may be NULL. Returns NULL, with the error sent, past a limit. */
struct widget *widget_new(struct screen *screen, struct widget *frame, const char *id,
			  enum widget_type type);
/* A frame takes its contents with it. */
void widget_delete(struct screen *screen, struct widget *widget);
/* The first with that id, depth first and oldest first. */
struct widget *widget_find(struct screen *screen, const char *id);
