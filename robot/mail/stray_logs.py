"""Sees that no mail with a log ends without an entry or a notice, whatever was made of it."""

from robot.basics import plain
from robot.basics.file import File
from robot.core import notices
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic, action
from robot.readers import anything
from robot.readers.errors import Unreadable
from robot.readers.logs import read_logs
from robot.readers.text import is_text
from robot.wording.phrase import Catalogue
from storage import files

_SEARCHED_AT_ONCE_BYTES = 20_000
_say = Catalogue("desk/notices")


class Unsearched(Exception):
    """The mail's files may be slow to search, which must not happen in a transaction."""


def has_a_log(letter: Letter) -> bool:
    return any(map(_is_a_log, letter.distinct_files))


def has_a_new_log(robot: Robot, letter: Letter) -> bool:
    """Says whether a mail has a log that the robot does not have."""
    return any(not files.is_stored(robot.db, file.data) and _is_a_log(file) for file in letter.distinct_files)


def tell_if_any(robot: Robot, letter: Letter, outcome: str, has_one: bool | None) -> None:
    """Does as `tell_of_any`, given `has_a_new_log`. Without that, all but a short text raises Unsearched."""
    if has_one is None:
        if letter.attachments or sum(len(file.data) for file in letter.files) > _SEARCHED_AT_ONCE_BYTES:
            raise Unsearched
        tell_of_any(robot, letter, outcome)
    elif has_one:
        _tell(robot, letter, outcome)


def tell_of_any(robot: Robot, letter: Letter, outcome: str) -> None:
    """Asks the manager about a mail that stored nothing, if it has a log that the robot does not have."""
    if has_a_new_log(robot, letter):
        _tell(robot, letter, outcome)


def _tell(robot: Robot, letter: Letter, outcome: str) -> None:
    title = plain.line(letter.mail.subject, 120)
    phrase = _say("log-not-taken", sender=letter.sender, subject=title, outcome=outcome)
    actions = action("inbox.show", letter.id), action("inbox.replay", letter.id, again=True)
    subject = Subject(Topic.INBOUND, letter.id)
    notices.post(robot, letter.desk, f"inbound:{letter.id}", subject, phrase, *actions)


def _is_a_log(file: File) -> bool:
    """Says whether a file is a log. A damaged one is, but not a document that cannot be opened."""
    try:
        return any(log.qsos for log in (read_logs if file.in_body else anything.read)(file.data))
    except Unreadable:
        return is_text(file.data)
