"""Simulated serial displays, each behind a pseudo-terminal that runs at the line's rate."""

import fcntl
import os
import select
import struct
import threading
import time
import tty

TCGETS2 = 0x802C542A


def baud_of(terminal):
    return struct.unpack_from("I", fcntl.ioctl(terminal, TCGETS2, bytes(44)), 40)[0]


class Panel:
    """A subclass's `decode` is a generator that is sent each byte."""

    driver, baud, size, block, key = "hd44780", 9600, (20, 4), 0xFF, None

    def __init__(self, keys="", **traits):
        self.keys, self.thread = keys, None
        vars(self).update(traits)

    def config(self):
        return (f"Driver={self.driver}\n[{self.driver}]\nDevice={self.link}\n"
                f"Size={self.size[0]}x{self.size[1]}\n{self.keys}\n")

    def plug(self, link):
        self.link, self.received, self.carried_at = link, 0, 0.0
        self.glyphs = bytearray(64)
        self.clear()
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        os.fchmod(self.slave, 0o666)  # for a daemon that has dropped root
        link.symlink_to(os.ttyname(self.slave))
        self.plugged = True
        self.thread = threading.Thread(target=self.listen)
        self.thread.start()
        return self

    def unplug(self):
        if self.thread:
            self.plugged = False
            self.thread.join()
            self.thread = None
            self.link.unlink()
            os.close(self.slave)
            os.close(self.master)

    def listen(self):
        decoder = self.decode()
        next(decoder)
        while self.plugged:
            if not select.select([self.master], [], [], 0.02)[0]:
                continue
            data, came = os.read(self.master, 4096), time.monotonic()
            if baud_of(self.slave) != self.baud:
                continue
            for byte in data:
                self.carried_at = max(self.carried_at, came) + 10 / self.baud
                if (early := self.carried_at - time.monotonic()) > 0.0003 and self.plugged:
                    time.sleep(early)
                self.received += 1
                decoder.send(byte)

    def clear(self):
        self.cells = [bytearray(b" " * self.size[0]) for _ in range(self.size[1])]

    def put(self, x, y, codes):
        for at, code in enumerate(codes, x):
            if at < self.size[0] and y < self.size[1]:
                self.cells[y][at] = code

    def look(self, code):
        """A piece of a horizontal bar is the number of its columns, as a subscript."""
        if code < 8:
            return "₀₁₂₃₄█"[bin(self.glyphs[8 * code + 3] & 31).count("1")]
        return "█" if code == self.block else chr(code)

    def rows(self):
        return ["".join(map(self.look, row)).rstrip() for row in self.cells]

    def press(self):
        os.write(self.master, self.key)


def take(count):
    data = bytearray()
    while len(data) < count:
        data.append((yield))
    return data


class Bridge(Panel):
    prefix, escape, argument_of, ignored = 0xFE, None, None, ()

    def __init__(self, name, keys="", **traits):
        super().__init__(f"ConnectionType={name}\n{keys}", **traits)

    def instruct(self, byte):
        if byte >= 0x40:
            self.address = byte
        elif byte == 1:
            self.clear()
        if byte in (1, 2):
            self.address = 0x80

    def store(self, byte):
        if self.address < 0x80:
            self.glyphs[self.address & 63] = byte
        else:
            half, x = divmod(self.address & 63, self.size[0])
            self.put(x, (self.address >> 6 & 1) + 2 * half, [byte])
        self.address = {0xA7: 0xC0, 0xE7: 0x80, 0x7F: 0x40}.get(self.address, self.address + 1)

    def decode(self):
        self.address = 0x80
        while True:
            byte = yield
            if byte == self.prefix:
                self.instruct((yield))
            elif byte == self.escape:
                self.store((yield))
            elif byte == self.argument_of:
                yield
            elif byte not in self.ignored:
                self.store(byte)


class Pertelian(Bridge):
    def instruct(self, byte):
        if byte not in (2, 3):
            super().instruct(byte)


class Ezio(Bridge):
    baud, size, held = 2400, (16, 2), False

    def press(self):
        self.held = True

    def instruct(self, byte):
        if byte == 6:
            os.write(self.master, bytes([0xFD, self.key[self.held]]))
            self.held = False
        super().instruct(byte)


