"""Puts mail in the outbox. Call these inside the transaction that makes the mail true."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from email.headerregistry import Address
from typing import Any

from robot.core import allowance, ledger, notices, withheld
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency
from robot.outbound import compose
from robot.outbound.compose import Attachment
from robot.wording.phrase import Catalogue
from storage import installation, outbox, sending
from storage.outbox import Priority

_PRIORITIES = {
    Priority.ANSWER: ("receipt", "error-report", "held", "help", "status", "correction-answer", "alert"),
    Priority.BULK: ("check-report", "reminder"),
}
"""By kind. Any other mail is an answer if it goes back to whoever caused it, and else comes between."""


@dataclass(frozen=True)
class Draft:
    kind: str
    """For the X-ARI-Robot header."""
    template: str
    """`trofei/answer` stands for mailtemplates/trofei/answer.it.j2 and .en.j2."""
    language: str
    values: Mapping[str, Any] = field(default_factory=dict)
    """The template also gets the values that `_compose` names, such as `desk` and `recipient`."""
    topic: str = ""
    """Names the handler of a reply, and puts the mail's reference in its subject."""
    about: str = ""
    attachments: Sequence[Attachment] = ()
    headers: Mapping[str, str] = field(default_factory=dict)
    """In a value, `{reference}` stands for the mail's reference."""
    expires: datetime | None = None
    """If it has not left by then, it is no longer worth sending."""


def send(robot: Robot, desk: str, to: str, key: str, draft: Draft, *, thread: Sequence[str] = ()) -> bool:
    """Queues a mail of the robot's own accord, unless one with this key was ever queued."""
    return _queue(robot, desk, to, key, draft, thread, None)


def answer(robot: Robot, arrival: Arrival, draft: Draft) -> bool:
    """Answers a mail, threaded, unless its sender is a machine or has had the day's answers."""
    if not arrival.may_be_answered:
        return False
    return tell(robot, arrival, arrival.sender, "answer", draft, thread=arrival.thread)


def tell(
    robot: Robot, arrival: Arrival, to: str, tag: str, draft: Draft, *, thread: Sequence[str] = ()
) -> bool:
    """Writes to anybody because of an incoming mail, within its sender's allowance for the day.

    Says whether the mail leaves today. One to another person that does not is withheld for the manager.
    """
    key = f"{tag}:{arrival.id}.{arrival.replays}:{to}"

    def queue() -> bool:
        return _queue(robot, arrival.desk, to, key, draft, thread, arrival)

    def withhold() -> None:
        if _queue(robot, arrival.desk, to, key, draft, thread, arrival, outbox.State.WITHHELD):
            withheld.tell_manager(robot, arrival.desk, arrival.sender)

    if to != arrival.sender:
        if allowance.reaches(robot, arrival, to, draft.kind):
            return queue()
        withhold()
    elif not _over_cap(robot, arrival, draft.kind):
        return queue()
    elif draft.kind == "replacement":
        # A forger must not be able to hide a replacement by using up its owner's answers in their name.
        tomorrow = allowance.today(robot) + timedelta(days=1)
        if 2 * len(allowance.own_answers(robot, arrival, tomorrow)) >= robot.settings.mail.answers_per_day:
            withhold()
        elif queue():
            outbox.defer(robot.db, key, tomorrow)
    return False


def composed(robot: Robot, desk: str, to: str, draft: Draft) -> bytes:
    """Writes a mail without queueing it."""
    return _compose(robot, desk, to, compose.new_reference(), draft, (), is_answer=False)[1]


def _over_cap(robot: Robot, arrival: Arrival, kind: str) -> bool:
    to = arrival.sender
    if robot.settings.is_manager(to):
        return False
    now, caps = robot.now(), robot.settings.mail
    today = allowance.own_answers(robot, arrival, allowance.today(robot))
    if len(today) >= caps.answers_per_day:
        phrase = Catalogue("desk/notices")("answer-cap", address=to, cap=caps.answers_per_day)
        key, subject = f"cap:{now.date()}:{to}", Subject(Topic.ADDRESS, to)
        notices.post(robot, arrival.desk, key, subject, phrase, urgency=Urgency.NEWS)
        return True
    return kind == "help" and today.count("help") >= caps.help_per_day


