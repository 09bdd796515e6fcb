"""Tells the manager when an edit of a rulebook would change results that are published."""

from robot.contests.publication import edition, follow_up, standings
from robot.core import notices
from robot.core.context import Robot
from robot.rulebooks.shelf import Shelf
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.trofei.rankings.model import Ranking
from storage import finals, publications, rulebooks

_notice = Catalogue("publication/notices")


def review(robot: Robot, _: str) -> None:
    """Holds each published ranking against the rulebooks as they are, and as they were before the edit."""
    earlier = robot.with_shelf(Shelf(robot.home, rulebooks.reviewed(robot.db), from_disk=False))
    for scope, latest in {each.scope: each for each in publications.every(robot.db)}.items():
        key, rankings = f"rules:{scope}", _rankings(robot, scope)
        if rankings == edition.summary(robot, latest).rankings:
            notices.clear(robot, key)
        elif rankings != _rankings(earlier, scope):
            phrase = _notice("rules-changed", scope=scope, number=latest.number)
            options = {"reopen": True} if finals.is_final(robot.db, scope) else {}
            notices.clear(robot, key)
            follow_up.tell(robot, scope, key, phrase, notices.action("publish", scope, **options))
    rulebooks.mark_reviewed(robot.db, robot.shelf.own)


def _rankings(robot: Robot, scope: str) -> tuple[Ranking, ...]:
    try:
        return standings.worked_out(robot, scope).rankings
    except Refused:  # the contest is no longer in the calendar
        return ()
