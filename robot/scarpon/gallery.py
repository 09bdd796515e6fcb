"""An outing's reports and photos. Only copies without metadata are ever published."""

from robot.core import notices
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency
from robot.publish import pictures
from robot.scarpon import seasons
from robot.wording.phrase import Catalogue
from rules.scarpon.teams import Team
from rules.scarpon.verdicts import OutingVerdict
from storage import files, jobs, scarpon
from storage.scarpon import Attached

JOB = "scarpon.pictures"
_tell = Catalogue("scarpon/notices")


def clean(robot: Robot, submission: str) -> None:
    for picture in scarpon.pictures(robot.db, int(submission)):
        if picture.kind != scarpon.PICTURE:
            continue
        try:
            scarpon.set_clean(robot.db, picture.id, *pictures.clean(files.get(robot.db, picture.file)))
        except pictures.Unpublishable:
            key, subject = f"scarpon-picture:{picture.id}", Subject(Topic.PICTURE, picture.id)
            phrase = _tell("unpublishable", name=picture.name, number=picture.submission)
            notices.post(robot, seasons.DESK, key, subject, phrase, urgency=Urgency.NEWS)
            scarpon.set_clean(robot.db, picture.id, scarpon.UNPUBLISHABLE, None)
    jobs.queue_site(robot.db, robot.now())


def public(robot: Robot, team: Team, verdict: OutingVerdict) -> list[Attached]:
    """Lists an outing's pictures that may go on the site.

    There are none without the team's consent, or if the manager has voided or hidden the outing.
    """
    if not team.consent or any(order.voids or order.hides_pictures for order in verdict.orders):
        return []
    sent = (one for number in verdict.outing.submissions for one in scarpon.pictures(robot.db, number))
    return list({picture.clean: picture for picture in sent if picture.clean}.values())
