"""How things stand: in the managers' listings and digest, for the STATUS command, and at the season's end."""

from robot.core import admission, post
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.core.plugin import Part
from robot.scarpon import attention, seasons
from rules.scarpon import standings
from rules.scarpon.verdicts import Record
from rules.scope import Scope
from storage import holds, jobs, scarpon, scarpon_requests


@operation("scarpon.standings", Role.MANAGER, desk=seasons.DESK)
def rankings(robot: Robot, actor: Actor, year: int) -> list[standings.Standing]:
    return standings.standings(seasons.records(robot, seasons.checked_year(year)))


@operation("scarpon.outings", Role.MANAGER, desk=seasons.DESK)
def outings(robot: Robot, actor: Actor, year: int) -> list[Record]:
    """Lists a season's outings, team by team."""
    return seasons.records(robot, seasons.checked_year(year))


def digest(robot: Robot) -> list[Part]:
    parts = []
    for year in scarpon.years(robot.db):
        if year >= robot.now().year:
            records = seasons.records(robot, year)
            values = {
                "year": year,
                "records": records,
                "rows": standings.standings(records),
                "fee": seasons.book(robot, year).teams.fee_euro,
            }
            parts.append(Part("scarpon/digest", values))
    return parts


def status(robot: Robot, address: str) -> list[Part]:
    """Describes an address's latest season, and what it sent that still waits."""
    own = {
        year: found for year in scarpon.years(robot.db) if (found := seasons.teams_of(robot, year, address))
    }
    year = max(own, default=None)
    records = seasons.records(robot, year) if year else []
    values = {
        "year": year,
        "records": [record for record in records if year and record.team in own[year]],
        "rows": standings.standings(records),
        "requests": [request for request in scarpon_requests.waiting(robot.db) if request.sender == address],
        "held": [h for h in holds.unsettled(robot.db) if h.kind == scarpon.HOLD_KIND and h.sender == address],
    }
    return [Part("scarpon/status", values)] if own or values["requests"] or values["held"] else []


def close_seasons(robot: Robot) -> None:
    """Queues the announcement of a season's winners, once the outings of its last day are due."""
    for year in scarpon.years(robot.db):
        if not scarpon.announced(robot.db, year) and robot.now() > seasons.book(robot, year).season.closes(
            year
        ):
            jobs.queue(robot.db, attention.WINNERS_JOB, str(year), robot.now())


def announce_winners(robot: Robot, season: str) -> None:
    """Tells the managers who has won (PREMI), and again if a later decision changes that."""
    year = Scope.of(season).season
    records = seasons.records(robot, year)
    rows = standings.standings(records)
    winners = [row for row in rows if row.rank == 1]
    with robot.db.transaction():
        before = scarpon.announced(robot.db, year)
        if before and before.winners == winners:
            return
        edition = before.edition + 1 if before else 1
        scarpon.announce(robot.db, year, winners, edition)
        jobs.queue_site(robot.db, robot.now())
        is_correction = bool(before and before.winners)
        if not winners and not is_correction:
            return
        teams = {record.team.id: record.team for record in records}
        values = {
            "year": year,
            "is_correction": is_correction,
            "rows": rows,
            "winners": [(row, teams[row.team], _addresses(robot, year, row.name)) for row in winners],
            "held": len([hold for hold in holds.unsettled(robot.db, season) if hold.desk == seasons.DESK]),
        }
        key = f"scarpon-winners:{year}:{edition}"
        mail = post.Draft("winners", "scarpon/winners", robot.settings.managers.language, values)
        for manager in robot.settings.managers_of(seasons.DESK):
            post.send(robot, seasons.DESK, manager, f"{key}:{manager}", mail)


def _addresses(robot: Robot, year: int, name: str) -> list[str]:
    return admission.addresses(robot, seasons.owner(year, name))
