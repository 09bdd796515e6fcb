"""Tells what a mail to the awards desk is, and hands it on."""

from robot.awards import (
    answers,
    applicant,
    applications,
    contents,
    library,
    roll,
    sasc_requests,
    submission,
)
from robot.awards.contents import Contents
from robot.core import notices, post, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic, Urgency, action
from robot.core.plugin import Effect
from robot.wording.phrase import Catalogue
from rules.findings import Finding
from storage.awards import DESK

_notice = Catalogue("awards/notices")


def take(robot: Robot, letter: Letter) -> Effect | None:
    """Submits a mail's lists or logs. One with neither may be a reply, a look-up or a request for a SASC."""
    arrival, files = letter.arrival, letter.files
    reading = submission.read(robot, arrival, files, contents.cover_of(letter))
    if reading.offer:
        return lambda: submission.submit(robot, arrival.actor, arrival, files, reading=reading).outcome
    found = reading.found
    if (
        letter.distrusted
        or letter.mail.machine
        or letter.topic not in ("", answers.TOPIC, sasc_requests.TOPIC)
    ):
        return None
    return (
        applications.on_reply(robot, letter, found)
        or (None if found.has_papers else roll.on_query(robot, letter))
        or sasc_requests.on_mail(robot, letter, found)
        or (None if letter.topic == sasc_requests.TOPIC else _without_a_list(robot, letter, found))
    )


def _without_a_list(robot: Robot, letter: Letter, found: Contents) -> Effect | None:
    """Answers a scan alone, a form with no QSOs, or an unreadable file. Anything else is the manager's."""
    problems = [*found.problems, *(Finding("scan", values={"name": file.name}) for file in found.scans[:1])]
    names_award = applicant.named_awards(library.awards(robot).values(), letter.mail.subject)
    if found.texts and names_award and not problems:
        problems.append(Finding("no-table"))
    if not problems:
        return None

    def act() -> str:
        post.answer(robot, letter.arrival, answers.no_list(robot, letter.language, problems[:10]))
        phrase, show = _notice("no-list", sender=letter.sender), action("inbox.show", letter.id)
        subject = Subject(Topic.INBOUND, letter.id)
        notices.post(robot, DESK, f"inbound:{letter.id}", subject, phrase, show, urgency=Urgency.NEWS)
        if found.scans:
            unclaimed.forward(robot, letter)
        return "no usable log: " + ", ".join(problem.code for problem in problems[:5])

    return act
