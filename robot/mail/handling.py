"""Takes mail from the inbox to its desk, one mail and one transaction at a time."""

import logging
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from robot.basics import locks, plain
from robot.core import ledger, notices
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic
from robot.core.plugin import Effect
from robot.inbound import fingerprint
from robot.inbound.mail import Mail
from robot.inbound.unpack import unpack
from robot.mail import oversize, routing, screening, stray_logs, turns
from robot.readers import meter
from robot.wording.phrase import Catalogue, Phrase
from rules.config import ConfigError
from storage import inbox, mail_search, numbering
from storage.database import Trouble
from storage.inbox import Inbound, State
from storage.notices import last_number

MAX_ATTEMPTS = 5
"""A mail that was in hand this many times when the process died is taken to be the cause."""
_GIVE_WAY_AFTER_SECONDS = 1.5
_GLANCE_SECONDS = 0.25
_say = Catalogue("desk/notices")
log = logging.getLogger(__name__)


class TimeIsUp(BaseException):
    """Not an Exception, so that no reader's error handling can swallow it."""


class _GivesWay(BaseException):
    """A slow mail is put down for another sender's. Nothing of it was written, and it starts again later."""


def handle_next(robot: Robot, *, oldest: bool = False) -> bool:
    """Works on the mail whose turn it is, or else on the `oldest` to its end; False if none waits.

    A full disk or a damaged database is not the mail's fault: the error is raised, and the mail waits.
    """
    with locks.exclusive(robot.home, "handle"):
        queue, start = turns.of(robot), time.monotonic()
        record = inbox.next_new(robot.db) if oldest else queue.next(robot)
        if record is None:
            return False
        if record.attempts >= MAX_ATTEMPTS:
            _set_aside(robot, record, None, f"the robot stopped {record.attempts} times while handling it")
        else:
            inbox.set_attempts(robot.db, record.id, record.attempts + 1)
            _attempt(robot, record, lambda: not oldest and queue.must_give_way(robot, record))
        done = inbox.get(robot.db, record.id) or record
        queue.charge(done, time.monotonic() - start)
    if done.state != State.NEW:
        summary = f"mail {done.id} to {done.desk} by {done.way} from {done.sender or '<>'}: {done.outcome}"
        log.info("%s", plain.line(summary))
    return True


def _attempt(robot: Robot, record: Inbound, must_give_way: Callable[[], bool]) -> None:
    mail = None
    seconds = robot.settings.mail.handler_seconds
    try:
        with _time_limit(seconds, lambda: not robot.db.in_transaction and must_give_way()):
            robot.refresh()
            mail, mark, exceeded = _open(robot, record)
            _handle(robot, record, mail, mark, exceeded)
    except (Trouble, ConfigError):
        inbox.set_attempts(robot.db, record.id, record.attempts)
        raise
    except _GivesWay:
        inbox.set_attempts(robot.db, record.id, record.attempts)
    except TimeIsUp:
        _set_aside(robot, record, mail, f"it took more than {seconds} seconds")
    except Exception as error:
        log.exception("mail %d raised an error", record.id)
        _set_aside(robot, record, mail, f"{type(error).__name__}: {error}")


def _open(robot: Robot, record: Inbound) -> tuple[Mail, str, meter.Exceeded | None]:
    """Unpacks a mail and takes its fingerprint. Of one past a limit, only the header is given.

    Its raw bytes are not kept while a plugin works.
    """
    raw = inbox.raw(robot.db, record.id) or b""
    mark = fingerprint.of(record.desk, raw)
    try:
        with meter.running(lifted=oversize.is_lifted(record)):
            return _unpacked(robot, record, raw), mark, None
    except meter.Exceeded as exceeded:
        head = inbox.head(robot.db, record.id).replace(b"\r\n", b"\n").partition(b"\n\n")[0]
        return _unpacked(robot, record, head + b"\n\n"), mark, exceeded.with_traceback(None)


