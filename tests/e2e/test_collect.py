"""lcdmux-collect with made-up tools on a made-up machine, and what lcdmux-status makes of it."""

import fcntl
import os
import re

from harness import BUILD, Case, main, run

COLLECT, STATUS = BUILD / "lcdmux-collect", BUILD / "lcdmux-status"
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

    def tool(self, name, output="", then=""):
        """It notes its arguments, prints `output`, and runs the command `then`."""
        self.put(f"{name}.out", output)
        self.put(f"bin/{name}", f'#!/bin/sh\necho "$*" >>{self.folder}/{name}.calls\n'
                 f"cat {self.folder}/{name}.out\n{then}")
        (self.folder / "bin" / name).chmod(0o755)

    def calls(self, name):
        """Those since the last time."""
        path = self.folder / f"{name}.calls"
        lines = path.read_text().splitlines() if path.exists() else []
        path.unlink(missing_ok=True)
        return lines

    def listed(self, *flags):
        self.collect(*flags)
        text = run(STATUS, "--list", "-c", os.devnull, "--root", self.folder).stdout
        gaps = text.partition("Not watched")[2]
        return dict(re.findall(r"(?m)^\{(.*)\} +(.*)$", text), gaps=gaps)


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

    def test_of_nuts_files_only_the_address_is_passed_on(self):
        self.put("etc/nut/ups.conf", "[cellar]\npassword = secret")
        self.collect()
        self.assertEqual((self.facts / "ups").read_text(), "1000\nups\tcellar@127.0.0.1:3493\n")

    def test_what_still_hangs_is_not_started_again(self):
        self.collect()
        with open(self.facts / ".lock-mounts") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self.collect()
        self.assertIn("hangs", (self.facts / "mounts").read_text())


def pool_status(*rows, scan="none requested", errors="No known data errors"):
    table = "".join(f"\t{row}\n" for row in ("NAME STATE READ WRITE CKSUM", "tank X 0 0 0", *rows))
    return f"  pool: tank\nstatus: A\n\tFAULTED word\n  scan: {scan}\n" \
        f"config:\n\n{table}\nerrors: {errors}"


class Zfs(Machine):
    def setUp(self):
        super().setUp()
        self.put("proc/spl/kstat/zfs/tank/state", "ONLINE")
        self.tool("zfs", "962560000\t61440000")
        self.tool("zpool", pool_status())

    def test_what_zpool_prints_becomes_the_pools_state(self):
        resilver = "resilver in progress since Sun\n\t5G scanned\n" \
            "\t1G resilvered, 42.64% done, 1h to go"
        for output, state in (
                (pool_status("  sda ONLINE 0 0 0", "spares", "  sdb AVAIL"), "ONLINE"),
                (pool_status("  sda ONLINE 0 0 0  (resilvering)", scan=resilver), "resilver 42%"),
                (pool_status("  mirror-0 ONLINE 0 0 0", "    sda ONLINE 0 0 312"), "errors"),
                (pool_status(errors="3 data errors, use '-v' for a list"), "errors"),
                (pool_status("  raidz1-0 DEGRADED 0 0 0", "cache", "  s\x1bd FAULTED 0 9 0"),
                 "s?d failed")):
            self.tool("zpool", output)
            self.assertEqual(self.listed()["array:tank"], state)

    def test_a_tool_that_hangs_or_fails_costs_only_its_own_facts(self):
        for then, reason in ("sleep 99", "zpool hangs"), ("echo no >&2; exit 1", "It says: no"):
            self.tool("zpool", then=then)
            values = self.listed("--timeout", 2)
            self.assertEqual((values["pool:tank"], values["pool.free:tank"]), ("94%", "59M"))
            self.assertIn(reason, values["gaps"])

    def test_bad_news_outlasts_a_failing_zpool_and_hanging_twice_is_bad_news(self):
        for output, then, state in ((pool_status(errors="3 data errors"), "", "errors"),
                                    ("", "exit 1", "errors"), (pool_status(), "", "ONLINE"),
                                    ("", "sleep 99", "ONLINE"), ("", "sleep 99", "no answer")):
            self.tool("zpool", output, then)
            self.assertEqual(self.listed("--timeout", 2)["array:tank"], state)

    def test_a_suspended_pool_is_not_asked(self):
        self.put("proc/spl/kstat/zfs/tank/state", "SUSPENDED")
        self.put("proc/spl/kstat/zfs/$import/state", "ONLINE")
        self.collect()
        self.assertEqual(self.calls("zfs") + self.calls("zpool"), [])


