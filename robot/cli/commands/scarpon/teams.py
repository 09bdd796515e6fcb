"""The `scarpon` commands about teams."""

from datetime import datetime

import click

from robot.cli.app import ID, App, why_option
from robot.scarpon import requests, roster, seasons
from robot.wording.phrase import Catalogue

YEAR = click.IntRange(seasons.FIRST_YEAR, seasons.LAST_YEAR)
_say = Catalogue("scarpon/results")
_year_option = click.option("--year", type=YEAR, help="The season. By default, the team's latest.")


def _row(app: App, entry: roster.Entry) -> dict[str, object]:
    team = entry.team
    return {
        "id": team.id,
        "name": team.name,
        "calls": team.calls,
        "sections": [member.section or (None if app.json else "?") for member in team.members],
        "addresses": entry.addresses,
        "consent": team.consent,
        "since": team.since,
        "unpaid": team.unpaid,
    }


def _report(app: App, entry: roster.Entry) -> None:
    app.tell(_say("registered", name=entry.team.name, year=entry.year))
    app.show([_row(app, entry)])
    if entry.without_section:
        app.tell(_say("without-section", calls=entry.without_section))
    for number in entry.worked_a_mate:
        app.tell(_say("worked-a-mate", number=number))


@click.command()
@click.argument("name")
@click.argument("calls", metavar="CALL[:SECTION]...", nargs=-1, required=True)
@click.option("--year", type=YEAR, help="The season. By default, this year.")
@click.option(
    "--email", "emails", metavar="ADDRESS", multiple=True, help="Who may send its outings. Repeatable."
)
@click.option("--consent/--no-consent", default=None, help="Whether its reports and photos may be published.")
@click.option(
    "--since",
    type=click.DateTime(["%Y-%m-%d"]),
    help="Earlier outings do not count. By default all the year's do.",
)
@click.option("--rename", is_flag=True, help="Give a new name to the team that has just these calls.")
@why_option
@click.pass_obj
def register(
    app: App,
    name: str,
    calls: tuple[str, ...],
    year: int | None,
    emails: tuple[str, ...],
    consent: bool | None,
    since: datetime | None,
    rename: bool,
    why: str,
) -> None:
    """Register a team or a single operator.

    SECTION is a town, four digits, an ASC, or `none` for a non-member: IN3AAA:Trento. Give the command
    again to add an address or sections, or to let newcomers join a single.
    """
    entry = roster.register(
        app.robot,
        app.actor,
        name,
        calls,
        year=year,
        email=emails,
        consent=consent,
        since=since.date() if since else None,
        rename=rename,
        why=why,
    )
    _report(app, entry)


@click.command("requests")
@click.pass_obj
def list_requests(app: App) -> None:
    """Show the mailed registrations that wait to be confirmed."""
    rows = [
        {
            "id": request.id,
            "year": request.year,
            "name": request.form.team_name,
            "calls": list(request.form.members or ()),
            "sender": request.sender,
            "arrived": request.arrived,
        }
        for request in requests.unanswered(app.robot, app.actor)
    ]
    app.show(rows, empty=_say("no-requests"))


@click.command()
@click.argument("number", metavar="ID", type=ID)
@why_option
@click.pass_obj
def confirm(app: App, number: int, why: str) -> None:
    """Confirm a mailed registration, from the day it arrived."""
    _report(app, requests.confirm(app.robot, app.actor, number, why=why))


@click.command()
@click.argument("number", metavar="ID", type=ID)
@why_option
@click.pass_obj
def decline(app: App, number: int, why: str) -> None:
    """Decline a mailed registration. Its sender is told, with the reason."""
    request = requests.decline(app.robot, app.actor, number, why=why)
    app.tell(_say("declined", sender=request.sender))


@click.command("teams")
@click.argument("year", type=YEAR)
@click.pass_obj
def list_teams(app: App, year: int) -> None:
    """Show a season's teams, who has not paid, and their breaches."""
    rows = [
        {**_row(app, entry), "breaches": entry.record.breaches, "disqualified": entry.record.is_disqualified}
        for entry in roster.entries(app.robot, app.actor, year)
    ]
    app.show(rows, empty=_say("no-teams", year=year))


@click.command()
@click.argument("name", metavar="TEAM")
@click.argument("calls", metavar="[CALL]...", nargs=-1)
@_year_option
@why_option
@click.pass_obj
def paid(app: App, name: str, calls: tuple[str, ...], year: int | None, why: str) -> None:
    """Mark the fee as paid, by a team or some of its members."""
    year, team, payers = roster.mark_paid(app.robot, app.actor, name, calls, year=year, why=why)
    app.tell(_say("paid", name=team.name, year=year, calls=payers))


@click.command()
@click.argument("name", metavar="TEAM")
@click.argument("answer", type=click.Choice(["yes", "no"], case_sensitive=False))
@_year_option
@why_option
@click.pass_obj
def consent(app: App, name: str, answer: str, year: int | None, why: str) -> None:
    """Record whether a team's reports and photos may be published."""
    year, team = roster.set_consent(app.robot, app.actor, name, answer, year=year, why=why)
    app.tell(_say("consent", name=team.name, year=year, given=team.consent))


COMMANDS = (register, list_requests, confirm, decline, list_teams, paid, consent)
