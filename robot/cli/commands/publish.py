"""`ari-robot publish`"""

import click

from robot.cli.app import App
from robot.contests.publication import publishing
from robot.contests.publication.publishing import Published
from robot.mail import handling
from robot.wording.phrase import Catalogue

_say = Catalogue("publication/results")
_notice = Catalogue("publication/notices")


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
    is_alone = app.transcript is None  # a mailed command runs in the robot, which does the rest by itself
    while is_alone and handling.handle_next(app.robot):
        pass
    published = publishing.publish(app.robot, app.actor, scope, note=note, reopen=reopen)
    if app.json:
        names = ("scope", "number", "published", "open_until")
        app.show([{name: getattr(published.edition, name) for name in names}])
    _tell(app, published)
    if is_alone:
        app.tell(_say("writing"))
        finished = publishing.finish_now(app.robot, published)
        if finished.reports_wait:
            app.tell(_say("reports-queued"))
        app.tell(_say("done", path=finished.page))


def _tell(app: App, published: Published) -> None:
    edition, forecast = published.edition, published.forecast
    app.tell(_say("published", edition=edition) if published.is_new else _say("unchanged", edition=edition))
    app.tell(_say("open-until", day=edition.open_until))
    for contest in published.unpublished:
        app.tell(_say("counted-as-it-stands", contest=contest.id))
    if published.not_taken:
        app.tell(_say("mail-not-taken", mails=published.not_taken[:5], count=len(published.not_taken)))
    if published.about_the_roll:
        app.tell(_notice.of(published.about_the_roll))
    app.tell(_say("reports-take-long", forecast=forecast) if forecast else _say("reports-follow"))
    if forecast and forecast.delays_results:
        app.tell(_say("results-will-wait"))
