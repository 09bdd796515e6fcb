import click

from robot.awards import register, sasc_requests
from robot.cli.app import App, why_option
from robot.wording.phrase import Catalogue
from rules.awards.sasc import Sasc

_say = Catalogue("awards/results")
_EMAIL_HELP = "An activator's address: it gets the reminder, and a log from any other is held. Repeatable."


@click.group("sasc")
def command() -> None:
    """The register of special section codes."""


@command.command("add")
@click.argument("code")
@click.option("--call", required=True, help="The only call that may give it.")
@click.option("--section", default="", help="Its ASC, four digits or name. An H, Y or Z code may have none.")
@click.option("--from", "first", required=True, metavar="DATE", help="Its first day, as in 2017-07-01.")
@click.option("--to", "last", required=True, metavar="DATE", help="Its last day.")
@click.option("--event", default="", help="What it celebrates. The site shows it.")
@click.option("--email", multiple=True, help=_EMAIL_HELP)
@why_option
@click.pass_obj
def add(
    app: App,
    code: str,
    call: str,
    section: str,
    first: str,
    last: str,
    event: str,
    email: tuple[str, ...],
    why: str,
) -> None:
    """Register a special code."""
    given = {"call": call, "section": section, "from_": first, "to": last, "event": event}
    _show(app, register.add(app.robot, app.actor, code, **given, email=email, why=why))


@command.command("change")
@click.argument("code")
@click.option("--call", help="The right call.")
@click.option("--from", "first", metavar="DATE", help="The right first day.")
@click.option("--to", "last", metavar="DATE", help="The right last day.")
@click.option("--event", help="What it celebrates.")
@click.option("--email", multiple=True, help=_EMAIL_HELP)
@why_option
@click.pass_obj
def change(
    app: App,
    code: str,
    call: str | None,
    first: str | None,
    last: str | None,
    event: str | None,
    email: tuple[str, ...],
    why: str,
) -> None:
    """Correct a registered code, or give its activator an address."""
    given = {"call": call, "from_": first, "to": last, "event": event}
    _show(app, register.change(app.robot, app.actor, code, **given, email=email, why=why))


@command.command("list")
@click.pass_obj
def list_(app: App) -> None:
    """Show the register."""
    app.show(list(map(_row, register.listed(app.robot, app.actor))), empty=_say("no-sascs"))


@command.command("requests")
@click.pass_obj
def requests(app: App) -> None:
    """Show the requests that came by mail, each with the code proposed."""
    rows = [
        {"id": each.id, "state": each.state, "code": each.code or None, "sender": each.sender}
        | {key: each.form.get(key) for key in ("name", "section", "first", "last", "event")}
        | {"call": each.form.get("call") or each.form.get("applicant")}
        for each in sasc_requests.listed(app.robot, app.actor)
    ]
    app.show(
        rows, ("id", "state", "code", "call", "first", "last", "event", "sender"), empty=_say("no-requests")
    )


@command.command("approve")
@click.argument("request", metavar="ID", type=click.IntRange(1, 2**31))
@click.option("--code", default="", help="Another code than the one proposed.")
@why_option
@click.pass_obj
def approve(app: App, request: int, code: str, why: str) -> None:
    """Grant a request: register its code, and tell who asked."""
    _show(app, sasc_requests.approve(app.robot, app.actor, request, code=code, why=why))


@command.command("refuse")
@click.argument("request", metavar="ID", type=click.IntRange(1, 2**31))
@why_option
@click.pass_obj
def refuse(app: App, request: int, why: str) -> None:
    """Refuse a request. Who asked is told, with the reason."""
    sasc_requests.refuse(app.robot, app.actor, request, why=why)
    app.tell(_say("request-refused", number=request))


def _show(app: App, registered: register.Registered) -> None:
    app.show([_row(registered.entry)])
    for warning in registered.warnings:
        app.tell(warning)


def _row(entry: Sasc) -> dict[str, object]:
    known = {"code": entry.code, "call": entry.call, "section": entry.section or None}
    return {**known, "from": entry.first_day, "to": entry.last_day, "event": entry.event}
