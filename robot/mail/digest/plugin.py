"""One digest a day to each reader, only when there is news or something waits."""

from datetime import datetime

from msgspec.structs import replace

from robot.core import post
from robot.core.context import Robot
from robot.core.plugin import Plugin
from robot.mail import alerts
from robot.mail.digest import contents
from robot.mail.digest.contents import Contents, Reader
from storage import digests, jobs, outbox
from storage.digests import Told

_JOBS_THAT_BRING_NEWS = ("trofei.score", "prizes.ask", "commands.run", "publication.review")


def send_digests(robot: Robot) -> None:
    now = robot.now()
    if now.time() < robot.settings.schedule.digest_time:
        return
    if any(job.kind in _JOBS_THAT_BRING_NEWS and not job.attempts for job in jobs.waiting(robot.db)):
        return
    pulse = f"{now:%F}:{digests.pulse(robot.db)}"
    for reader in contents.readers(robot):
        told = digests.told(robot.db, reader.desk, reader.address)
        if told.pulse == pulse or (told.sent and told.sent.date() == now.date()):
            continue
        if told.sent and _is_held_up(robot, _key(reader, told.sent)):
            continue
        gathered = contents.gather(robot, reader, told)
        if contents.is_worth_sending(gathered, told):
            send(robot, reader, gathered, told, _key(reader, now))
        else:
            digests.remember(robot.db, replace(told, notice=gathered.last_notice, pulse=pulse))


def send(robot: Robot, reader: Reader, gathered: Contents, told: Told, key: str) -> None:
    values = contents.values(robot, reader, gathered, told)
    draft = post.Draft("digest", "digest/digest", robot.settings.managers.language, values)
    with robot.db.transaction():
        if post.send(robot, reader.desk, reader.address, key, draft):
            marks = tuple(sorted(gathered.marks))
            digests.remember(
                robot.db, Told(reader.desk, reader.address, robot.now(), gathered.last_notice, marks)
            )


def _key(reader: Reader, day: datetime) -> str:
    return f"digest:{reader.desk}:{day:%F}:{reader.address}"


def _is_held_up(robot: Robot, key: str) -> bool:
    """Says whether a digest is still queued.

    While one digest cannot leave, no others pile up behind it: the next has all their news.
    """
    mail = outbox.by_key(robot.db, key)
    return mail is not None and mail.state == outbox.State.QUEUED


PLUGIN = Plugin(
    address=None, watches=(alerts.send_alerts, send_digests), operations=("robot.mail.digest.preview",)
)
