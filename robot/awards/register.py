"""Entering SASCs in the register. Each entry and change is a decision, so a mistake can be undone."""

from collections.abc import Sequence

import msgspec

from robot.awards import activators, answers, library, owners, review
from robot.core import decisions, holding
from robot.core.actor import Actor
from robot.core.context import Robot
from robot.wording.refusal import Refused
from rules.awards import sasc
from rules.awards.regions import ABROAD, REGIONS
from rules.awards.sasc import Sasc
from rules.findings import Finding
from rules.spelling import fold
from storage import awards, awards_logs, awards_register
from storage.awards import DESK
from storage.decisions import Decision

SCOPE = "sasc"
KIND = "register-sasc"


def section_named(robot: Robot, text: str) -> str:
    """The ASC of a section given by its ASC, its four digits or its name; empty if there is none."""
    if section := robot.sections.find(text):
        return section.asc
    words = f" {_letters(text)} "
    named = [each for each in robot.sections if f" {_letters(each.name.partition('/')[0])} " in words]
    return max(named, key=lambda each: len(each.name)).asc if named else ""


def _letters(text: str) -> str:
    return " ".join("".join(letter if letter.isalpha() else " " for letter in fold(text)).split())


def enter(
    robot: Robot, new: Sasc, *, who: str, why: str, before: Sasc | None = None, request: int = 0
) -> None:
    """`before` is the entry that it corrects. Raises Refused."""
    with robot.db.transaction():
        _check(robot, new, is_change=before is not None)
        data = msgspec.to_builtins({"sasc": new, "before": before, "request": request})
        decisions.record(robot, DESK, SCOPE, KIND, new.code, who=who, why=why, data=data)


def set_addresses(robot: Robot, entry: Sasc, addresses: Sequence[str], *, who: str, why: str) -> None:
    book = library.event_of(robot, entry.code)
    if book is None:
        raise Refused(f"{entry.code} is no activator's SASC: it sends no log, and needs no address.")
    holding.set_addresses(robot, Actor.operator(who), owners.of(book.id, entry.station), addresses, why=why)


def warnings(robot: Robot, entry: Sasc) -> list[Finding]:
    """What is unusual, and left to the manager."""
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
    if decision.kind != KIND:
        return
    entry = msgspec.convert(decision.data["sasc"], Sasc)
    if not decision.undone_at:
        awards_register.put(robot.db, entry)
        if library.event_of(robot, entry.code):
            activators.retry(robot, entry.station)
    elif awards_register.load(robot.db).get(entry.code) != entry:
        raise Refused(f"{entry.code} has been changed since. Undo that change first.")
    elif decision.data["before"]:
        before = msgspec.convert(decision.data["before"], Sasc)
        _check(robot, before, is_change=True)
        awards_register.put(robot.db, before)
    elif _is_used(robot, entry.code):
        raise Refused(f"{entry.code} has a log or is on a diploma, so it stays. `sasc change` corrects it.")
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
    words = [robot.templates.say(problem, "en", answers.CATALOGUE) for problem in problems]
    letter = new.section[:1]
    if sasc.code_problem(new.code, new.section, () if is_change else register) and letter in (
        *REGIONS,
        ABROAD,
    ):
        words.append(f"{sasc.propose(new, letter, register)} is free.")
    raise Refused(" ".join(words))
