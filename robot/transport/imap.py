"""Takes mail from IMAP mailboxes. It goes by UID, since managers read the same mail, and deletes nothing."""

import logging
import threading
import time
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta

from robot.basics import plain
from robot.core import notices, timekeeping
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, action
from robot.settings.transport import Imap
from robot.transport import imap_reading, imap_session
from robot.transport.imap_reading import MARGIN, Source
from robot.transport.imap_session import Session
from robot.transport.remote import Unreachable
from robot.wording.phrase import Catalogue
from storage import installation, mailboxes
from storage.database import Trouble
from storage.mailboxes import Mailbox

_say, _notice = Catalogue("transport/refusals"), Catalogue("service/notices")
log = logging.getLogger(__name__)

SPAM_WAY = "imap-spam"
"""The `way` of mail that was found in a spam folder."""


def check(robot: Robot, account: Imap) -> None:
    """Logs in and opens the folder, and takes nothing. Raises Unreachable, which says what to mend."""
    with imap_session.connect(robot.home, account) as session:
        if account.move_to:
            session.check_move()


def poll_all(robot: Robot) -> bool:
    """Reads each mailbox once, and returns whether all were read to the end, spam folders included.

    One that fails is reported, and does not stop the others.
    """
    forget_removed(robot)
    complete = True
    for account in robot.settings.imap:
        try:
            with imap_session.connect(robot.home, account) as session:
                _poll(robot, session, lambda: None)
                complete &= _poll_spam(robot, session, lambda: None)
        except Trouble:
            raise
        except Exception as error:
            _report(robot, account, account.name, error)
            complete = False
    return complete


def watch(
    robot: Robot, account: Imap, stop: threading.Event, on_stored: Callable[[], None], tried: threading.Event
) -> None:
    """Reads a mailbox until `stop`, connecting again with backoff. Sets `tried` after the first attempt."""
    backoff = 1
    spam_due = time.monotonic()
    while not stop.is_set():
        try:
            with imap_session.connect(robot.home, account) as session:
                pause = 1
                while not stop.is_set():
                    took = _poll(robot, session, on_stored)
                    if time.monotonic() >= spam_due:
                        _poll_spam(robot, session, on_stored)
                        spam_due = time.monotonic() + account.poll_seconds
                        took |= _poll(robot, session, on_stored)
                    tried.set()
                    # Mail that comes just before IDLE begins may go unannounced, and mail comes in bursts.
                    pause = 1 if took else min(2 * pause, account.poll_seconds)
                    session.wait(max(0, min(pause, spam_due - time.monotonic())))
                    backoff = 1
        except Trouble:
            raise
        except Exception as error:
            _report(robot, account, account.name, error)
            tried.set()
            stop.wait(backoff)
            backoff = min(2 * backoff, 5 * account.poll_seconds)


def forget_removed(robot: Robot) -> None:
    """Clears the trouble of each mailbox that is no longer in the settings."""
    accounts = robot.settings.imap
    names = [each.name for each in accounts] + [_spam_name(each) for each in accounts if each.spam]
    for mailbox in mailboxes.others(robot.db, names):
        if mailbox.error:
            notices.clear(robot, _notice_key(mailbox))
            mailboxes.mark_failed(robot.db, mailbox, "")


def _poll(robot: Robot, session: Session, on_stored: Callable[[], None]) -> bool:
    """Reads the account's own folder, and returns whether there was any mail.

    After a restore it first takes back what was moved since the backup: a move puts the record past that.
    """
    account = session.account
    if account.move_to and installation.get(robot.db).catching_up:
        _take_moved(robot, session)
    source = Source(account.name, account.desk, _recently(robot, account))
    mailbox, took = imap_reading.read(robot, session, source, on_stored)
    if stored := mailboxes.stored(robot.db, mailbox):
        if account.move_to:
            session.move(stored)
            _note_moved(robot, session)
        mailboxes.forget(robot.db, mailbox, stored)
    _mark_read(robot, mailbox)
    return took


def _note_moved(robot: Robot, session: Session) -> None:
    """Records that the database has all that is in `move_to` by now."""
    folder = session.folders.resolve(session.account.move_to)
    if position := session.position(folder):
        known = mailboxes.ensure(robot.db, _record_name(session.account, folder, "moved"))
        mailboxes.advance(robot.db, known, *position, [])


def _take_moved(robot: Robot, session: Session) -> None:
    """Takes what is in `move_to` beyond the point that the database knows."""
    resolve = session.folders.resolve
    folder = resolve(session.account.move_to)
    if not session.folders.exists(folder):
        return
    movers = [a for a in _same_login(robot, session.account) if a.move_to and resolve(a.move_to) == folder]
    since = min(_last_known(robot, each) for each in movers)
    source = Source(_record_name(session.account, folder, "moved"), _common_desk(movers), since)
    _read_in_place(robot, session.account, folder, source, lambda: None)


