"""Finds which of the robot's mails a reply or a bounce is about, even if a relay replaced its Message-ID."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from robot.core.context import Robot
from robot.inbound.mail import Bounce, Mail
from robot.outbound.compose import references_in, without_reference
from storage import outbox
from storage.outbox import Outbound

_BY_SUBJECT = timedelta(days=30)
_BY_RECIPIENT = timedelta(days=5)


def answered(robot: Robot, mail: Mail) -> Outbound | None:
    """Finds the mail that this one replies to.

    A subject alone is no proof of having read a mail, so it ties only to one that asked nothing.
    """
    nearest_first = (mail.references[:1], [mail.subject], mail.references[1:20])
    if cited := next(filter(None, (_cited(robot, texts) for texts in nearest_first)), None):
        return cited
    if not (mail.references and robot.settings.relays):
        return None
    recent = outbox.sent_to(robot.db, mail.sender, robot.now() - _BY_SUBJECT)
    return next((ours for ours in recent if not ours.topic and mail.subject.endswith(ours.subject)), None)


def returned(robot: Robot, mail: Mail, bounce: Bounce, arrived: datetime) -> Outbound | None:
    """Finds the mail that came back: by an id, else by its recipient and what is quoted of it."""
    if cited := _cited(robot, [*bounce.message_ids, *mail.references, mail.subject, *bounce.subjects]):
        return cited
    for recipient in bounce.recipients:
        for ours in outbox.sent_to(robot.db, recipient, arrived - _BY_RECIPIENT):
            subject = without_reference(ours.subject)
            if not bounce.subjects or any(quoted.startswith(subject[:40]) for quoted in bounce.subjects):
                return ours
    return None


def _cited(robot: Robot, texts: Iterable[str]) -> Outbound | None:
    """Finds the newest mail that these Message-IDs or subjects name: a thread names the older ones too."""
    found = []
    for text in texts:
        found += [outbox.by_reference(robot.db, reference) for reference in references_in(text)]
        if text.startswith("<"):
            found.append(outbox.by_relay_id(robot.db, text[1:].partition("@")[0].lower()))
    return max(filter(None, found), key=lambda mail: (mail.created, mail.id), default=None)
