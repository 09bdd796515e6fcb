"""Finding a mail, and having it handled or sent again."""

import re
from dataclasses import dataclass
from email.headerregistry import Address

from msgspec.structs import replace

from robot.basics import plain
from robot.contests.prizes import asking
from robot.core import notices
from robot.core.context import Robot
from robot.inbound.mail import Mail
from robot.inbound.unpack import unpack
from robot.outbound import compose, readback
from robot.settings.mail import DESKS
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
GONE = "is no longer kept: the retention period is over, or its owner's data were erased"


@dataclass(frozen=True)
class Found:
    incoming: list[Inbound]
    outgoing: list[Outbound]
    """Those that are not answers to `incoming`."""


def incoming(robot: Robot, mail_id: int) -> Inbound:
    if record := inbox.get(robot.db, mail_id):
        return described(robot, record)
    raise Refused(f"There is no incoming mail {mail_id}. `ari-robot inbox list` shows the latest.")


def outgoing(robot: Robot, mail_id: int) -> Outbound:
    if mail := outbox.get(robot.db, mail_id):
        return mail
    raise Refused(f"There is no outgoing mail {mail_id}. `ari-robot outbox list` shows the latest.")


def described(robot: Robot, record: Inbound) -> Inbound:
    """With a sender and a subject even if it has not been opened. Its body may be what broke the robot."""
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
    """A sender's name for a file, fit for any disk."""
    return re.sub(r"[^A-Za-z0-9_.+-]+", "_", name)[-100:] or "file"


def find(robot: Robot, text: str) -> Found:
    """By any part of an address, subject or outcome. A call also finds the mail of its addresses on file."""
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


def replay(robot: Robot, mail_id: int, *, again: bool = False, desk: str | None = None) -> Inbound:
    """Puts a mail back in the queue, with the time at which it first arrived."""
    with robot.db.transaction():
        record = incoming(robot, mail_id)
        if record.state == inbox.State.NEW:
            raise Refused(f"Mail {mail_id} already waits in the queue: `serve` or the next `tick` takes it.")
        if inbox.raw(robot.db, mail_id) is None:
            raise Refused(f"Mail {mail_id} {GONE}. Ask for it to be sent again.")
        if record.state == inbox.State.HANDLED and not (again or record.outcome.startswith(_WITHOUT_EFFECT)):
            raise Refused(
                f"Mail {mail_id} has had its effect: {record.outcome}. To repeat the answer, use "
                "`ari-robot outbox resend`; for a held log, `ari-robot held release`. "
                "If it must really be submitted a second time, add --again."
            )
        if desk:
            mail_search.move_to_desk(robot.db, mail_id, desk)
        inbox.replay(robot.db, mail_id)
    return record


def resend(robot: Robot, mail_id: int, to: str | None = None) -> Outbound:
    """Queues a copy with a reference of its own. A reply to it is taken like a reply to the original."""
    with robot.db.transaction():
        mail = outgoing(robot, mail_id)
        raw = outbox.raw(robot.db, mail_id)
        if raw is None:
            raise Refused(f"The text of outgoing mail {mail_id} {GONE}.")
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


def resend_failed(robot: Robot, desk: str | None = None) -> list[Outbound]:
    """Queues again each mail that failed and has not been replaced, of one desk or of all."""
    queued = []
    with robot.db.transaction():
        for mail in sending.failed(robot.db):
            if desk not in (None, mail.desk if mail.desk in DESKS else "trofei"):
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
        raise Refused(f"{to!r} is no mail address. Write it as in --to ik2abc@example.org.")
    if robot.settings.desk_of(recipient):
        raise Refused(f"{recipient} is the robot's own address. Give the address of who should read it.")
    if mail.state == outbox.State.QUEUED and recipient == mail.recipient:
        raise Refused(
            f"Outgoing mail {mail.id} is still in the queue, and the robot will keep trying. "
            "`ari-robot status` says whether something holds it up."
        )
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
