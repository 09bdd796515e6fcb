"""A mail past a limit: nothing of it is taken, its sender is told, and a manager may have it taken whole."""

from robot.basics import plain
from robot.core import notices, post
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic, Urgency, action
from robot.readers.meter import Exceeded
from robot.wording.phrase import Catalogue
from storage import inbox
from storage.inbox import Inbound

_OUTCOME = "over a limit: "
_WAITING_PER_SENDER = 3
"""A sender's further refusals are only news, so that they cannot fill the manager's list."""
_say = Catalogue("desk/limits")


def is_lifted(record: Inbound) -> bool:
    """Says whether a manager has replayed a mail that was refused here."""
    return record.outcome.startswith(_OUTCOME)


def refuse(robot: Robot, letter: Letter, exceeded: Exceeded) -> str:
    """Tells the sender and the manager, and returns the mail's outcome. Call it in a transaction."""
    title, why = plain.line(letter.mail.subject, 80), exceeded.phrase
    assert why
    values = {"subject": title, "why": why.finding}
    post.answer(robot, letter.arrival, post.Draft("error-report", "desk/over-limit", letter.language, values))
    is_one_of_many = inbox.count_held(robot.db, letter.sender) >= _WAITING_PER_SENDER
    key = f"inbound:{letter.id}"
    notices.clear(robot, key)
    notices.post(
        robot,
        letter.desk,
        key,
        Subject(Topic.INBOUND, letter.id),
        _say("over-limit", sender=letter.sender, subject=title, what=exceeded.code, **why.finding.values),
        action("inbox.show", letter.id),
        action("inbox.replay", letter.id),
        urgency=Urgency.NEWS if is_one_of_many else Urgency.WAITS,
    )
    return _OUTCOME + exceeded.code
