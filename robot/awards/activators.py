"""The activators' logs: storing them, and answering."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from robot.awards import answers, library, owners, review
from robot.awards.contents import Contents
from robot.basics.file import File
from robot.core import admission, decisions, languages, notices, post
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Action
from robot.wording.refusal import Refused
from rules.awards import activators
from rules.awards.activators import Contact
from rules.awards.book import RegionsAward
from rules.awards.sasc import Sasc
from rules.findings import Finding
from rules.radio.log import Log
from storage import awards_logs, awards_register, inbox
from storage.awards import DESK
from storage.decisions import Decision
from storage.holds import Hold, State

HOLD_KIND = "activator-log"
DISCARD = "discard-log"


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


def registered(robot: Robot) -> list[tuple[RegionsAward, Sasc]]:
    register = awards_register.load(robot.db).values()
    return [(book, each) for book in library.events(robot) for each in activators.of(book, register)]


def on_logs(
    robot: Robot, letter: Letter, logs: Sequence[tuple[File, Log, str]], found: Contents
) -> Action | None:
    offers: dict[str, Offer] = {}
    errors, lost = list(found.problems), []
    for file, log, station in logs:
        error, skipped = _sort(robot, file, log, station, offers)
        errors += [error.in_file(file.name)] if error else []
        lost += [each.in_file(file.name if len(logs) > 1 else "") for each in (*log.problems, *skipped)]
    if letter.distrusted and not offers:
        return None
    sign = next((station for _, _, station in logs if station), "")
    language = languages.of_call(sign) if sign else letter.language
    attachments = answers.overflow(robot, lost, language)
    may_be_astray = not offers and any(log.format == "edi" for _, log, _ in logs)

    def act() -> str:
        taken = [_store(robot, letter, offer) for offer in offers.values()]
        kind = "error-report" if errors else "held" if any(each.log.held for each in taken) else "receipt"
        values = {"taken": taken, "errors": errors, "lost": lost, "may_be_astray": may_be_astray}
        post.answer(
            robot, letter.arrival, post.Draft(kind, "awards/log", language, values, attachments=attachments)
        )
        if any(error.code == "no-such-activator" for error in errors):
            finding = Finding("unknown-log", values={"call": sign, "sender": letter.sender})
            replay = f"inbox replay {letter.id}" + (" --again" if taken else "")
            notices.news(robot, DESK, f"unknown-log:{letter.id}", review.NOTICES, finding, replay)
        return f"activator's log: {kind}" if taken else _unused(errors[-1].code, sign)

    return act


def _unused(reason: str, station: str) -> str:
    return f"no usable log: {reason} {station}".strip()


def retry(robot: Robot, station: str) -> None:
    """Logs that came before the station's SASC was in the register are read again, as of their arrival."""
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


def _store(robot: Robot, letter: Letter, offer: Offer) -> Taken:
    activator, db = offer.activator, robot.db
    due = activators.log_due(offer.book, activator)
    before = awards_logs.total(db, activator.code)
    number = awards_logs.add(
        db, activator.code, offer.contacts, letter.sender, letter.arrived, letter.arrived.date() > due
    )
    awards_logs.keep_files(db, number, ((file.name, file.data) for file in offer.files))
    owner = owners.of(offer.book.id, activator.station)
    if owners.admits(robot, letter, owner):
        _changed(robot, number)
    else:
        awards_logs.set_held(db, number, True)
        admission.hold(robot, letter.arrival, owner, HOLD_KIND, number, qsos=len(offer.contacts))
    log, total = awards_logs.get(db, number), awards_logs.total(db, activator.code)
    assert log
    return Taken(offer, log, total - before, total, due)


def settled(robot: Robot, hold: Hold) -> None:
    awards_logs.set_held(robot.db, hold.item, owners.is_held(robot, hold))
    log = _changed(robot, hold.item)
    if hold.state == State.RELEASED or (
        hold.state == State.REFUSED and hold.sender not in admission.addresses(robot, hold.owner)
    ):
        kind = "error-report" if log.held else "receipt"
        draft = post.Draft(
            kind, "awards/log-settled", languages.of_call(hold.station), {"hold": hold, "log": log}
        )
        post.send(robot, DESK, hold.sender, f"activator-log:{hold.id}:{hold.state}", draft)


def discard(robot: Robot, log_id: int, *, who: str, why: str) -> None:
    with robot.db.transaction():
        log = awards_logs.get(robot.db, log_id)
        if log is None or log.discarded:
            raise Refused(f"There is no log {log_id} to discard. `ari-robot awards logs` shows them.")
        book = library.event_of(robot, log.code)
        decisions.record(
            robot, DESK, book.id if book else "", DISCARD, log.code, who=who, why=why, data={"log": log_id}
        )


def decided(robot: Robot, decision: Decision) -> None:
    if decision.kind == DISCARD:
        awards_logs.set_discarded(robot.db, decision.data["log"], not decision.undone_at)
        _changed(robot, decision.data["log"])


def _changed(robot: Robot, log_id: int) -> awards_logs.ActivatorLog:
    log = awards_logs.get(robot.db, log_id)
    assert log
    review.later(robot)
    if log.in_force:
        values = {"code": log.code, "sender": log.sender, "qsos": log.qsos, "late": log.late}
        finding = Finding("log-taken", values=values)
        notices.news(
            robot, DESK, f"activator-log:{log.id}", review.NOTICES, finding, f"awards discard-log {log.id}"
        )
        notices.clear(robot, f"log-overdue:{log.code}")
    return log
