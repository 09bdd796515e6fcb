from pathlib import Path
from typing import Any

import click

from robot.basics import plain
from robot.cli import files, findings
from robot.cli.app import App
from robot.readers import trofei
from robot.readers.errors import Unreadable
from robot.rulebooks import books, sections
from rules.findings import Finding
from rules.radio import band
from rules.sections import Sections
from rules.trofei import intake
from rules.trofei.calendar import ContestCalendar
from rules.trofei.intake import Judgement, Status


@click.command("check")
@click.argument("names", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--language", type=click.Choice(["en", "it"]), default="en", help="The language of the messages."
)
@click.pass_obj
def command(app: App, names: tuple[str, ...], language: str) -> None:
    """Judge Trofei logs as a mail would, the deadline aside.

    It stores nothing. Exit 1 if a log is rejected or a file has none.
    """
    editions, known = books.trofei(app.home), sections.load(app.home)
    rows = []
    for name in names:
        try:
            rows += [_row(app, name, judgement, language) for judgement in _judge(app, name, editions, known)]
        except Unreadable as error:
            rows.append(_no_log_row(app, name, error.finding, language))
    if app.json:
        app.show(rows)
    else:
        for row in rows:
            _say(app, row)
    if any(row["status"] == Status.REJECTED for row in rows):
        raise click.exceptions.Exit(1)


def _judge(app: App, name: str, editions: ContestCalendar, known: Sections) -> list[Judgement]:
    data, hints, now = files.contents(name), [Path(name).name], app.clock.now()
    if logs := trofei.read(data, hints):
        return [intake.judge(log, editions, known, now, in_time=True) for log in logs]

    from robot.readers import swl, swl_dates
    from rules.trofei import swl_intake

    if logs := swl.read(data, hints, swl_dates.inferred(editions, now)):
        return [swl_intake.judge(log, editions, now, in_time=True) for log in logs]
    raise Unreadable(findings.no_log(name, data))


def _row(app: App, name: str, judgement: Judgement, language: str) -> dict[str, Any]:
    return {
        "file": name,
        "contest": judgement.contest.id if judgement.contest else None,
        "call": judgement.log.call or None,
        "band": judgement.log.band,
        "category": judgement.category.code if judgement.category else None,
        "status": judgement.status,
        "score": judgement.score,
        "claimed": judgement.claimed,
        "qsos": len(judgement.log.qsos),
        "problems": [
            *findings.rows(app, judgement.errors, language, severity="error"),
            *findings.rows(app, judgement.control, language, severity="control"),
            *findings.rows(app, judgement.warnings, language, severity="warning"),
        ],
    }


def _no_log_row(app: App, name: str, reason: Finding, language: str) -> dict[str, Any]:
    return {
        "file": name,
        **dict.fromkeys(("contest", "call", "band", "category", "claimed")),
        "status": Status.REJECTED,
        "score": 0,
        "qsos": 0,
        "problems": findings.rows(app, [reason], language, severity="error"),
    }


def _say(app: App, row: dict[str, Any]) -> None:
    facts = [
        row["call"],
        row["contest"],
        row["band"] and band.label(row["band"]),
        row["category"] and f"category {row['category']}",
        row["qsos"] and f"{row['qsos']} QSOs, {row['score']} points",
    ]
    app.say(plain.line(f"{row['file']}: {'; '.join(filter(None, [row['status'], *facts]))}", 2000))
    findings.say(app, row["problems"])
