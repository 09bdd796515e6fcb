"""Each parser as a function of bytes, which lets through every error but the documented ones."""

import json
import tempfile
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple
from unittest.mock import patch

from robot.basics.limits import UNPACKED_BYTES
from robot.inbound.unpack import unpack
from robot.readers import rtf
from robot.readers.errors import Unreadable
from robot.readers.extract import doc, msg, records
from robot.readers.extract import rtf as rtf_file
from robot.readers.logs import read_logs
from robot.readers.table import child, limits
from rules.findings import Finding
from tests.fuzz import envelopes, seeds

_OWN_READERS = {"doc": doc, "msg": msg, "rtf": rtf_file}
_LIMITS = records.Limits(
    limits.ROWS, limits.CELLS, limits.PDF_PAGES, UNPACKED_BYTES, limits.MEMORY_BYTES, limits.CPU_SECONDS
)
_STATUSES = (records.DAMAGED, records.PROTECTED, records.TOO_LARGE, records.WORD_95)


class Target(NamedTuple):
    read: Callable[[bytes], object]
    """Gives something true if it found anything."""
    seeds: Callable[[], list[bytes]]
    sources: str
    """The parser's files under `robot/`. Their words help the fuzzer past regular expressions."""
    wrap: Callable[[bytes], bytes] = bytes

    def run(self, data):
        return self.parse(self.wrap(data))

    def parse(self, file):
        with patch.object(child, "output", _in_process), suppress(Unreadable):
            return self.read(file)


def _in_process(kind, data):
    """Stands for the child process, which would take any error for a damaged file."""
    if kind in _OWN_READERS:
        with tempfile.NamedTemporaryFile() as file:
            file.write(data)
            file.flush()
            try:
                lines = (json.dumps(record) for record in _OWN_READERS[kind].read(file.name, _LIMITS))
                return "".join(f"{line}\n" for line in lines).encode()
            except records.Damaged:
                pass
            except SystemExit as stop:
                if stop.code == records.ONLY_EMBEDDED:
                    return b""
                assert stop.code in _STATUSES
    raise Unreadable(Finding("table-damaged"))


def _mail(raw):
    try:
        mail = unpack(raw)
    except Unreadable as error:
        raise AssertionError("unpacking never raises") from error
    # The database refuses a lone surrogate.
    "".join([mail.sender, mail.sender_name, mail.subject, mail.body, *(f.name for f in mail.files)]).encode()
    return mail.files


def _attached(file):
    found = _mail(b"Content-Type: application/octet-stream\r\n\r\n" + file)
    return [each for each in found if each.data != file]


def _rtf(data):
    """As a log, and as a table."""
    return rtf.to_text(data.decode("cp1252", "replace")).encode() and _in_process("rtf", data)


def _doc(data):
    return _in_process("doc", data)


TARGETS = {
    "edi": Target(read_logs, seeds.edi_logs, "readers/edi*.py"),
    "adif": Target(read_logs, seeds.adif_logs, "readers/adif*.py"),
    "cabrillo": Target(read_logs, seeds.cabrillo_logs, "readers/cabrillo.py"),
    "mime": Target(_mail, seeds.mails, "inbound/*.py"),
    "mime-part": Target(_mail, seeds.parts, "inbound/*.py", envelopes.mail),
    "tnef": Target(_attached, seeds.winmails, "inbound/tnef.py"),
    "tnef-attributes": Target(_attached, seeds.attributes, "inbound/tnef.py", envelopes.winmail),
    "rtf": Target(_rtf, seeds.rich_texts, "readers/extract/rtf.py"),
    "rtf-compressed": Target(_attached, seeds.rich_texts, "readers/extract/rtf.py", envelopes.rich_winmail),
    "doc": Target(_doc, seeds.docs, "readers/extract/doc.py"),
    "doc-streams": Target(_doc, seeds.doc_streams, "readers/extract/doc.py", envelopes.doc),
    "msg": Target(_attached, seeds.messages, "readers/extract/msg.py"),
    "msg-streams": Target(_attached, seeds.msg_streams, "readers/extract/msg.py", envelopes.msg),
}
