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


class Search:
    """Looks through a mail's files for logs: once, and only if asked."""

    def __init__(self, robot: Robot, letter: Letter) -> None:
        self._db, self._letter = robot.db, letter
        self._found: list[File] | None = None

    def logs(self) -> list[File]:
        """Gives the files that are logs. In a transaction, all but a short text raises Unsearched."""
        letter = self._letter
        is_slow = letter.attachments or sum(len(file.data) for file in letter.files) > _SEARCHED_AT_ONCE_BYTES
        if self._found is None:
            if is_slow and self._db.in_transaction:
                raise Unsearched
            self._found = [file for file in letter.distinct_files if _is_a_log(file)]
        return self._found


def tell_of_any(robot: Robot, letter: Letter, search: Search, outcome: str) -> None:
    """Asks the manager about a mail that stored nothing, if it has a log that the robot does not have."""
    if all(files.is_stored(robot.db, file.data) for file in search.logs()):
        return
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
