"""Decode kernel traces of a 40x4 on a Pi's default pins; each must end with the goodbye rows."""

import sys

RS, ENABLES, DATA = 7, (8, 22), (25, 24, 23, 18)
EXPECTED = ["First", "Second row", "Third, on E2", "Fourth"]


def rows_of(nibbles):
    memory, address = bytearray(b" " * 128), None
    nibbles = nibbles[4:]  # 3, 3, 3, 2
    for (rs, high), (_, low) in zip(nibbles[::2], nibbles[1::2]):
        byte = high << 4 | low
        if rs and address is not None:
            memory[address] = byte
            address += 1
        elif not rs and byte >= 0x40:
            address = byte & 0x7F if byte & 0x80 else None
    return [memory[start:start + 40].decode("latin-1").rstrip() for start in (0, 0x40)]


def decode(lines):
    events = [(int(words[0]), int(words[2])) for words in map(str.split, lines)]
    base = min(line for line, _ in events) - RS
    levels, nibbles = [0] * 28, {line: [] for line in ENABLES}
    for line, level in events:
        line -= base
        if line in ENABLES and levels[line] and not level:
            nibbles[line].append((levels[RS], sum(levels[d] << i for i, d in enumerate(DATA))))
        levels[line] = level
    return [row for line in ENABLES for row in rows_of(nibbles[line])]


runs = sys.stdin.read().split("run ")[1:]
assert len(runs) == int(sys.argv[1]), f"{len(runs)} traces"
for run in runs:
    name, *trace = run.splitlines()
    print(name, glass := decode(trace))
    assert glass == EXPECTED
