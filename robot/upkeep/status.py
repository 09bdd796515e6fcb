"""How the queues and the mailboxes stand. It reads the database and connects to nothing."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from robot.core import timekeeping
from robot.core.actor import Actor, Role
from robot.core.context import DATABASE_NAME, Robot, refuse_if_lost
from robot.core.notices import Subject, Topic
from robot.core.operation import operation
from robot.settings.mail import DESKS
from robot.settings.transport import Imap
from robot.transport import pace
from robot.upkeep import checks, pulse
from robot.upkeep.checks import Check, Level
from robot.wording.refusal import Refused
from rules.config import ConfigError
from storage import inbox, jobs, mailboxes, notices, outbox, sending, upkeep
from storage.database import DAMAGE_ADVICE, StorageError

_LATE = timedelta(minutes=15)
_STUCK = 4
"""So many times as long as what is late."""
_RUN = "Check that `ari-robot serve` or the tick timer runs, and read its log."


@dataclass(frozen=True)
class Gauge(Check):
    count: int | None = None
    time: datetime | None = None
    """The last wake or successful poll; of a queue, its oldest item."""


@operation("status", Role.OPERATOR)
def measure(home: Path, actor: Actor, *, open_robot: Callable[[], Robot]) -> list[Gauge]:
    """Reads every gauge, or gives the one that says why it cannot. Only a sound robot is opened."""
    path = home / DATABASE_NAME
    try:
        refuse_if_lost(home)
        if not path.exists():
            problem = f"there is no robot in {home}. Check --home or ARI_ROBOT_HOME"
        elif damage := upkeep.damage(path, quick=True):
            problem = f"the database is damaged ({damage}). {DAMAGE_ADVICE}"
        else:
            return gauges(open_robot())
    except (Refused, ConfigError, OSError, upkeep.Damaged, StorageError) as error:
        problem = str(error)
    return [Gauge("robot", Level.FAILED, f"{problem.rstrip('.')}. `ari-robot doctor` says more.")]


def gauges(robot: Robot) -> list[Gauge]:
    disk = checks.disk(robot.home)
    return [
        _awake(robot),
        _inbox(robot),
        _set_aside(robot),
        _outbox(robot),
        *_failed_mail(robot),
        *_work(robot),
        *_slips(robot),
        *(_mailbox(robot, account) for account in robot.settings.imap),
        Gauge(disk.name, disk.level, disk.message),
    ]


def _by_age(robot: Robot, since: datetime | None, every_seconds: int = 0) -> Level:
    late = max(_LATE, timedelta(seconds=3 * every_seconds))
    age = robot.now() - since if since else timedelta()
    return Level.FAILED if age > _STUCK * late else Level.WARNING if age > late else Level.OK


def _when(instant: datetime) -> str:
    return f"{instant:%Y-%m-%d %H:%M} UTC"


def _advised(level: Level, fact: str, advice: str) -> str:
    return fact if level == Level.OK else f"{fact.rstrip('.')}. {advice}"


def _awake(robot: Robot) -> Gauge:
    last = pulse.last(robot)
    if last is None:
        return Gauge("schedule", Level.WARNING, f"it has never run. {_RUN}")
    level = _by_age(robot, last, robot.settings.schedule.wake_seconds)
    return Gauge("schedule", level, _advised(level, f"last run {_when(last)}", _RUN), time=last)


def _queued(queue: upkeep.Queue) -> str:
    return (
        f"{queue.count} waiting, the oldest since {_when(queue.oldest)}" if queue.oldest else "none waiting"
    )


def _inbox(robot: Robot) -> Gauge:
    queue = upkeep.inbound_queue(robot.db, inbox.State.NEW)
    level = _by_age(robot, queue.oldest)
    return Gauge("inbox", level, _advised(level, _queued(queue), _RUN), queue.count, queue.oldest)


def _set_aside(robot: Robot) -> Gauge:
    """Counts the mail that was set aside, but for what a manager has taken off the waiting list."""
    waiting = [notice for notice in notices.waiting(robot.db) if notice.finding.code == "set-aside"]
    if not waiting:
        return Gauge("set-aside", Level.OK, "none", 0)
    message = f"{len(waiting)} could not be handled. See `ari-robot inbox list --state set-aside`."
    return Gauge("set-aside", Level.WARNING, message, len(waiting), waiting[0].posted)


def _outbox(robot: Robot) -> Gauge:
    """Measures the queue of outgoing mail.

    Mail that waits for its turn is no alarm, however long it has waited.
    """
    queue, unpaced = upkeep.outbound_queue(robot.db), upkeep.outbound_queue(robot.db, paced_too=False)
    level, fact = _by_age(robot, unpaced.oldest), _queued(queue)
    pauses = (notices.by_key(robot.db, key) for key in notices.keys_under(robot.db, sending.OUTAGE_NOTICE))
    refusals = [
        each.finding.values["reason"] for each in pauses if each and each.finding.values.get("refused")
    ]
    if unpaced.count < queue.count:
        last = max(pace.last_leaves(robot, desk) for desk in DESKS)
        fact += f"; at the relay's pace the last leaves about {_when(last)}"
    if refusals and queue.count:
        level, advice = Level.FAILED, f"The relay refuses the account, and the mail is kept: {refusals[0]}"
    elif sending.in_outage(robot.db):
        level = Level.WARNING if level == Level.OK else Level.FAILED
        advice = "No mail can leave: `ari-robot doctor` says why."
    else:
        # The relay works, so at worst one recipient's server is slow to take a mail.
        level = Level.OK if level == Level.OK else Level.WARNING
        advice = "See `ari-robot outbox list --state queued`."
    return Gauge("outbox", level, _advised(level, fact, advice), queue.count, queue.oldest)


def _failed_mail(robot: Robot) -> list[Gauge]:
    """Warns of mail that the robot has given up, until it is sent again or taken off the waiting list."""
    failed = [
        notice
        for notice in notices.waiting(robot.db)
        if notice.subject.topic is Topic.OUTBOUND
        and (mail := outbox.get(robot.db, int(notice.subject.name)))
        and mail.state == outbox.State.FAILED
    ]
    if not failed:
        return []
    advice = "`ari-robot waiting` says why, and `ari-robot outbox resend --failed` tries again."
    message = f"{len(failed)} could not be sent. {advice}"
    return [Gauge("failed-mail", Level.WARNING, message, len(failed), failed[0].posted)]


def _slips(robot: Robot) -> list[Gauge]:
    robot.refresh()
    found = [
        Gauge("rulebooks", Level.WARNING, f"the last that loaded is in use. {mistake}")
        for mistake in robot.rulebook_mistakes
    ]
    if trusted := timekeeping.doubt(robot):
        advice = f"Set it, or if it is right run `ari-robot clock confirm {robot.now():%Y-%m-%d}`."
        message = (
            f"it has jumped from {_when(trusted)} to {_when(robot.now())}, so the calendar waits. {advice}"
        )
        found.append(Gauge("clock", Level.FAILED, message, time=trusted))
    return found


def _work(robot: Robot) -> list[Gauge]:
    queued, waiting = jobs.waiting(robot.db), notices.waiting(robot.db)
    failing = [
        each.finding.values["name"] for each in waiting if each.subject == Subject(Topic.ROBOT, "work")
    ]
    level = Level.WARNING if failing else Level.OK
    advice = f"Failing: {', '.join(failing)}. `ari-robot waiting` says why."
    message = _advised(level, f"{len(queued) or 'none'} waiting", advice)
    for_managers = f"{len(waiting)} waiting: see `ari-robot waiting`" if waiting else "none waiting"
    return [
        Gauge("jobs", level, message, len(queued), queued[0].due if queued else None),
        Gauge("decisions", Level.OK, for_managers, len(waiting), waiting[0].posted if waiting else None),
    ]


def _mailbox(robot: Robot, account: Imap) -> Gauge:
    mailbox = mailboxes.get(robot.db, account.name)
    polled, error = (mailbox.polled, mailbox.error) if mailbox else (None, "")
    if polled:
        level = _by_age(robot, polled, account.poll_seconds)
        level = Level.WARNING if error and level == Level.OK else level
    else:
        level = Level.FAILED if error else Level.WARNING
    fact = f"last read {_when(polled)}" if polled else "never read"
    advice = f"The last try failed: {error}" if error else _RUN
    return Gauge(f"mailbox {account.name}", level, _advised(level, fact, advice), time=polled)
