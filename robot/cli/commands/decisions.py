import click
import msgspec

from robot.cli.app import ID, App, why_option
from robot.desks import decisions
from storage import decisions as record


@click.group("decisions")
def command() -> None:
    """See who decided what, and undo it."""


@command.command("list")
@click.argument("scope", required=False)
@click.pass_obj
def list_decisions(app: App, scope: str | None) -> None:
    """Show every decision, or those on one contest, season or award."""
    rows = [msgspec.structs.asdict(decision) for decision in record.history(app.robot.db, scope)]
    app.show(
        rows,
        ("id", "scope", "kind", "target", "who", "at", "why", "undone_by"),
        empty="No decision is on record.",
    )


@command.command()
@click.argument("decision_id", metavar="ID", type=ID)
@why_option
@click.pass_obj
def undo(app: App, decision_id: int, why: str) -> None:
    """Undo a decision. It stays on record, with who undid it and why."""
    decision = decisions.undo(app.robot, decision_id, who=app.who, why=why)
    app.say(f"Undid decision {decision.id}: {decision.kind} {decision.target} in {decision.scope}.")
