from typing import Any

import click

from robot.cli.app import COMMON, ID, App
from robot.core import waiting


@click.group("waiting", invoke_without_command=True)
@click.pass_context
def command(context: click.Context) -> None:
    """Show what waits for a manager, each with the commands that settle it."""
    if context.invoked_subcommand:
        return
    app: App = context.obj
    rows: list[dict[str, Any]] = [
        {
            "id": notice.id,
            "desk": notice.desk,
            "since": notice.posted,
            "code": notice.finding.code,
            "message": app.robot.templates.say(notice.finding, app.language, notice.catalogue),
            "commands": [f"ari-robot {line}" for line in notice.commands],
            "urgency": notice.urgency.name.lower(),
            "subject": notice.subject,
            "actions": notice.actions,
        }
        for notice in waiting.listed(app.robot, app.actor)
    ]
    if app.json or not rows:
        app.show(rows, empty=COMMON("nothing-waits"))
        return
    for row in rows:
        app.say(f"{row['id']}. {row['message']}")
        for line in row["commands"]:
            app.say(f"     {line}")
    app.say()
    app.tell(COMMON("how-to-dismiss"))


@command.command()
@click.argument("notice_ids", metavar="ID...", type=ID, nargs=-1, required=True)
@click.pass_obj
def done(app: App, notice_ids: tuple[int, ...]) -> None:
    """Take things off the list, such as questions that you have answered: all of them, or none."""
    for notice in waiting.dismiss(app.robot, app.actor, notice_ids):
        app.tell(COMMON("dismissed", number=notice.id))
