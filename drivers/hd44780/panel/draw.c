#include "drivers/hd44780/panel/draw.h"

#include "drivers/hd44780/codes.h"
#include "drivers/hd44780/panel/brightness.h"
#include "drivers/hd44780/panel/send.h"

int draw_image(struct panel *panel, const struct image *image)
{
	int sent = 0;
	struct plan plans[CONTROLLERS_MAX] = { 0 };
	struct image wanted = *image;

	brightness_set(panel, image);
	if (panel->switched_off) {
		for (int i = 0; i < CONTROLLERS_MAX; i++)
			wanted.controllers[i].display = LCD_DISPLAY;
	}
	for (enum plan_stage stage = 0; stage < STAGE_COUNT; stage++) {
		for (int i = 0; i < panel_controllers(panel); i++)
			plan_stage(&plans[i], stage, &panel->shadows[i], &wanted.controllers[i]);
		send_plans(panel, plans, wait_usual(panel));
		sent += plans[0].count + plans[1].count;
	}
	return sent;
}

int draw_cost(const struct panel *panel, const struct image *image)
{
	struct plan plan;
	int count = 0;

	for (int i = 0; i < panel_controllers(panel); i++) {
		struct shadow shadow = panel->shadows[i];

		for (enum plan_stage stage = 0; stage < STAGE_COUNT; stage++) {
			plan_stage(&plan, stage, &shadow, &image->controllers[i]);
			count += plan.count;
		}
	}
	return count;
}
