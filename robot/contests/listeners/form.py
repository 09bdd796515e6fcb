"""The blank sheet for listeners. Its words are in mailtemplates/swl/form."""

from pathlib import Path

from robot.basics.file import File
from robot.core.actor import Actor, Role
from robot.core.operation import operation
from robot.outbound.compose import XLSX, Attachment
from robot.publish import workbook
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from robot.wording.templates import LANGUAGES, Templates
from rules.findings import Finding

_HEADINGS = ("date", "time", "band", "mode", "heard", "report", "serial", "locator", "correspondent")
_WIDTHS = (20, 16, 12, 9, 20, 11, 13, 12, 17)
_say = Catalogue("swl/refusals")


def _word(code: str, language: str) -> str:
    return Templates().say(Finding(code), language, "swl/form")


def blank_form(language: str) -> bytes:
    sheet = workbook.Sheet(
        "Log SWL",
        title=[_word(code, language) for code in ("title", "how-to-write", "what-counts")],
        fields=[
            workbook.Field(_word(code, language), hint=_word(f"{code}-hint", language))
            for code in ("listener", "own-locator")
        ],
        header=[_word(code, language) for code in _HEADINGS],
        widths=_WIDTHS,
        as_text=True,
    )
    return workbook.xlsx([sheet])


@operation("swl.form", Role.ENTRANT, desk="trofei")
def form(home: Path, actor: Actor, *, language: str = "it") -> File:
    """Makes the blank form."""
    if language not in LANGUAGES:
        raise Refused(_say("no-such-form", wanted=language, languages=LANGUAGES))
    return File(_word("file-name", language), blank_form(language))


def forms(language: str) -> list[Attachment]:
    return [Attachment(_word("file-name", language), XLSX, blank_form(language))]
