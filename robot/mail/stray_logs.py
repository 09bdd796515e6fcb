"""Sees that no mail with a log ends without an entry or a notice, whatever was made of it."""

from robot.basics import plain
from robot.basics.file import File
from robot.core import notices
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.readers import anything
from robot.readers.errors import Unreadable
from robot.readers.logs import read_logs
from robot.readers.text import is_text
from rules.findings import Finding
from storage import files


def has_a_log(letter: Letter) -> bool:
    return any(map(_is_a_log, letter.distinct_files))


def tell_of_any(robot: Robot, letter: Letter, outcome: str) -> None:
    """Asks the manager about a mail that stored nothing, if it has a log that the robot does not have."""
    if any(not files.is_stored(robot.db, file.data) and _is_a_log(file) for file in letter.distinct_files):
        values = {
            "sender": letter.sender,
            "subject": plain.line(letter.mail.subject, 120),
            "outcome": outcome,
        }
        commands = (f"inbox show {letter.id}", f"inbox replay {letter.id} --again")
        finding = Finding("log-not-taken", values=values)
        notices.ask(robot, letter.desk, f"inbound:{letter.id}", "desk/notices", finding, *commands)


def _is_a_log(file: File) -> bool:
    """Counts a damaged log too, but not a document that cannot be opened."""
    try:
        return any(log.qsos for log in (read_logs if file.in_body else anything.read)(file.data))
    except Unreadable:
        return is_text(file.data)
