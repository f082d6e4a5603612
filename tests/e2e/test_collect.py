"""lcdmux-collect with made-up tools on a made-up machine, and what lcdmux-status makes of it."""

import fcntl
import os
import re

from harness import BUILD, Case, main, run

COLLECT = BUILD / "lcdmux-collect"
os.environ["DBUS_SYSTEM_BUS_ADDRESS"] = "unix:path=/nonexistent"


class Machine(Case):
    def setUp(self):
        super().setUp()
        self.facts = self.folder / "run/lcdmux-collect"
        self.facts.parent.mkdir()
        self.put("proc/uptime", 1000)

    def put(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(f"{text}\n")

    def collect(self, *flags):
        result = run(COLLECT, "--root", self.folder, *flags,
                     env=os.environ | {"PATH": f"{self.folder}/bin:/usr/bin:/bin"})
        self.assertEqual((result.returncode, result.stderr), (0, ""))


class Basics(Machine):
    def test_mistakes_are_named(self):
        for words, status, message in ((("--timeout", "0"), 1, "expected whole seconds"),
                                       (("now",), 1, "now is no option"),
                                       (("--root", "/nonexistent"), 2, "cannot write to")):
            result = run(COLLECT, *words)
            self.assertEqual(result.returncode, status)
            self.assertIn(message, result.stderr)

    def test_it_measures_local_mounts_and_tells_who_made_one_read_only(self):
        for name in "abcd":
            (self.folder / name).mkdir()
        self.put("proc/1/mountinfo", "1 0 0:1 / /a rw - btrfs x ro\n2 0 0:2 / /b ro - btrfs y ro\n"
                 "3 0 0:3 / /c rw - nfs z rw\n4 0 0:4 / /d rw - autofs w timeout=60\n"
                 "5 0 8:1 / /d rw - ext4 v rw")
        os.umask(0o077)
        self.collect()
        os.umask(0o022)
        self.assertEqual(re.findall(r"(?m)^(\S+)\t(\S+)", (self.facts / "mounts").read_text()),
                         [("read-only", "0:1"), ("space", "0:1"), ("space", "0:2")])
        self.assertEqual((self.facts / "mounts").stat().st_mode & 0o777, 0o644)

    def test_what_still_hangs_is_not_started_again(self):
        self.collect()
        with open(self.facts / ".lock-mounts") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self.collect()
        self.assertIn("hangs", (self.facts / "mounts").read_text())


if __name__ == "__main__":
    main()
