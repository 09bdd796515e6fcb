"""What the sender of a reply typed, apart from what the mail program quoted or added."""

import re
from collections.abc import Sequence

from robot.inbound import quotes
from robot.inbound.assent import assent, is_thanks
from robot.inbound.echo import OurText, letters
from robot.inbound.mail import Mail
from robot.inbound.quotes import Kind

__all__ = ["assent", "has_question", "is_thanks", "without_echo", "written"]

_BLANK_LINES = re.compile(r"\n{3,}")
_QUESTION_MARK = re.compile(r"\?!*(?!\S)")


def written(text: str) -> str:
    """Gives the text without quotes, attribution lines and signature.

    A quote without marks has no visible end, so nothing below its attribution is taken.
    """
    lines = _lines(text)
    kinds = quotes.classify(lines)
    return _joined([line for line, kind in zip(lines, kinds, strict=True) if kind is Kind.TYPED])


def has_question(typed: str) -> bool:
    """Says whether a text asks a question. A question mark inside a link or a miscopied call is none."""
    return bool(_QUESTION_MARK.search(typed))


def without_echo(mail: Mail, ours: str) -> str:
    """Gives what the sender typed in answer to the robot's mail, whose plain text is `ours`.

    Unlike `Mail.written`, it has what stands below a quote without marks, and it leaves out a quote that
    nothing announces. What is typed in the middle of such a quote is left out with it.
    """
    our_text = OurText(ours)
    lines = _lines(mail.body or mail.written)
    if len(lines) > quotes.LINES_STUDIED:
        return mail.written
    kinds = quotes.classify(lines)
    opening = kinds.index(Kind.OPENS_UNMARKED) if Kind.OPENS_UNMARKED in kinds else len(lines)
    above = _around_unannounced_quote(lines[:opening], kinds[:opening], our_text)
    below = _below_unmarked_quote(lines[opening + kinds.count(Kind.OPENS_UNMARKED) :], our_text)
    return _joined([*above, "", *below])


def _around_unannounced_quote(lines: Sequence[str], kinds: Sequence[Kind], ours: OurText) -> list[str]:
    wrapped = _ends_of_quoted_lines(lines, ours)
    unmarked = [
        "" if kind is Kind.QUOTED or index in wrapped else line
        for index, (line, kind) in enumerate(zip(lines, kinds, strict=True))
    ]
    echo = ours.echo_in(unmarked)
    if echo and echo.is_evident:
        return [*_typed(lines[: echo.first], ours), "", *_typed(lines[echo.last + 1 :], ours)]
    return _typed(lines, ours)


def _below_unmarked_quote(lines: Sequence[str], ours: OurText) -> list[str]:
    """Gives what was typed below a quote without marks.

    It gives nothing when the quote is of another mail, or of a reply that in turn quotes ours.
    """
    echo = ours.echo_in(lines)
    if echo is None or not echo.is_evident or Kind.OPENS_UNMARKED in quotes.classify(lines[: echo.first]):
        return []
    return [] if lines[echo.last].lstrip().startswith(">") else _typed(lines[echo.last + 1 :], ours)


def _typed(lines: Sequence[str], ours: OurText) -> list[str]:
    kinds = quotes.classify(lines)
    wrapped = _ends_of_quoted_lines(lines, ours)
    return [
        line
        for index, (line, kind) in enumerate(zip(lines, kinds, strict=True))
        if (kind is Kind.TYPED and index not in wrapped) or (kind is Kind.SPILLED and not ours.holds(line))
    ]


def _ends_of_quoted_lines(lines: Sequence[str], ours: OurText) -> set[int]:
    """Finds the lines without a mark that go on with the quote right above them.

    A quote that is wrapped once more leaves words without a mark. Tiscali's breaks short lines too.
    """
    found = set()
    above = ""
    for index, line in enumerate(lines):
        if not line.startswith(">"):
            if not (above and line.strip() and ours.holds(above + " " + line)):
                above = ""
                continue
            found.add(index)
        if letters(line):
            above = line
    return found


def _lines(text: str) -> list[str]:
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ").split("\n")


def _joined(lines: Sequence[str]) -> str:
    return _BLANK_LINES.sub("\n\n", "\n".join(line.rstrip() for line in lines)).strip()
