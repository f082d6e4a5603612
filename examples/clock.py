#!/usr/bin/env python3
"""A clock in big digits, with a menu, for a 40x4. Usage: clock.py [PORT]"""

import time

from client import Client

COLUMNS = (1, 5, 9, 11, 15, 19, 21, 25)

client = Client("Clock")
client.send("screen_add s", "widget_add s day string", "widget_add s date string",
            *(f"widget_add s {x} num" for x in COLUMNS),
            'menu_add_item "" twelve checkbox "12 hours"',
            'menu_add_item "" zone ring "Zone" -strings "Local\\tUTC"')
choices = {"twelve": "off", "zone": "0"}
while True:
    now = time.gmtime() if choices["zone"] == "1" else time.localtime()
    figures = time.strftime("%I:%M:%S" if choices["twelve"] == "on" else "%H:%M:%S", now)
    client.send(*(f"widget_set s {x} {x} {'0123456789:'.index(figure)}"
                  for x, figure in zip(COLUMNS, figures)),
                time.strftime("widget_set s day 31 2 %A", now),
                time.strftime("widget_set s date 31 3 %F", now))
    for line in client.listen(1 - time.time() % 1):
        if line.startswith("menuevent update "):
            item, value = line.split()[2:]
            choices[item] = value
