#!/usr/bin/env python3
"""Draw every glyph of the dot font on one sheet: docs/font-sheet.py > docs/font.svg"""

import re
import subprocess
import sys
from html import escape
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "drivers" / "glass"
TABLE_ROW = re.compile(r"\{ 0x([0-9A-F]+), DOTS\(([0-9, ]+)\) \},")

# Each section runs up to the first code point of the next.
SECTIONS = [
    (0x0000, "ASCII"),
    (0x00A0, "Latin"),
    (0x0370, "Greek"),
    (0x0400, "Cyrillic"),
    (0x1E00, "Signs, arrows, blocks and shapes"),
    (0x4E00, "Kanji, katakana and bell"),
]

# Lengths are in dots.
CELL_WIDTH, CELL_HEIGHT = 5, 8
PITCH_X, PITCH_Y = 9, 16
MARGIN = 4
HEADING_HEIGHT = 8
COLUMNS = 24
PIXELS_PER_DOT = 4

Font = dict[int, list[int]]


def read_font() -> Font:
    """The rows of each glyph, by code point, as the build compiles them."""
    table = subprocess.run(
        ["awk", "-f", str(SOURCE / "font.awk"), str(SOURCE / "font.txt")],
        check=True, stdout=subprocess.PIPE, text=True,
    ).stdout
    return {
        int(code, 16): [int(row) for row in rows.split(",")]
        for code, rows in TABLE_ROW.findall(table)
    }


def strokes(rows: list[int]) -> str:
    """Path data with a stroke for each run of lit dots. The dash pattern cuts it into dots."""
    return "".join(
        f"M{run.start()} {y}h{len(run.group())}"
        for y, row in enumerate(rows)
        for run in re.finditer("1+", f"{row:0{CELL_WIDTH}b}")
    )


def glyph(code: int, rows: list[int], x: int, y: int) -> str:
    return (
        f'<g transform="translate({x} {y})"><use href="#c"/><path d="{strokes(rows)}"/>'
        f'<text y="10.5">{code:04X}</text></g>'
    )


def sheet(font: Font) -> str:
    body = []
    y = MARGIN
    ends = [first for first, _ in SECTIONS[1:]] + [sys.maxunicode + 1]
    for (first, title), end in zip(SECTIONS, ends):
        body.append(f'<text class="h" x="{MARGIN}" y="{y + 4}">{escape(title)}</text>')
        y += HEADING_HEIGHT
        codes = sorted(code for code in font if first <= code < end)
        for start in range(0, len(codes), COLUMNS):
            for column, code in enumerate(codes[start:start + COLUMNS]):
                body.append(glyph(code, font[code], MARGIN + column * PITCH_X, y))
            y += PITCH_Y
    width = 2 * MARGIN + (COLUMNS - 1) * PITCH_X + CELL_WIDTH
    # The sheet has its own background, so the colour of the page does not matter.
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {y}"'
        f' width="{width * PIXELS_PER_DOT}" height="{y * PIXELS_PER_DOT}">',
        f"<title>The {len(font)} glyphs of the lcdmux dot font</title>",
        "<style>path{stroke:#14200c;stroke-width:.9;stroke-dasharray:.9 .1}#c{stroke:#c3d6a0}"
        "text{font:2.4px monospace;fill:#3c4d2a}.h{font:bold 4px sans-serif}</style>",
        f'<defs><path id="c" d="{strokes([2 ** CELL_WIDTH - 1] * CELL_HEIGHT)}"/></defs>',
        f'<rect width="{width}" height="{y}" rx="2" fill="#d6e6b8"/>',
        *body,
        "</svg>",
    ])


if __name__ == "__main__":
    print(sheet(read_font()))
