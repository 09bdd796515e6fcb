"""An application as it stands: judged afresh on the register, the logs and the manager's decisions."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cache, partial

from robot.awards import library, roll
from robot.core.context import Robot
from rules.awards import activators, asc, event
from rules.awards.book import Book, SectionsAward
from rules.awards.claims import ApplicationVerdict, Grant, Request, Status
from storage import awards, awards_logs, awards_register, members
from storage.awards import Application, Diploma
from storage.decisions import Decision


class Kind(StrEnum):
    """Decisions. Their scope is the award and their target the station, which a new list cannot escape."""

    APPROVE = "approve"
    REFUSE = "refuse-application"
    ASK_CARDS = "ask-qsl"
    CREDIT = "credit"
    STRIKE = "strike"
    WAIVE = "waive-dates"
    RENAME = "rename"


@dataclass(frozen=True)
class Case:
    application: Application
    book: Book
    verdict: ApplicationVerdict
    diploma: Diploma | None
    refusal: Decision | None
    cards: tuple[str, ...]
    """The codes whose QSL cards the manager has asked to see."""
    queried: bool
    """A manager has had doubts on this station before."""

    @property
    def status(self) -> Status:
        if self.diploma:
            return Status.GRANTED
        if self.refusal:
            return Status.REFUSED
        return (
            Status.PENDING if self.cards and self.verdict.status == Status.ELIGIBLE else self.verdict.status
        )

    @property
    def level(self) -> str | None:
        return self.diploma.level if self.diploma else self.verdict.level

    @property
    def count(self) -> int:
        return self.diploma.count if self.diploma else self.verdict.count


def of(robot: Robot, application: Application) -> Case:
    book = library.award(robot, application.award)
    history = awards.decisions_on(robot.db, book.id, application.station)
    standing = [decision for decision in history if not decision.undone_at]
    own = {each.kind: each for each in standing if each.data.get("application") == application.id}
    diploma = awards.diploma_of(robot.db, application.id)
    held = awards.diplomas_held(robot.db, book.id, application.station)
    earlier = [each for each in held if diploma is None or each.id < diploma.id]
    credited, struck = _overruled(standing)
    request = Request(
        call=application.call,
        claims=awards.claims_of(robot.db, application.id),
        day=application.arrived.date(),
        endorsement=application.endorsement or "",
        listener=application.listener,
        grants=tuple(
            Grant(each.endorsement, each.level, each.codes, each.granted.date()) for each in earlier
        ),
        credited=credited,
        struck=struck,
        dates_waived=Kind.WAIVE in own,
    )
    verdict = _judge(robot, book, request)
    return Case(
        application, book, verdict, diploma, own.get(Kind.REFUSE), _cards(standing), _queried(history)
    )


def _judge(robot: Robot, book: Book, request: Request) -> ApplicationVerdict:
    register = awards_register.load(robot.db)
    if isinstance(book, SectionsAward):
        memberships = cache(partial(roll.memberships, robot))
        return asc.judge(
            book, asc.Directory(robot.sections, register, members.years(robot.db), memberships), request
        )
    logs = event.Logs(
        activators.of(book, register.values()),
        awards_logs.received(robot.db),
        cache(partial(awards_logs.contacts, robot.db)),
    )
    return event.judge(book, logs, library.countries().origin(request.call), request)


def _overruled(standing: list[Decision]) -> tuple[frozenset[str], frozenset[str]]:
    """The codes credited and the codes struck, each by the last word on it."""
    rulings = (decision for decision in standing if decision.kind in (Kind.CREDIT, Kind.STRIKE))
    last = {code: decision.kind for decision in rulings for code in decision.data["codes"]}
    credited = frozenset(code for code, kind in last.items() if kind == Kind.CREDIT)
    return credited, frozenset(last) - credited


def _cards(standing: list[Decision]) -> tuple[str, ...]:
    asked: list[str] = []
    for decision in standing:
        if decision.kind == Kind.ASK_CARDS:
            asked += decision.data["codes"]
        elif decision.kind in (Kind.APPROVE, Kind.REFUSE):
            asked = []
    return tuple(sorted(set(asked)))


def _queried(history: list[Decision]) -> bool:
    doubts = (Kind.REFUSE, Kind.ASK_CARDS, Kind.STRIKE)
    return any(each.kind == Kind.APPROVE if each.undone_at else each.kind in doubts for each in history)
