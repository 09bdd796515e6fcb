"""Makes the workbook of who collects at the ceremony and what goes by the bureau (§19)."""

from collections.abc import Sequence
from itertools import groupby

from robot.contests.prizes import asking, names
from robot.contests.publication.event import event
from robot.core import post
from robot.core.context import Robot
from robot.outbound.compose import XLSX, Attachment, new_reference
from robot.publish.workbook import Cell, Sheet, xlsx
from rules.findings import Finding
from rules.trofei.prize_options import Option
from storage import prizes
from storage.prizes import Request


def file_name(scopes: Sequence[str]) -> str:
    return f"prizes-{'_'.join(scopes)}.xlsx"


def workbook(robot: Robot, scopes: Sequence[str]) -> bytes:
    """Writes one row a prize, in the managers' language. A third sheet has those who have not chosen."""
    requests = [request for scope in scopes for request in prizes.of_scope(robot.db, scope)]
    undecided = [[*prize, r.address] for r in requests if r.option is None for prize in _prizes(robot, r)]
    sheets = [
        _sheet(robot, "ceremony", _ceremony(robot, requests)),
        _sheet(robot, "bureau", _bureau(robot, requests)),
    ]
    return xlsx([*sheets, _sheet(robot, "undecided", undecided)] if undecided else sheets)


def as_file(robot: Robot, scopes: Sequence[str]) -> Attachment:
    return Attachment(file_name(scopes), XLSX, workbook(robot, scopes))


def mail(robot: Robot, scopes: Sequence[str], to: Sequence[str]) -> None:
    attachments = [as_file(robot, scopes)]
    language = robot.settings.managers.language
    draft = post.Draft("prize-lists", "prizes/lists", language, {"scopes": scopes}, attachments=attachments)
    for address in to:
        post.send(robot, asking.DESK, address, f"prize-lists:{new_reference()}", draft)


def _ceremony(robot: Robot, requests: Sequence[Request]) -> list[list[Cell]]:
    collectors = [
        (
            names.winner(robot, request) if request.option is Option.COLLECT else request.delegate or "?",
            request,
        )
        for request in requests
        if request.option in (Option.COLLECT, Option.DELEGATE)
    ]
    collectors.sort(key=lambda pair: (pair[0], pair[1].name))
    return [[who, *prize] for who, request in collectors for prize in _prizes(robot, request)]


def _bureau(robot: Robot, requests: Sequence[Request]) -> list[list[Cell]]:
    """Lists the prizes to ship by section, with an empty row between two sections."""
    shipped = sorted(
        (r for r in requests if r.option is Option.SHIP), key=lambda r: (r.section or "?", r.name)
    )
    rows: list[list[Cell]] = []
    for code, group in groupby(shipped, key=lambda request: request.section):
        section = robot.sections.find(code)
        where = [code or "?", section.name if section else ""]
        rows += [[], *([*where, *prize] for request in group for prize in _prizes(robot, request))]
    return rows[1:]


def _prizes(robot: Robot, request: Request) -> list[list[Cell]]:
    """Gives a row for each prize: the winner, the event and the prize."""
    values = {"scope": request.scope, "name": event(robot, request.scope)["event_name"]}
    where = _word(robot, "event", "publication/names", **values)
    return [
        [names.winner(robot, request), where, _word(robot, "prize", "publication/names", prize=prize)]
        for prize in request.prizes
    ]


def _sheet(robot: Robot, name: str, rows: Sequence[Sequence[Cell]]) -> Sheet:
    title, *header = (word.strip() for word in _word(robot, name, "prizes/sheets").split(";"))
    return Sheet(title, header, rows)


def _word(robot: Robot, code: str, catalogue: str, **values: object) -> str:
    return robot.templates.say(Finding(code, values=values), robot.settings.managers.language, catalogue)
