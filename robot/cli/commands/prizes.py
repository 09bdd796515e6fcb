"""`ari-robot prizes`"""

from pathlib import Path
from typing import Any

import click

from robot.cli.app import App, why_option
from robot.contests.prizes import answers, asking, lists
from robot.contests.publication import roll, standings
from robot.wording.refusal import Refused
from rules import addresses
from rules.radio import call
from rules.trofei.prize_options import Option
from storage import finals, prizes
from storage.prizes import Request

_COLUMNS = ("call", "option", "delegate", "section", "address", "state", "until", "prizes")


class _Prizes(click.Group):
    """`prizes 2026-09` is `prizes list 2026-09`."""

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        return super().resolve_command(ctx, ["list", *args] if args[0][:1].isdecimal() else args)


@click.group(cls=_Prizes)
def command() -> None:
    """Who was asked about a prize, and what they chose (§19).

    `prizes SCOPE` is short for `prizes list SCOPE`. SCOPE is a contest (2026-09) or a season (2026).
    """


@command.command("list")
@click.argument("scope")
@click.pass_obj
def list_(app: App, scope: str) -> None:
    """Show the winners and their options: a collect, b delegate, c ship, d not interested."""
    standings.contests_of(app.robot, scope)
    rows = [_row(app, request) for request in prizes.of_scope(app.robot.db, scope)]
    app.show(rows, _COLUMNS, empty=_nobody(app, scope))


@command.command()
@click.argument("scope")
@click.argument("name", metavar="CALL")
@click.argument("option", type=click.Choice([option.value for option in Option], case_sensitive=False))
@click.option("--delegate", default="", help="For b: who collects the prize.")
@click.option("--section", default="", help="For c: the section's four digits, ASC or town.")
@why_option
@click.pass_obj
def choose(app: App, scope: str, name: str, option: str, delegate: str, section: str, why: str) -> None:
    """Record a winner's choice by hand, at any time. CALL may be a section's four digits."""
    request = _request(app, scope, name)
    if (delegate and option != Option.DELEGATE) or (section and option != Option.SHIP):
        raise Refused("--delegate goes with option b, and --section with option c.")
    try:
        code = roll.SectionNames(app.robot).code(section)
    except ValueError as error:
        raise Refused(f"{error}.") from None
    choice = answers.Choice(Option(option), delegate.strip(), code)
    chosen = answers.choose_by_hand(app.robot, request, choice, who=app.who, why=why)
    app.show([_row(app, chosen)], _COLUMNS)
    if chosen.missing:
        app.say(f"The {chosen.missing} is not known yet: give it with --{chosen.missing}.")


@command.command()
@click.argument("scope")
@click.argument("name", metavar="CALL")
@click.option("--to", metavar="ADDRESS", help="Another address than the one that was asked.")
@click.pass_obj
def resend(app: App, scope: str, name: str, to: str | None) -> None:
    """Send a winner's request again. The days to answer run from this copy."""
    with app.robot.db.transaction():
        request = _request(app, scope, name)
        address = addresses.parse(to) if to else asking.asked(app.robot, request).address
        if not address or app.robot.settings.desk_of(address):
            raise Refused(f"{to!r} is no address for a winner." if to else "No address is known: give --to.")
        asking.send(app.robot, request, address)
    app.say(f"The request for {request.name} goes to {address}.")


@command.command()
@click.argument("scope")
@click.pass_obj
def ask(app: App, scope: str) -> None:
    """Ask those who have become winners since the results turned final, as after correcting the roll."""
    standings.contests_of(app.robot, scope)
    if not finals.is_final(app.robot.db, scope):
        raise Refused(_nobody(app, scope))
    asking.ask_winners(app.robot, scope)
    app.show([_row(app, request) for request in prizes.of_scope(app.robot.db, scope)], _COLUMNS)


@command.command()
@click.argument("scopes", metavar="SCOPE...", nargs=-1, required=True)
@click.option(
    "--output",
    "-o",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The file to write, instead of prizes-SCOPE.xlsx.",
)
@click.pass_obj
def export(app: App, scopes: tuple[str, ...], output: Path | None) -> None:
    """Write the ceremony list and the bureau list as one xlsx workbook."""
    wanted = _with_winners(app, scopes)
    path = output or Path(lists.file_name(wanted))
    path.write_bytes(lists.workbook(app.robot, wanted))
    if app.json:
        app.show([{"file": str(path)}])
    else:
        app.say(f"Wrote {path}.")


@command.command()
@click.argument("scopes", metavar="SCOPE...", nargs=-1, required=True)
@click.pass_obj
def mail(app: App, scopes: tuple[str, ...]) -> None:
    """Mail that workbook to the Trofei's managers, or to the one who asks by mail."""
    managers = app.robot.settings.managers_of(asking.DESK)
    if not managers:
        raise Refused("robot.toml names no manager for the Trofei. `ari-robot prizes export` writes a file.")
    to = [app.who] if app.who in managers else managers
    lists.mail(app.robot, _with_winners(app, scopes), to)
    app.say(f"The lists go to {', '.join(to)}.")


def _with_winners(app: App, scopes: tuple[str, ...]) -> list[str]:
    for scope in scopes:
        standings.contests_of(app.robot, scope)
        if not prizes.of_scope(app.robot.db, scope):
            raise Refused(_nobody(app, scope))
    return list(dict.fromkeys(scopes))


def _nobody(app: App, scope: str) -> str:
    if finals.is_final(app.robot.db, scope):
        return f"Nobody has been asked about a prize of {scope}."
    return f"The results of {scope} are not final, and the winners are asked only then."


def _request(app: App, scope: str, name: str) -> Request:
    wanted = call.base(call.normalise(name))
    for request in prizes.of_scope(app.robot.db, _with_winners(app, (scope,))[0]):
        if request.name == wanted:
            return request
    raise Refused(f"{name} has no prize in {scope}. `ari-robot prizes {scope}` lists the winners.")


def _row(app: App, request: Request) -> dict[str, Any]:
    asked = asking.asked(app.robot, request)
    if request.option:
        state = f"no {request.missing}" if request.missing else f"by {request.source}"
    elif asked.until:
        state = "asked"
    else:
        state = str(asked.copies[-1].state) if asked.copies else "no address"
    return {
        "call": request.name,
        "option": request.option,
        "delegate": request.delegate or None,
        "section": request.section or None,
        "address": asked.address or None,
        "state": state,
        "until": asked.until,
        "prizes": [f"{prize.ranking} #{prize.rank}" for prize in request.prizes],
    }
