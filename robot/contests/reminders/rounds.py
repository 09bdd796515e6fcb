"""Sends the reminders before a log deadline (§11.1). Of rounds that an outage missed, only the last."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from robot.contests.intake import answers, entries, logs
from robot.contests.listeners.answers import LISTENERS
from robot.contests.reminders import people
from robot.core import languages, post, stop
from robot.core.context import Robot
from rules.trofei.calendar import Contest
from storage import inbox, jobs, reminders, sending

JOB = "reminders.send"


@dataclass(frozen=True)
class Round:
    start: datetime
    end: datetime
    """When the next one starts, or the deadline."""


def current(robot: Robot, contest: Contest) -> Round | None:
    now, schedule = robot.now(), robot.settings.schedule
    if not contest.end <= now <= contest.deadline:
        return None
    days = (contest.deadline.date() - timedelta(days=before) for before in schedule.reminder_days)
    starts = [datetime.combine(day, schedule.reminder_time, UTC) for day in days]
    begun = [start for start in starts if start <= now]
    return Round(max(begun), min((s for s in starts if s > now), default=contest.deadline)) if begun else None


def start_rounds(robot: Robot) -> None:
    for contest in robot.calendar.around(robot.now()):
        due = current(robot, contest)
        if due is None or reminders.is_started(robot.db, contest.id, due.start.date()):
            continue
        unhandled = inbox.next_new(robot.db)
        if unhandled is None or unhandled.arrived > due.start:
            with robot.db.transaction():
                reminders.start(robot.db, contest.id, due.start.date())
                jobs.queue(robot.db, JOB, contest.id, robot.now())


def send(robot: Robot, contest_id: str) -> None:
    contest = robot.calendar.contest(contest_id)
    due = current(robot, contest) if contest else None
    if contest is None or due is None:
        return
    # A reminder of the last round that still waits for its turn says the same.
    waiting = {
        m.recipient for m in sending.queued(robot.db, [entries.DESK]) if m.kind == stop.KIND and not m.expires
    }
    for address, person in people.to_remind(robot, contest, due.start).items():
        if address in waiting:
            continue
        rejected = [(log, logs.judge_again(robot, log).errors) for log in person.rejected]
        sheets = [(log, LISTENERS.judge_again(robot, log).errors) for log in person.sheets]
        to_mend = person.rejected or person.sheets
        sign = next((log.call for log in to_mend if log.station), next(iter(person.silent), "I"))
        draft = post.Draft(
            stop.KIND,
            "reminders/reminder",
            languages.of_call(sign),
            {"contest": contest, "rejected": rejected, "sheets": sheets, "silent": person.silent},
            # A reply to it then mends the logs, as a reply to their error report would.
            topic=answers.ANSWER_TOPIC if rejected else LISTENERS.answer_topic if sheets else "",
            about=",".join(str(log.id) for log in to_mend),
            expires=due.end,
        )
        stop.remind(robot, entries.DESK, address, f"reminder:{contest.id}:{due.start:%F}:{address}", draft)
