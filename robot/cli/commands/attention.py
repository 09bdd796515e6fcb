import click

from robot.cli.app import App
from robot.contests.adjudication import results
from robot.wording.refusal import Refused


@click.command("attention")
@click.argument("contest")
@click.pass_obj
def command(app: App, contest: str) -> None:
    """Show what the cross-check found for the manager's eye. None of it carries a penalty."""
    found = app.contest(contest)
    result = results.checked(app.robot, found)
    if not result.cross_checked:
        raise Refused(f"{found.id} is cross-checked once its logs are in, after {found.deadline:%Y-%m-%d}.")
    rows = [
        {
            "code": finding.code,
            "call": finding.values["call"],
            "band": finding.values["band"],
            "line": finding.line,
            "text": finding.sent,
            "message": app.robot.templates.say(finding, "en", "adjudication/attention"),
        }
        for finding in result.attention
    ]
    if app.json or not rows:
        app.show(rows, empty=f"Nothing in {found.id} needs your eye.")
        return
    for row in rows:
        app.say(f"- {row['message']}")
        if row["line"]:
            app.say(f"    line {row['line']}: {row['text']}")
    app.say("\nTo act on any of these, see `ari-robot qso --help` and `ari-robot log --help`.")
