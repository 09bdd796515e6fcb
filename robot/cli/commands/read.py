from functools import partial
from typing import Any

import click

from robot.basics import plain
from robot.cli import files, findings
from robot.cli.app import App
from robot.contests.intake import trying
from robot.wording.phrase import Catalogue
from rules.findings import Finding
from rules.radio import band
from rules.radio.log import Log

_say = Catalogue("trofei/results")


@click.command("read")
@click.argument("names", metavar="FILE...", nargs=-1, required=True)
@click.pass_obj
def command(app: App, names: tuple[str, ...]) -> None:
    """Show what the robot reads in any log or list. Exit 1 if it reads none."""
    rows = []
    for name, found in files.handed_to(partial(trying.read, app.home, app.actor, now=app.clock.now()), names):
        if isinstance(found, Finding):
            _complain(app, name, found)
        else:
            rows += [_row(app, name, log) for log in found]
    if app.json:
        app.show(rows)
    else:
        for row in rows:
            _print(app, row)
    if not rows:
        raise click.exceptions.Exit(1)


def _complain(app: App, name: str, reason: Finding) -> None:
    where = f"{name}, {app.word(_say('at-line', at=reason.line))}" if reason.line else name
    [problem] = findings.rows(app, [reason], app.language)
    click.echo(plain.line(f"{where}: {problem['message']}", 2000), err=True)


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
        "problems": findings.rows(app, log.problems, app.language),
    }


def _print(app: App, row: dict[str, Any]) -> None:
    facts = [
        row["format"].upper(),
        row["call"] or app.word(_say("no-own-call")),
        row["locator"],
        row["band"] and band.label(row["band"]),
        app.word(_say("qsos", count=len(row["qsos"]))),
    ]
    app.say(plain.line(f"{row['file']}: {', '.join(filter(None, facts))}", 2000))
    if row["qsos"]:
        app.table(row["qsos"], list(row["qsos"][0]))
    findings.say(app, row["problems"])
    app.say()