def _poll_spam(robot: Robot, session: Session, on_stored: Callable[[], None]) -> bool:
    """Reads the spam folder, once for each login. Trouble is reported, not raised, and returns False."""
    account = session.account
    accounts = _same_login(robot, account)
    if account != next((each for each in accounts if each.spam), None):
        return True
    try:
        folder = session.folders.spam()
        if folder and all(session.folders.resolve(each.folder) != folder for each in accounts):
            name = _record_name(account, folder, "spam")
            known = mailboxes.ensure(robot.db, name)
            if _has_news(robot, known, session.position(folder)):
                source = Source(name, _common_desk(accounts), _recently(robot, account), SPAM_WAY)
                _read_in_place(robot, account, folder, source, on_stored)
            _mark_read(robot, known)
    except Trouble:
        raise
    except Exception as error:
        _report(robot, account, _spam_name(account), error, is_spam=True)
        return False
    if (failed := mailboxes.get(robot.db, _spam_name(account))) and failed.error:
        _mark_read(robot, failed)
    return True


def _has_news(robot: Robot, known: Mailbox, position: tuple[int, int] | None) -> bool:
    """Tells whether a folder is worth a login."""
    return position != (known.uidvalidity, known.last_uid) or bool(mailboxes.wanted(robot.db, known))


def _read_in_place(
    robot: Robot, account: Imap, folder: str, source: Source, on_stored: Callable[[], None]
) -> None:
    """Reads another folder on a connection of its own, which a server may drop over one damaged mail."""
    with imap_session.connect(robot.home, account, folder=folder) as session:
        mailbox, _ = imap_reading.read(robot, session, source, on_stored)
        mailboxes.forget(robot.db, mailbox, mailboxes.stored(robot.db, mailbox))
        # The newest mails may have been deleted, and the record would then always seem behind.
        if mailbox.last_uid < session.last_uid_when_opened:
            mailboxes.advance(robot.db, mailbox, session.uidvalidity, session.last_uid_when_opened, [])


def _recently(robot: Robot, account: Imap) -> datetime:
    now = timekeeping.arrival(robot.db, robot.clock, robot.now())
    return now - timedelta(days=min(account.recent_days, 36500))


def _last_known(robot: Robot, account: Imap) -> datetime:
    """Gives a time up to which the database has all of the account's mail that it wants."""
    mailbox = mailboxes.get(robot.db, account.name)
    return mailbox.polled - MARGIN if mailbox and mailbox.polled else _recently(robot, account)


def _same_login(robot: Robot, account: Imap) -> list[Imap]:
    return [each for each in robot.settings.imap if _login(each) == _login(account)]


def _common_desk(accounts: Sequence[Imap]) -> str | None:
    desks = {each.desk for each in accounts}
    return desks.pop() if len(desks) == 1 else None


def _login(account: Imap) -> str:
    return account.name.removesuffix(f"/{account.folder}")


def _record_name(account: Imap, folder: str, role: str) -> str:
    """Names a folder's record apart from the one that an [[imap]] for that folder would have."""
    return f"{_login(account)}/{folder} ({role})"


def _spam_name(account: Imap) -> str:
    """Names the spam folder in a report, which may be needed before the folder has been found."""
    return f"{_login(account)} (spam folder)"


def _mark_read(robot: Robot, mailbox: Mailbox) -> None:
    with robot.db.transaction():
        mailboxes.mark_polled(robot.db, mailbox, robot.now())
        notices.clear(robot, _notice_key(mailbox))
    if mailbox.error:
        log.info("mailbox %s works again", mailbox.name)


def _report(robot: Robot, account: Imap, name: str, error: Exception, *, is_spam: bool = False) -> None:
    known = error.phrase if isinstance(error, Unreachable) else None
    cause = known or _say("not-understood", error=type(error).__name__)
    if is_spam:
        cause = _say("in-spam-folder", cause=cause)
    reason = plain.line(str(Unreachable(cause)))
    mailbox = mailboxes.ensure(robot.db, name)
    log.warning("mailbox %s: %s", name, reason)
    if reason == mailbox.error:
        return
    key, phrase = _notice_key(mailbox), _notice("mailbox-down", mailbox=name, reason=reason, cause=cause)
    with robot.db.transaction():
        mailboxes.mark_failed(robot.db, mailbox, reason)
        notices.clear(robot, key)
        subject = Subject(Topic.ROBOT, "mailbox")
        notices.post(robot, account.desk or "trofei", key, subject, phrase, action("doctor"))


def _notice_key(mailbox: Mailbox) -> str:
    return f"mailbox:{mailbox.id}"
