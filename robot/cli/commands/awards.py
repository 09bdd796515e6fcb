from pathlib import Path
from typing import Any

import click

from robot.awards import activators, answers, cases, diplomas, library, manager, papers, standings
from robot.awards.cases import Case, Kind
from robot.cli.app import App, why_option
from robot.wording.refusal import Refused
from rules.awards.activators import log_due
from rules.awards.claims import ApplicationVerdict
from storage import awards, awards_logs
from storage.awards import Application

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
    found = [each for each in awards.everything(app.robot.db) if everything or each.stands]
    app.show(
        [_row(each, _case(app, each, quick=True)) for each in found],
        _COLUMNS,
        empty="No application has come.",
    )


@command.command("show")
@_id
@click.pass_obj
def show(app: App, number: int) -> None:
    """Show an application, and each line that does not count."""
    application = manager.application(app.robot, number)
    case = _case(app, application)
    problems = _problems(app, case.verdict) if case else []
    codes = sorted(case.verdict.tally.codes) if case else []
    names = [paper.name for paper in awards.papers(app.robot.db, number)]
    app.show([{**_row(application, case), "codes": codes, "problems": problems, "files": names}], _COLUMNS)
    if app.json:
        return
    app.say(f"\nFrom: {application.sender}\nFiles: {', '.join(names) or '-'}")
    app.say(f"Codes: {' '.join(codes) or '-'}\n")
    for problem in problems:
        app.say((f"Line {problem['line']}: " if problem["line"] else "") + problem["message"])


@command.command("approve")
@_id
@click.option("--as-it-stands", is_flag=True, help="Grant a pending one at the level that already holds.")
@why_option
@click.pass_obj
def approve(app: App, number: int, as_it_stands: bool, why: str) -> None:
    """Grant an application and mail its diploma."""
    case = manager.approve(app.robot, number, as_it_stands=as_it_stands, who=app.who, why=why)
    _show(app, case)
    assert case.diploma
    if case.application.sender:
        app.say(f"Diploma {case.diploma.number} goes to {case.application.sender} with the next mail.")
    else:
        app.say("The application has no address. `awards export` writes the diploma to a folder.")


@command.command("refuse")
@_id
@why_option
@click.pass_obj
def refuse(app: App, number: int, why: str) -> None:
    """Refuse an application. The applicant is told, with the reason."""
    manager.refuse(app.robot, number, who=app.who, why=why)
    app.say(f"Application {number} is refused.")


@command.command("qsl")
@_id
@_codes
@why_option
@click.pass_obj
def qsl(app: App, number: int, codes: tuple[str, ...], why: str) -> None:
    """Ask the applicant to show the QSL cards for some codes.

    The application is pending until you approve or refuse it. The cards are forwarded to you.
    """
    manager.ask_cards(app.robot, number, codes, who=app.who, why=why)
    app.say("The applicant is asked for the cards.")


@command.command("credit")
@_id
@_codes
@why_option
@click.pass_obj
def credit(app: App, number: int, codes: tuple[str, ...], why: str) -> None:
    """Count codes whatever the robot found against their lines."""
    _show(app, manager.overrule(app.robot, number, Kind.CREDIT, codes, who=app.who, why=why))


@command.command("strike")
@_id
@_codes
@why_option
@click.pass_obj
def strike(app: App, number: int, codes: tuple[str, ...], why: str) -> None:
    """Do not count codes, as when a card is not shown."""
    _show(app, manager.overrule(app.robot, number, Kind.STRIKE, codes, who=app.who, why=why))


@command.command("waive")
@_id
@why_option
@click.pass_obj
def waive(app: App, number: int, why: str) -> None:
    """Take an application that came after the closing date, or too soon after the last level."""
    _show(app, manager.waive(app.robot, number, who=app.who, why=why))


@command.command("name")
@_id
@click.argument("name", nargs=-1, required=True)
@why_option
@click.pass_obj
def name_(app: App, number: int, name: tuple[str, ...], why: str) -> None:
    """Set the name on the diploma. One already granted is mailed again."""
    manager.rename(app.robot, number, " ".join(name), who=app.who, why=why)
    app.say(f"Application {number} is in the name of {' '.join(name)}.")


