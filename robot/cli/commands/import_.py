from typing import Any

import click

from robot.cli import folders
from robot.cli.app import App
from robot.contests.intake import importing
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.trofei.intake import Status

_say = Catalogue("trofei/results")
_refuse = Catalogue("trofei/refusals")


@click.command("import")
@click.argument("contest")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--check-only", is_flag=True, help="They only confirm others' QSOs, and are not entries.")
@click.pass_obj
def command(app: App, contest: str, paths: tuple[str, ...], check_only: bool) -> None:
    """Import files, folders or ZIPs of logs into a Trofei contest.

    They count as in time, and their senders get no receipt. Use it for logs from ARI's web upload, and with
    --check-only for foreign ones from the IARU exchange. A file that is already in force is passed over.
    Of several for one station and band, the one with most QSOs is taken. One that would displace what the
    station itself sent is held for you to choose. Exits 1 if no log can be used.
    """
    unused = folders.Unused()
    with folders.progress_bar() as progress:
        files = folders.read(paths, unused, progress)
        done = importing.import_logs(app.robot, app.actor, contest, files, check_only=check_only)
    app.show([_row(log) for log in done.logs], empty=_say("none-imported"))
    if done.repeats:
        app.say("\n" + app.word(_say("passed-over", count=done.repeats)))
    if any(log.submission.status == Status.REJECTED for log in done.logs):
        app.say("\n" + app.word(_say("rejected-imported")))
    for choice in done.choices:
        app.say("\n" + app.word(choice))
    if done.new_addresses:
        app.say("\n" + app.word(done.new_addresses))
    unused.files += done.unused
    unused.tell(app)
    if not done.logs and not done.repeats:
        raise Refused(_refuse("nothing-to-import"))
    if done.logs and done.is_published:
        app.tell(_say("publish-again", contest=done.contest.id, is_final=done.is_final))


def _row(log: importing.ImportedLog) -> dict[str, Any]:
    submission = log.submission
    return {
        "file": log.file.encode(errors="replace").decode(),
        "call": submission.call,
        "band": submission.band,
        "category": submission.category,
        "status": Status.HELD if submission.hold else submission.status,
        "qsos": submission.qsos,
        "receipt": submission.id,
        "in_force": log.in_force,
        "replaces": log.replaces.id if log.replaces else None,
        "reasons": submission.reasons,
    }
