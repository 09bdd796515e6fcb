"""The demo with the user's own logs."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime, timedelta
from pathlib import Path

from robot.demo.narrator import Narrator
from robot.readers import anything
from robot.readers.errors import Unreadable
from robot.rulebooks import books
from rules.radio import call
from rules.radio.log import Log
from rules.trofei.intake import contest_of


def play(narrator: Narrator, files: Mapping[str, bytes], today: datetime) -> None:
    """Mails each log on the day after its contest, so that none is late."""
    editions = books.trofei()
    by_day = defaultdict(list)
    for number, (name, data) in enumerate(files.items(), 1):
        log = _first_log(name, data)
        contest = contest_of(log, editions) if log else None
        who = call.base(log.call).lower() if log and call.is_valid(log.call) else f"entrant{number}"
        by_day[contest.end + timedelta(hours=20) if contest else today].append((name, f"{who}@example.org"))
    for day, sendings in sorted(by_day.items()):
        narrator.scene(day, "your logs arrive")
        for name, sender in sendings:
            narrator.tell(f"{sender} mails {name}. The robot answers:")
            sent = narrator.stage.post(sender, "Log", files={Path(name).name: files[name]})
            narrator.show(narrator.stage.answer_to(sent))


def _first_log(name: str, data: bytes) -> Log | None:
    try:
        return next(iter(anything.read(data, [Path(name).name])), None)
    except Unreadable:
        return None
