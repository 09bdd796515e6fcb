from typing import Any

import click

from robot.cli import deciding
from robot.cli.app import App
from robot.contests.adjudication import reports, review
from robot.wording.templates import LANGUAGES
from rules.trofei.crosscheck.entry import CheckedEntry


@click.command("report")
@deciding.names_a_log
@click.option(
    "--language", type=click.Choice(LANGUAGES), default="en", show_default=True, help="The report's language."
)
@click.pass_obj
def command(app: App, contest: str, call: str, band_name: str | None, language: str) -> None:
    """Show an entrant's check report as it stands."""
    found = review.report(app.robot, app.actor, contest, call, band=band_name)
    if app.json:
        app.show([_row(app, found.entry, language)])
    else:
        app.say(reports.text(app.robot, found.contest, found.entry, language))


def _row(app: App, entry: CheckedEntry, language: str) -> dict[str, Any]:
    messages = {
        remark.finding.line: app.robot.templates.say(remark.finding, language, reports.VERDICTS)
        for remark in (*entry.report.notes, *entry.report.lost)
    }
    return {
        "call": entry.call,
        "band": entry.band,
        "category": entry.category,
        "status": entry.status,
        "claimed": entry.claimed_score,
        "score": entry.score,
        "qsos": [
            {
                "line": row.line,
                "call": row.call,
                "verdict": row.verdict,
                "points": row.points,
                "message": messages.get(row.line),
            }
            for row in entry.report.rows
        ],
    }