def _unpacked(robot: Robot, record: Inbound, raw: bytes) -> Mail:
    return unpack(
        raw,
        record.envelope_sender,
        trusted_auth_host=robot.settings.mail.trusted_auth_host,
        trusted_auth_nameless=robot.settings.mail.trusted_auth_nameless,
        is_ours=lambda address: robot.settings.desk_of(address) is not None,
    )


def _handle(robot: Robot, record: Inbound, mail: Mail, mark: str, exceeded: meter.Exceeded | None) -> None:
    if twin := inbox.twin(robot.db, record.id, mark):
        with robot.db.transaction():
            _finish(robot, record, mail, State.HANDLED, f"the same as mail {twin}")
        return
    letter = routing.open_letter(robot, record, mail, f"{mark[:32]}.{record.replays}")
    if exceeded:
        _refuse(robot, letter, exceeded, mark)
        return
    try:
        with meter.running(letter.files, lifted=oversize.is_lifted(record)):
            _hand_on(robot, letter, mark)
    except meter.Exceeded as too_much:
        _refuse(robot, letter, too_much, mark)
    except screening.LeftOver as left:
        with robot.db.transaction():  # With no mark, a copy that is moved out of the spam folder is handled.
            _finish(robot, record, mail, State.HANDLED, screening.keep(robot, letter, left.screened))


def _refuse(robot: Robot, letter: Letter, exceeded: meter.Exceeded, mark: str) -> None:
    with robot.db.transaction():
        if letter.distrusted:
            _hold_distrusted(robot, letter)
        else:
            outcome = oversize.refuse(robot, letter, exceeded)
            _finish(robot, letter.record, letter.mail, State.HELD, outcome, mark)


def _hand_on(robot: Robot, letter: Letter, mark: str) -> None:
    """Has a mail acted on. If its files must be searched for a log, that is done without the write lock."""
    action, search = routing.route(robot, letter), stray_logs.Search(robot, letter)
    try:
        _commit(robot, letter, search, action, mark)
    except stray_logs.Unsearched:
        search.logs()
        _commit(robot, letter, search, action, mark)


def _hold_distrusted(robot: Robot, letter: Letter) -> None:
    _finish(robot, letter.record, letter.mail, State.HELD, "failed DMARC")
    _ask_manager(robot, letter.record, _say("distrusted-mail", sender=letter.sender))


def _commit(
    robot: Robot, letter: Letter, search: stray_logs.Search, action: Effect | None, mark: str
) -> None:
    """Commits a plugin's action with the mail's outcome. After a restore, it gets the numbers that it had."""
    if action is None:
        with robot.db.transaction():
            screening.check(robot, letter, search, (), made_a_notice=True)
            _hold_distrusted(robot, letter)
        return
    db, given = robot.db, ledger.before_the_restore(robot).numbers.get(letter.fingerprint, {})
    with db.transaction(), meter.running(), db.numbering(numbering.GIVEN_TO_MAIL, given) as numbers:
        notices.clear(robot, f"inbound:{letter.id}")
        mail_search.move_to_desk(db, letter.id, letter.desk)
        last_notice = last_number(db)
        outcome = action()
        if numbering.ENTRIES.isdisjoint(numbers) and last_number(db) <= last_notice:
            stray_logs.tell_of_any(robot, letter, search, outcome)
        screening.check(robot, letter, search, numbers, made_a_notice=last_number(db) > last_notice)
        trusted_mark = None if letter.mail.dmarc_failed else mark  # a forged copy makes no repeat of the true
        _finish(robot, letter.record, letter.mail, State.HANDLED, outcome, trusted_mark)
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
def _time_limit(seconds: int, must_give_way: Callable[[], bool]) -> Iterator[None]:
    """Raises TimeIsUp in a block that takes too long, and _GivesWay in a slow one that keeps others waiting.

    Signals reach only the main thread, so that is where `serve` and `tick` handle mail.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def ring(*_: object) -> None:
        left = end - time.monotonic()
        if left <= 0:
            raise TimeIsUp
        if must_give_way():
            raise _GivesWay
        signal.setitimer(signal.ITIMER_REAL, min(left, _GLANCE_SECONDS))

    end = time.monotonic() + seconds
    previous = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, min(seconds, _GIVE_WAY_AFTER_SECONDS))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
