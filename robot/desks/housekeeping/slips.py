"""Watches for an operator's slips: a clock that has jumped, and a mistake in a rulebook."""

from robot import plain, shelf, timekeeping
from robot.context import Robot
from robot.desks import alerts, notices
from rules.findings import Finding
from storage.notices import keys_under

RULEBOOK_NOTICE = "rulebook:"


def watch_the_clock(robot: Robot) -> None:
    trusted = timekeeping.doubt(robot)
    if trusted is None:
        timekeeping.note(robot)
        notices.clear(robot, timekeeping.NOTICE)
        return
    today = robot.now().date().isoformat()
    finding = Finding("clock-jumped", values={"trusted": trusted.isoformat(), "today": today})
    alerts.sound(robot, "trofei", timekeeping.NOTICE, finding, f"clock confirm {today}")


def watch_the_rulebooks(robot: Robot) -> None:
    mistakes = {RULEBOOK_NOTICE + name: name for name in robot.shelf.mistakes}
    for key in set(keys_under(robot.db, RULEBOOK_NOTICE)) - set(mistakes):
        notices.clear(robot, key)
    for key, name in mistakes.items():
        reason = robot.shelf.mistakes[name].removeprefix(f"{robot.home / 'rulebooks'}/")
        values = {"name": name, "reason": plain.line(reason), "has_older": name in robot.shelf.own}
        alerts.sound(robot, shelf.desk_of(name), key, Finding("rulebook-broken", values=values), "doctor")
