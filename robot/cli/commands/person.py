from pathlib import Path

import click

from robot.cli.app import App
from robot.upkeep.person import erase, export
from robot.upkeep.person.identity import Person
from robot.wording.phrase import Catalogue

_say = Catalogue("upkeep/results")
_who = click.argument("names", metavar="CALL_OR_ADDRESS...", nargs=-1, required=True)
_only = click.option("--only", is_flag=True, help="Add no call or address to those that are named.")


@click.group("person")
def command() -> None:
    """Export or erase one person's personal data.

    Name them by call, SWL identifier or mail address. A call brings in the addresses that serve it alone,
    and an address the one call that it serves.
    """


@command.command("export")
@_who
@click.option(
    "--output",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The ZIP file to write.",
)
@_only
@click.pass_obj
def export_data(app: App, names: tuple[str, ...], output: Path, only: bool) -> None:
    """Write a person's mails, files and records into a ZIP file that they can read."""
    found = export.collect(app.robot, app.actor, names, output=output, only=only)
    export.write(output, found.members)
    _say_who(app, found.person)
    for address, others in found.left_out.items():
        app.tell(_say("mail-left-out", address=address, others=others))
    app.tell(_say("exported", count=len(found.members), path=output))
    if app.json:
        app.show([{**_row(found.person), "file": str(output), "files": len(found.members)}])


@command.command("erase")
@_who
@click.option("--yes", is_flag=True, help="Erase. Without it, the command only shows what it would erase.")
@_only
@click.pass_obj
def erase_data(app: App, names: tuple[str, ...], yes: bool, only: bool) -> None:
    """Erase a person's names, addresses, phones, remarks and mails for good. Calls, QSOs and scores stay."""
    plan = erase.erase(app.robot, app.actor, names, yes=yes, only=only)
    person, left = plan.survey.person, list(map(app.word, plan.left))
    counts = {
        "incoming_mails": len(plan.inbound),
        "outgoing_mails": len(plan.outbound),
        "files_deleted": len(plan.deleted_files),
        "logs_rewritten": len(plan.rewritten),
    }
    _say_who(app, person)
    app.tell(_say("names", names=sorted(name.title() for name in plan.survey.own.names)))
    app.tell(_say("to-erase", **counts))
    for sentence in left:
        app.say(f"! {sentence}")
    app.tell(_say("erased") if yes else _say("not-erased"))
    if app.json:
        app.show([{**_row(person), **counts, "left": left, "erased": yes}])


def _say_who(app: App, person: Person) -> None:
    app.tell(_say("calls", calls=sorted(person.stations)))
    app.tell(_say("addresses", addresses=sorted(person.addresses)))


def _row(person: Person) -> dict[str, list[str]]:
    return {"calls": sorted(person.stations), "addresses": sorted(person.addresses)}
