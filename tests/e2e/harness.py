"""Runs $BUILD_DIR/lcdmuxd on a free loopback port, and talks to it."""

import os
import signal
import socket
import subprocess
import tempfile
import time
import traceback
import unittest
from pathlib import Path

BUILD = Path(os.environ.get("BUILD_DIR", "build")).resolve()
# Where ./bootstrap puts Debian's clients. CI's builds and distcheck's lie below that one.
UNPACKED = next(filter(Path.is_dir, (up / "unpacked/usr" for up in (BUILD, *BUILD.parents))), BUILD)
PATH = f"{UNPACKED}/bin:{UNPACKED}/sbin:{os.environ['PATH']}:/usr/sbin"
TIMEOUT = 20
EVENTS = ("listen ", "ignore ", "key ", "menuevent ")
MOCK = "Driver=hd44780\n[hd44780]\nConnectionType=mock\nRefreshDisplay=0\n"


def until(condition):
    deadline = time.monotonic() + TIMEOUT
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came"
        time.sleep(0.02)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def run(*command, **options):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True,
                          timeout=TIMEOUT, **options)


class Client:
    def __init__(self, port, hello=True):
        self.socket = socket.create_connection(("127.0.0.1", port), TIMEOUT)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.file = self.socket.makefile("r", encoding="utf-8", newline="\n")
        self.greeting = self.ask("hello")[0] if hello else None

    def line(self):
        return self.file.readline().rstrip("\n")

    def ask(self, *commands):
        self.socket.sendall("".join(c + "\n" for c in commands).encode())
        replies = []
        while len(replies) < len(commands):
            if not (line := self.line()).startswith(EVENTS):
                replies.append(line)
        return replies

    def show(self, text):
        self.ask("screen_add s", "widget_add s w string", f'widget_set s w 1 1 "{text}"')

    def close(self):
        self.file.close()
        self.socket.close()


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder, self.port = Path(folder.name), free_port()
        self.folder.chmod(0o755)
        self.config, self.control = self.folder / "conf", self.folder / "control"

    def configure(self, text=MOCK):
        self.config.write_text(f"[server]\nPort={self.port}\nControlSocket={self.control}\n"
                               f"ServerScreen=no\nHeartbeat=off\n{text}\n")
        self.config.chmod(0o644)

    def spawn(self, *command, **options):
        env = os.environ | {"PATH": PATH} | options.pop("env", {})
        process = subprocess.Popen(list(map(str, command)), env=env, **options)
        self.addCleanup(process.communicate, timeout=TIMEOUT)
        self.addCleanup(process.kill)
        return process

    def apart(self, namespace, setup):
        """A prefix that runs the daemon in a namespace of its own."""
        prefix = ["unshare", namespace, "sh", "-c", setup + ' && exec "$@"', "sh"]
        if run(*prefix, "true").returncode != 0:
            self.skipTest("namespaces need root")
        return prefix

    def start(self, text=MOCK, prefix=(), **options):
        self.configure(text)
        with open(self.folder / "log", "w") as log:
            self.daemon = self.spawn(*prefix, BUILD / "lcdmuxd", "-f", "-c", self.config,
                                     stderr=log, **({"stdout": log} | options))
        self.addCleanup(self.stop)
        until(lambda: self.daemon.poll() is not None or self.ctl("status").returncode == 0)

    def stop(self):
        self.daemon.send_signal(signal.SIGTERM)
        self.assertEqual(self.daemon.wait(TIMEOUT), 0, self.log())

    def log(self):
        return (self.folder / "log").read_text()

    def client(self, hello=True):
        client = Client(self.port, hello)
        self.addCleanup(client.close)
        return client

    def ctl(self, *words):
        return run(BUILD / "lcdmuxctl", "--socket", self.control, *words)

    def await_glass(self, text):
        until(lambda: text in self.ctl("snapshot").stdout)


class Tap(unittest.TestResult):
    def tell(self, verdict, test, remark="", detail=""):
        print(f"{verdict} - {test.id().removeprefix('__main__.')}{remark}", flush=True)
        print(*(f"# {line}\n" for line in detail.splitlines()), sep="", end="")

    def addSuccess(self, test):
        self.tell("ok", test)

    def addSkip(self, test, reason):
        self.tell("ok", test, f" # SKIP {reason}")

    def startTest(self, test):
        super().startTest(test)
        self.problems = []

    def addError(self, test, error):
        self.problems += traceback.format_exception(*error)

    addFailure = addError

    def stopTest(self, test):
        if self.problems:
            self.tell("not ok", test, detail="".join(self.problems))
            self.failures.append((test, ""))

    def run(self, tests):
        print(f"1..{tests.countTestCases()}")
        return tests(self)


def main():
    unittest.main(testRunner=Tap())
