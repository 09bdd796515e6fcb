"""Mail addresses."""

from rules.addresses import mailbox, parse

__all__ = ["mailbox", "parse"]
