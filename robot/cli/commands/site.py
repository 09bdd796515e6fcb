"""`ari-robot site`"""

import click

from robot.cli.app import App
from robot.contests.publication import pages
from robot.wording.phrase import Catalogue

_say = Catalogue("publication/results")


@click.command()
@click.option("--afresh", is_flag=True, help="Also make the pages and maps of published results again.")
@click.pass_obj
def command(app: App, afresh: bool) -> None:
    """Rebuild site/ from the database.

    The robot does this by itself at every change. Run it after a restore, or after changing a setting.
    """
    app.tell(_say("site-rebuilt", path=pages.rebuild_site(app.robot, app.actor, afresh=afresh)))
