"""§19: while a winner has not answered: the reminder, and silence that becomes d."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from robot.context import Robot
from robot.desks import notices
from robot.desks.prizes import asking
from robot.desks.prizes.asking import Asked
from robot.outbound import post
from rules.trofei.prize_choice import Option
from storage import outbox, prizes
from storage.notices import waiting
from storage.prizes import Request, Source


def follow_requests(robot: Robot) -> None:
    unsettled = prizes.unsettled(robot.db)
    shown = {notice.key for notice in waiting(robot.db)} if unsettled else set()
    for request in unsettled:
        asked = asking.asked(robot, request)
        if asked.left is None and not asked.is_on_its_way:
            _report_unreached(robot, request, asked, shown)
            continue
        if asking.notice_key(request, "unreached") in shown:
            notices.clear(robot, asking.notice_key(request, "unreached"))
        if asked.until is None:
            continue
        if robot.now() <= asked.until:
            _remind(robot, request, asked)
        elif request.missing:
            _report_incomplete(robot, request)
        elif asking.notice_key(request, "unclear") not in shown:
            _lapse(robot, request, asked)


def _report_unreached(robot: Robot, request: Request, asked: Asked, shown: set[str]) -> None:
    """It takes the place of the notice about the mail, which does not know that a prize hangs on it."""
    if request.missing:
        _report_incomplete(robot, request)
    elif asked.copies and asking.notice_key(request, "unreached") not in shown:
        last = asked.copies[-1]
        with robot.db.transaction():
            notices.settle(robot, f"outbound:{last.id}")
            asking.ask_for_address(robot, request, last.recipient, last.error)


def _report_incomplete(robot: Robot, request: Request) -> None:
    option = "b --delegate TEXT" if request.missing == "delegate" else "c --section TEXT"
    asking.ask_manager(
        robot, request, "incomplete", f"prizes choose {{winner}} {option}", missing=request.missing
    )


def _remind(robot: Robot, request: Request, asked: Asked) -> None:
    left, day = asked.left, robot.settings.prizes.reminder_day
    if not (day and left and left.sent):
        return
    due = datetime.combine(left.sent.date() + timedelta(days=day), robot.settings.schedule.reminder_time, UTC)
    key = f"prize-reminder:{left.id}"
    just_answered = request.chosen is not None and request.chosen >= due
    if robot.now() >= due and not just_answered and not outbox.by_key(robot.db, key):
        draft = asking.draft(robot, request, "prize-reminder", "prizes/reminder", until=asked.until)
        post.send(robot, asking.DESK, left.recipient, key, replace(draft, expires=asked.until))


def _lapse(robot: Robot, request: Request, asked: Asked) -> None:
    with robot.db.transaction():
        unchanged = prizes.get(robot.db, request.id) == request and asking.asked(robot, request) == asked
        if unchanged and asked.left and asked.until and asking.is_over(robot, asked.until):
            lapsed = prizes.change(
                robot.db, request.id, option=Option.DECLINE, source=Source.SILENCE, chosen=robot.now()
            )
            draft = asking.draft(robot, lapsed, "prize-confirmation", "prizes/lapsed", until=asked.until)
            post.send(robot, asking.DESK, asked.address, f"prize-lapsed:{asked.left.id}", draft)
            asking.tell_manager(robot, lapsed, f"lapsed:{asked.left.id}", "lapsed")
