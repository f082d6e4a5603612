"""What runs on a terminal: its driver, the test pattern and the demo."""

import fcntl
import os
import pty
import select
import signal
import struct
import sys
import termios
from pathlib import Path
from subprocess import DEVNULL

from harness import BUILD, MOCK, TIMEOUT, Case, listens, main, run, until

DAEMON = BUILD / "lcdmuxd"
DEMO = Path(__file__).resolve().parents[2] / "examples/demo"
SMALL = "Driver=terminal\n[terminal]\nSize=8x2\n"


class OnTerminal(Case):
    def setUp(self):
        super().setUp()
        self.outside, self.inside = pty.openpty()
        self.addCleanup(os.close, self.outside)
        self.addCleanup(os.close, self.inside)
        self.tty = {"stdin": self.inside, "stdout": self.inside}
        self.unread = b""

    def see(self, text):
        """Returns all that was written up to the end of `text`."""
        while text.encode() not in self.unread:
            self.assertTrue(select.select([self.outside], [], [], TIMEOUT)[0], self.unread)
            self.unread += os.read(self.outside, 4096)
        seen, end, self.unread = self.unread.partition(text.encode())
        return (seen + end).decode()


class Terminal(OnTerminal):
    def test_the_panel_has_a_border_and_a_caption(self):
        self.start(SMALL + "Caption=Below", **self.tty)
        self.see("\x1b[?1049h\x1b[?25l\x1b[0m\x1b[r\x1b[2J")
        self.see("\x1b[8;8H┌────────┐\x1b[9;8H│        │")
        self.see("\x1b[11;8H└────────┘\x1b[?7h\x1b8\x1b[13;24r\x1b[13;1HBelow")

    def test_text_has_its_place_and_colours(self):
        self.start(SMALL, **self.tty)
        self.client().show("Grün")
        self.see("\x1b[34;41m\x1b[9;9HGrün    \x1b[10;9H        \x1b[0m")

    def test_the_cursor_is_drawn(self):
        self.start(SMALL, **self.tty)
        client = self.client()
        client.show("abc")
        client.ask("screen_set s -cursor under", "screen_set s -cursor_x 2")
        self.see("a\x1b[4mb\x1b[24;27mc")

    def test_the_margins_give_way_when_the_window_shrinks(self):
        self.start(SMALL, **self.tty)
        fcntl.ioctl(self.inside, termios.TIOCSWINSZ, struct.pack("4H", 5, 10, 0, 0))
        self.daemon.send_signal(signal.SIGWINCH)
        self.see("\x1b[1;1H┌")

    def test_keys_arrive(self):
        self.start(SMALL, **self.tty)
        client = self.client()
        client.ask("client_add_key -exclusively Down Enter a Escape")
        os.write(self.outside, b"\x1b[B\ra\x1b")
        self.assertEqual([client.line()[4:] for _ in range(4)], ["Down", "Enter", "a", "Escape"])

    def test_a_hangup_ends_it_and_the_terminal_is_restored(self):
        before = termios.tcgetattr(self.inside)
        self.start(SMALL, **self.tty)
        self.assertNotEqual(termios.tcgetattr(self.inside), before)
        self.daemon.send_signal(signal.SIGHUP)
        self.see("\x1b[?25h\x1b[?1049l")
        self.daemon.wait(TIMEOUT)
        self.assertEqual(termios.tcgetattr(self.inside), before)

    def test_a_hangup_reloads_where_the_terminal_was_not_asked_for(self):
        self.start("", **self.tty)
        self.see("┌")
        self.configure()
        self.daemon.send_signal(signal.SIGHUP)
        until(lambda: "hd44780" in self.ctl("status").stdout)


