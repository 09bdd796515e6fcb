"""Works out until when corrections can be asked for: later than published, if reports left late."""

from datetime import datetime

from robot.contests.adjudication import reports
from robot.contests.intake import entries
from robot.core.context import Robot
from rules.trofei.corrections import last_moment
from storage import finals, sending
from storage.decisions import Decided, of_kind, standing
from storage.publications import Edition


class WithoutReports(Decided, frozen=True):
    """An edition waits neither for its check reports nor for their readers."""

    KIND = "finalise"
    edition: int


def is_waived(robot: Robot, edition: Edition) -> bool:
    decided = standing(robot.db, entries.DESK, edition.scope)
    return WithoutReports(edition.number) in of_kind(decided, WithoutReports)


def open_until(robot: Robot, edition: Edition) -> datetime:
    """Returns the last moment for corrections. A report that left once results were final moves nothing."""
    if is_waived(robot, edition):
        return edition.open_until
    final_since = finals.since(robot.db, edition.scope)
    left = sending.last_sent(robot.db, reports.TOPIC, f"{edition.scope}:", before=final_since)
    return last_moment(edition.open_until, left)
