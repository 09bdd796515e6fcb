"""The kinds of decision at the ScarponRadio desk. Their scope is the season's year."""

from datetime import date
from typing import ClassVar

import msgspec
from msgspec import Struct

from rules.scarpon.outing import Category
from rules.scarpon.teams import Member
from rules.scarpon.verdicts import Order
from storage.decisions import Decided, Decision


class Declined(Decided, frozen=True):
    KIND: ClassVar[str] = "decline"
    request: int


class OnTeam(Decided, frozen=True):
    team: str
    """Its id."""


class Filing(Struct, frozen=True):
    """The addresses on file under a team's name."""

    name: str
    addresses: list[str]


class Registered(OnTeam, frozen=True):
    KIND: ClassVar[str] = "register"
    name: str
    members: tuple[Member, ...]
    consent: bool | None
    """None leaves it as it was."""
    since: date | None
    addresses: list[str]
    before: Filing


class Consented(OnTeam, frozen=True):
    KIND: ClassVar[str] = "consent"
    consent: bool


class Paid(OnTeam, frozen=True):
    KIND: ClassVar[str] = "paid"
    calls: list[str]


class OnOuting(OnTeam, frozen=True):
    """Each kind adds one field of an `Order`."""

    submission: int

    @property
    def order(self) -> Order:
        return msgspec.convert(self, Order, from_attributes=True)


class Categorised(OnOuting, frozen=True):
    KIND: ClassVar[str] = "category"
    category: Category


class Lifted(OnOuting, frozen=True):
    KIND: ClassVar[str] = "lift"
    lifts: list[str]


class Voided(OnOuting, frozen=True):
    KIND: ClassVar[str] = "void"
    voids: bool


class Measured(OnOuting, frozen=True):
    KIND: ClassVar[str] = "qrb"
    qrb: dict[str, int]


class Hidden(OnOuting, frozen=True):
    KIND: ClassVar[str] = "hide"
    hides_pictures: bool


ORDERS = (Categorised, Lifted, Voided, Measured, Hidden)
ON_TEAMS = (Registered, Consented, Paid, *ORDERS)


def on_team(decision: Decision) -> OnTeam | None:
    """Reads a decision on a team or on one of its outings."""
    return next((decided for shape in ON_TEAMS if (decided := decision.read(shape))), None)
