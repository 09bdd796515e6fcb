"""Entering SASCs in the register. Each entry and change is a decision, so a mistake can be undone."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import ClassVar

from msgspec.structs import replace

from robot.awards import activators, answers, library, owners, review
from robot.core import decisions, holding
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.readers.table import cells
from robot.wording.phrase import Catalogue, Phrase
from robot.wording.refusal import Refused
from rules.awards import sasc
from rules.awards.book import SectionsAward
from rules.awards.regions import ABROAD, HEADQUARTERS, MARCONI, REGIONS, RESERVED
from rules.awards.sasc import Sasc
from rules.findings import Finding
from rules.spelling import fold
from storage import awards, awards_logs, awards_register
from storage.awards import DESK
from storage.decisions import Decided, Decision

SCOPE = "sasc"
KIND = "register-sasc"
_say = Catalogue("awards/refusals")


class Entered(Decided, frozen=True):
    KIND: ClassVar[str] = KIND
    sasc: Sasc
    before: Sasc | None
    """The entry that it corrects."""
    request: int
    """The request that it grants, or 0."""


@dataclass(frozen=True)
class Registered:
    entry: Sasc
    warnings: list[Phrase]


@operation("sasc.list", Role.MANAGER, desk=DESK)
def listed(robot: Robot, actor: Actor) -> list[Sasc]:
    """Lists the register, by first day."""
    return list(awards_register.load(robot.db).values())


@operation("sasc.add", Role.MANAGER, desk=DESK)
def add(
    robot: Robot,
    actor: Actor,
    code: str,
    *,
    call: str,
    from_: str,
    to: str,
    section: str = "",
    event: str = "",
    email: str | Sequence[str] = (),
    why: str = "",
) -> Registered:
    """Registers a special code."""
    code = usual_code(code)
    entry = Sasc(code, _call(call), _section(robot, code, section), _day(from_), _day(to), event)
    return _save(robot, actor, entry, None, email, why)


@operation("sasc.change", Role.MANAGER, desk=DESK)
def change(
    robot: Robot,
    actor: Actor,
    code: str,
    *,
    call: str | None = None,
    from_: str | None = None,
    to: str | None = None,
    event: str | None = None,
    email: str | Sequence[str] = (),
    why: str = "",
) -> Registered:
    """Corrects a registered code, or gives its activator an address."""
    before = awards_register.load(robot.db).get(usual_code(code))
    if before is None:
        raise Refused(_say("not-registered", code=code))
    entry = replace(
        before,
        call=_call(call) if call else before.call,
        first_day=_day(from_) if from_ else before.first_day,
        last_day=_day(to) if to else before.last_day,
        event=before.event if event is None else event,
    )
    return _save(robot, actor, entry, before, email, why)


def usual_code(text: str) -> str:
    """Gives a code that a manager typed in its usual form."""
    return text.strip().upper().removeprefix("SASC-")


def section_named(robot: Robot, text: str) -> str:
    """Finds the ASC of a section given by its ASC, its four digits or its name; empty if there is none."""
    if section := robot.sections.find(text):
        return section.asc
    words = f" {_letters(text)} "
    named = [each for each in robot.sections if f" {_letters(each.name.partition('/')[0])} " in words]
    return max(named, key=lambda each: len(each.name)).asc if named else ""


def _letters(text: str) -> str:
    return " ".join("".join(letter if letter.isalpha() else " " for letter in fold(text)).split())


def enter(
    robot: Robot, actor: Actor, new: Sasc, *, why: str, before: Sasc | None = None, request: int = 0
) -> None:
    """Puts an entry in the register, in place of `before` if it corrects one. Raises Refused."""
    with robot.db.transaction():
        _check(robot, new, is_change=before is not None)
        decisions.decide(robot, actor, DESK, SCOPE, new.code, Entered(new, before, request), why=why)


def set_addresses(robot: Robot, actor: Actor, entry: Sasc, addresses: Sequence[str], *, why: str) -> None:
    book = library.event_of(robot, entry.code)
    if book is None:
        raise Refused(_say("no-activator", code=entry.code))
    holding.set_addresses(robot, actor, owners.of(book.id, entry.station), addresses, why=why)


def warnings(robot: Robot, entry: Sasc) -> list[Finding]:
    """Finds what is unusual in an entry, and left to the manager."""
    found = []
    club = robot.sections.of_club_call(entry.station)
    if club and entry.section and club.asc != entry.section:
        found.append(Finding("sasc-other-club", values={"call": entry.station, "right": club.asc}))
    if book := library.event_of(robot, entry.code):
        month = book.months.get(entry.code[0])
        off_month = month is not None and not entry.first_day.month == entry.last_day.month == month
        if off_month or entry.first_day < book.first_day or entry.last_day > book.last_day:
            found.append(Finding("sasc-off-schedule", values={"title": book.title}))
    return found


def decided(robot: Robot, decision: Decision) -> None:
    entered = decision.read(Entered)
    if entered is None:
        return
    entry = entered.sasc
    if not decision.undone_at:
        awards_register.put(robot.db, entry)
        if library.event_of(robot, entry.code):
            activators.retry(robot, entry.station)
    elif awards_register.load(robot.db).get(entry.code) != entry:
        raise Refused(_say("changed-since", code=entry.code))
    elif before := entered.before:
        _check(robot, before, is_change=True)
        awards_register.put(robot.db, before)
    elif _is_used(robot, entry.code):
        raise Refused(_say("in-use", code=entry.code))
    else:
        awards_register.remove(robot.db, entry.code)
    review.later(robot)


def _is_used(robot: Robot, code: str) -> bool:
    granted = (each for award in library.awards(robot) for each in awards.diplomas(robot.db, award))
    return code in awards_logs.received(robot.db) or any(code in diploma.codes for diploma in granted)


def _check(robot: Robot, new: Sasc, *, is_change: bool) -> None:
    register = awards_register.load(robot.db)
    others = [each for each in register.values() if each.code != new.code]
    problems = sasc.problems(new, others if is_change else list(register.values()))
    if new.code in register and not is_change:
        problems = problems[:1]
    if not problems:
        return
    letter = new.section[:1]
    needs_another = sasc.code_problem(new.code, new.section, () if is_change else register)
    free = sasc.propose(new, letter, register) if needs_another and letter in (*REGIONS, ABROAD) else None
    raise Refused(_say("bad-entry", reasons=answers.phrases(problems), free=free))


def _save(
    robot: Robot, actor: Actor, entry: Sasc, before: Sasc | None, email: str | Sequence[str], why: str
) -> Registered:
    with robot.db.transaction():
        if entry != before:
            enter(robot, actor, entry, why=why, before=before)
        if email:
            addresses = map(holding.checked_address, [email] if isinstance(email, str) else email)
            set_addresses(robot, actor, entry, list(addresses), why=why)
    return Registered(entry, answers.phrases(warnings(robot, entry)))


def _call(text: str) -> str:
    if sign := cells.parse_call(text):
        return sign
    raise Refused(_say("no-call", text=text))


def _day(text: str) -> date:
    if day := cells.parse_date(text):
        return day
    raise Refused(_say("no-date", text=text))


def _section(robot: Robot, code: str, text: str) -> str:
    """Reads the section of an entry.

    Headquarters and the Marconi stations have no ASC, so `HQ`, `H01` or `Y` stands for none.
    """
    word = text.strip().upper()
    books = (book for book in library.awards(robot).values() if isinstance(book, SectionsAward))
    if any(word in book.other_codes for book in books):
        return word
    section = section_named(robot, text)
    is_none = word in ("-", "ARI", "NONE") or word.startswith((HEADQUARTERS, MARCONI))
    if section or not word or (code.startswith(RESERVED) and is_none):
        return section
    raise Refused(_say("no-section", text=text))
