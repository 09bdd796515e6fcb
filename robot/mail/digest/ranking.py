"""The order of what waits in a digest, and which of it is told in brief."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from robot.core import left_over
from robot.core.context import Robot
from storage import outbox, screening
from storage.notices import Notice, Topic, Urgency
from storage.screening import Screened

_QUESTIONS_OF_A_SENDER = 3
_MINOR_IN_FULL = 3


@dataclass(frozen=True)
class Ranked:
    in_full: list[Notice]
    """Every decision is here, the most urgent first."""
    in_brief: list[Notice]
    """Mail that is probably advertising, and one sender's many questions: the newest first."""


def rank(robot: Robot, waiting: Sequence[Notice]) -> Ranked:
    asked: Counter[str] = Counter()
    major, minor = [], []
    for notice in waiting:
        is_repeat = False
        if notice.finding.code == "question":
            sender = str(notice.finding.values.get("sender"))
            asked[sender] += 1
            is_repeat = asked[sender] > _QUESTIONS_OF_A_SENDER
        if notice.urgency is Urgency.WAITS and (is_repeat or _is_off_topic(robot, notice)):
            minor.append(notice)
        else:
            major.append(notice)
    if len(minor) <= _MINOR_IN_FULL:
        major, minor = list(waiting), []
    major.sort(key=lambda notice: (-notice.urgency, notice.finding.code == left_over.CODE, notice.id))
    return Ranked(major, minor[::-1])


def is_only_spam(notice: Notice) -> bool:
    """Says whether it is the item of what is left over, and the provider marked all of that."""
    values = notice.finding.values
    return notice.finding.code == left_over.CODE and values["count"] == values["spam"]


def _is_off_topic(robot: Robot, notice: Notice) -> bool:
    """Says whether it is about a stranger's mail that has nothing of radio, or about the answer to one."""
    topic, number = notice.subject.topic, notice.subject.name
    if topic not in (Topic.INBOUND, Topic.OUTBOUND) or not isinstance(number, int):
        return False
    if topic is Topic.OUTBOUND:
        answer = outbox.get(robot.db, number)
        number = (answer and answer.cause) or 0
    return screening.of(robot.db, number) is Screened.PASSED_OTHER
