import click

from robot.cli.app import App
from robot.contests.adjudication import review
from robot.wording.phrase import Catalogue

_say = Catalogue("adjudication/results")
_attention = Catalogue("adjudication/attention")


@click.command("attention")
@click.argument("contest")
@click.pass_obj
def command(app: App, contest: str) -> None:
    """Show what the cross-check found for the manager's eye. None of it carries a penalty."""
    rows = [
        {
            "code": finding.code,
            "call": finding.values["call"],
            "band": finding.values["band"],
            "line": finding.line,
            "text": finding.sent,
            "message": app.word(_attention.of(finding)),
        }
        for finding in review.attention(app.robot, app.actor, contest)
    ]
    if app.json or not rows:
        app.show(rows, empty=_say("needs-no-eye", contest=contest))
        return
    for row in rows:
        app.say(f"- {row['message']}")
        if row["line"]:
            app.say(f"    {app.word(_say('at-line', line=row['line']))} {row['text']}")
    app.say()
    app.tell(_say("how-to-act"))
