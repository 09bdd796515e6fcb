"""Tells systemd how the service is doing, as sd_notify(3) describes. Without systemd it does nothing."""

import os
import socket
from contextlib import suppress


def send(state: str) -> None:
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as line:
            line.setblocking(False)
            line.sendto(state.encode(), "\0" + address[1:] if address.startswith("@") else address)
