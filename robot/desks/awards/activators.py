"""The activators' logs: telling one from an application, storing it, and answering."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from robot import languages
from robot.context import Robot
from robot.desks import decisions, guard, notices
from robot.desks.awards import answers, applicant, library, owners, review
from robot.desks.awards.contents import Contents, in_file
from robot.desks.desk import Action
from robot.desks.letter import Letter
from robot.errors import Refused
from robot.inbound.mail import File
from robot.outbound import post
from robot.readers import gcr
from rules.awards import activators
from rules.awards.activators import Contact
from rules.awards.book import RegionsAward
from rules.awards.sasc import Sasc
from rules.findings import Finding
from rules.radio import call
from rules.radio.log import Log
from storage import awards_logs, awards_register, holds
from storage.awards import DESK
from storage.decisions import Decision
from storage.holds import Hold, State

HOLD_KIND = "activator-log"
DISCARD = "discard-log"
_ASKS_FOR_AWARD = re.compile(r"richiest|domanda|applica|claim|request|gcr|estratto", re.IGNORECASE)
_SAMPLE = 2000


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


def station_of(robot: Robot, letter: Letter, file: File, log: Log) -> str | None:
    """Whose log it is, or empty if that cannot be told. None for an applicant's list."""
    known = registered(robot)
    stations = {each.station for _, each in known}
    asks = bool(_ASKS_FOR_AWARD.search(letter.mail.subject))
    own = call.base(log.call)
    if own in stations:
        periods = [each for _, each in known if each.station == own]
        inside = sum(any(each.covers(qso.time.date()) for each in periods) for qso in log.qsos if qso.time)
        may_be_list = asks or inside * 2 < len(log.qsos)
        return None if may_be_list and _claims(log, stations) > len(log.qsos[:_SAMPLE]) / 2 else own
    claims = _claims(log, stations)
    is_stated = any(qso.extra and "STATION_CALLSIGN" in qso.extra for qso in log.qsos[:_SAMPLE])
    if claims * 2 > len(log.qsos[:_SAMPLE]) or (asks and claims):
        return None
    if not is_stated and (named := _named(robot, letter, file, log, known)):
        return named
    return None if claims and not own.startswith(("IQ", "II", "IY")) else own


def _claims(log: Log, stations: set[str]) -> int:
    """How many of its first QSOs claim something. One code on every line is the station's own."""
    qsos = log.qsos[:_SAMPLE]
    codes = [gcr.code_of(qso) for qso in qsos]
    is_own = len(set(codes)) == 1 and len({qso.call for qso in qsos}) > 1
    return sum(
        bool(code and not is_own) or call.base(q.call) in stations
        for code, q in zip(codes, qsos, strict=True)
    )


def _named(
    robot: Robot, letter: Letter, file: File, log: Log, known: Sequence[tuple[RegionsAward, Sasc]]
) -> str:
    """The activator that the file's name or the mail names, by call or by SASC; else the sender's."""
    for text in (file.name, letter.mail.subject, letter.written[:2000]):
        words = {*re.findall(r"[A-Z0-9]+", text.upper()), *map(call.base, applicant.calls_in(text))}
        if len(named := {each.station for _, each in known if words & {each.code, each.station}}) == 1:
            return named.pop()
    filed = {row.station for row in holds.filed_under(robot.db, letter.sender) if row.desk == DESK}
    own = filed & {each.station for _, each in known}
    return own.pop() if len(own) == 1 and not log.call else ""


def on_logs(
    robot: Robot, letter: Letter, logs: Sequence[tuple[File, Log, str]], found: Contents
) -> Action | None:
    offers: dict[str, Offer] = {}
    errors, lost = list(found.problems), []
    for file, log, station in logs:
        error, skipped = _sort(robot, file, log, station, offers)
        errors += [in_file(error, file.name)] if error else []
        lost += [in_file(each, file.name if len(logs) > 1 else "") for each in (*log.problems, *skipped)]
    if letter.distrusted and not offers:
        return None
    sign = next((station for _, _, station in logs if station), "")
    language = languages.of_call(sign) if sign else letter.language
    attachments = answers.overflow(robot, lost, language)

    def act() -> str:
        taken = [_store(robot, letter, offer) for offer in offers.values()]
        kind = "error-report" if errors else "held" if any(each.log.held for each in taken) else "receipt"
        values = {"taken": taken, "errors": errors, "lost": lost}
        post.answer(robot, letter, post.Draft(kind, "awards/log", language, values, attachments=attachments))
        if any(error.code == "no-such-activator" for error in errors):
            finding = Finding("unknown-log", values={"call": sign, "sender": letter.sender})
            notices.news(
                robot, DESK, f"unknown-log:{letter.id}", review.NOTICES, finding, f"inbox replay {letter.id}"
            )
        return f"activator's log: {kind}"

    return act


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
        guard.hold(robot, letter, owner, HOLD_KIND, number, qsos=len(offer.contacts))
    log, total = awards_logs.get(db, number), awards_logs.total(db, activator.code)
    assert log
    return Taken(offer, log, total - before, total, due)


def settled(robot: Robot, hold: Hold) -> None:
    awards_logs.set_held(robot.db, hold.item, owners.is_held(robot, hold))
    log = _changed(robot, hold.item)
    if hold.state == State.RELEASED or (
        hold.state == State.REFUSED and hold.sender not in guard.addresses(robot, hold.owner)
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
