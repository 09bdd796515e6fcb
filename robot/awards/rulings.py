"""The decisions on an application.

Their scope is the award and their target the station, so that a new list cannot escape them.
"""

from enum import StrEnum
from typing import ClassVar

from robot.core import decisions
from robot.core.actor import Actor
from robot.core.context import Robot
from storage.awards import DESK, Application
from storage.decisions import Decided, Decision


class Kind(StrEnum):
    APPROVE = "approve"
    REFUSE = "refuse-application"
    ASK_CARDS = "ask-qsl"
    CREDIT = "credit"
    STRIKE = "strike"
    WAIVE = "waive-dates"
    RENAME = "rename"


class Approved(Decided, frozen=True):
    KIND: ClassVar[str] = Kind.APPROVE
    application: int
    diploma: int
    level: str


class Rejected(Decided, frozen=True):
    KIND: ClassVar[str] = Kind.REFUSE
    application: int


class _OnCodes(Decided, frozen=True):
    codes: list[str]
    application: int


class CardsAsked(_OnCodes, frozen=True):
    KIND: ClassVar[str] = Kind.ASK_CARDS


class Credited(_OnCodes, frozen=True):
    KIND: ClassVar[str] = Kind.CREDIT


class Struck(_OnCodes, frozen=True):
    KIND: ClassVar[str] = Kind.STRIKE


class Waived(Decided, frozen=True):
    KIND: ClassVar[str] = Kind.WAIVE
    application: int


class Renamed(Decided, frozen=True):
    KIND: ClassVar[str] = Kind.RENAME
    name: str
    before: str
    application: int


Ruling = Approved | Rejected | CardsAsked | Credited | Struck | Waived | Renamed
_SHAPES: tuple[type[Ruling], ...] = (Approved, Rejected, CardsAsked, Credited, Struck, Waived, Renamed)


def record(robot: Robot, actor: Actor, application: Application, ruling: Ruling, why: str) -> Decision:
    return decisions.decide(robot, actor, DESK, application.award, application.station, ruling, why=why)


def read(decision: Decision) -> Ruling | None:
    """Gives what was decided, if the decision is on an application."""
    return next(filter(None, (decision.read(shape) for shape in _SHAPES)), None)
