"""`ari-robot prizes`"""

from pathlib import Path
from typing import Any

import click

from robot.cli.app import App, why_option
from robot.contests.prizes import operations
from robot.wording.phrase import Catalogue
from rules.trofei.prize_options import Option

_say = Catalogue("prizes/results")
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
    found = operations.listed(app.robot, app.actor, scope)
    empty = _say("nobody-asked", scope=scope) if found.is_final else _say("not-final", scope=scope)
    app.show([_row(winner) for winner in found.winners], _COLUMNS, empty=empty)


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
    chosen = operations.choose(
        app.robot, app.actor, scope, name, option, delegate=delegate, section=section, why=why
    )
    app.show([_row(chosen)], _COLUMNS)
    if chosen.request.missing:
        app.tell(_say("missing", detail=chosen.request.missing))


@command.command()
@click.argument("scope")
@click.argument("name", metavar="CALL")
@click.option("--to", metavar="ADDRESS", help="Another address than the one that was asked.")
@click.pass_obj
def resend(app: App, scope: str, name: str, to: str | None) -> None:
    """Send a winner's request again. The days to answer run from this copy."""
    request = operations.resend(app.robot, app.actor, scope, name, to=to)
    app.tell(_say("resent", name=request.name, address=request.address))


@command.command()
@click.argument("scope")
@click.pass_obj
def ask(app: App, scope: str) -> None:
    """Ask those who have become winners since the results turned final, as after correcting the roll."""
    app.show([_row(winner) for winner in operations.ask(app.robot, app.actor, scope).winners], _COLUMNS)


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
    workbook = operations.export(app.robot, app.actor, scopes)
    path = output or Path(workbook.name)
    path.write_bytes(workbook.data)
    if app.json:
        app.show([{"file": str(path)}])
    else:
        app.tell(_say("written", path=str(path)))


@command.command()
@click.argument("scopes", metavar="SCOPE...", nargs=-1, required=True)
@click.pass_obj
def mail(app: App, scopes: tuple[str, ...]) -> None:
    """Mail that workbook to the Trofei's managers, or to the one who asks by mail."""
    app.tell(_say("mailed", addresses=operations.mail(app.robot, app.actor, scopes)))


def _row(winner: operations.Progress) -> dict[str, Any]:
    request = winner.request
    if request.option:
        state = f"no {request.missing}" if request.missing else f"by {request.source}"
    elif winner.until:
        state = "asked"
    else:
        state = str(winner.last_copy or "no address")
    return {
        "call": request.name,
        "option": request.option,
        "delegate": request.delegate or None,
        "section": request.section or None,
        "address": winner.address or None,
        "state": state,
        "until": winner.until,
        "prizes": [f"{prize.ranking} #{prize.rank}" for prize in request.prizes],
    }
