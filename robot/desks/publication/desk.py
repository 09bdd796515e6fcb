"""Publication takes no mail: it keeps the site, and sends the diplomas when results are final."""

from robot.context import Robot
from robot.desks.desk import Desk


def _rebuild_site(robot: Robot, _: str) -> None:
    from robot.publish import site

    site.rebuild(robot)


DESK = Desk(address="trofei", jobs={"site": _rebuild_site})
