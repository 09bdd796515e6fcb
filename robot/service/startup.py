"""What `serve` checks and says as it starts."""

from contextlib import suppress

from robot.context import Robot
from robot.desks.awards import library
from robot.desks.scarpon import seasons
from robot.inbound import imap
from robot.settings.mail import DESKS
from storage.database import Trouble


def prepare(robot: Robot) -> None:
    """Raises ConfigError for a mistake in a rulebook, while somebody is there to read it."""
    _ = robot.editions, robot.sections, library.awards(robot), seasons.rulebooks(robot.home)
    with suppress(Trouble):
        imap.forget_removed(robot)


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
        f"Answers go {way_out}",
    ]
