"""Sends what is due in the outbox: through the relay or, with none, into the Maildir `sent/`."""

import logging
import threading
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from robot import locks, plain, remote
from robot.context import Robot
from robot.desks import notices
from robot.outbound import maildir, signing
from robot.outbound.compose import without_reference
from robot.outbound.relay import Connection, NotTaken
from robot.remote import Unreachable
from rules.findings import Finding
from storage import outbox, sending
from storage.database import Trouble
from storage.outbox import Outbound

log = logging.getLogger(__name__)


def send_due(robot: Robot, stop: threading.Event | None = None) -> int:
    """Returns how many mails left. An outage is recorded, not raised."""
    if not sending.next_due(robot.db, robot.now()):
        return 0
    relay = robot.settings.relay
    connection = Connection(robot, relay) if relay else None
    count = 0
    with locks.exclusive(robot.home, "send"):
        _record_unrecorded(robot)
        if sending.in_outage(robot.db):
            # If it is over, all that waited leaves now, in the order in which it was written.
            sending.hasten(robot.db, robot.now())
        try:
            for mail in _each_due(robot):
                if stop and stop.is_set():
                    break
                count += _send(robot, connection, mail)
        except Unreachable as outage:
            _record_outage(robot, str(outage))
        finally:
            if connection:
                connection.close()
    return count


def lacks_secrets(robot: Robot) -> bool:
    """A command typed in a shell does not get the service's credentials. That is no outage."""
    relay, dkim = robot.settings.relay, robot.settings.dkim
    names = [*((relay.password_file, relay.ca_file) if relay else ()), dkim.key_file if dkim else ""]
    return any(remote.may_be_credential(robot.home, name) for name in names)


def _each_due(robot: Robot) -> Iterator[Outbound]:
    """Each once: a retry that falls due meanwhile waits for the next round, so that a round always ends."""
    last = 0
    while mail := sending.next_due(robot.db, robot.now(), after=last):
        last = mail.id
        yield mail


def _send(robot: Robot, connection: Connection | None, mail: Outbound) -> bool:
    if _drop_if_stale(robot, mail):
        return False
    sender = robot.settings.address_of(mail.desk)
    raw = outbox.raw(robot.db, mail.id)
    if raw is None:
        sending.mark_failed(robot.db, mail, "it was erased before it could be sent")
        return False
    raw = signing.sign(robot, sender, raw)
    try:
        if connection:
            connection.send(sender, mail.recipient, raw)
        else:
            _to_maildir(robot, mail, raw)
    except NotTaken as refusal:
        log.warning("outgoing mail %d to %s was not taken: %s", mail.id, plain.line(mail.recipient), refusal)
        if refusal.for_good:
            _give_up(robot, mail, "mail-refused", str(refusal))
        else:
            _postpone(robot, mail, str(refusal))
        return False
    _record_sent(robot, mail)
    log.info("outgoing mail %d to %s: %s sent", mail.id, plain.line(mail.recipient), mail.kind)
    return True


def _drop_if_stale(robot: Robot, mail: Outbound) -> bool:
    if mail.expires is None or robot.now() <= mail.expires:
        return False
    sending.mark_expired(robot.db, mail)
    log.info("outgoing mail %d to %s: %s no longer of use", mail.id, plain.line(mail.recipient), mail.kind)
    return True


def _to_maildir(robot: Robot, mail: Outbound, raw: bytes) -> None:
    folder = robot.home / "sent"
    try:
        maildir.deliver(folder, mail, raw)
    except OSError as error:
        raise Unreachable(f"cannot write to {folder} ({error.strerror}). Check the disk.") from None


def _record_sent(robot: Robot, mail: Outbound) -> None:
    now = robot.now()
    try:
        with robot.db.transaction():
            sending.mark_sent(robot.db, mail.id, now)
            notices.clear(robot, sending.OUTAGE_NOTICE)
    except Trouble:
        # The mail has left, and must not leave again. An empty file can be made even on a full disk.
        with suppress(OSError):
            (robot.home / "locks" / f"sent.{mail.reference}.{int(now.timestamp())}").touch()
        raise


def _record_unrecorded(robot: Robot) -> None:
    for mark in (robot.home / "locks").glob("sent.*.*"):
        _, reference, when = mark.name.split(".")
        if mail := outbox.by_reference(robot.db, reference):
            sending.mark_sent(robot.db, mail.id, datetime.fromtimestamp(int(when), UTC))
        mark.unlink()


def _record_outage(robot: Robot, reason: str) -> None:
    relay = robot.settings.relay
    log.warning("no mail can leave%s: %s", f" through {relay.name}" if relay else "", reason)
    finding = Finding("cannot-send", values={"relay": relay.name if relay else "", "reason": reason})
    with robot.db.transaction():
        notices.clear(robot, sending.OUTAGE_NOTICE)
        notices.ask(robot, "trofei", sending.OUTAGE_NOTICE, "service/notices", finding, "doctor")
        for mail in _each_due(robot):
            if not _drop_if_stale(robot, mail):
                _postpone(robot, mail, reason)


def _postpone(robot: Robot, mail: Outbound, reason: str) -> None:
    now, relay = robot.now(), robot.settings.relay
    since = min(mail.failing_since or now, now)
    if (now - since).days >= robot.settings.mail.retry_days:
        _give_up(robot, mail, "mail-given-up", reason)
        return
    seconds = (relay.retry_seconds if relay else 5) * 2 ** min(mail.attempts, 12)
    wait = min(timedelta(seconds=seconds), sending.LONGEST_WAIT)
    sending.postpone(robot.db, mail, since=since, until=now + wait, error=reason)


def _give_up(robot: Robot, mail: Outbound, code: str, reason: str) -> None:
    values = {
        "address": mail.recipient,
        "subject": without_reference(mail.subject),
        "reason": reason,
        "days": robot.settings.mail.retry_days,
    }
    key, command = f"outbound:{mail.id}", f"outbox resend {mail.id} --to ADDRESS"
    with robot.db.transaction():
        sending.mark_failed(robot.db, mail, reason)
        notices.clear(robot, key)
        notices.ask(robot, mail.desk, key, "service/notices", Finding(code, values=values), command)
