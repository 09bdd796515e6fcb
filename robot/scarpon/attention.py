"""What follows from a change in a team's season: the manager's notices, the site and the winners."""

from collections.abc import Iterator

import storage.notices
from robot.core import notices
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency, action
from robot.scarpon import seasons
from robot.wording.phrase import Catalogue, Phrase
from rules.findings import Finding
from rules.scarpon import standings, verdicts
from rules.scarpon.book import Rulebook
from rules.scarpon.verdicts import OutingVerdict, Record
from storage import jobs, scarpon
from storage.notices import Action

CATALOGUE = "scarpon/notices"
WINNERS_JOB = "scarpon.winners"
_tell = Catalogue("scarpon/notices")

Message = tuple[str, Subject, Phrase, tuple[Action, ...]]
"""The end of its key, what it is about, what is said, and the actions that answer it."""


def changed(robot: Robot, year: int, team_id: str) -> None:
    """Renews a team's notices, and queues the site and the winners.

    Call it in the transaction that made the change.
    """
    prefix = f"scarpon:{year}:{team_id}:"
    questions: list[Message] = []
    exclusions: list[Message] = []
    if team := seasons.team(robot, year, team_id):
        record = seasons.record(robot, year, team)
        questions += _questions(record, seasons.book(robot, year), year)
        exclusions += _exclusions(record)
    current = {prefix + key for key, *_ in (*questions, *exclusions)}
    for notice in storage.notices.unsettled_under(robot.db, prefix):
        if notice.key not in current:
            notices.clear(robot, notice.key)
    for urgency, told in ((Urgency.NEWS, exclusions), (Urgency.WAITS, questions)):
        for key, subject, phrase, actions in told:
            notices.post(robot, seasons.DESK, prefix + key, subject, phrase, *actions, urgency=urgency)
    jobs.queue_site(robot.db, robot.now())
    if scarpon.announced(robot.db, year):
        jobs.queue(robot.db, WINNERS_JOB, str(year), robot.now())


def _questions(record: Record, book: Rulebook, year: int) -> Iterator[Message]:
    if record.is_disqualified:
        numbers = [verdict.number for verdict in record.verdicts if verdict.is_breach]
        subject = Subject(Topic.TEAM, record.team.id)
        phrase = _tell("disqualified", team=record.team.name, numbers=numbers)
        yield f"disqualified:{numbers}", subject, phrase, (action("scarpon.outings", year),)
    for verdict in record.verdicts:
        for doubt in standings.doubts(verdict, book) if verdict.counts else ():
            key = ":".join(map(str, (verdict.number, doubt.code, *doubt.values.values())))
            phrase = _tell.of(Finding(doubt.code, values=doubt.values | _about(record, verdict)))
            yield key, Subject(Topic.OUTING, verdict.number), phrase, _remedies(doubt, verdict.number)


def _remedies(doubt: Finding, number: int) -> tuple[Action, ...]:
    if doubt.code == "doubtful-qrb":
        figures = (doubt.values["declared"], doubt.values["computed"] or 0)
        return tuple(action("scarpon.qrb", number, doubt.values["band"], km) for km in figures)
    if doubt.code == "outside-region":
        return action("scarpon.show", number), action("scarpon.void", number)
    return (action("scarpon.show", number),)


def _exclusions(record: Record) -> Iterator[Message]:
    for verdict in record.verdicts:
        for fault in verdict.standing_faults if verdict.is_judged else ():
            number = verdict.number
            phrase = _tell("excluded", rule=fault.code, breaches=record.breaches, **_about(record, verdict))
            is_fourth = fault.code == verdicts.FOURTH_ACTIVATION
            remedy = (
                action("scarpon.accept", number) if is_fourth else action("scarpon.lift", number, fault.code)
            )
            yield f"{number}:{fault.code}", Subject(Topic.OUTING, number), phrase, (remedy,)


def _about(record: Record, verdict: OutingVerdict) -> dict[str, object]:
    sheet = verdict.outing.sheet
    where = " ".join(filter(None, (sheet.place, sheet.locator)))
    return {"team": record.team.name, "number": verdict.number, "day": str(sheet.day), "where": where}
