"""The activators' logs: storing them, and answering."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import ClassVar

from robot.awards import answers, library, owners, review
from robot.awards.contents import Contents
from robot.basics.file import File
from robot.core import decisions, languages, notices, post
from robot.core.actor import Actor, Role
from robot.core.admission import Versions
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency, action
from robot.core.operation import operation
from robot.outbound.compose import Attachment
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.awards import activators
from rules.awards.activators import Contact
from rules.awards.book import RegionsAward
from rules.awards.sasc import Sasc
from rules.findings import Finding
from rules.radio.log import Log
from storage import awards_logs, awards_register, inbox
from storage.awards import DESK
from storage.decisions import Decided, Decision
from storage.holds import Hold, State

HOLD_KIND = "activator-log"
DISCARD = "discard-log"
_say = Catalogue("awards/refusals")
_notice = Catalogue("awards/notices")


class Discarded(Decided, frozen=True):
    KIND: ClassVar[str] = DISCARD
    log: int


@dataclass
class Offer:
    """All that a mail brings for one SASC."""

    book: RegionsAward
    activator: Sasc
    contacts: list[Contact] = field(default_factory=list)
    files: list[File] = field(default_factory=list)


@dataclass(frozen=True)
class Taken:
    offer: Offer
    log: awards_logs.ActivatorLog
    added: int
    total: int
    due: date


@dataclass(frozen=True)
class Batch:
    """The logs that came together, read and not yet stored."""

    offers: list[Offer]
    errors: list[Finding]
    lost: list[Finding]
    station: str
    language: str
    attachments: list[Attachment]
    may_be_astray: bool
    """It may be a contest log, sent to the wrong address."""


@dataclass(frozen=True)
class Receipt:
    taken: list[Taken]
    errors: list[Finding]
    lost: list[Finding]
    outcome: str
    """The few words that the inbox keeps."""


@dataclass(frozen=True)
class Progress:
    """What has come from an activator."""

    award: str
    activator: Sasc
    due: date
    logs: list[awards_logs.ActivatorLog]
    """Those in force."""
    qsos: int


def registered(robot: Robot) -> list[tuple[RegionsAward, Sasc]]:
    register = awards_register.load(robot.db).values()
    return [(book, each) for book in library.events(robot) for each in activators.of(book, register)]


@operation("awards.logs", Role.MANAGER, desk=DESK)
def progress(robot: Robot, actor: Actor) -> list[Progress]:
    """Lists the activators, each with its logs in force."""
    in_force = [log for log in awards_logs.everything(robot.db) if log.in_force]
    found = []
    for book, each in registered(robot):
        own, due = [log for log in in_force if log.code == each.code], activators.log_due(book, each)
        found.append(Progress(book.id, each, due, own, awards_logs.total(robot.db, each.code)))
    return found


def read(
    robot: Robot, arrival: Arrival, logs: Sequence[tuple[File, Log, str]], found: Contents
) -> Batch | None:
    """Sorts the logs' QSOs by SASC. A distrusted sender's logs are taken only if there is one to hold."""
    offers: dict[str, Offer] = {}
    errors, lost = list(found.problems), []
    for file, log, station in logs:
        error, skipped = _sort(robot, file, log, station, offers)
        errors += [error.in_file(file.name)] if error else []
        lost += [each.in_file(file.name if len(logs) > 1 else "") for each in (*log.problems, *skipped)]
    if arrival.distrusted and not offers:
        return None
    sign = next((station for _, _, station in logs if station), "")
    language = languages.of_call(sign) if sign else arrival.language
    attachments = answers.overflow(robot, lost, language)
    may_be_astray = not offers and any(log.format == "edi" for _, log, _ in logs)
    return Batch(list(offers.values()), errors, lost, sign, language, attachments, may_be_astray)


def take(robot: Robot, arrival: Arrival, batch: Batch) -> Receipt:
    """Stores the logs, has them admitted, and answers. Call it in a transaction."""
    taken, errors = [_store(robot, arrival, offer) for offer in batch.offers], batch.errors
    kind = "error-report" if errors else "held" if any(each.log.held for each in taken) else "receipt"
    values = {"taken": taken, "errors": errors, "lost": batch.lost, "may_be_astray": batch.may_be_astray}
    draft = post.Draft(kind, "awards/log", batch.language, values, attachments=batch.attachments)
    post.answer(robot, arrival, draft)
    if any(error.code == "no-such-activator" for error in errors):
        phrase = _notice("unknown-log", call=batch.station, sender=arrival.sender)
        replay = action("inbox.replay", arrival.id, **({"again": True} if taken else {}))
        key, subject = f"unknown-log:{arrival.id}", Subject(Topic.INBOUND, arrival.id)
        notices.post(robot, DESK, key, subject, phrase, replay, urgency=Urgency.NEWS)
    outcome = f"activator's log: {kind}" if taken else _unused(errors[-1].code, batch.station)
    return Receipt(taken, errors, batch.lost, outcome)


def _unused(reason: str, station: str) -> str:
    return f"no usable log: {reason} {station}".strip()


def retry(robot: Robot, station: str) -> None:
    """Replays the logs that came before the station's SASC was in the register, as of their arrival."""
    for reason in ("no-such-activator", "nothing-on-the-air"):
        for mail in inbox.with_outcome(robot.db, DESK, _unused(reason, station)):
            inbox.replay(robot.db, mail)
            notices.clear(robot, f"unknown-log:{mail}")


