"""What goes into the cross-check, and what comes out."""

from enum import StrEnum

from msgspec import Struct

from rules.findings import Finding
from rules.radio.log import Log, Qso
from rules.trofei.points import SCORING, QsoVerdict


class Entrant(Struct, frozen=True):
    """A log that names its band, and how the cross-check is to treat it."""

    log: Log
    six_hours: bool = False
    partial: bool = False
    """A control log: a QSO that it lacks is not lost."""
    trusted: bool = True
    """False for a log that may confirm QSOs but void none."""
    multi: bool | None = None
    """Whether it competes as multi-operator; None if it does not compete."""
    operators: tuple[str, ...] = ()
    voided: frozenset[int] = frozenset()
    """By the manager's decision. Positions in `log.qsos`, since the QSOs of a pasted log may share a line."""
    reinstated: frozenset[int] = frozenset()
    packed_lines: bytes = b""
    """Kept for released programs."""
    sent_by: frozenset[str] = frozenset()
    """Two logs that share any of these marks have the same sender."""
    needs_proof: bool = False
    """It is trusted only if a log from another sender confirms one of its QSOs."""
    unproven: bool = False
    """None does. The cross-check sets this, and clears `trusted`."""

    def packed(self) -> "Entrant":
        """Kept for released programs."""
        return self

    def quote(self, qso: Qso) -> str:
        """Kept for released programs."""
        return qso.text


class Field(StrEnum):
    """What a whole log can have wrong."""

    CLOCK = "clock"
    LOCATOR = "locator"
    SERIALS = "serials"


class Fault(Struct, frozen=True):
    """`contradicted` of a log's `paired` QSOs contradict it in one field."""

    field: Field
    contradicted: int
    paired: int
    minutes_ahead: int | None = None
    """The median error of a faulty clock."""
    locator: str | None = None
    """What most partners received in place of a faulty locator."""


class CheckedQso(Struct, frozen=True, gc=False):
    qso: Qso
    verdict: QsoVerdict
    points: int
    partner: Entrant | None
    """The log that holds this QSO, else that of the station logged, if it sent one."""
    partner_qso: Qso | None = None
    partner_verdict: QsoVerdict | None = None
    """What this line says of the partner's, where the two differ at all."""

    @property
    def is_spared(self) -> bool:
        """Says whether it scores only because the log that contradicts it is unproven."""
        partner, is_open = self.partner, self.verdict in (QsoVerdict.UNCHECKED, QsoVerdict.UNIQUE)
        return bool(is_open and partner and partner.unproven and (self.partner_qso or not partner.partial))


class CheckedLog(Struct, frozen=True):
    entrant: Entrant
    qsos: tuple[CheckedQso, ...]
    """In the log's own order."""
    faults: tuple[Fault, ...]
    unusable: Finding | None = None
    """Why it was compared with no other log."""

    @property
    def log(self) -> Log:
        return self.entrant.log

    @property
    def score(self) -> int:
        return sum(checked.points for checked in self.qsos)

    @property
    def scoring(self) -> list[CheckedQso]:
        return [checked for checked in self.qsos if checked.verdict in SCORING]
