"""The mail that tells a team how one of its outings stands."""

from collections.abc import Sequence
from typing import Any

from robot.core import admission, post
from robot.core.context import Robot
from robot.scarpon import attention, seasons
from rules.findings import Finding
from rules.scarpon import standings
from rules.scarpon.points import Fate
from rules.scarpon.teams import Team
from rules.scarpon.verdicts import OutingVerdict
from rules.scope import Scope
from storage import holds, scarpon
from storage.decisions import Decision
from storage.holds import Hold

TOPIC = "scarpon.outing"


def draft(
    robot: Robot,
    year: int,
    team: Team,
    submission: int,
    *,
    lost: Sequence[Finding] = (),
    notes: Sequence[Finding] = (),
    decision: Decision | None = None,
) -> post.Draft | None:
    """Drafts the mail on a submission's outing, or gives None if it is part of none.

    `lost` are the files that could not be read.
    """
    records = seasons.records(robot, year)
    record = next(one for one in records if one.team.id == team.id)
    verdict = record.of_submission(submission)
    if verdict is None:
        return None
    book, outing = seasons.book(robot, year), verdict.outing
    mail = scarpon.get(robot.db, submission)
    is_ignored = submission in outing.ignored and not decision
    is_good = verdict.counts and not (record.is_disqualified or is_ignored or lost)
    values: dict[str, Any] = {
        "year": year,
        "book": book,
        "record": record,
        "verdict": verdict,
        "due": book.season.deadline(outing.sheet.day) if outing.sheet.day else None,
        "places": [row for row in standings.standings(records) if row.team == team.id],
        "unscored": [(fate.value, found) for fate in list(Fate)[1:] if (found := verdict.score.having(fate))],
        "sources": _sources(verdict),
        "is_ignored": is_ignored,
        "is_repeat": submission in outing.replacing and not decision,
        "is_outside": any(doubt.code == "outside-region" for doubt in standings.doubts(verdict, book)),
        "pictures": len(scarpon.pictures(robot.db, submission)),
        "unread": mail.sheet.unread if mail and not decision else {},
        "lost": lost,
        "notes": notes,
        "decision": decision,
    }
    kind = "receipt" if is_good else "error-report"
    return post.Draft(kind, "scarpon/answer", seasons.language(team), values, TOPIC, str(submission))


def _sources(verdict: OutingVerdict) -> list[tuple[str, str, int]]:
    """Lists each file and operator, with the number of QSOs."""
    pairs = [(contact.file, contact.operator) for contact in verdict.outing.contacts]
    return [(*pair, pairs.count(pair)) for pair in dict.fromkeys(pairs)]


def send(
    robot: Robot,
    year: int,
    team: Team,
    submission: int,
    key: str,
    to: Sequence[str] = (),
    decision: Decision | None = None,
) -> None:
    """Sends that mail of the robot's own accord, by default to the team's addresses."""
    if mail := draft(robot, year, team, submission, decision=decision):
        for address in to or admission.addresses(robot, seasons.owner(year, team.name)):
            post.send(robot, seasons.DESK, address, f"scarpon:{key}:{address}", mail)


def settled(robot: Robot, hold: Hold) -> post.Draft | None:
    """Brings a team's season in line with a hold, and drafts what became of the outing for its sender."""
    year, submission = Scope.of(hold.scope).season, scarpon.get(robot.db, hold.item)
    team = seasons.team(robot, year, submission.team) if submission else None
    if team is None:
        return None
    attention.changed(robot, year, team.id)
    if hold.state == holds.State.REFUSED:
        return post.Draft("status", "scarpon/refused", seasons.language(team), {"hold": hold})
    return draft(robot, year, team, hold.item) if hold.state == holds.State.RELEASED else None
