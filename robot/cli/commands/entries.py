import click

from robot.cli.app import App
from robot.contests.listeners import listing
from robot.wording.phrase import Catalogue

_say = Catalogue("trofei/results")


@click.command("entries")
@click.argument("contest")
@click.pass_obj
def command(app: App, contest: str) -> None:
    """Show the log in force for each call and band.

    CONTEST is named YYYY-MM. The score is the log's own, before any cross-check.
    """
    rows = [
        {
            "call": entry.call,
            "band": entry.band,
            "category": entry.category,
            "status": entry.status,
            "qsos": entry.submission.qsos,
            "score": entry.submission.score,
            "claimed": entry.submission.claimed,
            "received": entry.submission.arrived,
            "receipt": entry.submission.id,
            "reasons": entry.reasons,
            "held": len(entry.held),
        }
        for entry in listing.entries(app.robot, app.actor, contest)
    ]
    app.show(rows, empty=_say("no-entries", contest=contest))
