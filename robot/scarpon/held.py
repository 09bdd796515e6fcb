"""A sender's mails about one outing share one hold, and count together once it is released."""

from robot.core.admission import Versions
from robot.core.context import Robot
from robot.scarpon import seasons
from rules.scarpon import assembly
from rules.scarpon.outing import Submission
from rules.scarpon.teams import Team
from storage import scarpon


def versions(robot: Robot, year: int, team: Team, new: Submission) -> Versions:
    """Lets a submission take over the hold of the outing that it repeats, completes or corrects.

    The earlier mails stay behind it, so that their photos and their time of arrival are not lost.
    """

    def is_same_outing(held: int) -> bool | None:
        earlier = filter(None, (scarpon.get(robot.db, each) for each in scarpon.held_with(robot.db, held)))
        outings = assembly.outings(team, [*earlier, new], seasons.book(robot, year).season)
        return any({held, new.id} <= set(outing.submissions) for outing in outings) or None

    return Versions(is_same_outing, lambda held: scarpon.put_behind(robot.db, held, new.id))
