"""The mails about listeners' logs: those of a station's, with a blank form where one would help."""

from collections.abc import Sequence
from dataclasses import replace

from robot.contests.intake import answers
from robot.contests.intake.intake import Taken
from robot.contests.intake.log_kinds import LogKind
from robot.contests.listeners import entries, form
from robot.core.context import Robot
from robot.core.letter import Letter
from rules.findings import Finding
from storage import swl
from storage.holds import Hold

LISTENERS = LogKind(
    "swl", "SWL ", swl.get, swl.of_contest, entries.in_force, entries.owner_of, entries.judge_again
)
ANSWER_TOPIC = LISTENERS.answer_topic
REPLACED_TOPIC = LISTENERS.replaced_topic
_NEEDS_THE_FORM = frozenset({"table-missing-column", "table-no-header"})


def answer(robot: Robot, letter: Letter, taken: Sequence[Taken], skipped: Sequence[Finding] = ()) -> str:
    """`skipped` are the files that could not be opened. Returns the outcome."""
    draft = answers.draft_of(robot, taken, letter.language, skipped=skipped, log_kind=LISTENERS)
    if any(not _NEEDS_THE_FORM.isdisjoint(item.submission.reasons) for item in taken):
        values = {**draft.values, "has_form": True}
        draft = replace(draft, values=values, attachments=form.forms(draft.language))
    return answers.send(robot, letter, draft, LISTENERS)


def settled(robot: Robot, hold: Hold) -> None:
    answers.settled(robot, hold, LISTENERS)
