"""The daemon on real terminals, with a simulated display at the other end."""

import fcntl
import os
import shutil
import signal
import termios
from subprocess import PIPE

from harness import BUILD, Case, main, run, until
from panels import PANELS, SCENE, MatrixOrbital


class Serial(Case):
    def plug(self, name):
        self.addCleanup(PANELS[name].unplug)
        return PANELS[name].plug(self.folder / "usb-Maker_Panel-if00")

    def show_scene(self, panel):
        client = self.client()
        client.ask(*SCENE)
        self.await_scene(panel)
        return client

    def await_scene(self, panel):
        bar = "####-" if panel.driver == "icp_a106" else "████₃"
        until(lambda: panel.rows()[:2] == [" Disk 42% full", "  " + bar])

    def whole_life(self, name):
        panel = self.plug(name)
        self.start("GoodBye=Gone\n" + panel.config())
        client = self.show_scene(panel)
        if panel.key:
            panel.press()
            until(lambda: client.line() == "key Enter")
        self.assertEqual(self.log(), "")
        self.stop()
        until(lambda: panel.rows()[:2] == ["Gone", ""])

    def test_unplugging_is_noticed_on_a_still_screen_and_mended(self):
        panel = self.plug("matrix_orbital_lcd")
        self.start(panel.config() + "RefreshDisplay=0")
        self.show_scene(panel)
        panel.unplug()
        until(lambda: "unplugged" in self.log())
        self.await_scene(self.plug("matrix_orbital_lcd"))
        until(lambda: "works again" in self.log())

    def test_a_port_that_is_taken_is_named_and_awaited(self):
        panel = self.plug("vdr_lcd")
        fcntl.flock(panel.slave, fcntl.LOCK_EX)
        self.start(panel.config())
        self.assertRegex(self.log(), rf"in use by another program: python.*process {os.getpid()}")
        self.assertEqual(panel.received, 0)
        fcntl.flock(panel.slave, fcntl.LOCK_UN)
        self.show_scene(panel)
        self.assertRaises(OSError, fcntl.flock, panel.slave, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def test_lcdd_on_the_port_is_named_although_it_takes_no_lock(self):
        panel = self.plug("vdr_lcd")
        shutil.copy("/bin/sleep", self.folder / "LCDd")
        rival = self.spawn(self.folder / "LCDd", 60, stdin=panel.slave)
        self.start(panel.config())
        self.assertIn(f"in use by another program: LCDd, process {rival.pid}", self.log())

    def test_a_login_prompt_on_the_port_is_named_as_a_console(self):
        panel = self.plug("vdr_lcd")
        shutil.copy("/bin/sleep", self.folder / "agetty")
        self.spawn(self.folder / "agetty", 60, stdin=panel.slave)
        self.start(panel.config())
        self.assertRegex(self.log(), r"agetty, process \d+; it is a serial console.*and reboot")

    def root_only(self, name):
        if os.geteuid() != 0:
            self.skipTest("only root has anything to give up")
        panel = self.plug(name)
        os.fchmod(panel.slave, 0o600)
        return panel

    def test_a_reload_does_not_cost_a_display_that_only_root_may_open(self):
        panel = self.root_only("cfa_635")
        self.start("ReportLevel=3\n" + panel.config())
        client = self.show_scene(panel)
        for change, outcome in ("[server]\nWaitTime=9", "reloaded"), ("Contrast=400", "restart it"):
            self.configure("ReportLevel=3\n" + panel.config() + change)
            self.daemon.send_signal(signal.SIGHUP)
            until(lambda: outcome in self.log())
            client.ask(f'widget_set s w 1 1 "{outcome}"')
            until(lambda: panel.rows()[0] == outcome)

    def test_a_reload_may_leave_a_port_that_was_never_open(self):
        wrong = self.folder / "wrong"
        panel = self.plug("vdr_lcd")
        self.start(panel.config().replace(str(panel.link), str(wrong)))
        wrong.touch(0)
        until(lambda: "Permission denied" in self.log())
        self.configure(panel.config())
        self.daemon.send_signal(signal.SIGHUP)
        self.show_scene(panel)

    def test_a_getty_of_which_only_the_unit_can_be_seen_is_named_too(self):
        panel = self.plug("vdr_lcd")
        unit = f"/run/systemd/units/invocation:serial-getty@{panel.link.resolve().name}.service"
        self.start(panel.config(), prefix=self.apart(
            "--mount", "mount -t tmpfs none /run && mkdir -p /run/systemd/units && "
                       f"ln -s 0123 {unit}"))
        self.assertIn("it is a serial console", self.log())
        self.assertEqual(panel.received, 0)

    def test_speeds_that_termios_has_no_name_for(self):
        for baud in 28800, 76800:
            panel = MatrixOrbital(f"Speed={baud}", baud=baud).plug(self.folder / str(baud))
            self.addCleanup(panel.unplug)
            self.start(panel.config())
            self.show_scene(panel)
            self.stop()

    def test_the_next_program_still_restarts_an_arduino(self):
        panel = self.plug("los_panel")
        modes = termios.tcgetattr(panel.slave)
        modes[2] |= termios.HUPCL
        termios.tcsetattr(panel.slave, termios.TCSANOW, modes)
        self.start(panel.config())
        self.show_scene(panel)
        self.assertTrue(termios.tcgetattr(panel.slave)[2] & termios.HUPCL)

    def test_what_is_no_serial_port_stops_the_start(self):
        self.configure("Driver=MtxOrb\n[MtxOrb]\nDevice=/dev/null")
        result = run(BUILD / "lcdmuxd", "-f", "-c", self.config)
        self.assertEqual(result.returncode, 1)
        self.assertIn("/dev/null is not a serial port", result.stderr)

    def test_a_wrong_speed_is_reported_and_a_reload_mends_it(self):
        panel = self.plug("cfa_635")
        self.start(panel.config() + "Speed=19200")
        until(lambda: "does not answer; check Speed (19200)" in self.ctl("status").stdout)
        self.configure(panel.config())
        self.daemon.send_signal(signal.SIGHUP)
        self.show_scene(panel)

    def test_a_flood_leaves_no_backlog_on_a_slow_line(self):
        panel = self.plug("qnap")
        self.start(panel.config())
        client = self.show_scene(panel)
        for count in range(200):
            client.ask(f"widget_set s w 1 1 {count}")
            if count % 10 == 0:
                self.ctl("snapshot")  # which waits until the frame is drawn
        before = panel.received
        until(lambda: panel.rows()[0] == "199")
        self.assertLessEqual(panel.received - before, 3 * 20)

    def test_the_menus_sliders_reach_the_module(self):
        panel = self.plug("matrix_orbital_lcd")
        self.start(panel.config().replace("20x4", "8x2")
                   + "RefreshDisplay=0\n[menu]\nMenuKey=M\nEnterKey=E\nUpKey=U\nDownKey=D")
        for key in "MEDDDEE":
            self.ctl("key", key)
        for level in 525, 550, 575:  # of which most leave so short a bar as it is
            self.ctl("key", "U")
            until(lambda: (0x50, level * 255 // 1000) in panel.told)

    def test_a_blinking_light_is_on_where_levels_are_stored(self):
        panel = self.plug("matrix_orbital_lcd")
        self.start(panel.config())
        client = self.show_scene(panel)
        client.ask("screen_set s -backlight blink")
        until(lambda: "light off" in self.ctl("status").stdout)
        client.ask("widget_set s w 1 1 Dark")
        until(lambda: panel.rows()[0] == "Dark")
        self.assertFalse({(0x46,), (0x99, 0)} & set(panel.told))
        client.ask("screen_set s -backlight off")
        until(lambda: (0x99, 0) in panel.told)

    def test_a_module_gets_utf_8_as_text_and_other_bytes_as_codes(self):
        panel = self.plug("matrix_orbital_lcd")
        self.start(panel.config())
        client = self.show_scene(panel)
        client.ask("widget_set s w 1 1 21°")
        until(lambda: panel.rows()[0] == "21\xdf")
        client.socket.sendall(b"widget_set s w 1 1 \xb0\xfe\x58\n")
        until(lambda: panel.rows()[0] == "\xb0 X")

    def test_the_test_pattern_names_the_line_and_fills_the_glass(self):
        panel = self.plug("ezio_300")
        self.configure(panel.config())
        pattern = self.spawn(BUILD / "lcdmuxd", "--test-pattern", "-c", self.config,
                             stdin=PIPE, stdout=PIPE, text=True)
        until(lambda: panel.rows() == ["█" * 16] * 2)
        pattern.terminate()
        said = " ".join(pattern.stdout.read().split())
        self.assertIn("if00 at 2400 baud", said)
        self.assertIn("that it is on this port", said)
        self.assertNotRegex(said, "RS|R/W|D4")

    def test_output_lights_the_leds(self):
        panel = self.plug("cfa_635")
        self.start(panel.config())
        client = self.show_scene(panel)
        for value, lit in ("on", 8), ("17", 2), ("off", 0):
            self.assertEqual(client.ask(f"output {value}"), ["success"])
            until(lambda: sum(panel.pins.values()) == 100 * lit)


for model in PANELS:
    setattr(Serial, f"test_{model}_shows_hears_and_says_goodbye",
            lambda self, name=model: self.whole_life(name))

if __name__ == "__main__":
    main()
