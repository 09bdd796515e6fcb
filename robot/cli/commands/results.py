"""`ari-robot results`"""

from itertools import groupby

import click

from robot.cli.app import App
from robot.contests.publication import downloads, standings
from robot.contests.publication.edition import Summary
from robot.contests.publication.wording import Wording
from robot.wording.refusal import Refused
from storage import finals, publications

_COLUMNS = (
    "rank",
    "name",
    "section_name",
    "score",
    "qsos",
    "claimed_score",
    "lost_percent",
    "locator",
    "qrp",
)


@click.command("results")
@click.argument("scope", metavar="CONTEST|SEASON")
@click.option("--ranking", default="", help="Show only this one: 01, overall-single, nord-01, sections-A.")
@click.pass_obj
def command(app: App, scope: str, ranking: str) -> None:
    """Show the rankings as they stand. Nothing is published or mailed.

    A contest is named YYYY-MM, and a season YYYY.
    """
    summary = standings.current(app.robot, scope)
    shown = [each for each in summary.rankings if ranking.lower() in ("", each.name.lower())]
    if ranking and not shown:
        names = ", ".join(each.name for each in summary.rankings) or "none"
        raise Refused(f"{scope} has no ranking {ranking!r}. It has: {names}.")
    rows = {name: list(its) for name, its in groupby(downloads.rows(summary), lambda row: row["ranking"])}
    if app.json:
        app.show([row for each in shown for row in rows[each.name]])
        return
    wording = Wording(app.robot, "en")
    app.say(f"{wording.event(summary)}. {_state(app, summary)}")
    for each in shown:
        app.say(f"\n{wording.title(summary, each)}  [{each.name}]")
        its = [{**row, "qrp": row["qrp"] or None} for row in rows[each.name]]
        app.table(its, [name for name in _COLUMNS if any(row[name] is not None for row in its)])
    if not shown:
        app.say("Nobody is ranked yet.")


def _state(app: App, summary: Summary) -> str:
    robot, scope = app.robot, summary.scope
    contests = standings.contests_of(robot, scope)
    if finals.is_final(robot.db, scope):
        return "Final."
    if latest := publications.latest(robot.db, scope):
        return f"As they stand; edition {latest.number} was published on {latest.published:%Y-%m-%d}."
    if summary.is_season:
        return f"Not published. A station needs {contests[0].book.rankings.season_contests} contests."
    if robot.now() <= contests[0].deadline:
        return "Logs can still come: these are the logs' own scores, before the cross-check."
    return "Cross-checked, and not published."
