import re

import click

from robot.cli.app import App
from robot.rulebooks import books
from robot.wording.refusal import Refused
from rules.trofei.calendar import YEARS


@click.command("rulebook")
@click.argument("year", type=click.IntRange(YEARS[0], YEARS[-1]))
@click.pass_obj
def command(app: App, year: int) -> None:
    """Start a year's Trofei rulebook in the home, as a copy of the one that applies to it now."""
    target = app.home / "rulebooks" / f"trofei-{year}.toml"
    if target.exists():
        raise Refused(f"{target} is already there: edit it.")
    [source] = books.files(app.home, f"trofei-{books.trofei(app.home).book(year).year}.toml")
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(
        re.sub(r"(?m)^\s*?year\s*=\s*\d+", f"\nyear = {year}", books.text_of(source), count=1), "utf-8"
    )
    app.say(f"Wrote {target}. Edit what has changed, then run `ari-robot doctor`.")
