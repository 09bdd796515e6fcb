"""Records what became of an attempt to send, and tells the managers what they must know of it."""

import logging
from collections.abc import Collection
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from robot.basics import plain
from robot.core import notices, timekeeping
from robot.core.context import Robot
from robot.core.notices import ADDRESS, Subject, Topic, action
from robot.outbound.compose import without_reference
from robot.transport import refusals
from robot.transport.relay import NotTaken
from robot.transport.remote import Unreachable
from robot.wording.phrase import Catalogue
from storage import outbox, sending
from storage.database import Trouble
from storage.notices import unsettled_under
from storage.outbox import Delay, Outbound

Cause = NotTaken | Unreachable
_say = Catalogue("service/notices")
log = logging.getLogger(__name__)


def sent(robot: Robot, mail: Outbound, relay_id: str) -> None:
    now = robot.now()
    try:
        with robot.db.transaction():
            sending.mark_sent(robot.db, mail.id, now, relay_id)
            notices.clear(robot, _pause_key(robot, mail.desk, whole_relay=True))
            notices.clear(robot, _pause_key(robot, mail.desk, whole_relay=False))
    except Trouble:
        # The mail has left, and must not leave again. An empty file can be made even on a full disk.
        with suppress(OSError):
            (robot.home / "locks" / f"sent.{mail.reference}.{int(now.timestamp())}").touch()
        raise
    log.info("outgoing mail %d to %s: %s sent", mail.id, plain.line(mail.recipient), mail.kind)


def record_unrecorded(robot: Robot) -> None:
    """Marks as sent the mail that left while the database could not be written."""
    for mark in (robot.home / "locks").glob("sent.*.*"):
        _, reference, when = mark.name.split(".")
        if mail := outbox.by_reference(robot.db, reference):
            sending.mark_sent(robot.db, mail.id, datetime.fromtimestamp(int(when), UTC))
        mark.unlink()


def drop_if_stale(robot: Robot, mail: Outbound) -> bool:
    if mail.expires is None or robot.now() <= mail.expires or timekeeping.doubt(robot):
        return False
    sending.mark_expired(robot.db, mail)
    log.info("outgoing mail %d to %s: %s no longer of use", mail.id, plain.line(mail.recipient), mail.kind)
    return True


def postpone(robot: Robot, mail: Outbound, cause: Cause, delay: Delay) -> None:
    """Plans the next try, or gives up after `retry_days`. While the account is refused it never gives up."""
    now, relay = robot.now(), robot.settings.relay_of(mail.desk)
    since = min(mail.failing_since or now, now)
    is_too_long = (now - since).days >= robot.settings.mail.retry_days
    if is_too_long and delay in (Delay.OWN, Delay.OUTAGE) and not timekeeping.doubt(robot):
        give_up(robot, mail, cause, after_retries=True)
        return
    seconds = (relay.retry_seconds if relay else 5) * 2 ** min(mail.attempts, 12)
    wait = min(timedelta(seconds=seconds), sending.LONGEST_WAIT)
    sending.postpone(robot.db, mail, since=since, until=now + wait, error=str(cause), delay=delay)


def give_up(robot: Robot, mail: Outbound, cause: Cause, *, after_retries: bool = False) -> None:
    """Marks a mail as failed, and tells its desk's managers."""
    values = {
        "address": mail.recipient,
        "subject": without_reference(mail.subject),
        "reason": str(cause),
        "cause": cause.phrase,
        "days": robot.settings.mail.retry_days,
    }
    phrase = _say("mail-given-up", **values) if after_retries else _say("mail-refused", **values)
    key, resend = f"outbound:{mail.id}", action("outbox.resend", mail.id, to=ADDRESS)
    with robot.db.transaction():
        sending.mark_failed(robot.db, mail, str(cause))
        notices.clear(robot, key)
        notices.post(robot, mail.desk, key, Subject(Topic.OUTBOUND, mail.id), phrase, resend)


def take_back(robot: Robot, mail: Outbound, cause: Cause) -> None:
    """Queues a failed mail again, still in doubt, since its refusal now seems to be about the account."""
    with robot.db.transaction():
        sending.queue_again(robot.db, mail.id, robot.now())
        postpone(robot, mail, cause, Delay.DOUBT)
        notices.clear(robot, f"outbound:{mail.id}")


def pause(robot: Robot, desks: Collection[str], cause: Cause, delay: Delay, *, whole_relay: bool) -> None:
    """Puts off all the mail of those desks, under one notice. `whole_relay` says what that is about."""
    desk, reason = next(iter(desks)), str(cause)
    relay, key = robot.settings.relay_of(desk), _pause_key(robot, desk, whole_relay=whole_relay)
    log.warning("no mail can leave%s: %s", f" through {relay.name}" if relay else "", reason)
    phrase = _say(
        "cannot-send",
        relay=relay.name if relay else "",
        reason=reason,
        cause=cause.phrase,
        refused=delay is Delay.ACCOUNT,
        address="" if key == sending.OUTAGE_NOTICE else robot.settings.address_of(desk),
    )
    with robot.db.transaction():
        told = (n.finding.values["reason"] for n in unsettled_under(robot.db, key) if n.key == key)
        if refusals.wording(reason) not in map(refusals.wording, told):
            notices.clear(robot, key)
        notices.post(robot, "trofei", key, Subject(Topic.ROBOT, "relay"), phrase, action("doctor"))
        if delay is Delay.ACCOUNT:
            sending.excuse(robot.db, desks)
        for mail in sending.queued(robot.db, desks):
            if mail.is_due(robot.now()) and not drop_if_stale(robot, mail):
                postpone(robot, mail, cause, mail.delay if mail.delay is Delay.DOUBT else delay)


def _pause_key(robot: Robot, desk: str, *, whole_relay: bool) -> str:
    if whole_relay and robot.settings.relay_of(desk) is robot.settings.relay:
        return sending.OUTAGE_NOTICE
    return f"{sending.OUTAGE_NOTICE}:{desk}"
