"""`ari-robot publish`"""

from datetime import timedelta

import click

from robot.cli.app import App
from robot.contests.publication import follow_up, paths, publishing, standings, winners
from robot.core import site
from robot.mail import handling
from robot.publish import tree
from robot.transport import delivery, pace
from storage import publications
from storage.outbox import Priority
from storage.publications import Edition


@click.command("publish")
@click.argument("scope", metavar="CONTEST|SEASON")
@click.option("--note", default="", help="What has changed since the last edition. It is shown on the site.")
@click.option("--reopen", is_flag=True, help="Publish again results that are already final.")
@click.pass_obj
def command(app: App, scope: str, note: str, reopen: bool) -> None:
    """Publish the results, mail the check reports, and open the days for corrections.

    Publishing again keeps the earlier edition on the site, starts those days afresh, and mails only
    the reports that changed.
    """
    robot, by_mail = app.robot, app.transcript is not None
    while not by_mail and handling.handle_next(robot):
        pass
    before = publications.latest(robot.db, scope)
    edition = publishing.publish(robot, scope, who=app.who, note=note, reopen=reopen)
    if app.json:
        names = ("scope", "number", "published", "open_until")
        app.show([{name: getattr(edition, name) for name in names}])
    _tell(app, edition, before)
    _tell_how_long(app, edition)
    if by_mail:
        return
    app.say("Writing the site and the check reports. A large contest can take a minute.")
    site.rebuild(robot)
    publishing.mail_reports(robot, scope)
    if delivery.lacks_secrets(robot):
        app.say("The check reports are queued, and the running robot sends them.")
    else:
        delivery.send_due(robot)
    app.say(f"Done: {robot.home / tree.LIVE / paths.index(scope)}")


def _tell_how_long(app: App, edition: Edition) -> None:
    robot = app.robot
    count = publishing.reports_to_come(robot, edition)
    last = pace.last_leaves(robot, "trofei", [Priority.BULK] * count)
    hours = round((last - robot.now()) / timedelta(hours=1))
    if not (count and hours):
        app.say("The site and the check reports follow in a few minutes.")
        return
    span = f"{hours} hour{'s' * (hours > 1)}" if hours < 48 else f"{round(hours / 24)} days"
    app.say(
        f"At the relay's pace the {count} check reports take about {span}: "
        f"the last leaves around {last:%Y-%m-%d %H:%M} UTC. Answers to entrants go first."
    )
    if last > edition.open_until:
        app.say("That is after the last day for corrections, so the results will wait for the reports.")


def _tell(app: App, edition: Edition, before: Edition | None) -> None:
    robot, scope = app.robot, edition.scope
    if edition == before:
        app.say(f"Nothing has changed in {scope} since edition {edition.number}, published today.")
    else:
        app.say(f"Published edition {edition.number} of {scope}.")
    app.say(f"Corrections can be asked for through {edition.open_until:%Y-%m-%d}.")
    for contest in standings.unpublished(robot, standings.contests_of(robot, scope)):
        app.say(f"{contest.id} is not published: it is counted as it stands.")
    if finding := winners.about_the_roll(robot, scope):
        app.say(robot.templates.say(finding, "en", follow_up.CATALOGUE))
