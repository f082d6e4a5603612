"""lcdmux-status as a process, on this machine and on a made-up one."""

import json
import os
import re
import signal
import socket
import unittest
from contextlib import suppress
from pathlib import Path
from subprocess import PIPE

from harness import BUILD, MOCK, TIMEOUT, Case, main, run, until
from panels import PANELS
from servers import LCDD, driving

STATUS = BUILD / "lcdmux-status"
os.environ["DBUS_SYSTEM_BUS_ADDRESS"] = "unix:path=/nonexistent"


def listed(*prefix):
    result = run(*prefix, STATUS, "--list", "-c", os.devnull)
    return dict(re.findall(r"(?m)^\{(.*)\} +(.*)$", result.stdout))


def in_bytes(size):
    return float(size[:-1]) * 1024 ** "BKMGTP".index(size[-1])


class Figures(Case):
    def agree(self, size, reference):
        """Three digits, rounded up, on a machine that goes on working."""
        self.assertAlmostEqual(in_bytes(size) / int(reference), 1.04, delta=0.08)

    def test_disks_agree_with_df(self):
        values = listed()
        paths = [name[5:] for name in values if name.startswith("disk:")]
        if not paths:
            self.skipTest("no real file system")
        for path in paths:
            size, percent = run("df", "-B1", "--output=size,pcent", path).stdout.split()[2:]
            if run("stat", "-fc%T", path).stdout != "zfs\n":
                self.agree(values[f"disk.size:{path}"], size)
                self.assertAlmostEqual(int(values[f"disk:{path}"][:-1]), int(percent[:-1]), delta=1)

    def test_memory_agrees_with_free(self):
        values, words = listed(), run("free", "-b").stdout.splitlines()[1].split()
        self.agree(values["mem.size"], words[1])
        self.assertAlmostEqual(int(values["mem"][:-1]), 100 - 100 * int(words[6]) / int(words[1]),
                               delta=10)

    def test_the_address_agrees_with_ip(self):
        routes = json.loads(run("ip", "-j", "route", "show", "default").stdout or "[]")
        if not routes:
            self.skipTest("no default route")
        values = listed()
        self.assertEqual(values["interface"], routes[0]["dev"])
        self.assertIn(f" {values['address']}/",
                      run("ip", "address", "show", routes[0]["dev"]).stdout)


CABLE = """ip link add eno1 type veth peer name switch; ip link set eno1 up; ip link set switch up
ip link add vmbr0 type bridge; ip link set eno1 master vmbr0; ip link set vmbr0 up
ip link add tap100i0 type veth peer name guest; ip link set tap100i0 master vmbr0 up
ip link add vmbr1 type bridge; ip link set guest master vmbr1 up; ip link set vmbr1 up
ip address add 192.0.2.1/24 dev vmbr1; ip address add 198.51.100.5/24 dev vmbr0
ip route add default via 198.51.100.1
until ip link show vmbr0 | grep -q 'state UP' && ip link show vmbr1 | grep -q 'state UP'
do sleep 0.1; done"""
PULLED = """; ip link set switch down
while ip link show eno1 | grep -q 'state UP'; do sleep 0.1; done"""


class Bridges(Case):
    """On the real kernel, in a network namespace without a way out."""

    def test_guests_do_not_stand_in_for_a_bridges_cable(self):
        if run("unshare", "-n", "ip", "link", "add", "name", "x", "type", "bridge").returncode:
            self.skipTest("bridges need root")
        for script, address in (CABLE, "198.51.100.5"), (CABLE + PULLED, "-"):
            values = listed(*self.apart("-n", script))
            self.assertEqual((values["address"], values["address:vmbr1"]), (address, "192.0.2.1"))


