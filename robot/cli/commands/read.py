from pathlib import Path
from typing import Any

import click

from robot.basics import plain
from robot.cli import files, findings
from robot.cli.app import App
from robot.readers import anything, swl_dates
from robot.readers.errors import Unreadable
from robot.rulebooks import books
from rules.radio import band
from rules.radio.log import Log


@click.command("read")
@click.argument("names", metavar="FILE...", nargs=-1, required=True)
@click.pass_obj
def command(app: App, names: tuple[str, ...]) -> None:
    """Show what the robot reads in any log or list. Exit 1 if it reads none."""
    rows = [_row(app, name, log) for name in names for log in _logs(app, name)]
    if app.json:
        app.show(rows)
    else:
        for row in rows:
            _say(app, row)
    if not rows:
        raise click.exceptions.Exit(1)


def _logs(app: App, name: str) -> list[Log]:
    year_of = swl_dates.inferred(books.trofei(app.home), app.clock.now())
    try:
        data = files.contents(name)
        if logs := anything.read(data, [Path(name).name], year_of):
            return logs
        reason = findings.no_log(name, data)
    except Unreadable as error:
        reason = error.finding
    where = f"{name}, line {reason.line}" if reason.line else name
    click.echo(plain.line(f"{where}: {findings.rows(app, [reason])[0]['message']}", 2000), err=True)
    return []


def _row(app: App, name: str, log: Log) -> dict[str, Any]:
    qsos = [
        {
            "line": qso.line,
            "time": qso.time,
            "call": qso.call,
            "band": qso.band,
            "mode": qso.mode,
            "report": qso.report,
            "serial": qso.serial,
            "locator": qso.locator,
        }
        for qso in log.qsos
    ]
    return {
        "file": name,
        "format": log.format,
        "call": log.call or None,
        "band": log.band,
        "locator": log.locator or None,
        "qsos": qsos,
        "problems": findings.rows(app, log.problems),
    }


def _say(app: App, row: dict[str, Any]) -> None:
    facts = [
        row["format"].upper(),
        row["call"] or "no own call",
        row["locator"],
        row["band"] and band.label(row["band"]),
    ]
    app.say(plain.line(f"{row['file']}: {', '.join(filter(None, facts))}, {len(row['qsos'])} QSOs", 2000))
    if row["qsos"]:
        app.table(row["qsos"], list(row["qsos"][0]))
    findings.say(app, row["problems"])
    app.say()