@command.command("files")
@_id
@click.pass_obj
def files(app: App, number: int) -> None:
    """Mail an application's lists, scanned forms and QSL cards to the awards managers."""
    application = manager.application(app.robot, number)
    managers = app.robot.settings.managers_of(awards.DESK)
    if not managers:
        raise Refused("robot.toml names no awards manager. `awards export` writes the files to a folder.")
    papers.mail_to_managers(app.robot, application)
    app.say(f"The files go to {', '.join(managers)} with the next mail.")


@command.command("export")
@_id
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.pass_obj
def export(app: App, number: int, folder: Path) -> None:
    """Write an application's files, and its diploma, to a folder."""
    application = manager.application(app.robot, number)
    attachments = papers.of(app.robot, application)
    if diploma := awards.diploma_of(app.robot.db, number):
        attachments.append(diplomas.attachment(app.robot, diploma, application.name))
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{number}-{n}-{Path(each.name).name[-60:]}" for n, each in enumerate(attachments, 1)]
    for path, attachment in zip(paths, attachments, strict=True):
        path.write_bytes(attachment.data)
    app.show([{"file": str(path)} for path in paths], empty="It has no files.")


@command.command("logs")
@click.pass_obj
def logs(app: App) -> None:
    """Show the activators, and the numbers of their logs in force."""
    in_force = [log for log in awards_logs.everything(app.robot.db) if log.in_force]
    rows = []
    for book, activator in activators.registered(app.robot):
        own = [log for log in in_force if log.code == activator.code]
        rows.append(
            {
                "award": book.id,
                "code": activator.code,
                "call": activator.call,
                "due": log_due(book, activator),
                "logs": [log.id for log in own],
                "qsos": awards_logs.total(app.robot.db, activator.code),
                "late": any(log.late for log in own),
                "senders": sorted({log.sender for log in own}),
            }
        )
    app.show(rows, empty="No activator is registered. See `ari-robot sasc add`.")


@command.command("discard-log")
@_id
@why_option
@click.pass_obj
def discard_log(app: App, number: int, why: str) -> None:
    """Take an activator's log out of force. `awards logs` gives its number."""
    activators.discard(app.robot, number, who=app.who, why=why)
    app.say(f"Log {number} is discarded.")


@command.command("standings")
@click.argument("award", default="asc")
@click.pass_obj
def standings_(app: App, award: str) -> None:
    """Show who holds an award. The site has the same, also as xlsx."""
    rows = [
        {"ranking": name, "rank": place.rank, "name": place.diploma.call, "score": place.diploma.count}
        | {"level": place.diploma.level, "number": place.diploma.number, "granted": place.diploma.granted}
        for name, places in standings.of(app.robot, library.award(app.robot, award)).items()
        for place in places
    ]
    app.show(rows, empty="No diploma has been granted.")


def _case(app: App, application: Application, *, quick: bool = False) -> Case | None:
    """None if it cannot be judged; with `quick`, also if its verdict can no longer change."""
    can_be_judged = application.is_complete and application.award in library.awards(app.robot)
    is_over = application.status == "granted" or not application.stands
    return cases.of(app.robot, application) if can_be_judged and not (quick and is_over) else None


def _problems(app: App, verdict: ApplicationVerdict) -> list[dict[str, Any]]:
    findings = (*verdict.obstacles, *verdict.tally.waiting.values(), *verdict.tally.lost, verdict.missing)
    say = app.robot.templates.say
    return [
        {"code": each.code, "line": each.line, "message": say(each, "en", answers.CATALOGUE)}
        for each in filter(None, findings)
    ]


def _show(app: App, case: Case) -> None:
    app.show([_row(case.application, case)], _COLUMNS)


def _row(application: Application, case: Case | None) -> dict[str, Any]:
    outcome = case or application
    aside = "replaced" if application.replaced_by else "held" if application.held else "incomplete"
    return {
        "id": application.id,
        "award": application.award or None,
        "call": application.call or None,
        "endorsement": application.endorsement or None,
        "status": outcome.status if application.stands else aside,
        "level": outcome.level,
        "count": outcome.count,
        "name": application.name or None,
        "sender": application.sender,
        "received": application.arrived,
    }
