"""What `serve` checks and says as it starts."""

from contextlib import suppress

from robot.core.context import Robot
from robot.service import notify, recovery
from robot.settings.mail import DESKS
from robot.transport import imap
from storage import installation
from storage.database import Trouble

_CATCHING_UP_SECONDS = 3600


def prepare(robot: Robot) -> None:
    """Loads the rulebooks and, after a restore, handles the older mail before any new one can come."""
    with suppress(Trouble):
        robot.refresh()
        imap.forget_removed(robot)
        if installation.get(robot.db).catching_up:
            notify.send(f"EXTEND_TIMEOUT_USEC={_CATCHING_UP_SECONDS * 1_000_000}")
            recovery.catch_up(robot)


def describe(robot: Robot, addresses: list[str]) -> list[str]:
    settings = robot.settings
    protocol = ("LMTP" if settings.smtp.lmtp else "SMTP") + (
        ", STARTTLS" if settings.smtp.certificate else ""
    )
    way_out = f"through {settings.relay.name}" if settings.relay else f"to the Maildir {robot.home / 'sent'}"
    return [
        *(f"Listening on {address} ({protocol})" for address in addresses),
        *(f"Reading the mailbox {account.name}" for account in settings.imap),
        f"Taking mail for {', '.join(settings.address_of(desk) for desk in DESKS)}",
        *(
            f"Mail from {settings.address_of(own.desk)} goes through {own.name}"
            for own in settings.desk_relay
        ),
        f"Answers go {way_out}",
    ]