class Serving(Case):
    def put(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text + "\n")

    def status(self, file="[status]\nScreens=host", port=None):
        self.put("proc/sys/kernel/hostname", "attic")
        self.put("proc/uptime", "90000")
        self.put("status.conf", file)
        status = self.spawn(STATUS, "-p", port or self.port, "-c", self.folder / "status.conf",
                            "--root", self.folder, stderr=PIPE, text=True)
        self.addCleanup(lambda: self.assertEqual(status.wait(TIMEOUT), 0))
        self.addCleanup(status.terminate)
        return status

    def test_it_awaits_its_server_and_follows_it_to_another_size(self):
        status = self.status()
        self.assertIn("cannot connect to 127.0.0.1", status.stderr.readline())
        self.start(MOCK + "Size=16x2")
        self.await_glass("attic   up 1d 1h")
        self.stop()
        self.start(MOCK + "Size=20x4")
        self.await_glass("Uptime         1d 1h")
        status.terminate()
        self.assertNotIn("refuses", status.stderr.read())

    def test_a_reload_with_another_size_lays_it_out_anew_and_drops_no_client(self):
        self.start(MOCK + "Size=20x4")
        client = self.client()
        self.status()
        self.await_glass("Uptime         1d 1h")
        self.configure(MOCK + "Size=16x2")
        self.daemon.send_signal(signal.SIGHUP)
        self.await_glass("attic   up 1d 1h")
        client.ask("noop")

    def test_an_alert_takes_the_panel_and_a_key_gives_it_back(self):
        self.start()
        self.put("sys/block/md3/md/degraded", "1")
        client = self.client()
        client.show("Important")
        client.ask("screen_set s -priority foreground")
        self.status()
        self.await_glass("md3")
        self.ctl("key", "Down")
        self.await_glass("Important")

    def test_it_waits_on_a_pis_alarm_for_undervoltage(self):
        self.start()
        self.put("sys/class/hwmon/hwmon0/name", "rpi_volt")
        self.put("sys/class/hwmon/hwmon0/in0_lcrit_alarm", "0")
        infos = Path(f"/proc/{self.status().pid}/fdinfo")
        self.await_glass("attic")

        def descriptors():
            with suppress(FileNotFoundError):
                return {info.name: info.read_text() for info in infos.iterdir()}

        found = until(descriptors)
        bell, = (name for name, text in found.items() if "inotify wd:" in text)
        self.assertRegex("".join(found.values()), rf"tfd: +{bell} ")

    def test_a_values_text_stays_text(self):
        self.start()
        self.put("song", '"\\ {cpu} $(id)\rbye')
        self.status(f"[status]\nScreens=a\n[screen a]\nRow={{song}} {{slow}}\n"
                    f"[value song]\nFile={self.folder}/song\n[value slow]\nCommand=sleep 60")
        self.await_glass('"\\ {cpu} $(id) -')

    def test_what_is_no_display_server_is_named(self):
        with socket.create_server(("127.0.0.1", self.port)) as server:
            status = self.status()
            with server.accept()[0] as connection:
                connection.sendall(b"220 mail\x1b ready\r\n")
                self.assertIn("did not greet as an LCDproc server; it said: 220 mail? ready",
                              status.stderr.readline())

    @unittest.skipUnless(LCDD, "there is no LCDd")
    def test_it_serves_lcdd_too(self):
        self.put("sys/class/hwmon/hwmon0/name", "coretemp")
        self.put("sys/class/hwmon/hwmon0/temp1_input", "99000")
        panel = PANELS["los_panel"]
        with driving(LCDD, panel) as (_, port):
            status = self.status(port=port)
            until(lambda: panel.rows()[2].strip() == "99\xdfC")
            panel.press()
            until(lambda: panel.rows()[0] == "attic")
            status.terminate()
            self.assertNotIn("refuses", status.stderr.read())

    def test_an_argument_that_a_name_does_not_take_fails_the_check(self):
        self.put("conf", "[screen a]\nRow={temp:gpu}")
        result = run(STATUS, "--check-config", "-c", self.config)
        self.assertEqual(result.returncode, 1)
        self.assertIn("error: ", result.stderr)

    def test_flags_win_over_the_file_and_mistakes_stop_it(self):
        self.put("conf", "[status]\nPort=1\nHost=far")
        result = run(STATUS, "--check-config", "-c", self.config, "-p", 2)
        self.assertIn("Host=far\nPort=2\n", result.stdout)
        for words, message in ((("-p", "x"), "-p: Port=x"), (("--root", "/no"), "cannot enter /no"),
                               (("-c", "/no"), "cannot read"), (("host",), "host is no option")):
            result = run(STATUS, *words)
            self.assertEqual(result.returncode, 1)
            self.assertIn(message, result.stderr)


if __name__ == "__main__":
    main()
