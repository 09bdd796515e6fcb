"""Finding a mail, and having it handled or sent again."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from email.headerregistry import Address

from msgspec.structs import replace

from robot.basics import plain
from robot.contests.prizes import asking
from robot.core import notices
from robot.core.actor import Actor, Affair, Role
from robot.core.context import Robot
from robot.core.operation import of_record, operation
from robot.inbound.mail import Mail
from robot.inbound.unpack import unpack
from robot.outbound import compose, readback
from robot.settings.mail import DESKS
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from robot.wording.templates import Rendered
from rules import addresses
from rules.radio import call
from storage import inbox, mail_search, outbox, prizes, sending
from storage.inbox import Inbound
from storage.outbox import Outbound

_WITHOUT_EFFECT = (
    "passed to the manager",
    "no usable log",
    "not answered",
    "nothing amended",
    "unreadable",
    "the same as mail",
)
"""How the outcome starts when a mail stored nothing. Any other outcome is taken to have had an effect."""
_MADE_BY_COMPOSE = frozenset(
    {"from", "to", "subject", "date", "message-id", "in-reply-to", "references", "mime-version"}
    | {"content-type", "content-transfer-encoding"}
)
_say = Catalogue("upkeep/refusals")


@dataclass(frozen=True)
class Found:
    incoming: list[Inbound]
    outgoing: list[Outbound]
    """Those that are not answers to `incoming`."""


def incoming(robot: Robot, mail_id: int) -> Inbound:
    if record := inbox.get(robot.db, mail_id):
        return described(robot, record)
    raise Refused(_say("no-incoming", number=mail_id))


def outgoing(robot: Robot, mail_id: int) -> Outbound:
    if mail := outbox.get(robot.db, mail_id):
        return mail
    raise Refused(_say("no-outgoing", number=mail_id))


def described(robot: Robot, record: Inbound) -> Inbound:
    """Fills in the sender and subject of an unopened mail from its header: its body may break the robot."""
    if record.sender or record.state == inbox.State.HANDLED:
        return record
    mail = header(robot, record)
    return replace(
        record, sender=mail.sender or record.envelope_sender or "", subject=plain.line(mail.subject)
    )


def header(robot: Robot, record: Inbound) -> Mail:
    head = mail_search.inbound_head(robot.db, record.id).replace(b"\r\n", b"\n").partition(b"\n\n")[0]
    return unpack(head + b"\n\n", record.envelope_sender)


def safe_name(name: str) -> str:
    """Makes a sender's name for a file fit for any disk."""
    return re.sub(r"[^A-Za-z0-9_.+-]+", "_", name)[-100:] or "file"


def refuse_unless_among(given: str | None, choices: Iterable[str]) -> None:
    """Raises Refused if a desk or a state is given that is none of the choices."""
    known = list(map(str, choices))
    if given is not None and given not in known:
        raise Refused(_say("not-one-of", text=given, choices=known))


def find(robot: Robot, text: str) -> Found:
    """Finds mail by any part of an address, subject or outcome, and by a call's addresses on file."""
    db, station = robot.db, call.base(call.normalise(text))
    on_file = mail_search.addresses_of(db, station)
    ins = mail_search.inbound_mentioning(db, text) | mail_search.inbound_from(db, on_file)
    ins |= mail_search.with_log_of(db, station)
    for record in (incoming(robot, number) for number in mail_search.undescribed(db)):
        if record.sender in on_file or text.casefold() in f"{record.sender}\n{record.subject}".casefold():
            ins.add(record.id)
    outs = mail_search.outbound_mentioning(db, text) | mail_search.outbound_to(db, on_file)
    return Found(
        sorted((incoming(robot, number) for number in ins), key=lambda record: (record.arrived, record.id)),
        [mail for number in sorted(outs) if (mail := outgoing(robot, number)).cause not in ins],
    )


@operation("inbox.replay", Role.MANAGER, about=of_record(inbox.get))
def replay(
    robot: Robot, actor: Actor, mail_id: int, *, again: bool = False, desk: str | None = None
) -> Inbound:
    """Puts a mail back in the queue, with the time at which it first arrived."""
    refuse_unless_among(desk, DESKS)
    with robot.db.transaction():
        record = incoming(robot, mail_id)
        if record.state == inbox.State.NEW:
            raise Refused(_say("already-queued", number=mail_id))
        if inbox.raw(robot.db, mail_id) is None:
            raise Refused(_say("nothing-to-replay", number=mail_id))
        if record.state == inbox.State.HANDLED and not (again or record.outcome.startswith(_WITHOUT_EFFECT)):
            raise Refused(_say("had-its-effect", number=mail_id, outcome=record.outcome))
        if desk:
            mail_search.move_to_desk(robot.db, mail_id, desk)
        inbox.replay(robot.db, mail_id)
    return record


