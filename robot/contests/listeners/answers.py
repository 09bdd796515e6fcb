"""The mails about listeners' logs: those of a station's, with a blank form where one would help."""

from collections.abc import Sequence
from dataclasses import replace

from robot.contests.intake import answers
from robot.contests.intake.intake import Taken
from robot.contests.intake.log_kinds import LogKind
from robot.contests.listeners import entries, form
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.post import Draft
from rules.findings import Finding
from storage import swl
from storage.holds import Hold

LISTENERS = LogKind(
    "swl", "SWL ", swl.get, swl.of_contest, entries.in_force, entries.owner_of, entries.judge_again
)
ANSWER_TOPIC = LISTENERS.answer_topic
REPLACED_TOPIC = LISTENERS.replaced_topic
_NEEDS_THE_FORM = frozenset({"table-missing-column", "table-no-header"})


def answer(
    robot: Robot, arrival: Arrival, taken: Sequence[Taken], skipped: Sequence[Finding] = (), text: str = ""
) -> answers.Submitted:
    """Answers a listener. `skipped` are the files that could not be opened."""
    draft = answers.draft_of(robot, taken, arrival.language, skipped=skipped, log_kind=LISTENERS)
    if any(not _NEEDS_THE_FORM.isdisjoint(item.submission.reasons) for item in taken):
        values = {**draft.values, "has_form": True}
        draft = replace(draft, values=values, attachments=form.forms(draft.language))
    return answers.send(robot, arrival, draft, LISTENERS, text)


def settled(robot: Robot, hold: Hold) -> Draft | None:
    return answers.settled(robot, hold, LISTENERS)