def _queue(
    robot: Robot,
    desk: str,
    to: str,
    key: str,
    draft: Draft,
    thread: Sequence[str],
    cause: Arrival | None,
    state: outbox.State = outbox.State.QUEUED,
) -> bool:
    with robot.db.transaction():
        if not to or robot.settings.desk_of(to) or outbox.by_key(robot.db, key):
            return False
        reference = _reference(robot, to, key, draft, cause)
        subject, raw = _compose(robot, desk, to, reference, draft, thread, is_answer=cause is not None)
        mail_id = outbox.add(
            robot.db,
            raw,
            key=key,
            reference=reference,
            desk=desk,
            kind=draft.kind,
            recipient=to,
            subject=subject,
            language=draft.language,
            topic=draft.topic,
            about=draft.about,
            cause=cause.id if cause else None,
            created=robot.now(),
            expires=draft.expires,
            state=state,
            priority=_priority(to, draft, cause),
        )
        if left := ledger.before_the_restore(robot).left(raw):
            sending.mark_sent(robot.db, mail_id, *left)
    return True


def _priority(to: str, draft: Draft, cause: Arrival | None) -> Priority:
    otherwise = Priority.ANSWER if cause and cause.sender == to else Priority.NOTICE
    return next((priority for priority, kinds in _PRIORITIES.items() if draft.kind in kinds), otherwise)


def _reference(robot: Robot, to: str, key: str, draft: Draft, cause: Arrival | None) -> str:
    """Derives it from what a restored robot will see again, so that replies are still recognised."""
    identity: tuple[object, ...] = (key,)
    if cause:
        earlier = [
            m for m in outbox.caused_by(robot.db, cause.id) if (m.recipient, m.kind) == (to, draft.kind)
        ]
        identity = (cause.fingerprint, len(earlier))
    reference = compose.reference_for(installation.get(robot.db).seed, to, draft.kind, *identity)
    return compose.new_reference() if outbox.by_reference(robot.db, reference) else reference


def _compose(
    robot: Robot, desk: str, to: str, reference: str, draft: Draft, thread: Sequence[str], *, is_answer: bool
) -> tuple[str, bytes]:
    address = robot.settings.address_of(desk)
    values = {
        "desk": desk,
        "robot_address": address,
        "trofei_address": robot.settings.address_of("trofei"),
        "recipient": to,
        "reference": reference,
        "now": robot.now(),
        "site_url": robot.settings.site.url.rstrip("/"),
        **draft.values,
    }
    content = robot.templates.render(draft.template, draft.language, values)
    if draft.topic:
        content = replace(content, subject=f"{content.subject} [{reference}]")
    headers = {
        "Auto-Submitted": "auto-replied" if is_answer and thread else "auto-generated",
        "X-Auto-Response-Suppress": "OOF, AutoReply",
        "X-ARI-Robot": draft.kind,
        "Content-Language": draft.language,
        "Reply-To": address,  # a provider may put its login's address in From
        **{name: value.replace("{reference}", reference) for name, value in draft.headers.items()},
    }
    sender = Address(robot.settings.mail.name, addr_spec=address)
    return content.subject, compose.build(
        content,
        sender=sender,
        recipient=to,
        reference=reference + _since_restore(robot),
        date=robot.now(),
        headers=headers,
        thread=thread,
        attachments=draft.attachments,
        marker=compose.marker_of(reference, sender),
    )


def _since_restore(robot: Robot) -> str:
    """Gives an end for the Message-ID: a mail written again may differ, and must not pass for a duplicate."""
    restored = installation.get(robot.db).restored
    return f"R{int(restored.timestamp())}" if restored else ""
