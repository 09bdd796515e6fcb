"""Stores the mail of one IMAP folder that its record in the database does not cover yet."""

import logging
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import NamedTuple

from robot.core import timekeeping
from robot.core.context import Robot
from robot.transport import intake
from robot.transport.imap_session import Session
from robot.transport.remote import Unreachable
from robot.wording.phrase import Catalogue
from storage import mailboxes
from storage.mailboxes import Mailbox

_say = Catalogue("transport/refusals")
log = logging.getLogger(__name__)

MARGIN = timedelta(hours=1)
"""How much earlier than a poll the server may have dated a mail that came after it."""


class Source(NamedTuple):
    name: str
    """Of the folder's record."""
    desk: str | None
    """None sends each mail to the desk that it is addressed to."""
    since: datetime
    """Where to start when the record's UIDs are of no use."""
    way: str = "imap"


def read(
    robot: Robot, session: Session, source: Source, on_stored: Callable[[], None]
) -> tuple[Mailbox, bool]:
    """Stores the new mail. Returns the folder's record, and whether there was any."""
    mailbox = _look(robot, session, source)
    wanted = mailboxes.wanted(robot.db, mailbox)
    for uid in wanted:
        _take(robot, session, source, mailbox, uid)
        on_stored()
    return mailbox, bool(wanted)


def _look(robot: Robot, session: Session, source: Source) -> Mailbox:
    """Notes the mail that is new. After a renumbering, the desk knows what comes twice by its content."""
    known = mailboxes.ensure(robot.db, source.name)
    if known.uidvalidity != session.uidvalidity:
        since = source.since
        if known.polled:
            log.info("mailbox %s has renumbered its mail: reading the recent mail again", known.name)
            since = min(since, known.polled - MARGIN)
        mailboxes.advance(robot.db, known, session.uidvalidity, *session.recent(since))
        known = mailboxes.ensure(robot.db, known.name)
    if known.uidvalidity == session.uidvalidity and (uids := session.uids_after(known.last_uid)):
        mailboxes.advance(robot.db, known, session.uidvalidity, uids[-1], uids)
    mailbox = mailboxes.ensure(robot.db, known.name)
    if mailbox.uidvalidity != session.uidvalidity:
        raise Unreachable(_say("renumbered"))
    return mailbox


def _take(robot: Robot, session: Session, source: Source, mailbox: Mailbox, uid: int) -> None:
    try:
        fetched = session.fetch(uid)
    except Exception:
        mailboxes.count_failure(robot.db, mailbox, uid)
        raise
    if fetched is None:
        mailboxes.forget(robot.db, mailbox, [uid])
        return
    raw, internal_date = fetched
    arrived, desk = timekeeping.arrival(robot.db, robot.clock, robot.now(), internal_date), source.desk
    desks = [desk] if desk else intake.desks_in_headers(robot.settings, raw)
    with robot.db.transaction():
        if mailboxes.claim(robot.db, mailbox, uid):
            intake.store(robot.db, raw, desks, way=source.way, sender=None, arrived=arrived)
