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
from rules.trofei.intake import Judgement, Status

_say = Catalogue("trofei/results")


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
    language = language if app.language == "en" else app.language  # given before the command's name
    rows = []
    check = partial(trying.check, app.home, app.actor, now=app.clock.now())
    for name, found in files.handed_to(check, names):
        if isinstance(found, Finding):
            rows.append(_no_log_row(app, name, found, language))
        else:
            rows += [_row(app, name, judgement, language) for judgement in found]
    if app.json:
        app.show(rows)
    else:
        for row in rows:
            _print(app, row)
    if any(row["status"] == Status.REJECTED for row in rows):
        raise click.exceptions.Exit(1)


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


def _print(app: App, row: dict[str, Any]) -> None:
    facts = [
        row["call"],
        row["contest"],
        row["band"] and band.label(row["band"]),
        row["category"] and app.word(_say("category", category=row["category"])),
        row["qsos"] and app.word(_say("scored", qsos=row["qsos"], score=row["score"])),
    ]
    app.say(plain.line(f"{row['file']}: {'; '.join(filter(None, [row['status'], *facts]))}", 2000))
    findings.say(app, row["problems"])
