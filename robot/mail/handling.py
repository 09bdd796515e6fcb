"""Takes mail from the inbox to its desk, one mail and one transaction at a time."""

import logging
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from robot.basics import locks, plain
from robot.core import ledger, notices
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic
from robot.core.plugin import Action
from robot.inbound import fingerprint
from robot.inbound.mail import Mail
from robot.inbound.unpack import unpack
from robot.mail import routing, screening, stray_logs
from robot.wording.phrase import Catalogue, Phrase
from rules.config import ConfigError
from storage import inbox, mail_search, numbering
from storage.database import Trouble
from storage.inbox import Inbound, State
from storage.notices import last_number

MAX_ATTEMPTS = 5
"""A mail that was in hand this many times when the process died is taken to be the cause."""
_say = Catalogue("desk/notices")
log = logging.getLogger(__name__)


class TimeIsUp(BaseException):
    """Not an Exception, so that no reader's error handling can swallow it."""


def handle_next(robot: Robot) -> bool:
    """Handles the oldest new mail; False if there is none.

    A full disk or a damaged database is not the mail's fault: the error is raised, and the mail waits.
    """
    with locks.exclusive(robot.home, "handle"):
        record = inbox.next_new(robot.db)
        if record is None:
            return False
        if record.attempts >= MAX_ATTEMPTS:
            _set_aside(robot, record, None, f"the robot stopped {record.attempts} times while handling it")
        else:
            inbox.set_attempts(robot.db, record.id, record.attempts + 1)
            _attempt(robot, record)
    if done := inbox.get(robot.db, record.id):
        summary = f"mail {done.id} to {done.desk} by {done.way} from {done.sender or '<>'}: {done.outcome}"
        log.info("%s", plain.line(summary))
    return True


def _attempt(robot: Robot, record: Inbound) -> None:
    mail = None
    seconds = robot.settings.mail.handler_seconds
    try:
        with _time_limit(seconds):
            robot.refresh()
            mail, mark = _open(robot, record)
            _handle(robot, record, mail, mark)
    except (Trouble, ConfigError):
        inbox.set_attempts(robot.db, record.id, record.attempts)
        raise
    except TimeIsUp:
        _set_aside(robot, record, mail, f"it took more than {seconds} seconds")
    except Exception as error:
        log.exception("mail %d raised an error", record.id)
        _set_aside(robot, record, mail, f"{type(error).__name__}: {error}")


def _open(robot: Robot, record: Inbound) -> tuple[Mail, str]:
    """Unpacks a mail and takes its fingerprint. Its raw bytes are not kept while a desk works."""
    raw = inbox.raw(robot.db, record.id) or b""
    mark = fingerprint.of(record.desk, raw)
    mail = unpack(
        raw,
        record.envelope_sender,
        trusted_auth_host=robot.settings.mail.trusted_auth_host,
        trusted_auth_nameless=robot.settings.mail.trusted_auth_nameless,
        is_ours=lambda address: robot.settings.desk_of(address) is not None,
    )
    return mail, mark


def _handle(robot: Robot, record: Inbound, mail: Mail, mark: str) -> None:
    if twin := inbox.twin(robot.db, record.id, mark):
        with robot.db.transaction():
            _finish(robot, record, mail, State.HANDLED, f"the same as mail {twin}")
        return
    letter = routing.open_letter(robot, record, mail, f"{mark[:32]}.{record.replays}")
    try:
        _hand_over(robot, letter, mark)
    except screening.LeftOver as left:
        with robot.db.transaction():  # With no mark, a copy that is moved out of the spam folder is handled.
            _finish(robot, record, mail, State.HANDLED, screening.keep(robot, letter, left.screened))


def _hand_over(robot: Robot, letter: Letter, mark: str) -> None:
    record, mail = letter.record, letter.mail
    if action := routing.route(robot, letter):
        # A forged copy must not make the true mail look like a repeat.
        _act(robot, letter, action, None if mail.dmarc_failed else mark)
        return
    with robot.db.transaction():
        screening.check(robot, letter, (), made_a_notice=True)
        _finish(robot, record, mail, State.HELD, "failed DMARC")
        _ask_manager(robot, record, _say("distrusted-mail", sender=mail.sender))


def _act(robot: Robot, letter: Letter, action: Action, mark: str | None) -> None:
    """Commits a desk's action with the mail's outcome. After a restore, it gets the numbers that it had."""
    db, given = robot.db, ledger.before_the_restore(robot).numbers.get(letter.fingerprint, {})
    with db.transaction(), db.numbering(numbering.GIVEN_TO_MAIL, given) as numbers:
        notices.clear(robot, f"inbound:{letter.id}")
        mail_search.move_to_desk(db, letter.id, letter.desk)
        last_notice = last_number(db)
        outcome = action()
        if numbering.ENTRIES.isdisjoint(numbers) and last_number(db) <= last_notice:
            stray_logs.tell_of_any(robot, letter, outcome)
        screening.check(robot, letter, numbers, made_a_notice=last_number(db) > last_notice)
        _finish(robot, letter.record, letter.mail, State.HANDLED, outcome, mark)
    ledger.note_handled(robot, letter.fingerprint, numbers)


def _finish(
    robot: Robot, record: Inbound, mail: Mail | None, state: State, outcome: str, mark: str | None = None
) -> None:
    if mail:
        subject = plain.line(mail.subject)
        inbox.describe(robot.db, record.id, sender=mail.sender, subject=subject, message_id=mail.message_id)
    inbox.finish(robot.db, record.id, state, plain.line(outcome), mark)


def _set_aside(robot: Robot, record: Inbound, mail: Mail | None, reason: str) -> None:
    sender = (mail.sender if mail else record.envelope_sender) or ""
    with robot.db.transaction():
        current = inbox.get(robot.db, record.id)
        if current and current.state == State.NEW:  # time can run out just after the commit
            _finish(robot, record, mail, State.SET_ASIDE, f"set aside: {reason}")
            phrase = _say("set-aside", sender=plain.line(sender, 100), reason=plain.line(reason, 200))
            _ask_manager(robot, record, phrase)


def _ask_manager(robot: Robot, record: Inbound, phrase: Phrase) -> None:
    key = f"inbound:{record.id}"
    notices.clear(robot, key)
    actions = (notices.action("inbox.show", record.id), notices.action("inbox.replay", record.id))
    notices.post(robot, record.desk, key, Subject(Topic.INBOUND, record.id), phrase, *actions)


@contextmanager
def _time_limit(seconds: int) -> Iterator[None]:
    """Raises TimeIsUp in a block that takes too long.

    Signals reach only the main thread, so that is where `serve` and `tick` handle mail.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def ring(*_: object) -> None:
        raise TimeIsUp

    previous = signal.signal(signal.SIGALRM, ring)
    signal.alarm(seconds)
    try:
        yield
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, previous)
