from typing import Any

import click

from robot.basics.file import File
from robot.cli import deciding, folders
from robot.cli.app import App
from robot.cli.folders import Unused
from robot.contests.intake import entries, intake
from robot.readers.errors import Unreadable
from robot.wording.refusal import Refused
from rules.trofei.calendar import Contest
from rules.trofei.intake import Status
from storage import files


@click.command("import")
@click.argument("contest")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--check-only", is_flag=True, help="They only confirm others' QSOs, and are not entries.")
@click.pass_obj
def command(app: App, contest: str, paths: tuple[str, ...], check_only: bool) -> None:
    """Import files, folders or ZIPs of logs into a Trofei contest.

    They count as in time, and their senders get no receipt. Use it for logs from ARI's web upload, and with
    --check-only for foreign ones from the IARU exchange. A file that is already in force is passed over.
    Exits 1 if no log can be used.
    """
    found = app.contest(contest)
    known = {
        files.get(app.robot.db, entry.submission.file)
        for entry in entries.of_contest(app.robot, found)
        if entry.status != Status.HELD and (check_only or not (entry.check_only or "late" in entry.reasons))
    }
    unused, rows, repeats = Unused(), [], 0
    with folders.progress_bar() as progress:
        for file in folders.read(paths, unused, progress):
            if file.data in known:
                repeats += 1
            else:
                rows += _import(app, found, file, check_only, unused)
    app.show(rows, empty="Nothing was imported.")
    if repeats:
        app.say(f"\nAlready in force, and passed over: {repeats}")
    if any(row["status"] == Status.REJECTED for row in rows):
        app.say("\nA rejected log becomes a control log at the deadline. `ari-robot log header` can mend it.")
    unused.tell(app)
    if rows:
        deciding.remind_to_publish(app, found)
    elif not repeats:
        raise Refused("There is no log to import.")


def _import(app: App, contest: Contest, file: File, check_only: bool, unused: Unused) -> list[dict[str, Any]]:
    try:
        taken = intake.import_file(
            app.robot, contest, file.name.rpartition("/")[2], file.data, check_only=check_only
        )
    except Unreadable as error:
        unused.files.append((file.name, error.finding))
        return []
    if not taken:
        unused.add(file.name, "no-log")
    rows = []
    for item in taken:
        submission = item.submission
        if not submission.station:
            unused.add(file.name, "no-call")
        elif submission.inert:
            unused.add(file.name, "other-contest", its=submission.contest, contest=contest.id)
        else:
            rows.append(
                {
                    "file": file.name.encode(errors="replace").decode(),
                    "call": submission.call,
                    "band": submission.band,
                    "category": submission.category,
                    "status": submission.status,
                    "qsos": submission.qsos,
                    "receipt": submission.id,
                    "in_force": item.in_force,
                    "replaces": item.replaces.id if item.replaces else None,
                    "reasons": submission.reasons,
                }
            )
    return rows
