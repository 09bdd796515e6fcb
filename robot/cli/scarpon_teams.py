"""The `scarpon` commands about teams."""

from datetime import datetime

import click

from robot.basics import plain
from robot.cli.app import ID, App, why_option
from robot.core import admission
from robot.scarpon import registration, requests, seasons
from robot.wording.refusal import Refused
from rules import addresses
from rules.radio import call
from rules.scarpon import teams
from rules.scarpon.teams import Team
from storage import scarpon, scarpon_requests

YEAR = click.IntRange(2005, 2199)
_year_option = click.option("--year", type=YEAR, help="The season. By default, the team's latest.")


def _row(app: App, year: int, team: Team) -> dict[str, object]:
    return {
        "id": team.id,
        "name": team.name,
        "calls": team.calls,
        "sections": [member.section or (None if app.json else "?") for member in team.members],
        "addresses": admission.addresses(app.robot, seasons.owner(year, team.name)),
        "consent": team.consent,
        "since": team.since,
        "unpaid": team.unpaid,
    }


def _report(app: App, year: int, team: Team) -> None:
    app.say(f"{team.name} is registered for {year}.")
    app.show([_row(app, year, team)])
    if unknown := [member.call for member in team.members if not member.section]:
        app.say(
            f"No section is known for {', '.join(unknown)}: the rule on outsiders was not checked for them."
        )
    for verdict in seasons.record(app.robot, year, team).verdicts:
        if any(fault.code == "team-mate" for fault in verdict.standing_faults):
            lift = f"ari-robot scarpon lift {verdict.number} team-mate"
            app.say(
                f"Outing {verdict.number} has a QSO with a team mate and does not count; `{lift}` allows it."
            )


def _refuse_second_name(app: App, year: int, name: str, calls: list[str]) -> None:
    known, signs = seasons.teams(app.robot, year), {call.base(call.normalise(sign)) for sign in calls}
    same = next((team for team in known if set(team.calls) == signs), None)
    if same and not teams.named(known, name):
        raise Refused(
            f"{same.name} already has {', '.join(same.calls)}, and nobody may be in two teams. "
            "To change its name, add --rename."
        )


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
    valid = [addresses.parse(address) for address in emails]
    if None in valid:
        raise Refused(f"{emails[valid.index(None)]!r} is not a mail address.")
    year = year or app.robot.now().year
    typed = [(sign.strip(","), section) for sign, _, section in (text.partition(":") for text in calls)]
    if not rename:
        _refuse_second_name(app, year, name, [sign for sign, _ in typed])
    team = registration.register(
        app.robot,
        year,
        plain.line(name),
        typed,
        list(filter(None, valid)),
        consent=consent,
        since=since.date() if since else None,
        who=app.who,
        why=why,
    )
    _report(app, year, team)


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
        for request in scarpon_requests.waiting(app.robot.db)
    ]
    app.show(rows, empty="No registration waits.")


@click.command()
@click.argument("number", metavar="ID", type=ID)
@why_option
@click.pass_obj
def confirm(app: App, number: int, why: str) -> None:
    """Confirm a mailed registration, from the day it arrived."""
    _report(app, *requests.confirm(app.robot, number, who=app.who, why=why))


@click.command()
@click.argument("number", metavar="ID", type=ID)
@why_option
@click.pass_obj
def decline(app: App, number: int, why: str) -> None:
    """Decline a mailed registration. Its sender is told, with the reason."""
    request = requests.decline(app.robot, number, who=app.who, why=why)
    app.say(f"Declined the registration from {request.sender}.")


@click.command("teams")
@click.argument("year", type=YEAR)
@click.pass_obj
def list_teams(app: App, year: int) -> None:
    """Show a season's teams, who has not paid, and their breaches."""
    rows = [
        {**_row(app, year, record.team), "breaches": record.breaches, "disqualified": record.is_disqualified}
        for record in seasons.records(app.robot, year)
    ]
    app.show(rows, empty=f"No team is registered for {year}.")


def _find(app: App, name: str, year: int | None) -> tuple[int, Team]:
    for season in [year] if year else reversed(scarpon.years(app.robot.db)):
        known = seasons.teams(app.robot, season)
        if team := teams.named(known, name) or teams.of_call(known, call.normalise(name)):
            return season, team
    raise Refused(f"There is no team {name!r}. `ari-robot scarpon teams YEAR` shows them.")


@click.command()
@click.argument("name", metavar="TEAM")
@click.argument("calls", metavar="[CALL]...", nargs=-1)
@_year_option
@why_option
@click.pass_obj
def paid(app: App, name: str, calls: tuple[str, ...], year: int | None, why: str) -> None:
    """Mark the fee as paid, by a team or some of its members."""
    year, team = _find(app, name, year)
    if not calls and not teams.named([team], name):
        calls = (name,)
    signs = [call.base(call.normalise(sign)) for sign in calls] or team.unpaid
    if strangers := [sign for sign in signs if sign not in team.calls]:
        raise Refused(f"{strangers[0]} is not in {team.name}: its members are {', '.join(team.calls)}.")
    if not set(signs) & set(team.unpaid):
        raise Refused("That fee is already marked as paid.")
    registration.decide(
        app.robot, year, "paid", team.name, {"team": team.id, "calls": signs}, who=app.who, why=why
    )
    app.say(f"{team.name}, {year}: paid by {', '.join(signs)}.")


@click.command()
@click.argument("name", metavar="TEAM")
@click.argument("answer", type=click.Choice(["yes", "no"], case_sensitive=False))
@_year_option
@why_option
@click.pass_obj
def consent(app: App, name: str, answer: str, year: int | None, why: str) -> None:
    """Record whether a team's reports and photos may be published."""
    year, team = _find(app, name, year)
    data = {"team": team.id, "consent": answer == "yes"}
    registration.decide(app.robot, year, "consent", team.name, data, who=app.who, why=why)
    app.say(f"{team.name}, {year}: reports and photos are {'' if data['consent'] else 'not '}published.")


COMMANDS = (register, list_requests, confirm, decline, list_teams, paid, consent)
