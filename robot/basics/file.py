"""A file that somebody sent, by whichever door."""

from dataclasses import dataclass


@dataclass(frozen=True)
class File:
    name: str
    """Safe to show, without folders or control characters. Empty when the sender gave none."""
    data: bytes
    in_body: bool = False
    """A mail's own text, or that of a mail forwarded in it: a log may be pasted there."""
