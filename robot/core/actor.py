"""Who asks for an operation."""

from dataclasses import dataclass
from enum import IntEnum

from robot.settings import Settings
from robot.settings.mail import DESKS


class Role(IntEnum):
    """Each may do all that those before it may, within its own affairs."""

    ENTRANT = 0
    ORGANISER = 1
    """Of the contests under [organisers] that name their address."""
    MANAGER = 2
    """Of one desk."""
    OPERATOR = 3
    """Whoever has the shell."""


@dataclass(frozen=True)
class Affair:
    """Whose business something is."""

    desk: str
    scope: str = ""


@dataclass(frozen=True)
class Actor:
    role: Role
    name: str
    """An address, or the operator's user name. It goes into the record of decisions."""
    desk: str = ""
    only_asks: bool = False
    """It wants to know whether it may: the operation is checked, and not done."""

    @classmethod
    def operator(cls, name: str) -> "Actor":
        return cls(Role.OPERATOR, name)

    @classmethod
    def manager(cls, address: str, desk: str) -> "Actor":
        return cls(Role.MANAGER, address, desk)

    @classmethod
    def organiser(cls, address: str) -> "Actor":
        return cls(Role.ORGANISER, address, "trofei")

    @classmethod
    def entrant(cls, address: str) -> "Actor":
        return cls(Role.ENTRANT, address)

    def holds_office(self, settings: Settings) -> bool:
        """Says whether the settings still give it its role."""
        if self.role is Role.MANAGER:
            return self.name in settings.managers_of(self.desk)
        return self.role is not Role.ORGANISER or self.name in settings.all_organisers

    def looks_after(self, settings: Settings, affair: Affair) -> bool:
        """Says whether an affair is its own. Mail to postmaster is the Trofei's."""
        if self.role in (Role.OPERATOR, Role.ENTRANT):
            return self.role is Role.OPERATOR
        if self.desk != (affair.desk if affair.desk in DESKS else "trofei"):
            return False
        return self.role is Role.MANAGER or self.name in settings.organisers_of(affair.scope)
