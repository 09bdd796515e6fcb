"""The text of a Word, OpenDocument, RTF or HTML file into which a log may have been pasted.

What opens them is imported only when one is met, so that a plain log does not wait for it.
"""

import re

import msgspec

from robot.readers import rtf, text
from robot.readers.errors import Unreadable, refuse_too_much_markup
from rules.radio import call
from rules.radio.log import Log

_WORD_PROCESSORS = ("doc", "docx", "odt")
_HTML = re.compile(
    r"\s{0,999}(?:<\?xml[^>]{0,99}>\s{0,99})?"
    r"<(?:!--|(?:!doctype|html|head|meta|title|style|body|div|p|pre|table|span|font|h[1-6])[\s>])",
    re.IGNORECASE,
)
_HTML_LINE = re.compile(r"<(?:br|p|pre|div|tr|li)[\s/>]", re.IGNORECASE)
_SIGN_OF_A_LOG = re.compile(r"reg.?test|qso ?record|pcall|start-of-log|qso:|call:\d|eor[>&]")
_LOG_START = re.compile(rb"\[REG1TEST|START-OF-LOG|<(?i:EOR)>")
_ROW = re.compile(r"^(?:[^\t\n]*+\t){3}.*", re.MULTILINE)


def is_document(data: bytes) -> bool:
    """Says whether a file in which a log was found is a document."""
    return data.startswith((text.ZIP, text.OLE)) or is_markup(text.decode(data[:4096]))


def binary_text(data: bytes) -> str:
    """Gives the text of a word processor's file; empty for any other file.

    Raises `Unreadable` if it does not open and plainly holds a log.
    """
    if not data.startswith((text.ZIP, text.OLE, text.WORD_2)):
        return ""

    from robot.readers.table import child, kinds

    try:
        kind = kinds.of(data)
        lines = child.output(kind, data) if kind in _WORD_PROCESSORS else b""
    except Unreadable:
        if not data.startswith(text.ZIP) and _LOG_START.search(data.replace(b"\0", b"")):
            raise
        return ""  # it may be a letter or a list, and the plugin that wants it says why it does not open
    return msgspec.json.decode(lines[lines.rfind(b"\n", 0, -1) + 1 :], type=str) if lines else ""


def is_markup(source: str) -> bool:
    return rtf.is_rtf(source) or bool(_HTML.match(source))


def markup_text(source: str) -> str:
    """Gives the text of RTF or HTML.

    With no sign of a log it is left unread, since it may be a long table.
    """
    if not _SIGN_OF_A_LOG.search(source.lower()):
        return ""
    if rtf.is_rtf(source):
        return rtf.to_text(source)

    from robot.readers import html_text

    refuse_too_much_markup(source, "<\n")
    return html_text.to_text(source if _HTML_LINE.search(source) else f"<pre>{source}")


def is_mainly_a_table(content: str, logs: list[Log]) -> bool:
    """Says whether it is a list that only quotes a bit of a log.

    Its rows with other stations then outnumber the log's QSOs.
    """
    known = {log.call for log in logs} | {qso.call for log in logs for qso in log.qsos}
    rows = (row for row in _ROW.findall(content) if not row.lstrip().upper().startswith(("QSO:", "X-QSO:")))
    others = sum(1 for row in rows if set(call.find_all(row)) - known)
    return others > max(1, sum(len(log.qsos) for log in logs))
