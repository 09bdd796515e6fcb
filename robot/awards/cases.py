"""An application as it stands: judged afresh on the register, the logs and the manager's decisions."""

from dataclasses import dataclass
from functools import cache, partial

from robot.awards import library, roll, rulings
from robot.awards.rulings import Approved, CardsAsked, Credited, Kind, Rejected, Ruling, Struck, Waived
from robot.core.context import Robot
from rules.awards import activators, asc, event
from rules.awards.book import Book, SectionsAward
from rules.awards.claims import ApplicationVerdict, Grant, Request, Status
from storage import awards, awards_logs, awards_register, members
from storage.awards import Application, Diploma
from storage.decisions import Decision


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
    ruled = list(filter(None, map(rulings.read, standing)))
    refusals = (each for each in reversed(standing) if each.read(Rejected) == Rejected(application.id))
    diploma = awards.diploma_of(robot.db, application.id)
    held = awards.diplomas_held(robot.db, book.id, application.station)
    earlier = [each for each in held if diploma is None or each.id < diploma.id]
    credited, struck = _overruled(ruled)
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
        dates_waived=Waived(application.id) in ruled,
    )
    verdict = _judge(robot, book, request)
    return Case(application, book, verdict, diploma, next(refusals, None), _cards(ruled), _queried(history))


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


def _overruled(ruled: list[Ruling]) -> tuple[frozenset[str], frozenset[str]]:
    """Gives the codes credited and the codes struck, each by the last word on it."""
    last = {code: each for each in ruled if isinstance(each, Credited | Struck) for code in each.codes}
    credited = frozenset(code for code, ruling in last.items() if isinstance(ruling, Credited))
    return credited, frozenset(last) - credited


def _cards(ruled: list[Ruling]) -> tuple[str, ...]:
    asked: list[str] = []
    for ruling in ruled:
        if isinstance(ruling, CardsAsked):
            asked += ruling.codes
        elif isinstance(ruling, Approved | Rejected):
            asked = []
    return tuple(sorted(set(asked)))


def _queried(history: list[Decision]) -> bool:
    doubts = (Kind.REFUSE, Kind.ASK_CARDS, Kind.STRIKE)
    return any(each.kind == Kind.APPROVE if each.undone_at else each.kind in doubts for each in history)
