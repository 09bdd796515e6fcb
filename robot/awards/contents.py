"""What a mail to the awards desk carries: logs, lists, forms and pictures."""

import re
from dataclasses import dataclass, field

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


def read(letter: Letter) -> Contents:
    """The mail's own text counts as a list only if none is attached."""
    found = Contents(problems=letter.unopened)
    for file in letter.distinct_files:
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
