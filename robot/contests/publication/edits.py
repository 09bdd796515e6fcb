"""Tells the manager when an edit of a rulebook would change results that are published."""

from robot.contests.publication import edition, standings
from robot.contests.publication.follow_up import CATALOGUE
from robot.core import notices
from robot.core.context import Robot
from robot.rulebooks.shelf import Shelf
from robot.wording.refusal import Refused
from rules.findings import Finding
from rules.trofei.rankings.model import Ranking
from storage import finals, publications, rulebooks


def review(robot: Robot, _: str) -> None:
    """Holds each published ranking against the rulebooks as they are, and as they were before the edit."""
    earlier = robot.with_shelf(Shelf(robot.home, rulebooks.reviewed(robot.db), from_disk=False))
    for scope, latest in {each.scope: each for each in publications.every(robot.db)}.items():
        key, rankings = f"rules:{scope}", _rankings(robot, scope)
        if rankings == edition.summary(robot, latest).rankings:
            notices.clear(robot, key)
        elif rankings != _rankings(earlier, scope):
            finding = Finding("rules-changed", values={"scope": scope, "number": latest.number})
            command = f"publish {scope}" + (" --reopen" if finals.is_final(robot.db, scope) else "")
            notices.clear(robot, key)
            notices.ask(robot, "trofei", key, CATALOGUE, finding, command, scope=scope)
    rulebooks.mark_reviewed(robot.db, robot.shelf.own)


def _rankings(robot: Robot, scope: str) -> tuple[Ranking, ...]:
    try:
        return standings.worked_out(robot, scope).rankings
    except Refused:  # the contest is no longer in the calendar
        return ()
