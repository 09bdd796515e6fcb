"""`ari-robot results`"""

from itertools import groupby

import click

from robot.cli.app import App
from robot.contests.publication import downloads, standings
from robot.contests.publication.wording import Wording
from robot.wording.phrase import Catalogue

_say = Catalogue("publication/results")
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
    found = standings.look_up(app.robot, app.actor, scope, ranking=ranking)
    summary, shown = found.summary, found.rankings
    rows = {name: list(its) for name, its in groupby(downloads.rows(summary), lambda row: row["ranking"])}
    if app.json:
        app.show([row for each in shown for row in rows[each.name]])
        return
    wording = Wording(app.robot, app.language)
    phase = _say("phase", phase=found.phase, latest=found.latest, needed=found.contests_needed)
    app.say(f"{wording.event(summary)}. {app.word(phase)}")
    for each in shown:
        app.say(f"\n{wording.title(summary, each)}  [{each.name}]")
        its = [{**row, "qrp": row["qrp"] or None} for row in rows[each.name]]
        app.table(its, [name for name in _COLUMNS if any(row[name] is not None for row in its)])
    if not shown:
        app.tell(_say("nobody-ranked"))
