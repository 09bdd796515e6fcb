"""Keeps other people's text from acting on a terminal, a log file or a mail header."""

import re

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def text(value: str) -> str:
    """Replaces control characters, but for tabs and line feeds."""
    return _CONTROLS.sub("\ufffd", value.replace("\r\n", "\n"))


def line(value: str, limit: int = 500) -> str:
    """Puts a text on one line, and cuts it at `limit` characters."""
    single = text(" ".join(value[: limit * 4].split()))
    return single if len(single) <= limit else single[: limit - 1] + "…"
