"""`ari-robot site`"""

import click

from robot.cli.app import App
from robot.core import site
from robot.publish import tree


@click.command()
@click.option("--afresh", is_flag=True, help="Also make the pages and maps of published results again.")
@click.pass_obj
def command(app: App, afresh: bool) -> None:
    """Rebuild site/ from the database.

    The robot does this by itself at every change. Run it after a restore, or after changing a setting.
    """
    site.rebuild(app.robot, afresh=afresh)
    app.say(f"The site is in {app.robot.home / tree.LIVE}.")