@operation("outbox.resend", Role.MANAGER, about=of_record(outbox.get))
def send_again(
    robot: Robot, actor: Actor, mail_id: int | None = None, *, failed: bool = False, to: str | None = None
) -> list[Outbound]:
    """Queues a copy of one mail, or else all the actor's failed mail again, and returns what is queued."""
    if failed == (mail_id is not None) or (failed and to):
        raise Refused(_say("id-or-failed"))
    return _resend_failed(robot, actor) if mail_id is None else [resend(robot, mail_id, to)]


def resend(robot: Robot, mail_id: int, to: str | None = None) -> Outbound:
    """Queues a copy with a reference of its own. A reply to it is taken like a reply to the original."""
    with robot.db.transaction():
        mail = outgoing(robot, mail_id)
        raw = outbox.raw(robot.db, mail_id)
        if raw is None:
            raise Refused(_say("outgoing-gone", number=mail_id))
        recipient = _recipient(robot, mail, to)
        if mail.kind == asking.KIND:
            return asking.send_again(robot, mail, recipient)
        reference = compose.new_reference()
        copy = outbox.add(
            robot.db,
            _copy(robot, mail, raw, recipient, reference),
            key=f"resend:{mail.id}:{reference}",
            reference=reference,
            desk=mail.desk,
            kind=mail.kind,
            recipient=recipient,
            subject=mail.subject.replace(mail.reference, reference),
            language=mail.language,
            topic=mail.topic,
            about=mail.about,
            cause=mail.cause,
            created=robot.now(),
            expires=mail.expires if mail.kind == "check-report" else None,
            priority=min(mail.priority, outbox.Priority.NOTICE),
        )
        notices.settle(robot, f"outbound:{mail.id}")
        return outgoing(robot, copy)


def _resend_failed(robot: Robot, actor: Actor) -> list[Outbound]:
    """Queues again each mail of the actor's desk, or of all, that failed and has not been replaced."""
    queued = []
    with robot.db.transaction():
        for mail in sending.failed(robot.db):
            if not actor.looks_after(robot.settings, Affair(mail.desk)):
                continue
            if mail.kind != asking.KIND:
                sending.queue_again(robot.db, mail.id, robot.now())
                notices.clear(robot, f"outbound:{mail.id}")
                queued.append(outgoing(robot, mail.id))
            elif _is_last_request(robot, mail):
                queued.append(asking.send_again(robot, mail, mail.recipient))
    return queued


def _is_last_request(robot: Robot, mail: Outbound) -> bool:
    request = prizes.find(robot.db, int(mail.about))
    is_open = request is not None and not request.withdrawn and request.option is None
    return is_open and request is not None and asking.asked(robot, request).copies[-1].id == mail.id


def _recipient(robot: Robot, mail: Outbound, to: str | None) -> str:
    recipient = mail.recipient if to is None else addresses.parse(to)
    if not recipient:
        raise Refused(_say("no-recipient", text=to))
    if robot.settings.desk_of(recipient):
        raise Refused(_say("own-address", address=recipient))
    if mail.state == outbox.State.QUEUED and recipient == mail.recipient:
        raise Refused(_say("still-queued", number=mail.id))
    return recipient


def _copy(robot: Robot, mail: Outbound, raw: bytes, recipient: str, reference: str) -> bytes:
    def renewed(text: str) -> str:
        return text.replace(mail.reference, reference)

    message = readback.parse(raw)
    sender = Address(robot.settings.mail.name, addr_spec=robot.settings.address_of(mail.desk))
    cited = str(message.get("References", "")).split()
    text, html = readback.body(message), readback.body(message, "html")
    return compose.build(
        Rendered(renewed(mail.subject), renewed(text), renewed(html)),
        sender=sender,
        recipient=recipient,
        reference=reference,
        date=robot.now(),
        headers={k: renewed(v) for k, v in message.raw_items() if k.lower() not in _MADE_BY_COMPOSE},
        thread=[each for each in reversed(cited) if mail.reference not in each],
        marker=compose.marker_of(reference, sender),
        attachments=readback.attachments(message),
    )
