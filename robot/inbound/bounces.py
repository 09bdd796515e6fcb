"""What a bounce tells: which mail came back, from whom, and why."""

import email
import logging
import re
from collections.abc import Sequence
from itertools import islice

from robot.basics.file import File
from robot.inbound import headers
from robot.inbound.contents import Contents
from robot.inbound.mail import Bounce
from robot.inbound.mime import Part
from rules import addresses

_FLAGS = re.IGNORECASE | re.MULTILINE
_OWN_ID = re.compile(rb"<(?:ref\.)?ARI-[0-9A-Z]{8,40}@[A-Za-z0-9.-]{1,200}>")
_RETURNED_ID = re.compile(r"^[> \t]{0,9}(?:original-)?message-id:\s{0,20}(<[!-;=?-~]{1,250}>)", _FLAGS)
_RETURNED_SUBJECT = re.compile(r"^[> \t]{0,9}(?:subject|oggetto): {0,9}(.*(?:\n[ \t].*){0,5})", _FLAGS)
_ACTION = re.compile(r"^action: {0,9}(failed|delayed)", _FLAGS)
_DELAY = re.compile(
    r"\bdelay(?:ed)?\b|ritard|^warning\b|warning only|will (?:keep trying|be retried|retry|continue to try)",
    re.IGNORECASE,
)
_RECIPIENT = re.compile(
    r"^[ \t]{0,9}(?:(?:final|original)-recipient: {0,9}rfc822;|rcpt to:|to:)"
    r"[^\n@]{0,99}?([\w.+-]{1,64}@[\w.-]+)",
    _FLAGS,
)
_REASONS = (
    re.compile(r"^diagnostic-code: {0,9}(?:[\w-]{1,20};)?(.+(?:\n[ \t].+){0,5})", _FLAGS),
    re.compile(r"(?<![\w.:+-])([45]\d\d[ :-].*[a-z]{3}.*)", _FLAGS),
    re.compile(r"^(.*(?:unknown|not listed|not recognized|no valid|quota|full|invalid|not exist).*)", _FLAGS),
    re.compile(r"^(status: {0,9}[45]\.\d.*)", _FLAGS),
)
_SEARCHED = 32 * 1024
_LONGEST_LINE = 300
_MOST = 20

# It logs each detector that it tries, and a traceback for each odd bounce.
logging.getLogger("flufl.bounce").disabled = True


def read(raw: bytes, mail: Part, contents: Contents) -> Bounce:
    files = contents.files
    report = b"\n".join(_abridged(file.data) for file in files[:_MOST] if not file.name or _is_text(file))
    source = _abridged(raw[mail.header_bytes : mail.header_bytes + _SEARCHED])
    text = headers.decode(report) + "\n" + headers.decode(source)
    subject = headers.words(mail.header("subject"))
    delayed, failed = _detected_recipients(raw)
    named = failed or delayed or mail.header("x-failed-recipients").split(",")
    recipients = _valid(named) or _valid(_RECIPIENT.findall(text)[:1])

    if actions := {action.lower() for action in _ACTION.findall(text)}:
        permanent = "failed" in actions
    else:
        own_words = subject.partition(":")[0] + " " + headers.decode(report)[:400]
        permanent = not (delayed and not failed) and not _DELAY.search(own_words)
    quoted = tuple(dict.fromkeys(map(headers.words, _RETURNED_SUBJECT.findall(text)[:_MOST])))
    ids = _message_ids(raw, mail, contents, text)
    return Bounce(recipients, ids, _reason(text) or subject, permanent, quoted)


def _is_text(file: File) -> bool:
    return b"\x00" not in file.data[:_SEARCHED]


def _abridged(data: bytes) -> bytes:
    """Cuts a mail short enough for patterns that are not linear, as some of flufl.bounce's are."""
    return b"\n".join(line[:_LONGEST_LINE] for line in data[:_SEARCHED].splitlines())


def _detected_recipients(raw: bytes) -> tuple[list[str], list[str]]:
    """Lists those whose mail is delayed, and those whose mail failed."""
    from flufl.bounce import all_failures

    try:
        delayed, failed = all_failures(email.message_from_bytes(_abridged(raw)))
    except Exception:  # Its detectors raise all sorts of errors on shapes that they do not expect.
        return [], []
    return sorted(map(headers.decode, delayed)), sorted(map(headers.decode, failed))


def _valid(found: Sequence[str]) -> tuple[str, ...]:
    parsed = (addresses.parse(address.strip("<>. ")) for address in found[:_MOST])
    return tuple(dict.fromkeys(address for address in parsed if address))


def _message_ids(raw: bytes, mail: Part, contents: Contents, text: str) -> tuple[str, ...]:
    """Lists the Message-IDs that a bounce may be about, the likeliest first.

    That is the returned mail's own, then the one answered, then any other of the robot's.
    """
    found = [*contents.enclosed_ids, *_RETURNED_ID.findall(text)]
    found += headers.message_ids(mail.header("in-reply-to"))
    for data in (raw, *(file.data for file in contents.files)):
        found += [own[0].decode() for own in islice(_OWN_ID.finditer(data), _MOST)]
    found += reversed(headers.message_ids(mail.header("references")))
    return tuple(one for one in dict.fromkeys(found) if one not in ("", mail.message_id))[:_MOST]


def _reason(text: str) -> str:
    found = next((found for pattern in _REASONS if (found := pattern.search(text))), None)
    return headers.one_line(found[1])[:_LONGEST_LINE] if found else ""
