"""Takes mail from IMAP mailboxes. It goes by UID, since managers read the same mail, and deletes nothing."""

import logging
import threading
from collections.abc import Callable
from datetime import timedelta

from robot import plain
from robot.context import Robot
from robot.desks import notices
from robot.inbound import imap_session, intake
from robot.inbound.imap_session import Session
from robot.remote import Unreachable
from robot.settings.transport import Imap
from rules.findings import Finding
from storage import mailboxes
from storage.database import Trouble
from storage.mailboxes import Mailbox

log = logging.getLogger(__name__)


def check(robot: Robot, account: Imap) -> None:
    """Logs in and opens the folder, and takes nothing. Raises Unreachable, which says what to mend."""
    with imap_session.connect(robot.home, account) as session:
        if account.move_to:
            session.check_move()


def poll_all(robot: Robot) -> None:
    """Reads each mailbox once. One that fails is reported, and does not stop the others."""
    forget_removed(robot)
    for account in robot.settings.imap:
        try:
            with imap_session.connect(robot.home, account) as session:
                _poll(robot, session, lambda: None)
        except Trouble:
            raise
        except Exception as error:
            _report(robot, account, error)


def watch(
    robot: Robot, account: Imap, stop: threading.Event, on_stored: Callable[[], None], tried: threading.Event
) -> None:
    """Reads a mailbox until `stop`, connecting again with backoff. Sets `tried` after the first attempt."""
    backoff = 1
    while not stop.is_set():
        try:
            with imap_session.connect(robot.home, account) as session:
                pause = 1
                while not stop.is_set():
                    took = _poll(robot, session, on_stored)
                    tried.set()
                    # Mail that comes just before IDLE begins may go unannounced, and mail comes in bursts.
                    pause = 1 if took else min(2 * pause, account.poll_seconds)
                    session.wait(pause)
                    backoff = 1
        except Trouble:
            raise
        except Exception as error:
            _report(robot, account, error)
            tried.set()
            stop.wait(backoff)
            backoff = min(2 * backoff, 5 * account.poll_seconds)


def forget_removed(robot: Robot) -> None:
    """A mailbox that is no longer in the settings no longer waits for the manager."""
    for mailbox in mailboxes.others(robot.db, [account.name for account in robot.settings.imap]):
        if mailbox.error:
            notices.clear(robot, _notice_key(mailbox))
            mailboxes.mark_failed(robot.db, mailbox, "")


def _poll(robot: Robot, session: Session, on_stored: Callable[[], None]) -> bool:
    """Whether there was any mail."""
    mailbox = _look(robot, session)
    wanted = mailboxes.wanted(robot.db, mailbox)
    for uid in wanted:
        _take(robot, session, mailbox, uid)
        on_stored()
    if stored := mailboxes.stored(robot.db, mailbox):
        if session.account.move_to:
            session.move(stored)
        mailboxes.forget(robot.db, mailbox, stored)
    with robot.db.transaction():
        mailboxes.mark_polled(robot.db, mailbox, robot.now())
        notices.clear(robot, _notice_key(mailbox))
    if mailbox.error:
        log.info("mailbox %s works again", mailbox.name)
    return bool(wanted)


def _look(robot: Robot, session: Session) -> Mailbox:
    """Notes the mail that is new. After a renumbering, the desk knows what comes twice by its content."""
    known = mailboxes.ensure(robot.db, session.account.name)
    if known.uidvalidity != session.uidvalidity:
        since = robot.now() - timedelta(days=min(session.account.recent_days, 36500))
        if known.polled:
            log.info("mailbox %s has renumbered its mail: reading the recent mail again", known.name)
            since = min(since, known.polled - timedelta(hours=1))
        mailboxes.advance(robot.db, known, session.uidvalidity, *session.recent(since))
        known = mailboxes.ensure(robot.db, known.name)
    if known.uidvalidity == session.uidvalidity and (uids := session.uids_after(known.last_uid)):
        mailboxes.advance(robot.db, known, session.uidvalidity, uids[-1], uids)
    mailbox = mailboxes.ensure(robot.db, known.name)
    if mailbox.uidvalidity != session.uidvalidity:
        raise Unreachable("its mail was renumbered while it was being read. It will be read again.")
    return mailbox


def _take(robot: Robot, session: Session, mailbox: Mailbox, uid: int) -> None:
    try:
        fetched = session.fetch(uid)
    except Exception:
        mailboxes.count_failure(robot.db, mailbox, uid)
        raise
    if fetched is None:
        mailboxes.forget(robot.db, mailbox, [uid])
        return
    raw, internal_date = fetched
    now, desk = robot.now(), session.account.desk
    desks = [desk] if desk else intake.desks_in_headers(robot.settings, raw)
    with robot.db.transaction():
        if mailboxes.claim(robot.db, mailbox, uid):
            # A server whose clock runs ahead must not make a log late.
            intake.store(
                robot.db, raw, desks, way="imap", sender=None, arrived=min(internal_date or now, now)
            )


def _report(robot: Robot, account: Imap, error: Exception) -> None:
    known = isinstance(error, Unreachable)
    reason = plain.line(str(error)) if known else f"its answer was not understood ({type(error).__name__})."
    mailbox = mailboxes.ensure(robot.db, account.name)
    log.warning("mailbox %s: %s", account.name, reason)
    if reason == mailbox.error:
        return
    finding = Finding("mailbox-down", values={"mailbox": account.name, "reason": reason})
    with robot.db.transaction():
        mailboxes.mark_failed(robot.db, mailbox, reason)
        notices.clear(robot, _notice_key(mailbox))
        notices.ask(
            robot, account.desk or "trofei", _notice_key(mailbox), "service/notices", finding, "doctor"
        )


def _notice_key(mailbox: Mailbox) -> str:
    return f"mailbox:{mailbox.id}"
