"""How much mail an incoming mail may cause in a UTC day.

Three accounts are kept apart, so that none uses up another: the answers to an address's own mail, the mail
that a sender causes to other people, and the forwards to managers.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

from robot.core.arrival import Arrival
from robot.core.context import Robot
from storage import caused
from storage.caused import Caused

_FORWARD = "forward"


def today(robot: Robot) -> datetime:
    return robot.now().replace(hour=0, minute=0, second=0, microsecond=0)


def own_answers(robot: Robot, arrival: Arrival, since: datetime) -> list[str]:
    """Gives the kinds of the mails that the sender has had because of their own."""
    return caused.to_sender(robot.db, arrival.sender, arrival.id, since)


def reaches(robot: Robot, arrival: Arrival, to: str, kind: str) -> bool:
    """Says whether both the sender and another person, `to`, have room for one more mail of this kind."""
    if robot.settings.is_manager(arrival.sender) and not arrival.distrusted:
        return True
    caps, since, is_forward = robot.settings.mail, today(robot), kind == _FORWARD
    sent = [
        mail
        for mail in caused.by_sender(robot.db, arrival.sender, arrival.id, since)
        if mail.recipient != arrival.sender and (mail.kind == _FORWARD) == is_forward
    ]
    if is_forward:
        sent = [mail for mail in sent if mail.recipient == to]
    if _counted([*sent, Caused(to, kind, arrival.id)]) > caps.caused_per_day:
        return False
    received = caused.by_others(robot.db, to, arrival.desk, since)
    if is_forward:
        return received.count(_FORWARD) < caps.forwards_per_day
    return len(received) - received.count(_FORWARD) < caps.answers_per_day


def _counted(mails: Sequence[Caused]) -> int:
    """Counts mails, but for word of one correction to each person whom an earlier mail had reached.

    So a secretary who may send some members' logs may also correct them.
    """
    by_recipient = defaultdict(list)
    for mail in mails:
        by_recipient[mail.recipient].append(mail)
    return len(mails) - sum(
        len(own) > 1 and own[0].kind == own[1].kind == "replacement" and own[0].cause != own[1].cause
        for own in by_recipient.values()
    )