class TestPattern(OnTerminal):
    def pattern(self, text):
        self.configure(text)
        return self.spawn(DAEMON, "-c", self.config, "--test-pattern", stderr=self.inside,
                          **self.tty)

    def test_enter_leads_from_blocks_to_rulers_to_the_end(self):
        process = self.pattern(MOCK + "Module=LM2444\n[server]\nDriver=text")
        self.see("full block")
        self.see("Press Enter to go on.")
        self.see("|" + "#" * 40 + "|")
        os.write(self.outside, b"\n")
        self.see("Press Enter to end.")
        self.see("|4:34567890")
        os.write(self.outside, b"\n")
        self.assertEqual(process.wait(TIMEOUT), 0)

    def test_it_names_the_wires_and_says_that_it_is_simulated(self):
        self.pattern(MOCK + "Module=LM2444")
        self.assertRegex(self.see("go on."), r"(?s)is simulated.*LM2444, a 40x4 display on a"
                                             r".*EN2 +line 11 +to the display's pin 10")

    def test_each_page_fits_80x24(self):
        self.pattern(MOCK + "Size=40x4")
        for ending in "go on.", "end.":
            lines = self.see("Enter to " + ending).splitlines()
            self.assertLess(len(lines), 24)
            self.assertLess(max(map(len, lines)), 80)
            os.write(self.outside, b"\n")

    def test_it_stops_with_whole_words_when_the_device_cannot_be_opened(self):
        process = self.pattern("Driver=hd44780\n[hd44780]\nConnectionType=i2c\nBackpack=retail\n"
                               f"Device={self.folder}/i2c-9")
        self.assertEqual(process.wait(TIMEOUT), 2)
        os.write(self.inside, b"$")
        said = self.see("$")
        self.assertLess(max(map(len, said.splitlines())), 80)
        self.assertIn("No such file or directory", " ".join(said.split()))
        self.assertNotRegex(said, "keep trying|full block")

    def test_unattended_it_goes_on_by_itself(self):
        self.configure()
        result = run(DAEMON, "-c", self.config, "--test-pattern", input="")
        self.assertEqual((result.returncode, "count the columns" in result.stdout), (0, True))


class Setup(OnTerminal):
    def test_ctrl_c_ends_it_without_a_file(self):
        setup = self.spawn(DAEMON, "--setup", "-c", self.config, **self.tty)
        self.see("Type a number.")
        until(lambda: Path(f"/proc/{setup.pid}/stat").read_text().split()[2] == "S")
        setup.send_signal(signal.SIGINT)
        self.see("No file was written")
        self.assertEqual(setup.wait(TIMEOUT), 2)
        self.assertFalse(self.config.exists())

    def test_detect_names_what_is_no_bus(self):
        self.config.touch()
        result = run(DAEMON, "--detect", self.config)
        self.assertEqual((result.returncode, result.stdout), (2, ""))
        self.assertIn(f"{self.config} does not work as an I2C adapter", result.stderr)

    def test_the_test_pattern_begins_with_the_memory_where_it_can(self):
        self.configure(MOCK + "BusyFlag=yes\nFosc=270")
        self.spawn(DAEMON, "--test-pattern", "-c", self.config, **self.tty)
        for text in "memory test: passed", "measured clock: ", "full block":
            self.see(text)


class Demo(OnTerminal):
    def test_the_example_client_shows_the_time(self):
        self.start()
        self.spawn(sys.executable, DEMO.with_name("clock.py"), self.port)
        until(lambda: self.ctl("snapshot").stdout.count(":") == 2)

    def test_it_shows_a_client_and_ends_on_request(self):
        demo = self.spawn(sys.executable, DEMO, self.port, env={"BUILD_DIR": str(BUILD)},
                          **self.tty)
        self.addCleanup(demo.wait, TIMEOUT)
        self.addCleanup(demo.terminate)
        self.see(f"lcdmuxctl -p {self.port}")
        self.see("Load")
        self.spawn(BUILD / "lcdmuxctl", "-p", self.port, "show", "Visitor")
        self.see("Visitor")
        demo.terminate()
        self.assertEqual(demo.wait(TIMEOUT), 0)

    def test_without_a_terminal_it_prints_the_screens_and_leaves_nothing_behind(self):
        result = run(sys.executable, DEMO, self.port, env=os.environ | {"BUILD_DIR": str(BUILD)},
                     stdin=DEVNULL)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("Load", result.stdout)
        self.assertFalse(listens(self.port))


if __name__ == "__main__":
    main()
