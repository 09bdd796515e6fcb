"""An incoming mail on a desk: what was stored, what was in it, and which of our mails it answers."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from robot.basics.file import File
from robot.core.arrival import Arrival, Proof
from robot.inbound.mail import Mail
from rules.findings import Finding
from storage.inbox import Inbound
from storage.outbox import Outbound

_OF_A_SIGNATURE = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"BEGIN:VCARD", b"-----BEGIN PGP PUBLIC KEY")


@dataclass(frozen=True)
class Letter:
    record: Inbound
    mail: Mail
    answering: Outbound | None
    written: str
    """What the sender typed. It never has quoted text: read answers and commands from here alone."""
    language: str
    """A guess, for when no call says better."""
    fingerprint: str = ""

    @cached_property
    def arrival(self) -> Arrival:
        record, proof = self.record, Proof.FAILED if self.distrusted else Proof.CLAIMED
        return Arrival(
            *(record.id, record.desk, record.way, self.sender, record.arrived, self.language, proof),
            is_automatic=self.mail.machine is not None,
            thread=self.thread,
            replays=record.replays,
            fingerprint=self.fingerprint,
        )

    @property
    def id(self) -> int:
        return self.record.id

    @property
    def desk(self) -> str:
        return self.record.desk

    @property
    def sender(self) -> str:
        return self.mail.sender

    @property
    def arrived(self) -> datetime:
        """Gives when it arrived. Deadlines go by this, never by the Date header or the clock."""
        return self.record.arrived

    @property
    def topic(self) -> str:
        """Gives the topic of the mail that it answers; empty if it answers none."""
        return self.answering.topic if self.answering else ""

    @property
    def about(self) -> str:
        return self.answering.about if self.answering else ""

    @property
    def receipts(self) -> list[int]:
        """Gives the numbers of the Trofei logs, for a reply to a mail about them."""
        return [int(number) for number in self.about.split(",") if number]

    @property
    def attachments(self) -> list[File]:
        return [file for file in self.mail.files if not file.in_body]

    @property
    def files(self) -> list[File]:
        """Lists where a log may be: the attachments, then the text.

        Of a reply, only the text that was typed.
        """
        if self.answering:
            return [*self.attachments, File("", self.written.encode(), in_body=True)]
        return list(self.mail.files)

    @property
    def distinct_files(self) -> list[File]:
        """Lists `files`, with one that was sent twice taken once."""
        return list({file.data: file for file in self.files}.values())

    @property
    def unopened(self) -> list[Finding]:
        """Lists what to mention beside a log that was read. A link beside a log is only a signature's."""
        return [finding for finding in self.mail.unusable if finding.code != "cloud-link"]

    @property
    def has_documents(self) -> bool:
        """Says whether something is attached, readable or not, besides what a signature brings with it."""
        return bool(self.unopened) or not all(f.data.startswith(_OF_A_SIGNATURE) for f in self.attachments)

    @property
    def thread(self) -> list[str]:
        return [self.mail.message_id, *self.mail.references] if self.mail.message_id else []

    @property
    def distrusted(self) -> bool:
        """Says whether it failed DMARC, and no manager has replayed it."""
        return self.mail.dmarc_failed and not self.record.replays

    @property
    def may_be_answered(self) -> bool:
        return self.arrival.may_be_answered
