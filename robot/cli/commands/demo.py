import tempfile
from datetime import UTC, datetime
from pathlib import Path

import click

from robot.cli import files, findings
from robot.cli.app import App
from robot.demo import award, contest, outing, own_logs
from robot.demo.narrator import Narrator
from robot.demo.stage import Stage
from robot.readers.errors import Unreadable
from robot.wording.refusal import Refused

_SETTINGS = '[prizes]\nceremony_place = "Convegno ARI VHF & Up"\nceremony_date = 2027-04-10\n'
_OWN_LOGS_SETTINGS = "[mail]\nanswers_per_day = 100000\n"


@click.command("demo")
@click.argument("names", metavar="[FILE]...", nargs=-1)
@click.pass_obj
def command(app: App, names: tuple[str, ...]) -> None:
    """Watch the real robot at work in a scratch home.

    It plays a contest of made-up stations, an outing and an award; given files, it mails those instead.
    Nothing leaves this machine, and your own home is not touched.
    """
    given = {name: _contents(app, name) for name in names}
    stage = Stage(
        Path(tempfile.mkdtemp(prefix="ari-robot-demo-")), _OWN_LOGS_SETTINGS if given else _SETTINGS
    )
    narrator = Narrator(stage, app.say)
    app.say(f"The robot's scratch home is {stage.home}")
    try:
        if given:
            own_logs.play(narrator, given, app.clock.now())
        else:
            contest.play(narrator)
            narrator.scene(datetime(2026, 5, 13, 9, tzinfo=UTC), "the other desks")
            outing.play(narrator)
            award.play(narrator)
            contest.play_prizes(narrator, datetime(2026, 5, 28, 9, tzinfo=UTC))
            stage.stop()
            stage.run("tick", "--quiet")  # the other winners' mails may still be queued
    finally:
        stage.stop()
    app.say(f"\nThe robot has stopped. Mails sent: {len(stage.sent())}. Any mail program opens them.")
    app.say(f"  Mails:   {stage.home / 'sent' / 'new'}")
    for diploma in stage.home.glob("*.pdf"):
        app.say(f"  Diploma: {diploma}")
    if (front_page := stage.home / "site" / "index.html").exists():
        app.say(f"  Site:    {front_page.as_uri()}")


def _contents(app: App, name: str) -> bytes:
    try:
        return files.contents(name)
    except Unreadable as error:
        raise Refused(f"{name}: {findings.rows(app, [error.finding])[0]['message']}") from None
