"""Operations that list, show and find mail. They change nothing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from robot.basics.file import File
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import of_record, operation
from robot.inbound.mail import Mail
from robot.inbound.unpack import unpack
from robot.outbound import readback
from robot.settings.mail import DESKS
from robot.upkeep import mails
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.findings import Finding
from storage import inbox, mail_search, mailboxes, outbox
from storage.inbox import Inbound
from storage.outbox import Outbound

_say = Catalogue("upkeep/refusals")


@dataclass(frozen=True)
class Exchange:
    record: Inbound
    answers: list[Outbound]


@dataclass(frozen=True)
class Opened:
    record: Inbound | Outbound
    raw: bytes | None
    """None once it is no longer kept; likewise the next."""
    text: str | None
    files: list[File]

    def whole(self) -> bytes:
        """Gives the raw mail. Raises Refused if it is no longer kept."""
        if self.raw is not None:
            return self.raw
        if isinstance(self.record, Inbound):
            raise Refused(_say("incoming-gone", number=self.record.id))
        raise Refused(_say("outgoing-gone", number=self.record.id))


@dataclass(frozen=True)
class OpenedIncoming(Opened):
    record: Inbound
    answers: list[Outbound]
    unusable: Sequence[Finding]


@dataclass(frozen=True)
class OpenedOutgoing(Opened):
    record: Outbound


@dataclass(frozen=True)
class Matches:
    text: str
    incoming: list[Exchange]
    outgoing: list[Outbound]
    """Those that answer no incoming mail that matches."""
    older: int
    """How many the limit left out."""
    polled: list[tuple[str, datetime | None]]
    """Each mailbox, and when it was last read."""


@operation("inbox.list", Role.OPERATOR)
def latest_incoming(
    robot: Robot, actor: Actor, *, state: str | None = None, desk: str | None = None, limit: int = 50
) -> list[Inbound]:
    _check_filters(limit, state, inbox.State, desk)
    return [mails.described(robot, each) for each in mail_search.newest_inbound(robot.db, state, desk, limit)]


@operation("outbox.list", Role.OPERATOR)
def latest_outgoing(
    robot: Robot, actor: Actor, *, state: str | None = None, desk: str | None = None, limit: int = 50
) -> list[Outbound]:
    _check_filters(limit, state, outbox.State, desk)
    return mail_search.newest_outbound(robot.db, state, desk, limit)


@operation("inbox.show", Role.MANAGER, about=of_record(inbox.get))
def open_incoming(robot: Robot, actor: Actor, mail_id: int) -> OpenedIncoming:
    record, raw = mails.incoming(robot, mail_id), inbox.raw(robot.db, mail_id)
    mail = Mail() if raw is None else unpack(raw, record.envelope_sender)
    text, files = None if raw is None else mail.body, [file for file in mail.files if not file.in_body]
    return OpenedIncoming(record, raw, text, files, outbox.caused_by(robot.db, mail_id), mail.unusable)


@operation("outbox.show", Role.OPERATOR)
def open_outgoing(robot: Robot, actor: Actor, mail_id: int) -> OpenedOutgoing:
    mail, raw = mails.outgoing(robot, mail_id), outbox.raw(robot.db, mail_id)
    message = readback.parse(raw or b"")
    files = [File(file.name, file.data) for file in readback.attachments(message)]
    return OpenedOutgoing(mail, raw, None if raw is None else readback.body(message), files)


@operation("find", Role.OPERATOR)
def search(robot: Robot, actor: Actor, words: Sequence[str], *, limit: int = 20) -> Matches:
    """Finds the latest mail, in each direction, that matches an address, a call or part of a subject."""
    _check_filters(limit)
    text = " ".join(words).strip()
    if not text:
        raise Refused(_say("nothing-to-find"))
    found = mails.find(robot, text)
    incoming = [Exchange(each, outbox.caused_by(robot.db, each.id)) for each in found.incoming[-limit:]]
    outgoing = found.outgoing[-limit:]
    older = len(found.incoming) + len(found.outgoing) - len(incoming) - len(outgoing)
    boxes = ((account.name, mailboxes.get(robot.db, account.name)) for account in robot.settings.imap)
    polled = [(name, box.polled if box else None) for name, box in boxes]
    return Matches(text, incoming, outgoing, older, polled)


def _check_filters(
    limit: int, state: str | None = None, states: Iterable[str] = (), desk: str | None = None
) -> None:
    mails.refuse_unless_among(state, states)
    mails.refuse_unless_among(desk, (*DESKS, "postmaster"))
    if limit < 1:
        raise Refused(_say("limit-too-low"))