def _sort(
    robot: Robot, file: File, log: Log, station: str, offers: dict[str, Offer]
) -> tuple[Finding | None, list[Finding]]:
    """Adds the log's QSOs to `offers`. Gives why none counts, or those that do not."""
    own = [(book, each) for book, each in registered(robot) if each.station == station]
    if not own:
        return Finding("no-such-activator", values={"call": station}), []
    books = {book.id: book for book, _ in own}.values()
    tries = [
        (book, activators.sort(book, [each for b, each in own if b is book], log.qsos)) for book in books
    ]
    book, best = min(tries, key=lambda attempt: len(attempt[1].lost))
    if not best.contacts:
        periods = [each.facts() for _, each in own]
        return Finding("nothing-on-the-air", values={"call": station, "periods": periods}), best.lost[:10]
    for _, activator in own:
        if contacts := best.contacts.get(activator.code):
            offer = offers.setdefault(activator.code, Offer(book, activator))
            offer.contacts += contacts
            offer.files.append(file)
    return None, best.lost


def _store(robot: Robot, arrival: Arrival, offer: Offer) -> Taken:
    activator, db = offer.activator, robot.db
    due = activators.log_due(offer.book, activator)
    before = awards_logs.total(db, activator.code)
    number = awards_logs.add(
        db, activator.code, offer.contacts, arrival.sender, arrival.arrived, arrival.arrived.date() > due
    )
    awards_logs.keep_files(db, number, ((file.name, file.data) for file in offer.files))
    owner = owners.of(offer.book.id, activator.station)
    # An activator's logs add up, so only one that has all of another's QSOs is a version of it.
    versions = Versions(
        lambda held: awards_logs.covers(db, number, held) or None,
        lambda held: awards_logs.set_discarded(db, held, True),
    )
    if owners.admit(robot, arrival, owner, HOLD_KIND, number, len(offer.contacts), versions=versions):
        _changed(robot, number)
    else:
        awards_logs.set_held(db, number, True)
    log, total = awards_logs.get(db, number), awards_logs.total(db, activator.code)
    assert log
    return Taken(offer, log, total - before, total, due)


def settled(robot: Robot, hold: Hold) -> post.Draft:
    """Puts a held log in force or out of it, and drafts what its sender is told."""
    awards_logs.set_held(robot.db, hold.item, hold.state != State.RELEASED)
    log = _changed(robot, hold.item)
    kind, language = "error-report" if log.held else "receipt", languages.of_call(hold.station)
    return post.Draft(kind, "awards/log-settled", language, {"hold": hold, "log": log})


@operation("awards.discard-log", Role.MANAGER, desk=DESK)
def discard(robot: Robot, actor: Actor, log_id: int, *, why: str = "") -> None:
    """Takes a log out of force."""
    with robot.db.transaction():
        log = awards_logs.get(robot.db, log_id)
        if log is None or log.discarded:
            raise Refused(_say("no-log", number=log_id))
        book = library.event_of(robot, log.code)
        decisions.decide(robot, actor, DESK, book.id if book else "", log.code, Discarded(log_id), why=why)


def decided(robot: Robot, decision: Decision) -> None:
    if discarded := decision.read(Discarded):
        awards_logs.set_discarded(robot.db, discarded.log, not decision.undone_at)
        _changed(robot, discarded.log)


def _changed(robot: Robot, log_id: int) -> awards_logs.ActivatorLog:
    log = awards_logs.get(robot.db, log_id)
    assert log
    review.later(robot)
    if log.in_force:
        phrase = _notice("log-taken", code=log.code, sender=log.sender, qsos=log.qsos, late=log.late)
        key, subject = f"activator-log:{log.id}", Subject(Topic.ACTIVATOR_LOG, log.id)
        notices.post(
            robot, DESK, key, subject, phrase, action("awards.discard-log", log.id), urgency=Urgency.NEWS
        )
        notices.clear(robot, f"log-overdue:{log.code}")
    return log
