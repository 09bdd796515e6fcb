"""The text of a mail, in the version that best keeps a pasted log."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from robot.inbound.budget import Budget
from robot.readers import html_text
from rules.findings import Finding

_CONTROLS = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\ufffc]"
)
_QUOTED_LINE = re.compile(r"^>.*", re.MULTILINE)
_LOG_START = re.compile(r"^(?:\[REG.TEST|START-OF-LOG)|<eoh>", re.IGNORECASE | re.MULTILINE)
_LOG_LINE = re.compile(
    r"^[> ]{0,9}(?:\[REG.TEST|START-OF-LOG|QSO: |\d{6,8};(?:[^;\n]{0,20};){9})", re.IGNORECASE | re.MULTILINE
)
_RUN_TOGETHER = re.compile(r" (?:-{8}(?:Da|From): |(?<=\S )\w{3,10}, \d\d \w{3,10} \d{4}, \d\d:\d\d[AP]M )")
"""The plain text of Samsung's and Libero's apps has lost line ends, the one after the answer too."""
_ADIF_FIELD = re.compile(r"<call:\d", re.IGNORECASE)
_LINE_LENGTH = 60
"""A text counts as at least one line for so many characters."""
_CLOUD_SERVICES = {
    "Google Drive": r"(?:drive|docs)\.google\.com",
    "Dropbox": r"dropbox(?:usercontent)?\.com|db\.tt",
    "OneDrive": r"1drv\.ms|onedrive\.live\.com|sharepoint\.com",
    "WeTransfer": r"wetransfer\.com|we\.tl",
    "iCloud": r"icloud(?:-content)?\.com",
    "JumboMail": r"jumbo(?:mail)?\.(?:libero|virgilio)\.it|jumbomail\.me",
    "MEGA": r"mega\.(?:nz|io)",
    "SwissTransfer": r"swisstransfer\.com",
    "Box": r"box\.com",
    "pCloud": r"pcloud\.(?:com|link)",
    "Filemail": r"filemail\.com",
    "Proton Drive": r"drive\.proton\.me",
}
_CLOUD_LINK = re.compile(
    r"(?://|\bwww\.)(?:[\w-]{1,63}\.){0,3}(?:"
    + "|".join(f"({hosts})" for hosts in _CLOUD_SERVICES.values())
    + r")/\S",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Body:
    text: str
    is_copy: bool = False
    """From a winmail.dat, which repeats the text of the mail around it."""


def from_plain(text: str, budget: Budget, *, flowed: bool = False, delete_space: bool = False) -> Body:
    budget.text.spend(max(text.count("\n"), text.count("\r"), len(text) // _LINE_LENGTH))
    text = _tidy(text)
    if flowed:
        text = _unflow(text, delete_space)
    return Body(text)


def from_html(source: str, budget: Budget) -> Body:
    budget.text.spend(max(source.count("<") + source.count("\n"), len(source) // _LINE_LENGTH))
    text = _tidy(html_text.to_text(source))
    return Body(text)


def _tidy(text: str) -> str:
    return _CONTROLS.sub("", text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " "))


def _unflow(text: str, delete_space: bool) -> str:
    """Joins flowed lines.

    RFC 3676: a line that ends in a space goes on in the next one of the same depth of quoting.
    """
    paragraphs: list[tuple[int, list[str]]] = []
    goes_on = False
    for line in text.split("\n"):
        content = line.lstrip(">")
        depth = len(line) - len(content)
        content = content.removeprefix(" ")
        starts_anew = content == "-- " or _LOG_LINE.match(content)
        if not goes_on or starts_anew or paragraphs[-1][0] != depth:
            paragraphs.append((depth, []))
        goes_on = content.endswith(" ") and content != "-- "
        paragraphs[-1][1].append(content[:-1] if goes_on and delete_space else content)
    return "\n".join(">" * depth + " " * bool(depth) + "".join(pieces) for depth, pieces in paragraphs)


def joined(bodies: Sequence[Body]) -> Body:
    return Body("\n".join(body.text for body in bodies))


def best_of(alternatives: Sequence[Body]) -> Body:
    """Picks the one that breaks fewest lines of a log; of equals, the first to keep lines and mark quotes."""

    def merit(body: Body) -> tuple[tuple[int, int], bool, bool]:
        return (
            _wholeness(body.text),
            not _RUN_TOGETHER.search(body.text),
            bool(_QUOTED_LINE.search(body.text)),
        )

    return max(alternatives, key=merit)


def without_copies(bodies: Sequence[Body]) -> list[Body]:
    originals = [body for body in bodies if not body.is_copy]
    copies = [body for body in bodies if body.is_copy]
    return [best_of([joined(originals), *copies])] if originals and copies else list(bodies)


def _wholeness(text: str) -> tuple[int, int]:
    starts = [line.start() for line in _LOG_LINE.finditer(text)]
    lines_taken = text.count("\n", starts[0], starts[-1]) if starts else 0
    return len(starts) + sum(1 for _ in _ADIF_FIELD.finditer(text)), -lines_taken


def may_hold_a_log(text: str) -> bool:
    return bool(_LOG_LINE.search(text) or _ADIF_FIELD.search(text))


def without_older_log(text: str) -> str:
    """Drops a quoted log where another is pasted: the quoted one is what it replaces."""
    quoted = "\n".join(_QUOTED_LINE.findall(text))
    if not may_hold_a_log(quoted):
        return text
    unquoted = _QUOTED_LINE.sub("", text)
    return unquoted if _LOG_START.search(unquoted) else text


def cloud_links(source: str) -> list[Finding]:
    """Gives one finding for each file-sharing service that plain text or HTML links to."""
    services = list(_CLOUD_SERVICES)
    groups = dict.fromkeys(link.lastindex for link in _CLOUD_LINK.finditer(source))
    return [Finding("cloud-link", values={"service": services[group - 1]}) for group in groups if group]
