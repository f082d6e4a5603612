"""Flags, signals, devices that come and go, and the service manager."""

import os
import pwd
import shutil
import signal
import socket
import struct
import subprocess
from pathlib import Path

from harness import BUILD, MOCK, TIMEOUT, Case, listens, main, run, until

DAEMON = BUILD / "lcdmuxd"


class Process(Case):
    def receiver(self, name):
        receiver = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.addCleanup(receiver.close)
        receiver.bind(str(self.folder / name))
        (self.folder / name).chmod(0o666)
        receiver.settimeout(TIMEOUT)
        return receiver

    def detached(self):
        with socket.socket(socket.AF_UNIX) as control:
            control.connect(str(self.control))
            peer = control.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
        return struct.unpack("3i", peer)[0]

    def test_the_goodbye_is_shown(self):
        self.start('Driver=text\nGoodBye="So long"\n[text]\nSize=8x1')
        self.stop()
        self.assertTrue(self.log().endswith("+--------+\n|So long |\n+--------+\n"))

    def test_flags_override_the_file(self):
        self.configure()
        result = run(DAEMON, "-c", self.config, "--check-config", "-p", "7", "-a", "::1", "-w", 3)
        self.assertLessEqual({"Port=7", "Bind=::1", "WaitTime=3"}, set(result.stdout.split()))

    def test_mistaken_flags_exit_1(self):
        self.configure()
        for words in ["-w", "1"], ["-x"], ["stray"], ["-h"], ["-p"], ["-d", "lirc"]:
            self.assertEqual(run(DAEMON, "-c", self.config, *words).returncode, 1, words)

    def test_detaching_passes_the_status_on(self):
        self.configure()
        with socket.create_server(("127.0.0.1", self.port)):
            result = run(DAEMON, "-c", self.config)
        self.assertEqual((result.returncode, "is LCDd" in result.stderr), (2, True))

    def test_a_detached_daemon_gives_up_root_and_its_session(self):
        self.configure()
        self.assertEqual(run(DAEMON, "-c", self.config).returncode, 0)
        pid = self.detached()
        self.addCleanup(until, lambda: not listens(self.port))
        self.addCleanup(os.kill, pid, signal.SIGTERM)
        owner = Path(f"/proc/{pid}/status").read_text().split("Uid:")[1].split()[0]
        self.assertEqual(int(owner), os.geteuid() or pwd.getpwnam("nobody").pw_uid)
        self.assertEqual(os.getsid(pid), pid)

    def test_the_users_own_groups_count(self):
        groups = self.folder / "group"
        groups.write_text(Path("/etc/group").read_text() + "displays:x:54321:nobody\n")
        self.start(prefix=self.apart("--mount", f"mount --bind {groups} /etc/group"))
        status = Path(f"/proc/{self.daemon.pid}/status").read_text()
        self.assertRegex(status, r"Groups:.*\b54321\b")

    def test_a_reload_keeps_clients_and_survives_a_bad_file(self):
        self.start()
        client = self.client()
        client.show("kept")
        for size in "8x1", "40x4", "16x2":
            self.configure(MOCK + f"Size={size}")
            self.daemon.send_signal(signal.SIGHUP)
            until(lambda: size in self.ctl("status").stdout)
        self.configure(MOCK + "Size=big")
        self.daemon.send_signal(signal.SIGHUP)
        until(lambda: "old settings stay" in self.log())
        self.assertEqual(self.ctl("snapshot").stdout, "kept".ljust(16) + "\n" + " " * 16 + "\n")
        self.assertEqual(client.ask("noop"), ["noop complete"])

    def test_an_absent_panel_is_awaited_and_the_service_manager_hears(self):
        manager = self.receiver("notify")
        self.start(f"Driver=hd44780\n[hd44780]\nConnectionType=i2c\nDevice={self.folder}/i2c",
                   env={"NOTIFY_SOCKET": f"{self.folder}/notify", "WATCHDOG_USEC": "3000000"})
        self.assertIn(b"STATUS=Waiting for hd44780", manager.recv(999))
        self.assertEqual([manager.recv(99) for _ in range(3)], [b"READY=1"] + [b"WATCHDOG=1"] * 2)
        self.assertEqual(self.log().count(f"{self.folder}/i2c"), 1)

    def test_probing_stays_off_a_bus_that_lcdd_has_open(self):
        bus = self.folder / "i2c-1"
        bus.touch()
        shutil.copy("/bin/sleep", self.folder / "LCDd")
        with open(bus) as held:
            rival = self.spawn(self.folder / "LCDd", 60, stdin=held)
        self.configure(f"Driver=hd44780\n[hd44780]\nConnectionType=i2c\nDevice={bus}")
        for words in ["--detect", bus], ["--test-pattern", "-c", self.config]:
            result = run(DAEMON, *words)
            self.assertEqual(result.returncode, 2)
            self.assertIn(f"LCDd, process {rival.pid}", " ".join(result.stderr.split()))

    def test_an_absent_keypad_is_awaited(self):
        self.start(f"Driver=linux_input\n{MOCK}[linux_input]\nDevice={self.folder}/keys")
        client = self.client()
        client.ask("client_add_key -exclusively Up")
        os.mkfifo(self.folder / "keys")
        (self.folder / "keys").chmod(0o644)
        with open(os.open(self.folder / "keys", os.O_RDWR), "wb", 0) as keys:
            keys.write(struct.pack("llHHi", 0, 0, 1, 103, 1))
            self.assertEqual(client.line(), "key Up")
            self.assertIn("again", self.log())

    def reload(self, text=MOCK):
        before = self.log().count("reloaded")
        self.configure("ReportLevel=3\n" + text)
        self.daemon.send_signal(signal.SIGHUP)
        until(lambda: self.log().count("reloaded") > before)

    def test_reloads_without_a_driver_neither_end_it_nor_print_frames(self):
        self.start()
        self.reload("")
        self.client().show("unseen")
        self.await_glass("unseen")
        self.assertIn("terminal, ok, 0 faults, 0 repairs, simulated", self.ctl("status").stdout)
        self.reload()
        self.assertNotIn("unseen", self.log())
        self.assertEqual(self.log().count("warning"), 1)

    def test_a_terminal_that_is_none_says_so(self):
        self.start("Driver=terminal")
        self.assertIn("standard output is no terminal", self.log())
        self.assertNotIn("+--", self.log())

    def test_the_restart_warning_compares_with_what_is_in_force(self):
        self.start()
        for bind, warnings in ("127.0.0.2", 1), ("127.0.0.2", 2), ("127.0.0.1", 2):
            self.reload(f"Bind={bind}\n" + MOCK)
            self.assertEqual(self.log().count("at the next start"), warnings)

    def test_a_reload_raises_the_descriptor_limit(self):
        self.start("MaxClients=10\n" + MOCK, prefix=["prlimit", "--nofile=100:1000"])
        limits = Path(f"/proc/{self.daemon.pid}/limits")
        self.assertRegex(limits.read_text(), "open files +266 ")
        self.reload("MaxClients=20\n" + MOCK)
        self.assertRegex(limits.read_text(), "open files +276 ")

    def test_a_reload_repairs(self):
        self.start()
        self.reload()
        until(lambda: "1 repairs" in self.ctl("status").stdout)

    def test_the_service_manager_hears_of_reloads_and_the_end(self):
        manager = self.receiver("notify")
        self.start(env={"NOTIFY_SOCKET": f"{self.folder}/notify"})
        status = f"STATUS=20x4 display working (simulated), on port {self.port}".encode()
        self.assertEqual([manager.recv(999), manager.recv(99)], [status, b"READY=1"])
        for text, remark in ("Size=big", b"; the last reload failed"), ("", b""):
            self.configure(MOCK + text)
            self.daemon.send_signal(signal.SIGHUP)
            self.assertIn(b"RELOADING=1\nMONOTONIC_USEC=", manager.recv(99))
            self.assertEqual([manager.recv(999), manager.recv(99)], [status + remark, b"READY=1"])
        self.stop()
        self.assertEqual(manager.recv(99), b"STOPPING=1")

    def test_a_passed_socket_replaces_the_port(self):
        with socket.create_server(("127.0.0.1", 0)) as passed:
            self.start(prefix=["sh", "-c", 'LISTEN_PID=$$ LISTEN_FDS=1 exec "$@" 3<&0', "sh"],
                       stdin=passed)
            self.assertFalse(listens(self.port))
            self.port = passed.getsockname()[1]
        self.assertIn("connect", self.client().greeting)
        self.assertIn(f"port {self.port}", self.ctl("status").stdout)

    def test_a_relative_control_socket_survives_detaching(self):
        self.folder.chmod(0o777)
        self.control = "control"
        self.configure()
        self.control = self.folder / "control"
        self.assertEqual(run(DAEMON, "-c", "conf", cwd=self.folder).returncode, 0)
        os.kill(self.detached(), signal.SIGTERM)
        until(lambda: not self.control.exists())

    def test_ipv6(self):
        try:
            socket.create_server(("::1", 0), family=socket.AF_INET6).close()
        except OSError:
            self.skipTest("this machine has no IPv6")
        self.start("Bind=::1\nBind=127.0.0.1\n" + MOCK)
        self.spawn(BUILD / "lcdmuxctl", "-H", "::1", "-p", self.port, "show", "--for", 60, "six")
        self.await_glass("six")
        self.assertIn("[::1]:", self.ctl("status").stdout)
        self.assertTrue(listens(self.port))

    def test_a_star_binds_every_address_and_is_warned_of(self):
        self.start("Bind=*\n" + MOCK, prefix=self.apart("--net", "ip link set lo up"))
        self.assertIn("which is not loopback", self.log())
        inside = "nsenter", "-t", self.daemon.pid, "--net", BUILD / "lcdmuxctl", "-p", self.port
        self.assertEqual(run(*inside, "-H", "127.0.0.7", "show", "--for", 0, "x").returncode, 0)

    def test_syslog_gets_the_lines_with_their_priority(self):
        log = self.receiver("syslog")
        prefix = self.apart("--mount", "mount -t tmpfs none /dev && "
                                       f"ln -s {self.folder}/syslog /dev/log")
        self.start("ReportToSyslog=yes\nReportLevel=3\n" + MOCK, prefix=prefix)
        self.assertRegex(log.recv(999), rb"^<29>.* lcdmuxd\[\d+\]: listening on 127.0.0.1:")
        self.assertEqual(self.log(), "")

    def test_the_journal_gets_priorities(self):
        self.configure(MOCK + "Fosc=fast")
        with open(self.folder / "log", "w") as log:
            stream = os.fstat(log.fileno())
            self.spawn(DAEMON, "-c", self.config, "--check-config", stdout=subprocess.DEVNULL,
                       env={"JOURNAL_STREAM": f"{stream.st_dev}:{stream.st_ino}"},
                       stderr=log).wait()
        self.assertTrue(self.log().startswith(f"<4>{self.config}:"))


if __name__ == "__main__":
    main()
