"""The little that the example clients need of the protocol."""

import select
import socket
import sys
import time
from collections.abc import Iterator


class Client:
    def __init__(self, name: str) -> None:
        port = int(sys.argv[1]) if len(sys.argv) > 1 else 13666
        self.socket = socket.create_connection(("127.0.0.1", port))
        self.pending = b""
        self.send("hello", f"client_set -name {name}")

    def send(self, *commands: str) -> None:
        self.socket.sendall("".join(f"{command}\n" for command in commands).encode())

    def listen(self, seconds: float) -> Iterator[str]:
        """Yield the server's lines for a while. Exit when it goes."""
        end = time.monotonic() + seconds
        while select.select([self.socket], [], [], max(0, end - time.monotonic()))[0]:
            data = self.socket.recv(4096)
            if not data:
                sys.exit()
            *lines, self.pending = (self.pending + data).split(b"\n")
            yield from (line.decode(errors="replace") for line in lines)
