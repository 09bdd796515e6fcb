import click

from robot.cli.app import App
from robot.upkeep import home


@click.command("init")
@click.pass_obj
def command(app: App) -> None:
    """Write a commented robot.toml in the home. It never overwrites one."""
    path = home.write_settings(app.home, app.actor)
    app.say(f"Wrote {path}. Set [addresses] and [managers] there, then run `ari-robot doctor`.")
