"""Tells what a mail to the awards desk is, and hands it on."""

from robot.awards import (
    activators,
    answers,
    applicant,
    applications,
    contents,
    library,
    review,
    roll,
    sasc_requests,
    whose,
)
from robot.awards.contents import Contents
from robot.core import notices, post, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Action
from robot.readers import gcr
from rules.findings import Finding
from storage.awards import DESK


def take(robot: Robot, letter: Letter) -> Action | None:
    found = contents.read(letter)
    logs = []
    for file, log in found.logs:
        station = whose.activator(robot, letter, file, log)
        if station is None:
            found.lists.append((file, gcr.of_log(log)))
        else:
            logs.append((file, log, station))
    if found.lists:
        found.problems += [Finding("log-beside-list", values={"file": file.name}) for file, _, _ in logs]
        return applications.on_list(robot, letter, found)
    if logs:
        return activators.on_logs(robot, letter, logs, found)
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


def _without_a_list(robot: Robot, letter: Letter, found: Contents) -> Action | None:
    """A scan alone, a form with no QSOs, or a file that cannot be read. Anything else is the manager's."""
    problems = [*found.problems, *(Finding("scan", values={"name": file.name}) for file in found.scans[:1])]
    names_award = applicant.named_awards(library.awards(robot).values(), letter.mail.subject)
    if found.texts and names_award and not problems:
        problems.append(Finding("no-table"))
    if not problems:
        return None

    def act() -> str:
        post.answer(robot, letter.arrival, answers.no_list(robot, letter.language, problems[:10]))
        finding = Finding("no-list", values={"sender": letter.sender})
        notices.news(robot, DESK, f"inbound:{letter.id}", review.NOTICES, finding, f"inbox show {letter.id}")
        if found.scans:
            unclaimed.forward(robot, letter)
        return "no usable log: " + ", ".join(problem.code for problem in problems[:5])

    return act
