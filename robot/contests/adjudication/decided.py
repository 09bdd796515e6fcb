"""What a manager can decide on a QSO or a log, as it is stored."""

from typing import ClassVar

from storage.decisions import Decided


class OnQso(Decided, frozen=True, omit_defaults=False):
    """The latest on a QSO holds.

    It names the file, not the receipt, so it still holds when the same file is amended or sent again.
    """

    file: int
    position: int
    line: int
    nth: int = 0
    """Counts the QSOs of that line from 0: a log pasted into a mail may have several on one."""


class Voided(OnQso, frozen=True):
    KIND: ClassVar[str] = "void"


class Reinstated(OnQso, frozen=True):
    KIND: ClassVar[str] = "reinstate"


class HeaderChanged(Decided, frozen=True):
    KIND: ClassVar[str] = "header"
    receipt: int
    changes: dict[str, str]


class AcceptedLate(Decided, frozen=True):
    KIND: ClassVar[str] = "accept-late"
    receipt: int


class AdmittedLate(Decided, frozen=True):
    KIND: ClassVar[str] = "admit"
    receipt: int


class Withdrawn(Decided, frozen=True):
    KIND: ClassVar[str] = "withdraw"
    receipt: int


class MadeControl(Decided, frozen=True):
    KIND: ClassVar[str] = "control"
    station: str
    band: str | None


class Disqualified(Decided, frozen=True):
    KIND: ClassVar[str] = "disqualify"
    station: str
