from pathlib import Path
from typing import Any

import click

from robot.awards import activators, manager, overview, papers, standings
from robot.awards.cases import Case
from robot.awards.overview import Summary
from robot.cli.app import App, why_option
from robot.wording.phrase import Catalogue

_say = Catalogue("awards/results")
_COLUMNS = ("id", "award", "call", "endorsement", "status", "level", "count", "name", "received")
_id = click.argument("number", metavar="ID", type=click.IntRange(1, 2**31))
_codes = click.argument("codes", metavar="CODE...", nargs=-1, required=True)


@click.group("awards")
def command() -> None:
    """Applications for awards, activators' logs and diplomas."""


@command.command("list")
@click.option("--all", "everything", is_flag=True, help="Also those that are held, incomplete or replaced.")
@click.pass_obj
def list_(app: App, everything: bool) -> None:
    """Show the applications.

    The count is of the codes, or the regions, that hold; the level is what those reach.
    """
    rows = list(map(_row, overview.listed(app.robot, app.actor, all=everything)))
    app.show(rows, _COLUMNS, empty=_say("no-applications"))


@command.command("show")
@_id
@click.pass_obj
def show(app: App, number: int) -> None:
    """Show an application, and each line that does not count."""
    found = overview.show(app.robot, app.actor, number)
    problems = [
        {"code": each.finding.code, "line": each.finding.line, "message": app.word(each)}
        for each in found.problems
    ]
    app.show(
        [{**_row(found.summary), "codes": found.codes, "problems": problems, "files": found.files}], _COLUMNS
    )
    if app.json:
        return
    app.say()
    app.tell(_say("sender", address=found.summary.application.sender))
    app.tell(_say("files", names=found.files))
    app.tell(_say("codes", codes=found.codes))
    app.say()
    for problem in found.problems:
        app.tell(_say("problem", line=problem.finding.line, problem=problem))


@command.command("approve")
@_id
@click.option("--as-it-stands", is_flag=True, help="Grant a pending one at the level that already holds.")
@why_option
@click.pass_obj
def approve(app: App, number: int, as_it_stands: bool, why: str) -> None:
    """Grant an application and mail its diploma."""
    case = manager.approve(app.robot, app.actor, number, as_it_stands=as_it_stands, why=why)
    _show(app, case)
    assert case.diploma
    if case.application.sender:
        app.tell(_say("diploma-goes", diploma=case.diploma.number, address=case.application.sender))
    else:
        app.tell(_say("diploma-stays"))


@command.command("refuse")
@_id
@why_option
@click.pass_obj
def refuse(app: App, number: int, why: str) -> None:
    """Refuse an application. The applicant is told, with the reason."""
    manager.refuse(app.robot, app.actor, number, why=why)
    app.tell(_say("refused", number=number))


@command.command("qsl")
@_id
@_codes
@why_option
@click.pass_obj
def qsl(app: App, number: int, codes: tuple[str, ...], why: str) -> None:
    """Ask the applicant to show the QSL cards for some codes.

    The application is pending until you approve or refuse it. The cards are forwarded to you.
    """
    manager.ask_cards(app.robot, app.actor, number, codes, why=why)
    app.tell(_say("cards-asked"))


@command.command("credit")
@_id
@_codes
@why_option
@click.pass_obj
def credit(app: App, number: int, codes: tuple[str, ...], why: str) -> None:
    """Count codes whatever the robot found against their lines."""
    _show(app, manager.credit(app.robot, app.actor, number, codes, why=why))


@command.command("strike")
@_id
@_codes
@why_option
@click.pass_obj
def strike(app: App, number: int, codes: tuple[str, ...], why: str) -> None:
    """Do not count codes, as when a card is not shown."""
    _show(app, manager.strike(app.robot, app.actor, number, codes, why=why))


@command.command("waive")
@_id
@why_option
@click.pass_obj
def waive(app: App, number: int, why: str) -> None:
    """Take an application that came after the closing date, or too soon after the last level."""
    _show(app, manager.waive(app.robot, app.actor, number, why=why))


@command.command("name")
@_id
@click.argument("name", nargs=-1, required=True)
@why_option
@click.pass_obj
def name_(app: App, number: int, name: tuple[str, ...], why: str) -> None:
    """Set the name on the diploma. One already granted is mailed again."""
    manager.rename(app.robot, app.actor, number, " ".join(name), why=why)
    app.tell(_say("renamed", number=number, name=" ".join(name)))


@command.command("files")
@_id
@click.pass_obj
def files(app: App, number: int) -> None:
    """Mail an application's lists, scanned forms and QSL cards to the awards managers."""
    app.tell(_say("files-go", addresses=papers.forward(app.robot, app.actor, number)))


@command.command("export")
@_id
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.pass_obj
def export(app: App, number: int, folder: Path) -> None:
    """Write an application's files, and its diploma, to a folder."""
    attachments = papers.export(app.robot, app.actor, number)
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{number}-{n}-{Path(each.name).name[-60:]}" for n, each in enumerate(attachments, 1)]
    for path, attachment in zip(paths, attachments, strict=True):
        path.write_bytes(attachment.data)
    app.show([{"file": str(path)} for path in paths], empty=_say("no-files"))


@command.command("logs")
@click.pass_obj
def logs(app: App) -> None:
    """Show the activators, and the numbers of their logs in force."""
    rows = [
        {
            "award": each.award,
            "code": each.activator.code,
            "call": each.activator.call,
            "due": each.due,
            "logs": [log.id for log in each.logs],
            "qsos": each.qsos,
            "late": any(log.late for log in each.logs),
            "senders": sorted({log.sender for log in each.logs}),
        }
        for each in activators.progress(app.robot, app.actor)
    ]
    app.show(rows, empty=_say("no-activators"))


@command.command("discard-log")
@_id
@why_option
@click.pass_obj
def discard_log(app: App, number: int, why: str) -> None:
    """Take an activator's log out of force. `awards logs` gives its number."""
    activators.discard(app.robot, app.actor, number, why=why)
    app.tell(_say("log-discarded", number=number))


@command.command("standings")
@click.argument("award", default="asc")
@click.pass_obj
def standings_(app: App, award: str) -> None:
    """Show who holds an award. The site has the same, also as xlsx."""
    rows = [
        {"ranking": name, "rank": place.rank, "name": place.diploma.call, "score": place.diploma.count}
        | {"level": place.diploma.level, "number": place.diploma.number, "granted": place.diploma.granted}
        for name, places in standings.holders(app.robot, app.actor, award).items()
        for place in places
    ]
    app.show(rows, empty=_say("no-diplomas"))


def _show(app: App, case: Case) -> None:
    app.show([_row(Summary(case.application, case.status, case.level, case.count))], _COLUMNS)


def _row(summary: Summary) -> dict[str, Any]:
    application = summary.application
    return {
        "id": application.id,
        "award": application.award or None,
        "call": application.call or None,
        "endorsement": application.endorsement or None,
        "status": summary.status,
        "level": summary.level,
        "count": summary.count,
        "name": application.name or None,
        "sender": application.sender,
        "received": application.arrived,
    }
