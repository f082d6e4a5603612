"""The rules of docs/architecture.md, and the manual page that is made from the manual."""

import re
import unittest
from pathlib import Path

from harness import BUILD, main

ROOT = Path(__file__).resolve().parents[2]
SOURCES = [path.relative_to(ROOT) for top in "common daemon drivers protocol tools".split()
           for path in sorted((ROOT / top).rglob("*.[ch]"))]
# What each room may include besides itself. A name stands for all that begins with it.
DRIVER_BASE = ["common/allowance.h", "common/clock.h",
               *(f"drivers/{path.name}" for path in ROOT.glob("drivers/*.h"))]
BLOCKING = [*DRIVER_BASE, "drivers/ports/", "drivers/worker/"]
BELOW_DAEMON = ["common/", "drivers/", "protocol/"]
GENERAL = ["common/", "protocol/"]
ROOMS = {
    "common/": [],
    "common/ini/": ["protocol/text.h", "protocol/words.h"],
    "protocol/": [],
    "tools/base/": GENERAL,
    "tools/client/": [],
    "tools/collect/": [*GENERAL, "tools/base/"],
    "tools/ctl/": ["common/", "protocol/", "tools/client/"],
    "tools/status/": [*GENERAL, "tools/base/", "tools/client/"],
    "drivers/": DRIVER_BASE,
    "drivers/worker/": [*DRIVER_BASE, "drivers/glass/", "drivers/input/repeater.h"],
    "drivers/glass/": ["drivers/frame.h", "font-table.h"],
    "drivers/ports/": [*DRIVER_BASE, "drivers/worker/leash.h"],
    "drivers/console/": [*DRIVER_BASE, "drivers/glass/"],
    "drivers/input/": [*DRIVER_BASE, "drivers/ports/", "drivers/worker/node_watch.h"],
    "drivers/hd44780/": [*BLOCKING, "drivers/glass/"],
    "drivers/serial/": BLOCKING,
    "drivers/mock/": [*DRIVER_BASE, "drivers/hd44780/", "drivers/ports/"],
    "daemon/config/": BELOW_DAEMON,
    "daemon/process/": [*GENERAL, "daemon/config/"],
    "daemon/hub/": ["protocol/", "drivers/frame.h", "daemon/config/settings.h"],
    "daemon/net/": [*GENERAL, "daemon/config/", "daemon/hub/", "daemon/process/"],
    "daemon/devices": [*GENERAL, *DRIVER_BASE, "daemon/config/", "daemon/process/"],
    "daemon/server": [*GENERAL, "daemon/hub/", "daemon/net/", "daemon/process/",
                      "daemon/devices"],
    "daemon/control/": [*GENERAL, "drivers/glass/", "daemon/config/", "daemon/net/",
                        "daemon/process/", "daemon/server"],
    "daemon/setup/": [*BELOW_DAEMON, "daemon/config/", "daemon/process/", "daemon/devices",
                      "sample-table.h"],
    "daemon/main": [*GENERAL, "daemon/"],
}


def room_of(name):
    return max((room for room in ROOMS if str(name).startswith(room)), key=len, default=None)


def may_include(source, header):
    room = room_of(source)
    return header == "util.h" or room_of(header) == room or header.startswith(tuple(ROOMS[room]))


class Layout(unittest.TestCase):
    def test_no_include_runs_upwards(self):
        self.assertEqual([f"{source}: {header}" for source in SOURCES
                          for header in re.findall(r'#include "(.*)"', (ROOT / source).read_text())
                          if not may_include(source, header)], [])

    def test_the_daemon_has_five_files_at_its_top(self):
        self.assertLessEqual(sum(source.parent.name == "daemon" for source in SOURCES), 5)

    def test_the_top_of_drivers_has_only_the_interface_and_the_frame(self):
        self.assertEqual({source.stem for source in SOURCES if source.parent.name == "drivers"},
                         {"driver", "error", "frame", "outage"})

    def test_a_function_lies_in_the_file_or_folder_of_its_header(self):
        def functions(source, ending):
            return re.findall(r"(?m)^(?!static|typedef)\w[\w *]*?\b(\w+)\([^;{]*\)" + ending,
                              (ROOT / source).read_text())

        homes = {name: source for source in SOURCES for name in functions(source, r"\n{")}
        self.assertEqual([f"{header}: {name}" for header in SOURCES if header.suffix == ".h"
                          for name in functions(header, ";")
                          if homes[name].stem.rstrip("12") != header.stem
                          and header.stem not in homes[name].parent.parts], [])

    def test_nothing_replays_udev_events_for_gpio(self):
        files = [ROOT / "debian/postinst", ROOT / "README.md", *ROOT.glob("docs/*.md")]
        triggers = [words for file in files
                    for words in re.findall(r"udevadm trigger(.*)", file.read_text())]
        self.assertEqual([words for words in triggers
                          if "--subsystem-match" not in words or "gpio" in words], [])

    def test_the_manual_page_has_every_key(self):
        page = (BUILD / "lcdmuxd.conf.5").read_text()
        keys = re.findall(r'\("[a-z]\w+", "([^"]+)"',
                          (ROOT / "daemon/config/table.c").read_text())
        self.assertGreater(len(keys), 50)
        self.assertEqual([key for key in keys if f"\\fB{key}\\fR" not in page], [])
        self.assertIn("A \\fIclient\\fR is", page)


if __name__ == "__main__":
    main()
