"""Keeps spam from drawing answers and forwards, at every desk.

A mail is judged after its plugin has acted, since only that knows whether it brings anything. If it is
left over, what the plugin did is rolled back.
"""

import re
from collections.abc import Collection
from datetime import timedelta

from robot.core import left_over, notices, typed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.mail import ties
from robot.mail.stray_logs import Search
from robot.settings.mail import DESKS
from robot.transport.imap import SPAM_WAY
from storage import numbering, outbox, screening
from storage.screening import Screened

_SHARE_OF_OTHER_MAIL = 4
"""Mail that is not about amateur radio may use one part in so many of the day's total."""
_TEXT_READ = 2000
_LINK = re.compile(r"https?://\S+")
_CALL = r"(?:[a-z]{1,2}|\d[a-z]|[a-z]\d)\d[a-z]{2,3}"
_LOG_NAME = re.compile(rf"\.(?:edi|adif?|cbr)$|\b{_CALL}\b", re.IGNORECASE)
_RADIO = re.compile(
    rf"\b(?:{_CALL}|logs?(?! ?(?:in|on|out)\b)|contest|qs[lo]|swl|edi|adif?|cabrillo|s?asc|[vu]hf|[mg]hz"
    r"|trofe[io]|scarpon\w*|radioamator\w*|locator[ei]?|nominativo|callsign|antenn\w+)\b",
    re.IGNORECASE,
)


class LeftOver(Exception):
    """Rolls back what a plugin did with a mail."""

    def __init__(self, screened: Screened) -> None:
        super().__init__(screened)
        self.screened = screened


def check(
    robot: Robot, letter: Letter, search: Search, numbered: Collection[str], *, made_a_notice: bool
) -> None:
    """Raises LeftOver, or counts the mail against the day's total if it is a stranger's and brings nothing.

    Call it in the mail's transaction. `numbered` are the tables to which its plugin added.
    """
    if letter.record.replays:
        screening.mark(robot.db, letter.id, Screened.NO)
        for desk in DESKS:  # a replay can move it to another
            left_over.tell_manager(robot, desk)
        return
    if not numbering.ENTRIES.isdisjoint(numbered):
        return
    kinds = {mail.kind for mail in outbox.caused_by(robot.db, letter.id)}
    is_a_request = bool(numbered) and "help" not in kinds
    if is_a_request or not (kinds or made_a_notice):
        return
    is_spam = letter.mail.marked_spam or letter.record.way == SPAM_WAY
    if (
        (not is_spam and _is_known(robot, letter))
        or _answers_us(robot, letter)
        or _names_a_log(letter)
        or search.logs()
    ):
        return
    if is_spam:
        raise LeftOver(Screened.KEPT_SPAM)
    is_radio = typed.command(letter) is not None or _is_about_radio(letter)
    if not _has_room(robot, letter, is_radio=is_radio):
        raise LeftOver(Screened.KEPT_RADIO if is_radio else Screened.KEPT_OTHER)
    screening.mark(robot.db, letter.id, Screened.PASSED_RADIO if is_radio else Screened.PASSED_OTHER)


def keep(robot: Robot, letter: Letter, screened: Screened) -> str:
    """Adds a mail to what is left over, and returns its outcome."""
    screening.mark(robot.db, letter.id, screened)
    left_over.tell_manager(robot, letter.desk)
    why = "marked as spam" if screened is Screened.KEPT_SPAM else "past the day's total for new addresses"
    return f"not answered: {why}"


def _is_known(robot: Robot, letter: Letter) -> bool:
    sender, settings = letter.sender, robot.settings
    if not sender or letter.distrusted:
        return False
    holds_office = settings.is_manager(sender) or sender in settings.all_organisers
    return holds_office or screening.is_known(robot.db, sender, but=letter.id)


def _answers_us(robot: Robot, letter: Letter) -> bool:
    bounce = letter.mail.bounce
    if bounce and ties.returned(robot, letter.mail, bounce, letter.arrived):
        return True
    return letter.answering is not None


def _file_names(letter: Letter) -> list[str]:
    unusable = (str(finding.values.get("name", "")) for finding in letter.mail.unusable)
    return [*(file.name for file in letter.attachments), *unusable]


def _names_a_log(letter: Letter) -> bool:
    """Says whether a file was meant as a log, by its name: its sender must hear that it cannot be read."""
    return any(_LOG_NAME.search(name.replace("_", " ")) for name in _file_names(letter))


def _is_about_radio(letter: Letter) -> bool:
    """Says whether it has a call or one of the hobby's words, as a person's question nearly always does."""
    mail, names = letter.mail, _file_names(letter)
    texts = [mail.sender.partition("@")[0], mail.sender_name, mail.subject, mail.body[:_TEXT_READ], *names]
    return any(_RADIO.search(_LINK.sub(" ", str(text)).replace("_", " ")) for text in texts)


def _has_room(robot: Robot, letter: Letter, *, is_radio: bool) -> bool:
    """Goes by the day of arrival, so that after an outage each day's mail has its own total."""
    day = letter.arrived.replace(hour=0, minute=0, second=0, microsecond=0)
    passed = screening.passed(robot.db, notices.desk_told(letter.desk), day, day + timedelta(days=1))
    total = robot.settings.mail.strangers_per_day
    has_share = is_radio or passed.count(Screened.PASSED_OTHER) * _SHARE_OF_OTHER_MAIL < total
    return has_share and len(passed) < total
