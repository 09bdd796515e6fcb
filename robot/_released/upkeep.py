"""Released names of upkeep and transport, on today's code."""

from typing import Any

from robot.core.actor import Actor

MAIL_GONE = "is no longer kept: the retention period is over, or its owner's data were erased"


def mail_fate(mail: Any) -> str:
    from robot.wording.phrase import Catalogue
    from robot.wording.templates import Templates

    return Templates().word(Catalogue("upkeep/results")("fate", mail=mail), "en")


def say_incoming(app: Any, record: Any) -> None:
    from robot.cli import mail_views
    from storage import outbox

    mail_views.say_exchange(app, record, outbox.caused_by(app.robot.db, record.id))


def examine_installation(home: Any, clock: Any) -> Any:
    from robot.upkeep import doctor

    return doctor.examine(home, Actor.operator("a program"), clock=clock)


def plan_erasure(robot: Any, surveyor: Any) -> Any:
    from robot.upkeep.person import erase

    return _with_sentences_left(robot, erase.plan(robot, surveyor))


def carry_out_erasure(robot: Any, surveyor: Any) -> Any:
    from robot.upkeep.person import erase

    return _with_sentences_left(robot, erase.carry_out(robot, surveyor))


def _with_sentences_left(robot: Any, plan: Any) -> Any:
    from dataclasses import replace

    return replace(plan, left=[robot.templates.word(phrase, "en") for phrase in plan.left])


def _clock_at(now: Any) -> Any:
    from robot.basics.clock import Clock

    clock = Clock()
    if abs((now - clock.now()).total_seconds()) > 1:  # any other time than the machine's is a rehearsal's
        clock.set(now)
    return clock


def make_backup(home: Any, folder: Any, now: Any, keep: int) -> Any:
    from robot.upkeep import backup

    return backup.make(home, Actor.operator("a program"), folder, keep=keep, clock=_clock_at(now))


def restore_backup(source: Any, home: Any, now: Any, *, replace: bool, send_queued: bool) -> Any:
    from robot.upkeep import restore

    return restore.put_in_place(source, home, _clock_at(now), replace=replace, send_queued=send_queued)


def about_credentials(home: Any, name: str) -> str:
    from robot.transport import remote

    advice = remote.about_credentials(home, name)
    return f" {remote.Unreachable(advice)}" if advice else ""
