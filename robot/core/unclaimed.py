"""A mail that no plugin takes: its sender gets help, and the manager gets to see it."""

from collections.abc import Sequence

from robot.basics import plain
from robot.basics.file import File
from robot.core import notices, post
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic, Urgency
from robot.core.plugin import Effect
from robot.inbound.reply import assent, is_thanks
from robot.outbound.compose import Attachment, without_reference
from robot.readers import native
from robot.wording.phrase import Catalogue
from rules.findings import Finding
from storage import inbox

FORWARD_BYTES = 5 * 1024 * 1024
_FILES_NAMED = 10


def acknowledge(letter: Letter) -> Effect | None:
    """Thanks need no answer, unless something came with them that may have been meant as a log."""
    if letter.mail.unusable or letter.has_documents:
        return None
    return lambda: "acknowledged"


def thanked(_robot: Robot, letter: Letter) -> Effect | None:
    """Thanks for a mail that asked nothing."""
    if letter.answering is None or letter.topic:
        return None
    agrees = letter.answering.kind == "status" and assent(letter.written)
    return acknowledge(letter) if agrees or is_thanks(letter.written) else None


def pass_on(robot: Robot, letter: Letter, problems: Sequence[Finding] = ()) -> Effect:
    """`problems` say why files that a plugin recognised could not be used."""
    natives = [finding for file in letter.attachments if (finding := _native(file))]
    found = [*problems, *letter.mail.unusable, *natives]

    def act() -> str:
        if letter.mail.machine:
            _tell_manager(robot, letter, "machine-mail", waits=False)
            return f"not answered: {letter.mail.machine}, with no log"
        if found:
            _tell_manager(robot, letter, "unusable-mail", waits=False)
        else:
            ask_manager(robot, letter)
        if letter.desk != "postmaster":
            _help(robot, letter, found)
        return "no usable log: " + ", ".join(f.code for f in found[:5]) if found else "passed to the manager"

    return act


def ask_manager(robot: Robot, letter: Letter) -> None:
    """The mail waits in the digest as a question, and the managers get a copy at once."""
    _tell_manager(robot, letter, "question", waits=True)
    forward(robot, letter)


def forward(robot: Robot, letter: Letter) -> None:
    """Sends the managers a copy, which they can answer directly."""
    raw = inbox.raw(robot.db, letter.id) or b""
    attachments = [Attachment(f"mail-{letter.id}.eml", "application/octet-stream", raw)]
    draft = post.Draft(
        "forward",
        "desk/forward",
        robot.settings.managers.language,
        {
            "letter": letter,
            "text": (letter.written or letter.mail.body)[:4000],
            "attached": len(raw) <= FORWARD_BYTES,
        },
        attachments=attachments if len(raw) <= FORWARD_BYTES else (),
        headers={"Reply-To": letter.sender} if letter.sender else {},
    )
    for manager in robot.settings.managers_of(letter.desk):
        if manager != letter.sender:
            post.tell(robot, letter.arrival, manager, "forward", draft)


def _native(file: File) -> Finding | None:
    program = native.recognise(file.name, file.data)
    return Finding("native-file", values={"name": file.name, "program": program}) if program else None


def _help(robot: Robot, letter: Letter, found: list[Finding]) -> None:
    values = {
        "found": found[:_FILES_NAMED],
        "names": [file.name for file in letter.attachments if file.name][:_FILES_NAMED],
        "subject": plain.line(letter.mail.subject, 80),
        "is_reply": letter.answering is not None,
    }
    post.answer(robot, letter.arrival, post.Draft("help", "desk/help", letter.language, values))


def _tell_manager(robot: Robot, letter: Letter, code: str, *, waits: bool) -> None:
    values = {
        "sender": letter.sender,
        "subject": plain.line(without_reference(letter.mail.subject), 120),
        "text": plain.line(letter.written, 200),
    }
    notices.post(
        robot,
        letter.desk,
        f"inbound:{letter.id}",
        Subject(Topic.INBOUND, letter.id),
        Catalogue("desk/notices")(code, **values),
        notices.action("inbox.show", letter.id),
        urgency=Urgency.WAITS if waits else Urgency.NEWS,
    )
