"""Who sent something, when, by which door, and how far the sender is proved."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from email.message import EmailMessage
from enum import Enum, auto

from robot.basics.file import File
from robot.core import timekeeping
from robot.core.actor import Actor
from robot.core.context import Robot
from storage import inbox


class Proof(Enum):
    FAILED = auto()
    """It failed DMARC, and no manager has vouched for it."""
    CLAIMED = auto()
    """A From line, or an address typed into a form."""


@dataclass(frozen=True)
class Arrival:
    id: int
    """Its number in the inbox, which keeps all that comes by any door."""
    desk: str
    door: str
    """`smtp`, `imap`, `upload` ..."""
    sender: str
    arrived: datetime
    """Deadlines go by this, never by the clock."""
    language: str
    """A guess, for when no call says better."""
    proof: Proof = Proof.CLAIMED
    is_automatic: bool = False
    """A program or a list sent it, and must get no answer."""
    thread: Sequence[str] = ()
    """The Message-IDs that an answer cites, nearest first."""
    replays: int = 0
    fingerprint: str = ""
    """The same for the same content, even after a restore."""

    @property
    def actor(self) -> Actor:
        return Actor.entrant(self.sender)

    @property
    def distrusted(self) -> bool:
        return self.proof is Proof.FAILED

    @property
    def may_be_answered(self) -> bool:
        return bool(self.sender) and not self.is_automatic and not self.distrusted


def of_upload(robot: Robot, desk: str, sender: str, files: Sequence[File], language: str) -> Arrival:
    """Keeps uploaded files in the inbox, as a mail that managers can see and replay.

    Commit it before the files are read, which is slow, and submit them afterwards.
    """
    message, now = EmailMessage(), timekeeping.arrival(robot.db, robot.clock, robot.now())
    message["From"], message["To"] = sender, robot.settings.address_of(desk)
    for file in files:
        message.add_attachment(file.data, maintype="application", subtype="octet-stream", filename=file.name)
    raw = message.as_bytes()
    number = inbox.add(robot.db, raw, desk=desk, way="upload", envelope_sender=sender, arrived=now)
    inbox.describe(robot.db, number, sender=sender, subject="", message_id="")
    inbox.finish(robot.db, number, inbox.State.HANDLED, "uploaded")
    return Arrival(number, desk, "upload", sender, now, language, fingerprint=hashlib.sha256(raw).hexdigest())
