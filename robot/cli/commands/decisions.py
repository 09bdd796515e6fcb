import click
import msgspec

from robot.cli.app import COMMON, ID, App, why_option
from robot.core import decisions


@click.group("decisions")
def command() -> None:
    """See who decided what, and undo it."""


@command.command("list")
@click.argument("scope", required=False)
@click.pass_obj
def list_decisions(app: App, scope: str | None) -> None:
    """Show every decision, or those on one contest, season or award."""
    rows = [msgspec.structs.asdict(decision) for decision in decisions.history(app.robot, app.actor, scope)]
    app.show(
        rows,
        ("id", "scope", "kind", "target", "who", "at", "why", "undone_by"),
        empty=COMMON("no-decisions"),
    )


@command.command()
@click.argument("decision_id", metavar="ID", type=ID)
@why_option
@click.pass_obj
def undo(app: App, decision_id: int, why: str) -> None:
    """Undo a decision. It stays on record, with who undid it and why."""
    app.tell(COMMON("undone", decision=decisions.undo(app.robot, app.actor, decision_id, why=why)))
