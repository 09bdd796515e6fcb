import click

from robot.cli.app import App
from robot.settings import FILE_NAME, reference
from robot.wording.refusal import Refused


@click.command("init")
@click.pass_obj
def command(app: App) -> None:
    """Write a commented robot.toml in the home. It never overwrites one."""
    path = app.home / FILE_NAME
    app.home.mkdir(parents=True, exist_ok=True)
    try:
        path.touch(mode=0o600, exist_ok=False)  # it may come to hold passwords
    except FileExistsError:
        raise Refused(f"{path} is already there. To start afresh, move it away first.") from None
    path.write_text(reference.commented_toml(), "utf-8")
    app.say(f"Wrote {path}. Set [addresses] and [managers] there, then run `ari-robot doctor`.")
