"""What somebody typed, in the subject or the text, and whether it is a command for anyone."""

import re
from dataclasses import dataclass, replace
from enum import StrEnum

from robot.core import stop
from robot.core.letter import Letter
from robot.inbound.reply import assent
from robot.outbound.compose import without_reference
from rules.radio import call


class Verb(StrEnum):
    HELP = "help"
    STATUS = "status"
    CONTROL = "control"
    FORM = "form"
    STOP = "stop"
    RESUME = "resume"


_VERBS = {
    "aiuto": (Verb.HELP, "it"),
    "help": (Verb.HELP, "en"),
    "stato": (Verb.STATUS, "it"),
    "status": (Verb.STATUS, "en"),
    "modulo": (Verb.FORM, "it"),
    "moduli": (Verb.FORM, "it"),
    "form": (Verb.FORM, "en"),
    "forms": (Verb.FORM, "en"),
    "riprendi": (Verb.RESUME, "it"),
    "resume": (Verb.RESUME, "en"),
    "control": (Verb.CONTROL, ""),
    "controllog": (Verb.CONTROL, ""),
    "control-log": (Verb.CONTROL, ""),
    "stop": (Verb.STOP, ""),
    "unsubscribe": (Verb.STOP, ""),
}
_FILLER = re.compile(
    r"logs?|del|dei|mio|miei|my|vuoto|blank|swl|gcr|asc|promemoria|reminders?|pse", re.IGNORECASE
)
_CONTEST = re.compile(r"\d{4}-\d\d")
_BAND = re.compile(r"(?!73$)\d{1,5}(?:[.,]\d{1,3})?(?:[mg]hz|[cm]?m)?", re.IGNORECASE)
_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=(?:[mg]hz|[cm]?m)\b)", re.IGNORECASE)
_WORD = re.compile(r"\w+(?:[-/]\w+|[.,]\d\w*)*")
_PREFIXES = re.compile(r"^(?:\s*(?:re|r|rif|aw|fwd?|i)\s*(?:\[\d+\])?\s*:)+", re.IGNORECASE)
_REFERENCE = re.compile(r"\[?ARI-[0-9A-Z]{16}\]?", re.IGNORECASE)
_LONGEST_LINE = 120
_GREETING_LINES = 5


@dataclass(frozen=True)
class Command:
    verb: Verb
    language: str
    """That of the word, if it has one."""
    contests: tuple[str, ...] = ()
    calls: tuple[str, ...] = ()
    bands: tuple[str, ...] = ()
    """As written."""
    in_subject: bool = False
    says_more: bool = False
    """The mail has other text, which a person should read."""


def subject(letter: Letter) -> str:
    """Gives what the sender wrote in the subject, less `Re:`, the reference and the robot's own subject."""
    text = " ".join(_REFERENCE.sub(" ", letter.mail.subject).split())
    if letter.answering:
        text = text.replace(without_reference(letter.answering.subject), " ")
    return _PREFIXES.sub("", text).strip()


def is_courtesy(text: str) -> bool:
    """Says whether a text is nothing but greetings, thanks, an OK and a name."""
    return assent(f"ok\n{text}") is True


def lines(letter: Letter) -> list[str]:
    """Gives the typed lines, from the first that is more than a greeting."""
    found = [line.strip() for line in letter.written.splitlines() if line.strip()]
    for _ in range(_GREETING_LINES):
        if found and not _in_line(found[0]) and is_courtesy(found[0]):
            found.pop(0)
    return found


def command(letter: Letter) -> Command | None:
    """Finds the command that is the whole of the first typed line, or of the subject."""
    typed = lines(letter)
    in_text = _in_line(typed[0]) if typed else None
    found = in_text or _in_line(subject(letter))
    if found is None:
        return Command(Verb.STOP, letter.language, says_more=True) if _says_stop(letter) else None
    rest = "\n".join(typed[1:] if in_text else typed)
    return replace(
        found,
        language=found.language or letter.language,
        in_subject=not in_text,
        says_more=not is_courtesy(rest),
    )


def _says_stop(letter: Letter) -> bool:
    """Says whether a reply to a reminder has STOP among other words: in capitals, or at a line's start."""
    is_reminder = letter.answering is not None and letter.answering.kind == stop.KIND
    return is_reminder and bool(re.search(r"(?m)\bSTOP\b|^[Ss]top\b", letter.written))


def _in_line(line: str) -> Command | None:
    words = _WORD.findall(_BEFORE_A_UNIT.sub("", line)) if len(line) <= _LONGEST_LINE else []
    at = next((index for index, word in enumerate(words) if word.lower() in _VERBS), None)
    if at is None or not is_courtesy(" ".join(words[:at])):
        return None
    after = [word for word in words[at + 1 :] if not _FILLER.fullmatch(word)]
    contests = tuple(filter(_CONTEST.fullmatch, after))
    bands = tuple(filter(_BAND.fullmatch, after))
    others = " ".join(word for word in after if word not in (*contests, *bands))
    if not is_courtesy(others):
        return None
    verb, language = _VERBS[words[at].lower()]
    return Command(verb, language, contests, tuple(map(call.base, call.find_all(others))), bands)
