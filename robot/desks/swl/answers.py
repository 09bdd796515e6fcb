"""The mails about listeners' logs: those of a station's, with a blank form where one would help."""

from collections.abc import Sequence
from dataclasses import replace

from robot.context import Robot
from robot.desks.letter import Letter
from robot.desks.swl import entries, form
from robot.desks.trofei import answers
from robot.desks.trofei.intake import Taken
from robot.desks.trofei.series import Series
from rules.findings import Finding
from storage import swl
from storage.holds import Hold

LISTENERS = Series(
    "swl", "SWL ", swl.get, swl.of_contest, entries.in_force, entries.owner_of, entries.judge_again
)
ANSWER_TOPIC = LISTENERS.answer_topic
REPLACED_TOPIC = LISTENERS.replaced_topic
_NEEDS_THE_FORM = frozenset({"table-missing-column", "table-no-header"})


def answer(robot: Robot, letter: Letter, taken: Sequence[Taken], skipped: Sequence[Finding] = ()) -> str:
    """`skipped` are the files that could not be opened. Returns the outcome."""
    draft = answers.draft_of(robot, taken, letter.language, skipped=skipped, series=LISTENERS)
    if any(not _NEEDS_THE_FORM.isdisjoint(item.submission.reasons) for item in taken):
        values = {**draft.values, "has_form": True}
        draft = replace(draft, values=values, attachments=form.forms(draft.language))
    return answers.send(robot, letter, draft, LISTENERS)


def settled(robot: Robot, hold: Hold) -> None:
    answers.settled(robot, hold, LISTENERS)
