"""Watches for an operator's slips: a clock that has jumped, and a mistake in a rulebook."""

from datetime import date, datetime, timedelta

from robot.basics import plain
from robot.core import notices, timekeeping
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency, action
from robot.core.operation import operation
from robot.rulebooks import shelf
from robot.wording.phrase import Catalogue, Phrase
from robot.wording.refusal import Refused
from storage import installation
from storage.notices import Action, by_key, keys_under

_CLOCK, _RULEBOOK = "clock", "rulebook:"
_say, _refusal = Catalogue("housekeeping/notices"), Catalogue("common/refusals")


def watch_the_clock(robot: Robot) -> None:
    trusted = timekeeping.doubt(robot)
    if trusted is None:
        timekeeping.note(robot)
        notices.clear(robot, _CLOCK)
        return
    today = robot.now().date().isoformat()
    phrase = _say("clock-jumped", trusted=trusted.isoformat(), today=today)
    _alarm(robot, "trofei", _CLOCK, "clock", phrase, action("clock.confirm", today))


@operation("clock.confirm", Role.MANAGER)
def confirm_the_clock(robot: Robot, actor: Actor, today: str) -> datetime:
    """Takes a person's word that today is that ISO date, if the robot's clock agrees. Returns its time."""
    if abs(robot.now().date() - date.fromisoformat(today)) > timedelta(days=1):
        raise Refused(_refusal("wrong-date", now=robot.now(), today=today))
    installation.trust_time(robot.db, robot.now())
    notices.clear(robot, _CLOCK)
    return robot.now()


def watch_the_rulebooks(robot: Robot) -> None:
    mistakes = {_RULEBOOK + name: name for name in robot.shelf.mistakes}
    for key in set(keys_under(robot.db, _RULEBOOK)) - set(mistakes):
        notices.clear(robot, key)
    for key, name in mistakes.items():
        reason = plain.line(robot.shelf.mistakes[name].removeprefix(f"{robot.home / 'rulebooks'}/"))
        phrase = _say("rulebook-broken", name=name, reason=reason, has_older=name in robot.shelf.own)
        _alarm(robot, shelf.desk_of(name), key, "rulebook", phrase, action("doctor"))


def _alarm(robot: Robot, desk: str, key: str, part: str, phrase: Phrase, way_out: Action) -> None:
    """Posts an alarm, which is mailed at once. One that says the same as before is not posted again."""
    told = by_key(robot.db, key)
    if told is None or told.finding != phrase.finding:
        with robot.db.transaction():
            notices.clear(robot, key)
            notices.post(robot, desk, key, Subject(Topic.ROBOT, part), phrase, way_out, urgency=Urgency.ALARM)
