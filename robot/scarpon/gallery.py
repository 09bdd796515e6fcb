"""An outing's reports and photos. Only copies without metadata are ever published."""

from robot.core import notices
from robot.core.context import Robot
from robot.publish import pictures
from robot.scarpon import attention, seasons
from rules.findings import Finding
from rules.scarpon.teams import Team
from rules.scarpon.verdicts import OutingVerdict
from storage import files, jobs, scarpon
from storage.scarpon import Attached

JOB = "scarpon.pictures"


def clean(robot: Robot, submission: str) -> None:
    for picture in scarpon.pictures(robot.db, int(submission)):
        if picture.kind != scarpon.PICTURE:
            continue
        try:
            scarpon.set_clean(robot.db, picture.id, *pictures.clean(files.get(robot.db, picture.file)))
        except pictures.Unpublishable:
            finding = Finding("unpublishable", values={"name": picture.name, "number": picture.submission})
            notices.news(robot, seasons.DESK, f"scarpon-picture:{picture.id}", attention.CATALOGUE, finding)
            scarpon.set_clean(robot.db, picture.id, scarpon.UNPUBLISHABLE, None)
    jobs.queue_site(robot.db, robot.now())


def public(robot: Robot, team: Team, verdict: OutingVerdict) -> list[Attached]:
    """None without the team's consent, or of an outing that the manager has voided or hidden."""
    if not team.consent or any(order.voids or order.hides_pictures for order in verdict.orders):
        return []
    sent = (one for number in verdict.outing.submissions for one in scarpon.pictures(robot.db, number))
    return list({picture.clean: picture for picture in sent if picture.clean}.values())
