"""lcdmux-status against Debian's own NUT and apcupsd, on loopback. They are unpacked in $CACHE."""

import getpass
import os
import pty
import re
import sys
import threading
import tty
from pathlib import Path
from subprocess import DEVNULL

sys.path.insert(0, str(Path(__file__).parent.parent / "e2e"))
from harness import BUILD, MOCK, Case, free_port, listens, main, run, until  # noqa: E402

CACHE = Path(os.environ["CACHE"])
os.environ["DBUS_SYSTEM_BUS_ADDRESS"] = "unix:path=/nonexistent"


class Ups(Case):
    def put(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / "new").write_text(text + "\n")
        (self.folder / "new").rename(self.folder / name)

    def tool(self, name, *words):
        top = CACHE / name.partition("/")[0]
        return self.spawn(CACHE / name, *words, stdout=DEVNULL, stderr=DEVNULL, env={
            "LD_LIBRARY_PATH": f"{top}/lib/x86_64-linux-gnu:{top}/usr/lib/x86_64-linux-gnu",
            "NUT_CONFPATH": f"{self.folder}/etc/nut",
            "NUT_STATEPATH": str(self.folder), "NUT_ALTPIDPATH": str(self.folder)})

    def watch(self):
        """It has no Ups, so it must find the port in the server's own files."""
        self.put("proc/uptime", "9000")
        self.put("status.conf", "[status]\nScreens=battery")
        self.start(MOCK + "Size=16x2")
        self.command = [BUILD / "lcdmux-status", "-c", self.folder / "status.conf",
                        "--root", self.folder]
        until(lambda: re.search(r"(?m)^\{battery\} +\d", run(*self.command, "--list").stdout))
        self.spawn(*self.command, "-p", self.port, stderr=DEVNULL)

    def test_nut_with_its_dummy_driver(self):
        def ups_says(status, charge, seconds):
            self.put("etc/nut/cellar.seq", f"ups.status: {status}\nbattery.charge: {charge}\n"
                     f"battery.runtime: {seconds}\nTIMER 1")

        port, user = free_port(), getpass.getuser()
        self.put("etc/nut/ups.conf", "[cellar]\ndriver = dummy-ups\nport = cellar.seq")
        self.put("etc/nut/upsd.conf", f"LISTEN 127.0.0.1 {port}")
        self.put("etc/nut/upsd.users", "")
        ups_says("OL", 100, 2520)
        driver = self.tool("nut/lib/nut/dummy-ups", "-F", "-a", "cellar", "-u", user)
        until(lambda: list(self.folder.glob("dummy-ups-cellar")))
        self.tool("nut/lib/nut/upsd", "-F", "-u", user)
        until(lambda: listens(port))
        self.watch()
        self.await_glass("on mains  42 min")
        ups_says("OB DISCHRG", 87, 750)
        self.await_glass("87% 12 min")
        self.ctl("key", "Enter")
        ups_says("OL CHRG RB", 88, 760)
        self.await_glass("battery worn")
        self.ctl("key", "Enter")
        driver.terminate()
        self.await_glass("no contact")
        self.assertIn("ERR DRIVER-NOT-CONNECTED", run(*self.command, "--list").stdout)

    def test_apcupsd_with_a_simulated_smart_ups(self):
        answers = {b"Y": "SM", b"Q": "08", b"f": "100.0", b"j": "0042:", b"a": "3.!$%+?=#|.YQfj"}
        ours, theirs = pty.openpty()
        tty.setraw(theirs)

        def answer():
            while question := os.read(ours, 1):
                os.write(ours, answers.get(question, "NA").encode() + b"\r\n")

        threading.Thread(target=answer, daemon=True).start()
        port = free_port()
        # Its scripts are looked for in an empty folder, so it can shut nothing down.
        self.put("etc/apcupsd/apcupsd.conf", "\n".join((
            "## apcupsd.conf v1.1 ##", "UPSCABLE smart", "UPSTYPE apcsmart", "POLLTIME 1",
            f"DEVICE {os.ttyname(theirs)}", "NETSERVER on", "NISIP 127.0.0.1", f"NISPORT {port}",
            "BATTERYLEVEL -1", "MINUTES -1", "TIMEOUT 0", "ANNOY 0", "NOLOGON disable",
            *(f"{key} {self.folder}" for key in ("LOCKFILE", "SCRIPTDIR", "PWRFAILDIR",
                                                 "NOLOGINDIR")))))
        self.tool("apcupsd/sbin/apcupsd", "-b", "-f", self.folder / "etc/apcupsd/apcupsd.conf",
                  "-P", self.folder / "pid")
        until(lambda: listens(port))
        self.watch()
        self.await_glass("on mains  42 min")
        answers |= {b"Q": "10", b"f": "087.0", b"j": "0012:"}
        self.await_glass("87% 12 min")


if __name__ == "__main__":
    main()
