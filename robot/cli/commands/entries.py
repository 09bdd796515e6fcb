import click

from robot.cli.app import App
from robot.contests.intake import entries
from robot.contests.listeners import entries as listeners


@click.command("entries")
@click.argument("contest")
@click.pass_obj
def command(app: App, contest: str) -> None:
    """Show the log in force for each call and band.

    CONTEST is named YYYY-MM. The score is the log's own, before any cross-check.
    """
    found = app.contest(contest)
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
        for entry in (*entries.of_contest(app.robot, found), *listeners.of_contest(app.robot, found))
    ]
    app.show(rows, empty=f"No log has come for {contest}.")
