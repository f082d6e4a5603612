"""Shows one scene through lcdmuxd and through Debian's LCDd, on each serial model."""

import sys
import time

from harness import TIMEOUT, Client
from panels import PANELS, SCENE
from servers import LCDD, SERVERS, driving

# LCDd loses this bridge's escapes, which garbles its glyphs: only the text is compared.
ROWS = {"picanlcd": 1}


def glass_of(program, panel):
    """Once both rows show something, and have stood for half a second."""
    with driving(program, panel) as (_, port):
        client = Client(port)
        client.ask(*SCENE)
        before, deadline = None, time.monotonic() + TIMEOUT
        while time.monotonic() < deadline:
            rows = panel.rows()
            if rows == before and "Disk" in rows[0] and rows[1]:
                # Without glyphs, LCDd ends a bar with a stroke and we with a dash.
                # A QNAP reserves the code of the full block, which LCDd sends it.
                block = "#" if panel.driver == "icp_a106" else "█"
                return [row.replace("|", "-").replace("█", block) for row in rows]
            before = rows
            time.sleep(0.5)
        sys.exit(f"{program} shows {before}")


assert LCDD, "LCDd is missing"
differences = 0
for name, model in PANELS.items():
    ours, theirs = (glass_of(server, model)[:ROWS.get(name)] for server in SERVERS)
    print(f"{name:20}", ours, "as LCDd" if ours == theirs else f"but LCDd has {theirs}")
    differences += ours != theirs
sys.exit(differences > 0)
