"""What a manager can decide on a QSO, as it is stored."""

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