class Lvm(Machine):
    def test_what_dmsetup_prints_becomes_states_and_figures(self):
        for number, name in enumerate(("a_rimage_0", "b_rimage_0", "c_mimage_0")):
            self.put(f"sys/block/dm-{number}/dm/name", f"v--g-{name}")
        self.tool("dmsetup", "v--g-a: 0 32768 raid raid1 2 AD 32768/32768 idle 0 0 -\n"
                  "v--g-b: 0 32768 raid raid5_ls 3 AAa 8192/32768 recover 0 0 -\n"
                  "v--g-c: 0 32768 mirror 2 253:1 253:2 8/8 1 AA 3 disk 253:0 A\n"
                  "v--g-d-tpool: 0 65536 thin-pool 1 112/1024 384/512 - rw ignore_discard "
                  "queue_if_no_space - 256\nv--g-e-tpool: 0 65536 thin-pool Fail\n"
                  "v--g-f: 0 8 thin-pool 1 1/9 1/9 - ro a b needs_check 1\nx: 0 8 mirror 99999")
        values = self.listed()
        self.assertEqual([values.get(f"array:v-g/{name}") for name in "abcdef"],
                         ["degraded", "sync 25%", "ok", None, "failed", "damaged"])
        self.assertEqual((values["pool:v-g/d"], values["pool.free:v-g/d"]), ("75%", "8.0M"))
        self.assertEqual(self.calls("dmsetup"), ["status --noflush"])

    def test_plain_volumes_need_no_tool(self):
        self.put("sys/block/dm-0/dm/name", "vg-root")
        self.tool("dmsetup")
        self.collect()
        self.assertEqual(self.calls("dmsetup"), [])


def smart(passed="true", **attributes):
    lines = [f"smart_status.passed = {passed}", "temperature.current = 41"]
    for place, (name, raw) in enumerate(attributes.items()):
        lines += [f'ata_smart_attributes.table[{place}].name = "{name}"',
                  f'ata_smart_attributes.table[{place}].raw.string = "{raw}"']
    return "".join(f"json.{line};\n" for line in lines)


class Smart(Machine):
    def setUp(self):
        super().setUp()
        self.disk("sda")
        self.tool("smartctl", smart())

    def disk(self, name, bus="ata1", vendor="ATA", spins=1):
        for file, text in {"size": 8, "device/vendor": vendor, "queue/rotational": spins}.items():
            self.put(f"sys/devices/{bus}/{name}/{file}", text)
        (self.folder / "sys/block").mkdir(exist_ok=True)
        (self.folder / "sys/block" / name).symlink_to(f"../devices/{bus}/{name}")

    def use(self, sectors):
        self.put("sys/block/sda/stat", f"1 0 {sectors} 0 1 0 8 0")

    def test_each_kind_of_disk_is_asked_as_what_it_is(self):
        self.disk("sdb", vendor="SEAGATE")
        self.disk("sdc", "usb1", "WD")
        self.disk("sdd", "usb2", "Samsung", spins=0)
        self.disk("nvme0n1")
        self.put("sys/block/sde/size", 0)
        self.put("sys/block/sr0/size", 8)
        self.assertEqual(self.listed()["smart.temp:sdb"], "41°C")
        self.assertEqual(self.calls("smartctl"), [
            f"--json=g -n standby,3,5 -d {kind} -H -A /dev/{name}" for name, kind in (
                ("nvme0n1", "nvme"), ("sda", "sat"), ("sdb", "scsi"), ("sdc", "sat"),
                ("sdd", "auto"))])
        self.collect()
        self.assertEqual([call[-7:] for call in self.calls("smartctl")], ["nvme0n1"])

    def test_an_idle_disk_is_left_alone_for_half_a_day(self):
        for uptime, sectors, asked in (1000, 8, 1), (1300, 8, 0), (1600, 16, 1), (44000, 16, 0), \
                (45000, 16, 1), (45300, 16, 0):
            self.put("proc/uptime", uptime)
            self.use(sectors)
            self.assertEqual(self.listed()["smart:sda"], "ok")
            self.assertEqual(len(self.calls("smartctl")), asked, uptime)

    def test_a_disk_that_the_kernel_has_suspended_is_not_opened(self):
        self.put("sys/block/sda/device/power/runtime_status", "suspended")
        self.assertEqual((self.listed()["smart:sda"], self.calls("smartctl")), ("asleep", []))

    def test_bad_news_outlasts_sleep_and_silence(self):
        worn = smart(Reallocated_Sector_Ct="8 (0 1)", Current_Pending_Sector=2,
                     Offline_Uncorrectable=2, Current_Pending_ECC_Cnt=1)
        for sectors, (output, then, state) in enumerate((
                ("", "exit 3", "asleep"), (smart(), "", "ok"), ("", "exit 3", "ok"),
                ("", "exit 4", "-"), (worn, "exit 64", "10 bad"),
                (smart("false"), "exit 8", "FAILING"), ("", "exit 3", "FAILING"),
                (smart(), "sleep 99", "FAILING"))):
            self.use(sectors)
            self.tool("smartctl", output, then)
            self.assertEqual(self.listed("--timeout", 2)["smart:sda"], state)
        self.assertTrue((self.facts / "smart").read_text().endswith("\t0\t0\n"))

    def test_a_spinning_disk_that_hides_its_sleep_is_named_and_not_woken(self):
        self.disk("sdb", "usb1")
        self.disk("sdc", "usb2", spins=0)
        self.tool("smartctl", then='case "$*" in *sda) [ $3 = standby,3 ] || exit 1;; '
                  f"*standby*) exit 5;; esac; echo '{smart()}'")
        values = self.listed()
        self.assertEqual([values[f"smart:sd{x}"] for x in "abc"], ["ok", "-", "ok"])
        self.assertEqual(sum("sdb" in call for call in self.calls("smartctl")), 1)
        self.assertIn("the health of sdb, because its USB adapter", values["gaps"])

    def test_a_missing_smartctl_is_named(self):
        self.tool("smartctl", then="exit 127")
        self.assertIn("Install smartmontools", self.listed()["gaps"])


if __name__ == "__main__":
    main()
