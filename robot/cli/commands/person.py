from pathlib import Path

import click

from robot.cli.app import App
from robot.upkeep import backup
from robot.upkeep.person import erase, export, identity
from robot.upkeep.person.identity import Person
from robot.upkeep.person.survey import Surveyor
from robot.wording.refusal import Refused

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
    backup.refuse_public(app.home, output)
    person = identity.identify(app.robot, names, only=only)
    members = export.contents(app.robot, Surveyor(app.robot, person).own_data())
    if not members:
        raise Refused(f"The robot holds nothing on {', '.join(names)}.")
    export.write(output, members)
    _say_who(app, person)
    for address in sorted(set(person.shared) - person.addresses):
        app.say(
            f"The mail of {address} is left out, since it also serves {', '.join(person.shared[address])}."
        )
    app.say(f"Wrote {len(members)} files into {output}. Look through it before you pass it on.")
    if app.json:
        app.show([{**_row(person), "file": str(output), "files": len(members)}])


@command.command("erase")
@_who
@click.option("--yes", is_flag=True, help="Erase. Without it, the command only shows what it would erase.")
@_only
@click.pass_obj
def erase_data(app: App, names: tuple[str, ...], yes: bool, only: bool) -> None:
    """Erase a person's names, addresses, phones, remarks and mails for good. Calls, QSOs and scores stay."""
    person = identity.identify(app.robot, names, only=only)
    surveyor = Surveyor(app.robot, person)
    plan = erase.plan(app.robot, surveyor)
    if yes:
        plan = erase.carry_out(app.robot, surveyor)
    counts = {
        "incoming_mails": len(plan.inbound),
        "outgoing_mails": len(plan.outbound),
        "files_deleted": len(plan.deleted_files),
        "logs_rewritten": len(plan.rewritten),
    }
    _say_who(app, person)
    app.say(f"Names: {', '.join(sorted(name.title() for name in plan.survey.own.names)) or '-'}")
    app.say(", ".join(f"{name.replace('_', ' ')}: {count}" for name, count in counts.items()).capitalize())
    for sentence in plan.left:
        app.say(f"! {sentence}")
    if yes:
        app.say(
            "Erased. Older backups, the mailboxes and the system's log are not touched: see to those too."
        )
    else:
        app.say("Nothing has been erased. Add --yes to do it: it cannot be undone.")
    if app.json:
        app.show([{**_row(person), **counts, "left": plan.left, "erased": yes}])


def _say_who(app: App, person: Person) -> None:
    app.say(f"Calls: {', '.join(sorted(person.stations)) or '-'}")
    app.say(f"Addresses: {', '.join(sorted(person.addresses)) or '-'}")


def _row(person: Person) -> dict[str, list[str]]:
    return {"calls": sorted(person.stations), "addresses": sorted(person.addresses)}
