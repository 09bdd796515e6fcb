"""A mail as the desks see it, once it is unpacked."""

from dataclasses import dataclass
from enum import StrEnum

from robot.basics.file import File
from rules.findings import Finding


class Machine(StrEnum):
    """Who wrote a mail, when it was no person (RFC 3834). None of these is ever answered."""

    BOUNCE = "bounce"
    AUTO_REPLY = "auto-reply"
    READ_RECEIPT = "read-receipt"
    PEC_NOTICE = "pec-notice"
    ROBOT = "robot"
    LIST = "list"
    GENERATED = "generated"
    """Sent by a program on someone's behalf, such as a logger or an upload form."""

    @property
    def may_carry_a_log(self) -> bool:
        """Says whether such mail may bring a log.

        A log inside a bounce, a notice or an automatic reply is only an echo of one.
        """
        return self in (Machine.LIST, Machine.GENERATED)


@dataclass(frozen=True)
class Bounce:
    recipients: tuple[str, ...]
    message_ids: tuple[str, ...]
    """Of the mail that came back, as far as the bounce tells."""
    reason: str
    permanent: bool
    """False for a notice that delivery is only delayed."""
    subjects: tuple[str, ...] = ()
    """Of the mail that came back, if the bounce quotes its header."""


@dataclass(frozen=True)
class Mail:
    sender: str = ""
    """The From address in lower case (for PEC or a group of ours, the real sender's).

    Empty when there is no valid one, or when it is the robot's own on a mail that the robot did not write.
    """
    sender_name: str = ""
    subject: str = ""
    message_id: str = ""
    """With its angle brackets. Empty when absent or malformed."""
    references: tuple[str, ...] = ()
    """The mails that it answers, nearest first: In-Reply-To, then References backwards."""
    body: str = ""
    """All of its text, quotes included; HTML is turned into text."""
    written: str = ""
    """What the sender typed: the body without quoted text and signature."""
    files: tuple[File, ...] = ()
    """Every file in it, out of any wrapping, and last the body texts."""
    unusable: tuple[Finding, ...] = ()
    """What could not be opened: a RAR, encryption, a cloud link, a limit passed."""
    machine: Machine | None = None
    bounce: Bounce | None = None
    dmarc_failed: bool = False
    marked_spam: bool = False
    """By a filter's header field or subject tag."""
