"""What is sent to the awards desk: logs, lists, forms and pictures, and the words that come with them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from robot.awards import answers
from robot.basics.file import File
from robot.core.letter import Letter
from robot.readers import gcr, table
from robot.readers.errors import Unreadable
from robot.readers.gcr import Listing
from robot.readers.logs import read_logs
from rules.findings import Finding
from rules.radio.log import Log

_PICTURES = (b"\xff\xd8\xff", b"\x89PNG", b"GIF8", b"II*\0", b"MM\0*")
_SIGNATURE_PICTURE = re.compile(r"(?:image00\d|Outlook-\w+|.*logo.*)\.(?:png|jpe?g|gif)", re.IGNORECASE)
_SIGNATURE_BYTES = 30_000


@dataclass(frozen=True)
class Cover:
    """What a door knows besides the files. It may tell who applies, and for what."""

    subject: str = ""
    written: str = ""
    signed: str = ""
    """The whole text, with its signature."""
    sender_name: str = ""
    amends: int | None = None
    """The application that it adds to or corrects."""
    unopened: Sequence[Finding] = ()
    """Why other files that came could not be opened."""


@dataclass
class Contents:
    logs: list[tuple[File, Log]] = field(default_factory=list)
    lists: list[tuple[File, Listing]] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    """Of the attachments that have no list, such as a form filled in."""
    scans: list[File] = field(default_factory=list)
    problems: list[Finding] = field(default_factory=list)

    @property
    def has_papers(self) -> bool:
        return bool(self.texts or self.scans or self.problems)


def cover_of(letter: Letter) -> Cover:
    """Takes the words out of a mail."""
    mail = letter.mail
    signed = "" if letter.answering else mail.body
    amends = int(letter.about) if letter.topic == answers.TOPIC else None
    return Cover(mail.subject, letter.written, signed, mail.sender_name, amends, letter.unopened)


def read(files: Sequence[File], unopened: Sequence[Finding] = ()) -> Contents:
    """Sorts files by what they are. A mail's own text counts as a list only if none is attached."""
    found = Contents(problems=list(unopened))
    for file in {file.data: file for file in files}.values():
        if file.in_body and (found.logs or found.lists):
            continue
        try:
            _add(found, file)
        except Unreadable as error:
            found.problems.append(error.finding.in_file(file.name))
    return found


def _add(found: Contents, file: File) -> None:
    if len(file.data) < _SIGNATURE_BYTES and _SIGNATURE_PICTURE.fullmatch(file.name):
        return
    if logs := read_logs(file.data):
        found.logs += [(file, log) for log in logs]
        return
    document = table.read(file.data)
    if document.is_scan or _is_picture(file.data):
        found.scans.append(file)
        return
    listing = gcr.of_document(document)
    if listing and listing.claims:
        found.lists.append((file, listing))
    elif document.format and not file.in_body:
        found.texts.append(listing.title if listing else document.text)
        if listing:
            found.problems.append(Finding("empty-list", values={"file": file.name}))


def _is_picture(data: bytes) -> bool:
    return data.startswith(_PICTURES) or data[8:12] in (b"WEBP", b"heic", b"heix", b"mif1")
