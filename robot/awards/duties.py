"""What the awards desk does by the calendar."""

from datetime import timedelta

from robot.awards import activators, library, owners, review
from robot.core import admission, languages, notices, post, stop
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency, action
from robot.outbound.compose import PDF, Attachment
from robot.wording.phrase import Catalogue
from rules.awards.activators import log_due
from rules.awards.book import RegionsAward
from rules.awards.sasc import Sasc
from rules.dates import end_of_day
from storage import awards, awards_logs, awards_register, jobs, members, outbox
from storage.awards import DESK

CERTIFICATE_JOB = "awards.participation"
_notice = Catalogue("awards/notices")


def remind(robot: Robot) -> None:
    """Reminds an activator with no log before it is due, and tells the manager after."""
    today, received = robot.now().date(), awards_logs.received(robot.db)
    for book, activator in activators.registered(robot):
        days_left = (log_due(book, activator) - today).days
        if activator.code in received or today > book.applications_close:
            continue
        if days_left < 0:
            _tell_overdue(robot, book, activator)
        elif book.reminder_days and days_left <= book.reminder_days:
            _remind(robot, book, activator)


def thank(robot: Robot) -> None:
    """Queues the certificates of participation, once the logs are due and a day after the last has come."""
    now = robot.now()
    latest = {log.code: log for log in awards_logs.everything(robot.db) if log.in_force}
    for book, activator in activators.registered(robot):
        log = latest.get(activator.code)
        is_due = log and now.date() > log_due(book, activator) and now - log.arrived >= timedelta(days=1)
        if is_due and _unthanked(robot, book, activator):
            jobs.queue(robot.db, CERTIFICATE_JOB, activator.code, now)


def mail_certificate(robot: Robot, code: str) -> None:
    from robot.awards import design

    book, activator = library.event_of(robot, code), awards_register.load(robot.db).get(code)
    if book is None or activator is None:
        return
    qsos = awards_logs.total(robot.db, code)
    pdf = design.participation(robot, book, activator, qsos, robot.now().date())
    values = {"book": book, "activator": activator, "qsos": qsos}
    attached = [Attachment(f"{book.id}-{code}.pdf", PDF, pdf)]
    draft = post.Draft(
        "certificate", "awards/participation", languages.of_call(activator.call), values, attachments=attached
    )
    for address in _unthanked(robot, book, activator):
        post.send(robot, DESK, address, f"participation:{code}:{address}", draft)


def review_on_change(robot: Robot) -> None:
    """Has open applications judged again every day, and when a roll is loaded or a setting changes."""
    if not awards.has_open(robot.db):
        return
    stamp = f"{robot.now().date()} {members.years(robot.db)} {robot.settings.awards}"
    if stamp != awards.review_stamp(robot.db):
        with robot.db.transaction():
            awards.set_review_stamp(robot.db, stamp)
            jobs.queue(robot.db, review.JOB, "", robot.now())


def _unthanked(robot: Robot, book: RegionsAward, activator: Sasc) -> list[str]:
    addresses = admission.addresses(robot, owners.of(book.id, activator.station))
    return [to for to in addresses if not outbox.by_key(robot.db, f"participation:{activator.code}:{to}")]


def _remind(robot: Robot, book: RegionsAward, activator: Sasc) -> None:
    station = activator.station
    addresses = (
        admission.addresses(robot, owners.of(book.id, station)) or owners.known_elsewhere(robot, station)[:1]
    )
    if not addresses:
        _ask_for_address(robot, book, activator)
    due, language = log_due(book, activator), languages.of_call(activator.call)
    values = {"book": book, "activator": activator, "due": due}
    draft = post.Draft("reminder", "awards/reminder", language, values, expires=end_of_day(due))
    for address in addresses:
        stop.remind(robot, DESK, address, f"reminder:{activator.code}:{address}", draft)


def _tell_overdue(robot: Robot, book: RegionsAward, activator: Sasc) -> None:
    phrase = _notice("log-overdue", **activator.facts(), due=log_due(book, activator).isoformat())
    key, subject = f"log-overdue:{activator.code}", Subject(Topic.SASC, activator.code)
    notices.post(
        robot, DESK, key, subject, phrase, action("awards.logs"), urgency=Urgency.NEWS, scope=book.id
    )


def _ask_for_address(robot: Robot, book: RegionsAward, activator: Sasc) -> None:
    phrase = _notice("no-address", **activator.facts(), due=log_due(book, activator).isoformat())
    key, subject = f"no-address:{activator.code}", Subject(Topic.EVENT, book.id)
    change = action("sasc.change", activator.code, email=notices.ADDRESS)
    notices.post(robot, DESK, key, subject, phrase, change, urgency=Urgency.NEWS, scope=book.id)
