"""A log as any reader gives it, whatever its format."""

from collections.abc import Mapping
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from rules.findings import Finding
from rules.radio import band


class Qso(Struct, frozen=True, gc=False):
    """One contact. Calls and locators are upper case; a field that the log lacks is empty or None."""

    line: int
    text: str
    """The record as it was written."""
    time: datetime | None
    call: str
    band: str | None
    mode: str
    sent_report: str = ""
    sent_serial: str = ""
    """Digits as written (`007`), without a logger's decorations."""
    report: str = ""
    serial: str = ""
    locator: str = ""
    dupe: bool = False
    """The entrant marked it as a duplicate."""
    extra: Mapping[str, str] | None = None
    """Further fields, under their upper-case ADIF names: OPERATOR, PROP_MODE, SIG_INFO."""


class HeaderLine(Struct, frozen=True):
    line: int | None
    """None for a line that an amendment added."""
    value: str
    text: str


class Log(Struct, frozen=True):
    format: str
    """`edi`, `adif` or `cabrillo`."""
    call: str
    band: str | None
    """None when the log names no known band, or has several."""
    locator: str
    header: Mapping[str, HeaderLine]
    """By lower-case key: `pcall`, `category-operator`."""
    qsos: tuple[Qso, ...]
    problems: tuple[Finding, ...] = ()
    """Damage that the reader met."""

    def field(self, key: str) -> str:
        entry = self.header.get(key.lower())
        return entry.value if entry else ""


def split_by_band(log: Log) -> list[Log]:
    """One log per band (§10). QSOs that name no band stay with the band that has the most."""
    groups: dict[str, list[Qso]] = {}
    for qso in log.qsos:
        if qso.band:
            groups.setdefault(qso.band, []).append(qso)
    if len(groups) < 2:
        return [log]
    max(groups.values(), key=len).extend(qso for qso in log.qsos if not qso.band)
    return [
        replace(log, band=name, qsos=tuple(sorted(groups[name], key=lambda qso: qso.line)))
        for name in sorted(groups, key=band.order)
    ]
