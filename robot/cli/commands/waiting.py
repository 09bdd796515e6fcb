from typing import Any

import click

from robot.cli.app import ID, App
from robot.errors import Refused
from storage import notices

_HOLD_UP_RESULTS = ("held", "correction", "reports-stuck", "clock-jumped")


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
            "message": app.robot.templates.say(notice.finding, "en", notice.catalogue),
            "commands": [f"ari-robot {line}" for line in notice.commands],
        }
        for notice in notices.waiting(app.robot.db)
    ]
    if app.json or not rows:
        app.show(rows, empty="Nothing waits.")
        return
    for row in rows:
        app.say(f"{row['id']}. {row['message']}")
        for line in row["commands"]:
            app.say(f"     {line}")
    app.say("\nWhat you have dealt with in another way: ari-robot waiting done NUMBER")


@command.command()
@click.argument("notice_id", metavar="ID", type=ID)
@click.pass_obj
def done(app: App, notice_id: int) -> None:
    """Take something off the list, such as a question that you have answered."""
    notice = notices.get(app.robot.db, notice_id)
    if notice is None or notice.settled or not notice.waits:
        raise Refused(f"Nothing waits under number {notice_id}. `ari-robot waiting` shows the list.")
    if notice.finding.code in _HOLD_UP_RESULTS:
        ways = " or ".join(f"`ari-robot {command}`" for command in notice.commands)
        raise Refused(f"This holds up the results, and needs a decision: {ways}.")
    notices.settle(app.robot.db, notice.key, app.robot.now())
    app.say(f"Number {notice_id} is off the list.")
