"""The endpoint, the mailboxes and the relay."""

from rules.config import Table


class Smtp(Table, frozen=True):
    host: str = "127.0.0.1"
    port: int = 8025


class Imap(Table, frozen=True):
    host: str


class Relay(Table, frozen=True):
    host: str


class Dkim(Table, frozen=True):
    selector: str
