"""The `scarpon` commands about outings and standings."""

import click
import msgspec

from robot.cli.app import ID, App, why_option
from robot.cli.commands.scarpon.teams import YEAR
from robot.scarpon import orders, summaries
from robot.wording.phrase import Catalogue
from rules.scarpon import verdicts
from rules.scarpon.outing import Category
from rules.scarpon.verdicts import OutingVerdict, Record

_say = Catalogue("scarpon/results")
_outing = click.argument("number", metavar="OUTING", type=ID)
_COLUMNS = ("id", "team", "date", "locator", "category", "qsos", "score", "km", "status", "reasons")


def _row(record: Record, verdict: OutingVerdict) -> dict[str, object]:
    sheet = verdict.outing.sheet
    reasons = [*verdict.gaps, *verdict.standing_faults]
    return {
        "id": verdict.number,
        "team": record.team.name,
        "date": sheet.day,
        "locator": sheet.locator,
        "place": sheet.place,
        "category": verdict.category,
        "altitude": sheet.altitude,
        "walk": sheet.walk,
        "contest": bool(sheet.contest),
        "arrived": verdict.outing.arrived,
        "qsos": verdict.score.qsos,
        "score": verdict.score.total,
        "km": verdict.km,
        "status": verdict.status,
        "reasons": [f"{f.code}-{f.values['field']}" if f.code == "lacks" else f.code for f in reasons],
    }


@click.command("standings")
@click.argument("year", type=YEAR)
@click.pass_obj
def list_standings(app: App, year: int) -> None:
    """Show the three rankings."""
    rows = msgspec.to_builtins(summaries.rankings(app.robot, app.actor, year))
    app.show(rows, ("ranking", "rank", "name", "score", "outings"), empty=_say("no-standings", year=year))


@click.command("outings")
@click.argument("year", type=YEAR)
@click.pass_obj
def list_outings(app: App, year: int) -> None:
    """Show a season's outings, and why any does not count."""
    records = summaries.outings(app.robot, app.actor, year)
    rows = [_row(record, verdict) for record in records for verdict in record.verdicts]
    app.show(rows, _COLUMNS, empty=_say("no-outings", year=year))


@click.command()
@_outing
@click.pass_obj
def show(app: App, number: int) -> None:
    """Show an outing's sheet, distances and QSOs."""
    found = orders.show(app.robot, app.actor, number)
    row = _row(found.record, found.verdict)
    qsos = [
        {
            "time": f"{contact.clock:%H:%M}" if contact.clock else None,
            **{name: getattr(contact, name) for name in ("operator", "call", "band", "mode", "locator")},
            "verdict": scored.fate,
            "file": contact.file,
            "line": contact.line,
        }
        for scored in found.verdict.score.contacts
        for contact in [scored.contact]
    ]
    distances = [
        {name: getattr(best, name) for name in ("band", "declared", "computed", "km")}
        for best in found.verdict.distances
    ]
    if app.json:
        app.show([{**row, "distances": distances, "contacts": qsos}])
        return
    app.table([row], _COLUMNS)
    for rows in ([{name: row[name] for name in row if name not in _COLUMNS}], distances, qsos):
        if rows:
            app.say()
            app.table(rows, list(rows[0]))


def _report(app: App, ruled: orders.Ruled) -> None:
    found = ruled.outing
    app.tell(_say("ruled", number=ruled.decision.id, breaches=found.record.breaches))
    app.show([_row(found.record, found.verdict)], _COLUMNS)


@click.command()
@_outing
@click.argument("chosen", type=click.Choice([one.value for one in Category], case_sensitive=False))
@why_option
@click.pass_obj
def category(app: App, number: int, chosen: str, why: str) -> None:
    """Change an outing's category."""
    _report(app, orders.set_category(app.robot, app.actor, number, chosen, why=why))


@click.command()
@_outing
@why_option
@click.pass_obj
def accept(app: App, number: int, why: str) -> None:
    """Accept a fourth activation from a distinct place."""
    _report(app, orders.accept(app.robot, app.actor, number, why=why))


@click.command()
@_outing
@click.argument("rule", type=click.Choice(verdicts.LIFTABLE), required=False)
@why_option
@click.pass_obj
def lift(app: App, number: int, rule: str | None, why: str) -> None:
    """Lift a breach, so that the outing counts. Without a rule, all of the outing's."""
    _report(app, orders.lift(app.robot, app.actor, number, rule, why=why))


@click.command()
@_outing
@why_option
@click.pass_obj
def void(app: App, number: int, why: str) -> None:
    """Void an outing. It scores nothing, and is no breach."""
    _report(app, orders.void(app.robot, app.actor, number, why=why))


@click.command()
@_outing
@click.argument("name", metavar="BAND")
@click.argument("km", type=click.IntRange(0, orders.MOST_KM))
@why_option
@click.pass_obj
def qrb(app: App, number: int, name: str, km: int, why: str) -> None:
    """Set the distance that an outing scores in TOP QRB on a band."""
    _report(app, orders.set_distance(app.robot, app.actor, number, name, km, why=why))


@click.command()
@_outing
@why_option
@click.pass_obj
def hide(app: App, number: int, why: str) -> None:
    """Keep an outing's reports and photos off the site."""
    _report(app, orders.hide(app.robot, app.actor, number, why=why))


COMMANDS = (list_standings, list_outings, show, category, accept, lift, void, qrb, hide)
