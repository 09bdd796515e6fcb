"""An outing's points: PUNTEGGI, MOLTIPLICATORI and BONUS AGGIUNTIVI."""

from collections import Counter
from datetime import date, time
from enum import StrEnum

from msgspec import Struct

from rules.radio import band, call, mode
from rules.scarpon.book import Rulebook, WalkingRules
from rules.scarpon.outing import Contact, Outing, Sheet, is_during
from rules.scarpon.teams import Team

_AS_SENT = {"SSB-CW": "SSB", "CW-SSB": "CW"}


class Fate(StrEnum):
    SCORES = "scores"
    OVER_CAP = "over-cap"
    OTHER_DAY = "other-day"
    BAD_CALL = "bad-call"
    OWN_CALL = "own-call"
    NOT_A_MEMBER = "not-a-member"
    TEAM_MATE = "team-mate"
    RELAYED = "relayed"
    NO_BAND = "no-band"
    DUPE = "dupe"


class Scored(Struct, frozen=True):
    contact: Contact
    fate: Fate


class Line(Struct, frozen=True):
    """The QSOs that score on one band in one mode."""

    band: str
    mode: str
    qsos: int
    each: int
    factor: int

    @property
    def points(self) -> int:
        return self.qsos * self.each * self.factor


class Score(Struct, frozen=True):
    contacts: tuple[Scored, ...]
    """In order of time."""
    lines: tuple[Line, ...]
    bonus_each: int

    @property
    def qsos(self) -> int:
        return sum(line.qsos for line in self.lines)

    @property
    def bonus(self) -> int:
        return self.qsos * self.bonus_each

    @property
    def total(self) -> int:
        return sum(line.points for line in self.lines) + self.bonus

    def having(self, *fates: str) -> list[Contact]:
        return [scored.contact for scored in self.contacts if scored.fate in fates]

    @property
    def valid(self) -> list[Contact]:
        """Lists the good QSOs, including those beyond a contest's cap."""
        return self.having(Fate.SCORES, Fate.OVER_CAP)


def score(outing: Outing, team: Team, book: Rulebook) -> Score:
    sheet, rules = outing.sheet, book.points
    worked: set[tuple[str, str, str]] = set()
    counts: Counter[tuple[str, str]] = Counter()
    scored = []
    for contact in sorted(outing.contacts, key=lambda contact: _order(contact, sheet)):
        fate = _flaw(contact, sheet, team, book)
        slot = (contact.band or "", _AS_SENT.get(contact.mode, contact.mode))
        if fate is None and (call.base(contact.call), *slot) in worked:
            fate = Fate.DUPE
        elif fate is None:
            worked.add((call.base(contact.call), *slot))
            fate = Fate.OVER_CAP if sheet.contest and len(worked) > rules.contest_qsos else Fate.SCORES
        if fate == Fate.SCORES:
            counts[slot] += 1
        scored.append(Scored(contact, fate))
    lines = (
        Line(
            name,
            emission,
            counts[name, emission],
            rules.contest_points if sheet.contest else rules.of_band(name),
            rules.cw_factor if mode.family(emission) == "cw" else 1,
        )
        for name, emission in sorted(counts, key=lambda slot: (band.order(slot[0]), slot[1]))
    )
    return Score(tuple(scored), tuple(lines), _bonus_each(sheet, book.walking))


def _order(contact: Contact, sheet: Sheet) -> tuple[date, time, str, int]:
    return contact.day or sheet.day or date.max, contact.clock or time.max, contact.operator, contact.line


def _flaw(contact: Contact, sheet: Sheet, team: Team, book: Rulebook) -> Fate | None:
    """QSO and FREQUENZE: returns the first reason why a QSO is not valid, or None."""
    station = call.base(contact.call)
    flaws = {
        Fate.OTHER_DAY: not is_during(contact, sheet, book.season),
        Fate.BAD_CALL: not call.is_valid(contact.call),
        Fate.OWN_CALL: station == contact.operator,
        Fate.NOT_A_MEMBER: contact.operator not in ("", *team.calls),
        Fate.TEAM_MATE: station in team.calls,
        Fate.RELAYED: contact.relayed,
        Fate.NO_BAND: contact.band is None,
    }
    return next((fate for fate, applies in flaws.items() if applies), None)


def _bonus_each(sheet: Sheet, rules: WalkingRules) -> int:
    is_high = (sheet.altitude or 0) > rules.bonus_above_metres
    return rules.bonus_points if is_high and (sheet.walk or 0) > rules.bonus_after_minutes else 0
