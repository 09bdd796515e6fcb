"""What the intake of listeners' logs offers to the core."""

from robot.contests.listeners import answers, entries, form, new_logs, replies
from robot.core.context import Robot
from robot.core.plugin import Part, Plugin
from storage import swl

_CONTESTS_TOLD = 2


def _status(robot: Robot, address: str) -> list[Part]:
    """Shows the entries of the listeners for whom this address has sent a log, in its latest contests."""
    sent = {(s.contest, s.station) for s in swl.from_sender(robot.db, address) if s.contest and s.counts}
    latest = sorted({contest for contest, _ in sent})[-_CONTESTS_TOLD:]
    rows = [
        (contest, entry)
        for contest in filter(None, map(robot.calendar.contest, latest))
        for entry in entries.of_contest(robot, contest)
        if (contest.id, entry.station) in sent
    ]
    return [Part("swl/status", {"rows": rows})] if rows else []


PLUGIN = Plugin(
    address="trofei",
    takes=new_logs.take,
    holds_distrusted=True,
    replies={answers.ANSWER_TOPIC: replies.on_answer, answers.REPLACED_TOPIC: replies.on_replacement},
    settled={swl.HOLD_KIND: answers.settled},
    sent_for={swl.HOLD_KIND: entries.sent_for},
    status=_status,
    forms=form.forms,
    operations=(
        "robot.contests.listeners.submitting",
        "robot.contests.listeners.overrule",
        "robot.contests.listeners.listing",
        "robot.contests.listeners.form",
    ),
)
