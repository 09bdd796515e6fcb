"""Follows a request that has no answer: tries again, reminds, and turns silence into option d (§19)."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from robot.contests.prizes import asking, manager_notices
from robot.contests.prizes.asking import Asked
from robot.contests.publication.time_up import is_over
from robot.core import notices, post
from robot.core.context import Robot
from robot.core.notices import Blank
from rules.trofei.prize_options import Option
from storage import jobs, outbox, prizes
from storage.outbox import Delay, State
from storage.prizes import Request, Source


def follow_requests(robot: Robot) -> None:
    """Does what is due on each request that is not settled.

    Results that have turned final again wait for their job: it may find other winners.
    """
    changing = {job.argument for job in jobs.waiting(robot.db) if job.kind == asking.JOB}
    unsettled = [request for request in prizes.unsettled(robot.db) if request.scope not in changing]
    raised = prizes.raised(robot.db) if unsettled else {}
    for each in unsettled:
        if each.source is Source.SILENCE and not _reopen_if_bounced(robot, each):
            continue
        request = prizes.get(robot.db, each.id)
        if request.option and not request.missing:
            continue
        asked = asking.asked(robot, request)
        if asked.is_on_its_way and asked.is_open:
            _keep_trying(robot, request, asked)
            continue
        if asked.left is None:
            _report_unreached(robot, request, asked, raised)
            continue
        if manager_notices.key(request, "unreached") in raised:
            notices.clear(robot, manager_notices.key(request, "unreached"))
        if asked.until is None:
            continue
        if robot.now() <= asked.until:
            _remind(robot, request, asked)
        elif request.missing:
            _report_incomplete(robot, request, raised)
        elif not raised.get(manager_notices.key(request, "unclear")):
            _lapse(robot, request, asked)


def _reopen_if_bounced(robot: Robot, request: Request) -> bool:
    """Takes back what silence chose if the request bounced, as it may after the time."""
    with robot.db.transaction():
        if prizes.get(robot.db, request.id) != request or asking.asked(robot, request).left:
            return False
        prizes.change(robot.db, request.id, option=None, source=None, chosen=None)
    return True


def _keep_trying(robot: Robot, request: Request, asked: Asked) -> None:
    """Writes an expired request again, and tells the manager of one that could not leave on two days."""
    last = asked.copies[-1]
    with robot.db.transaction():
        if asking.asked(robot, request) != asked:
            return
        if last.state == State.EXPIRED and last.recipient:
            asking.queue_copy(robot, request, last.recipient)
        tried = [copy for copy in asked.unsent if copy.attempts and copy.delay in (Delay.OWN, Delay.OUTAGE)]
        if len(tried) > 1 or not last.recipient:
            manager_notices.ask_for_address(robot, request, last.recipient, tried[0].error if tried else "")


def _report_unreached(robot: Robot, request: Request, asked: Asked, raised: dict[str, bool]) -> None:
    """Asks for an address, in place of the mail's own notice, which does not mention the prize."""
    if request.missing:
        _report_incomplete(robot, request, raised)
    elif asked.copies and manager_notices.key(request, "unreached") not in raised:
        last = asked.copies[-1]
        with robot.db.transaction():
            notices.settle(robot, f"outbound:{last.id}")
            manager_notices.ask_for_address(robot, request, last.recipient, last.error)


def _report_incomplete(robot: Robot, request: Request, raised: dict[str, bool]) -> None:
    if manager_notices.key(request, "incomplete") in raised:
        return
    choose = manager_notices.choosing(request, request.option, **{request.missing: Blank("TEXT")})
    manager_notices.ask(robot, request, "incomplete", choose, missing=request.missing)


def _remind(robot: Robot, request: Request, asked: Asked) -> None:
    left, day = asked.left, robot.settings.prizes.reminder_day
    if not (day and left and left.sent):
        return
    due = datetime.combine(left.sent.date() + timedelta(days=day), robot.settings.schedule.reminder_time, UTC)
    # A restore gives mail new numbers, so the key has none. One that an earlier version wrote has.
    key, numbered = f"prize-reminder:{left.key}", f"prize-reminder:{left.id}"
    is_reminded = outbox.by_key(robot.db, key) or outbox.by_key(robot.db, numbered)
    just_answered = request.chosen is not None and request.chosen >= due
    if robot.now() >= due and not just_answered and not is_reminded:
        draft = asking.draft(robot, request, "prize-reminder", "prizes/reminder", until=asked.until)
        post.send(robot, asking.DESK, left.recipient, key, replace(draft, expires=asked.until))


def _lapse(robot: Robot, request: Request, asked: Asked) -> None:
    with robot.db.transaction():
        unchanged = prizes.get(robot.db, request.id) == request and asking.asked(robot, request) == asked
        if not (unchanged and asked.left and asked.until and is_over(robot, asked.until)):
            return
        if prizes.has_mail_waiting(robot.db, asked.address, asked.copies[0].created, asked.until):
            return
        lapsed = prizes.change(
            robot.db, request.id, option=Option.DECLINE, source=Source.SILENCE, chosen=robot.now()
        )
        manager_notices.clear(robot, request)
        draft = asking.draft(robot, lapsed, "prize-confirmation", "prizes/lapsed", until=asked.until)
        post.send(robot, asking.DESK, asked.address, f"prize-lapsed:{asked.left.key}", draft)
        manager_notices.tell(robot, lapsed, f"lapsed:{asked.left.id}", "lapsed")
