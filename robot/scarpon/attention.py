"""What follows from a change in a team's season: the manager's notices, the site and the winners."""

from collections.abc import Iterator

import storage.notices
from robot.core import notices
from robot.core.context import Robot
from robot.scarpon import seasons
from rules.findings import Finding
from rules.scarpon import standings, verdicts
from rules.scarpon.book import Rulebook
from rules.scarpon.verdicts import OutingVerdict, Record
from storage import jobs, scarpon

CATALOGUE = "scarpon/notices"
WINNERS_JOB = "scarpon.winners"

Message = tuple[str, Finding, tuple[str, ...]]
"""The end of its key, what is said, and the commands that answer it."""


def changed(robot: Robot, year: int, team_id: str) -> None:
    """Call it in the transaction that made the change."""
    prefix = f"scarpon:{year}:{team_id}:"
    questions: list[Message] = []
    exclusions: list[Message] = []
    if team := seasons.team(robot, year, team_id):
        record = seasons.record(robot, year, team)
        questions += _questions(record, seasons.book(robot, year), year)
        exclusions += _exclusions(record)
    current = {prefix + key for key, _, _ in (*questions, *exclusions)}
    for notice in storage.notices.unsettled_under(robot.db, prefix):
        if notice.key not in current:
            notices.clear(robot, notice.key)
    for tell, told in ((notices.news, exclusions), (notices.ask, questions)):
        for key, finding, commands in told:
            tell(robot, seasons.DESK, prefix + key, CATALOGUE, finding, *commands)
    jobs.queue_site(robot.db, robot.now())
    if scarpon.announced(robot.db, year):
        jobs.queue(robot.db, WINNERS_JOB, str(year), robot.now())


def _questions(record: Record, book: Rulebook, year: int) -> Iterator[Message]:
    if record.is_disqualified:
        numbers = [verdict.number for verdict in record.verdicts if verdict.is_breach]
        finding = Finding("disqualified", values={"team": record.team.name, "numbers": numbers})
        yield f"disqualified:{numbers}", finding, (f"scarpon outings {year}",)
    for verdict in record.verdicts:
        for doubt in standings.doubts(verdict, book) if verdict.counts else ():
            key = ":".join(map(str, (verdict.number, doubt.code, *doubt.values.values())))
            finding = Finding(doubt.code, values=doubt.values | _about(record, verdict))
            yield key, finding, _remedies(doubt, verdict.number)


def _remedies(doubt: Finding, number: int) -> tuple[str, ...]:
    if doubt.code == "doubtful-qrb":
        figures = (doubt.values["declared"], doubt.values["computed"] or 0)
        return tuple(f"scarpon qrb {number} {doubt.values['band']} {km}" for km in figures)
    if doubt.code == "outside-region":
        return f"scarpon show {number}", f"scarpon void {number}"
    return (f"scarpon show {number}",)


def _exclusions(record: Record) -> Iterator[Message]:
    for verdict in record.verdicts:
        for fault in verdict.standing_faults if verdict.is_judged else ():
            number = verdict.number
            values = {"rule": fault.code, "breaches": record.breaches, **_about(record, verdict)}
            is_fourth = fault.code == verdicts.FOURTH_ACTIVATION
            command = f"scarpon accept {number}" if is_fourth else f"scarpon lift {number} {fault.code}"
            yield f"{number}:{fault.code}", Finding("excluded", values=values), (command,)


def _about(record: Record, verdict: OutingVerdict) -> dict[str, object]:
    sheet = verdict.outing.sheet
    where = " ".join(filter(None, (sheet.place, sheet.locator)))
    return {"team": record.team.name, "number": verdict.number, "day": str(sheet.day), "where": where}
