"""Operations on the member roll, and on applications for membership (§1)."""

from collections import Counter
from dataclasses import dataclass

from robot.basics import limits
from robot.basics.file import File
from robot.contests.adjudication.rulebooks import checked_year
from robot.contests.intake import entries
from robot.contests.publication import follow_up, roll
from robot.core import decisions
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.readers.table.cells import parse_member
from robot.wording.phrase import Catalogue, Phrase
from robot.wording.refusal import Refused
from rules.radio import call as calls
from rules.scope import TROFEI, Scope
from storage import members, remembered
from storage.decisions import Decision
from storage.members import Application, Applied, Member

STATES = ("pending", "valid", "rejected")
_say = Catalogue("publication/refusals")


class NotImported(Refused):
    """The roll was read, and is not taken."""

    def __init__(self, phrase: Phrase, problems: list[Phrase]) -> None:
        super().__init__(phrase)
        self.problems = problems


@dataclass(frozen=True)
class YearImported:
    year: int
    read: int
    before: int
    members: int


@dataclass(frozen=True)
class Imported:
    years: list[YearImported]
    problems: list[Phrase]
    """One for each row that was left out as bad."""
    without_call: int


@dataclass(frozen=True)
class YearLoaded:
    year: int
    members: int


@dataclass(frozen=True)
class History:
    station: str
    years: list[Member]
    roll_loaded: bool


@dataclass(frozen=True)
class Recorded:
    decision: Decision
    application: Application


@operation("members.import", Role.OPERATOR)
def load(
    robot: Robot,
    actor: Actor,
    file: File,
    *,
    year: int | None = None,
    add: bool = False,
    skip_bad_rows: bool = False,
) -> Imported:
    """Loads a roll in place of the years that it names, or adds to them."""
    if len(file.data) > limits.UNPACKED_BYTES:
        raise Refused(_say("roll-too-large", name=file.name, megabytes=limits.UNPACKED_BYTES >> 20))
    reading = roll.read(robot, file.data, None if year is None else checked_year(year))
    if reading.problems and not skip_bad_rows:
        raise NotImported(_say("bad-rows", count=len(reading.problems)), reading.problems)
    if not reading.members:
        raise NotImported(_say("no-members"), reading.problems)
    counts = Counter(year for _, year in {(member.call, member.year) for member in reading.members})
    with robot.db.transaction():
        before = members.years(robot.db)
        (members.add if add else members.replace_years)(robot.db, reading.members)
        remembered.add_to_roll(robot.db, reading.addresses)
        for each in counts:
            follow_up.roll_changed(robot, each)
        after = members.years(robot.db)
    years = [YearImported(y, counts[y], before.get(y, 0), after[y]) for y in sorted(counts)]
    return Imported(years, reading.problems, reading.without_call)


@operation("members.list", Role.OPERATOR)
def listed(robot: Robot, actor: Actor, year: int | None = None) -> list[Member] | list[YearLoaded]:
    """Lists a year's members, or how many each loaded year has."""
    if year is None:
        return [YearLoaded(*each) for each in members.years(robot.db).items()]
    return members.of_year(robot.db, checked_year(year))


@operation("members.show", Role.OPERATOR)
def history(robot: Robot, actor: Actor, call: str) -> History:
    """Gives a call's section, year by year."""
    station = _station(call)
    return History(station, members.history(robot.db, station), members.is_loaded(robot.db))


@operation("members.clear", Role.OPERATOR)
def clear(robot: Robot, actor: Actor, year: int) -> None:
    """Forgets a year's roll, so that all count as members again."""
    with robot.db.transaction():
        if not members.clear(robot.db, checked_year(year)):
            raise Refused(_say("no-roll-to-clear", year=year))
        follow_up.roll_changed(robot, year)


@operation("members.application", Role.MANAGER, desk=entries.DESK)
def record_application(
    robot: Robot, actor: Actor, call: str, year: int, state: str, *, section: str = "", why: str = ""
) -> Recorded:
    """Records where an application stands. Without `section`, it keeps the one recorded before."""
    station, season = _station(call), Scope(TROFEI, checked_year(year))
    if state not in STATES:
        raise Refused(_say("no-state", text=state, states=STATES))
    try:
        code = roll.SectionNames(robot).code(section)
    except roll.BadValue as error:
        raise Refused(_say("bad-value", problem=error.phrase)) from None
    earlier = members.applications(robot.db, year=year, call=station)
    applied = Applied(state, code or (earlier[0].section if earlier else ""))
    decision = decisions.decide(robot, actor, entries.DESK, str(season), station, applied, why=why)
    return Recorded(decision, Application(station, year, state, applied.section))


@operation("members.applications", Role.OPERATOR)
def applications(robot: Robot, actor: Actor, year: int | None = None) -> list[Application]:
    """Lists the applications for membership, or those of one year."""
    return members.applications(robot.db, year=None if year is None else checked_year(year))


def _station(text: str) -> str:
    if not (found := parse_member(text)):
        raise Refused(_say("bad-value", problem=_say("no-call", text=text)))
    return calls.base(found)
