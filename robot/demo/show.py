"""The operation that plays the demo in a scratch home."""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from robot.basics.clock import Clock, from_environment
from robot.basics.file import File
from robot.core.actor import Actor, Role
from robot.core.operation import operation
from robot.demo.narrator import Narrator
from robot.demo.stage import Stage

_SETTINGS = '[prizes]\nceremony_place = "Convegno ARI VHF & Up"\nceremony_date = 2027-04-10\n'
_OWN_LOGS_SETTINGS = "[mail]\nanswers_per_day = 100000\n"


@dataclass(frozen=True)
class Played:
    mails_sent: int
    maildir: Path
    diplomas: list[Path]
    front_page: Path | None


@operation("demo", Role.OPERATOR)
def play(
    home: Path,
    actor: Actor,
    files: Sequence[File] = (),
    *,
    say: Callable[[str], None] = lambda _: None,
    clock: Clock | None = None,
) -> Played:
    """Plays made-up stations, or mails the files given, and narrates it to `say`. It leaves `home` alone."""
    from robot.demo import award, contest, outing, own_logs  # not at the top: the service loads this module

    stage = Stage(
        Path(tempfile.mkdtemp(prefix="ari-robot-demo-")), _OWN_LOGS_SETTINGS if files else _SETTINGS
    )
    narrator = Narrator(stage, say)
    say(f"The robot's scratch home is {stage.home}")
    try:
        if files:
            today = (clock or from_environment()).now()
            own_logs.play(narrator, {file.name: file.data for file in files}, today)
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
    front_page = next(stage.home.glob("site/index.html"), None)
    return Played(len(stage.sent()), stage.home / "sent" / "new", list(stage.home.glob("*.pdf")), front_page)
