"""What applicants are told."""

from collections.abc import Iterable, Sequence

from robot.awards import forms, library
from robot.awards.cases import Case
from robot.core import languages
from robot.core.context import Robot
from robot.core.post import Draft
from robot.outbound.compose import XLSX, Attachment
from robot.publish import workbook
from robot.wording.phrase import Phrase
from rules.awards import asc, event
from rules.awards.book import SectionsAward
from rules.awards.claims import Status
from rules.findings import Finding
from storage.awards import Application

TOPIC = "awards.application"
CATALOGUE = "awards/findings"
LINES_SHOWN = 200
"""As many as common/findings lists. With more, all of them are attached."""


def phrases(findings: Iterable[Finding | None]) -> list[Phrase]:
    """Makes phrases of what the rules and the readers found."""
    return [Phrase(CATALOGUE, each) for each in findings if each]


def verdict(
    robot: Robot,
    case: Case,
    *,
    problems: Sequence[Finding] = (),
    replaces: Sequence[int] = (),
    again: bool = False,
) -> Draft:
    application, language = case.application, languages.of_call(case.application.call)
    book, codes = case.book, case.verdict.tally.codes
    lost, columns = _without_empty_columns(case)
    values = {
        "case": case,
        "is_event": not isinstance(book, SectionsAward),
        "specials": [] if isinstance(book, SectionsAward) else sorted(event.specials_of(book, codes)),
        "problems": [*problems, *columns],
        "lost": lost,
        "waiting": list(case.verdict.tally.waiting.values()),
        "replaces": replaces,
        "again": again,
    }
    kind = "error-report" if case.status == Status.REFUSED else "receipt"
    return Draft(
        kind, "awards/verdict", language, values, TOPIC, str(application.id), overflow(robot, lost, language)
    )


def incomplete(robot: Robot, application: Application, language: str) -> Draft:
    books = library.awards(robot)
    book = books.get(application.award)
    values = {
        "application": application,
        "titles": [each.title for each in books.values()],
        "endorsements": list(book.endorsements) if isinstance(book, SectionsAward) else [],
    }
    language = languages.of_call(application.call) if application.call else language
    return Draft("error-report", "awards/incomplete", language, values, TOPIC, str(application.id))


def about(robot: Robot, application: Application, kind: str, template: str, **values: object) -> Draft:
    """Drafts a short mail on an application, which can be answered."""
    known = {"application": application, "book": library.award(robot, application.award), **values}
    return Draft(kind, template, languages.of_call(application.call), known, TOPIC, str(application.id))


def no_list(robot: Robot, language: str, problems: Sequence[Finding]) -> Draft:
    blank = forms.application(robot.templates, language)
    return Draft("error-report", "awards/no-list", language, {"problems": problems}, attachments=[blank])


def overflow(robot: Robot, lost: Sequence[Finding], language: str) -> list[Attachment]:
    if len(lost) <= LINES_SHOWN:
        return []
    header = robot.templates.say(Finding("lines-header"), language, "awards/words").split(", ")
    worded: dict[str, str] = {}
    rows = []
    for finding in lost:
        key = repr(
            (finding.code, finding.values | {"call": ""} if finding.code == "gaps" else finding.values)
        )
        if key not in worded:
            worded[key] = robot.templates.say(finding, language, CATALOGUE)
        rows.append((finding.line, (finding.sent or "")[:300], worded[key]))
    sheet = workbook.Sheet(header[0], header, rows, widths=(8, 60, 90))
    return [Attachment("righe.xlsx" if language == "it" else "lines.xlsx", XLSX, workbook.xlsx([sheet]))]


def _without_empty_columns(case: Case) -> tuple[list[Finding], list[Finding]]:
    """Gives the lines that are lost or, if none of them has some field, one finding that says so.

    Lines that claim nothing, as in a whole log, come last.
    """
    tally = case.verdict.tally
    lost = sorted(tally.lost, key=lambda finding: not finding.values.get("code"))
    if len(lost) < 2 or len(lost) < tally.lines:
        return lost, []
    needed = asc.NEEDED if isinstance(case.book, SectionsAward) else (*event.NEEDED, "correspondent")
    empty = [name for name in needed if all(name in each.values.get("missing", ()) for each in lost)]
    return ([], [Finding("empty-columns", values={"missing": empty})]) if empty else (lost, [])
