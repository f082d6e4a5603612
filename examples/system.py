#!/usr/bin/env python3
"""Processor and memory use as a sparkline and a bar, for a 40x4. Usage: system.py [PORT]"""

from pathlib import Path

from client import Client


def processor_times() -> tuple[int, int]:
    times = [int(word) for word in Path("/proc/stat").read_text().split()[1:9]]
    return sum(times), times[3] + times[4]


def memory_promille() -> int:
    sizes = dict(line.split()[:2] for line in Path("/proc/meminfo").read_text().splitlines())
    return 1000 - 1000 * int(sizes["MemAvailable:"]) // int(sizes["MemTotal:"])


client = Client("System")
client.send("screen_add s", "widget_add s title title", "widget_set s title System",
            "widget_add s text string", "widget_add s cpu string", "widget_add s memory pbar",
            'widget_set s text 1 2 "21°C in Tromsø, Łódź and São Paulo"')
history, before = "", (0, 0)
while True:
    total, idle = now = processor_times()
    load = 1 - (idle - before[1]) / max(total - before[0], 1)
    history, before = (history + "▁▂▃▄▅▆▇█"[min(int(load * 8), 7)])[-30:], now
    used = memory_promille()
    client.send(f'widget_set s cpu 1 3 "CPU {load:4.0%} {history}"',
                f'widget_set s memory 1 4 40 {used} "Mem {used / 1000:4.0%} " " "')
    for _ in client.listen(0.5):
        pass