class MatrixOrbital(Panel):
    driver, baud = "MtxOrb", 19200

    def decode(self):
        self.told = []
        sizes = {0x42: 1, 0x47: 2, 0x4E: 9, 0x50: 1, 0x59: 1, 0x99: 1}
        sizes |= dict.fromkeys((0x56, 0x57), int("lkd" in self.keys))
        x = y = 0
        while True:
            if (byte := (yield)) != 0xFE:
                self.put(x, y, [byte])
                x += 1
                continue
            command = yield
            data = yield from take(sizes.get(command, 0))
            self.told.append((command, *data))
            if command == 0x47:
                x, y = data[0] - 1, data[1] - 1
            elif command == 0x4E:
                self.glyphs[8 * data[0]:8 * data[0] + 8] = data[1:]
            elif command == 0x58:
                self.clear()


def packet(kind, *data):
    body, crc = bytes([kind, len(data), *data]), 0xFFFF
    for byte in body:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0x8408 * (crc & 1)
    return body + (crc ^ 0xFFFF).to_bytes(2, "little")


class Crystalfontz(Panel):
    driver, baud, size, key = "CFontzPacket", 19200, (16, 2), packet(0x80, 5)

    def decode(self):
        self.pins = {}
        while True:
            kind, length = yield from take(2)
            data = yield from take(length)
            if (yield from take(2)) != packet(kind, *data)[-2:]:
                continue
            if kind == 6:
                self.clear()
            elif kind == 9:
                self.glyphs[8 * data[0]:8 * data[0] + 8] = data[1:]
            elif kind == 31:
                self.put(data[0], data[1], data[2:])
            elif kind == 34:
                self.pins[data[0]] = data[1]
            os.write(self.master, packet(kind | 0x40))


class Qnap(Panel):
    driver, baud, size, key = "icp_a106", 1200, (16, 2), b"S\5\0\1S\5\0\0"

    def decode(self):
        while True:
            if (yield) != 0x4D:
                continue
            command = yield
            if command == 0x0C:
                row, length = yield from take(2)
                self.put(0, row, (yield from take(length)))
            elif command == 0x0D:
                self.clear()
            elif command == 0x5E:
                yield


# Wherever there are keys, press() gives Enter.
EZIO_KEYS = "Keypad=yes\nKeyMatrix_4_1=Enter"
PANELS = {
    "picanlcd": Bridge("picanlcd", prefix=0x11, escape=0x12),
    "lcdserializer": Bridge("lcdserializer"),
    "los_panel": Bridge("los-panel", "Backlight=yes\nKeypad=yes\nKeyMatrix_2_3=Enter",
                        argument_of=0xFD, key=b"\xfe\x14"),
    "vdr_lcd": Bridge("vdr-lcd"),
    "vdr_wakeup": Bridge("vdr-wakeup", "Backlight=yes", prefix=0xC0, escape=0xC4,
                         ignored=range(0xC1, 0xD0)),
    "pertelian": Pertelian("pertelian", "Backlight=yes"),
    "ezio_100": Ezio("ezio", EZIO_KEYS, key=b"\x4f\x4b"),
    "ezio_300": Ezio("ezio", EZIO_KEYS, key=b"\xbf\xbb"),
    "matrix_orbital_lcd": MatrixOrbital("Type=lcd"),
    "matrix_orbital_lkd": MatrixOrbital("Type=lkd\nKeyMap_E=Enter", key=b"E"),
    "adafruit": MatrixOrbital("Type=lkd\nSpeed=9600", baud=9600, size=(16, 2)),
    "cfa_533": Crystalfontz("Model=533"),
    "cfa_631": Crystalfontz("Model=631", baud=115200, size=(20, 2), block=0xD6,
                            key=packet(0x80, 14)),
    "cfa_633": Crystalfontz("Model=633"),
    "cfa_635": Crystalfontz("Model=635", baud=115200, size=(20, 4), block=0xD6),
    "qnap": Qnap(),
}

SCENE = ("screen_add s", "screen_set s -priority foreground", "widget_add s w string",
         "widget_add s b hbar", 'widget_set s w 2 1 "Disk 42% full"', "widget_set s b 3 2 23",
         "client_add_key Enter")
