"""What the commands on one Trofei log share."""

from collections.abc import Callable
from typing import TypeVar

import click

from robot.cli.app import App
from robot.contests.adjudication import results
from robot.contests.adjudication.overrule import Manager, title
from robot.contests.intake import entries
from rules.radio import band
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry
from storage import finals, publications
from storage.decisions import Decision

F = TypeVar("F", bound=Callable[..., object])


def _band(context: click.Context, option: click.Parameter, text: str | None) -> str | None:
    name = None if text is None else band.parse(text, bare_metres=text == "2")
    if text is not None and name is None:
        raise click.BadParameter("write it as 2m, 70cm, 144 or 1296")
    return name


def names_a_log(command: F) -> F:
    """Adds CONTEST, CALL and --band."""
    band_option = click.option(
        "--band",
        "band_name",
        metavar="BAND",
        callback=_band,
        help="Which log, if the station has several: 2m, 432.",
    )
    return click.argument("contest")(click.argument("call")(band_option(command)))


def manager(app: App, contest: str, why: str) -> Manager:
    return Manager(app.robot, app.contest(contest), app.who, why)


def confirm(app: App, contest: Contest, decision: Decision, station: str) -> None:
    """Says what was recorded, and how the station's logs now stand."""
    app.say(f"Decision {decision.id}: {decision.kind} {decision.target}.")
    scores = {each.receipt: each.score for each in results.checked(app.robot, contest).entries}
    rows = []
    for entry in entries.of_contest(app.robot, contest):
        if station == entry.station or decision.data.get("receipt") == entry.submission.id:
            score = scores.get(entry.submission.id)
            app.say(_standing(entry, score))
            rows.append(
                {
                    "decision": decision.id,
                    "call": entry.call,
                    "band": entry.band,
                    "category": entry.category,
                    "status": entry.status,
                    "score": score,
                }
            )
    app.say(f"To take it back: ari-robot decisions undo {decision.id}")
    remind_to_publish(app, contest)
    if app.json:
        app.show(rows)


def _standing(entry: Entry, score: int | None) -> str:
    reasons = f" ({', '.join(entry.reasons)})" if entry.reasons else ""
    category = f", category {entry.category}" if entry.category else ""
    points = "" if score is None else f", {score:,} points"
    return f"{title(entry.submission)}: {entry.status}{reasons}{category}{points}."


def remind_to_publish(app: App, contest: Contest) -> None:
    if publications.latest(app.robot.db, contest.id):
        reopen = " --reopen" if finals.is_final(app.robot.db, contest.id) else ""
        app.say(
            f"The published results stay as they are until you run: ari-robot publish {contest.id}{reopen}"
        )
