"""What a team sends: a mail's sheet and logs, and the outing that one or more mails make."""

from collections import Counter
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from enum import StrEnum

from msgspec import Struct

from rules.scarpon.book import SeasonRules


class Category(StrEnum):
    CAMMINANDO = "camminando"
    MOTORIZZATO = "motorizzato"


class Sheet(Struct, frozen=True, omit_defaults=True):
    """The technical sheet. None is a line that was not given."""

    team: str | None = None
    day: date | None = None
    locator: str | None = None
    place: str | None = None
    category: Category | None = None
    altitude: int | None = None
    walk: int | None = None
    """Minutes on foot."""
    contest: bool | None = None
    overnight: bool | None = None
    """The outing went on through the next day."""
    operators: tuple[str, ...] | None = None
    qrb: dict[str, int] = {}
    """Kilometres by band; under the empty name if the sheet names none."""
    unread: dict[str, str] = {}
    """What was typed on the lines that could not be understood, by field."""

    @property
    def lacking(self) -> list[str]:
        """Lists the needed lines that the sheet does not give.

        Height and walk change nothing for an outing by car.
        """
        on_foot = () if self.category == Category.MOTORIZZATO else ("altitude", "walk")
        return [name for name in ("day", "locator", "category", *on_foot) if getattr(self, name) is None]


class Contact(Struct, frozen=True, omit_defaults=True):
    """A QSO, with what ScarponRadio needs of it."""

    line: int
    call: str
    band: str | None
    mode: str
    day: date | None = None
    clock: time | None = None
    locator: str = ""
    operator: str = ""
    """Who made it, as a base call. Empty when nothing says."""
    relayed: bool = False
    """Through a repeater, a satellite, a transponder or the Internet."""
    has_serial: bool = False
    file: str = ""

    def moment(self, outing_day: date) -> datetime | None:
        return None if self.clock is None else datetime.combine(self.day or outing_day, self.clock, UTC)


class Logbook(Struct, frozen=True, omit_defaults=True):
    name: str
    """Of its file; empty for a log in the mail's text."""
    contacts: tuple[Contact, ...]
    station: str = ""
    """The base call that the log gives as its own."""
    hints: tuple[tuple[str, ...], ...] = ()
    """The calls in its list of operators, its title, its file's name and the subject, the surest first."""


class Submission(Struct, frozen=True):
    """One mail about an outing."""

    id: int
    team: str
    sender: str
    arrived: datetime
    sheet: Sheet
    logs: tuple[Logbook, ...] = ()
    amends: int | None = None
    """The submission to whose answer it replies."""
    inbound: int = 0
    """Orders the mails that arrived in the same second."""


class Outing(Struct, frozen=True):
    sheet: Sheet
    contacts: tuple[Contact, ...]
    arrived: datetime
    """Of the last mail that changed its sheet or its logs."""
    submissions: tuple[int, ...]
    """Every mail about it, in order of arrival."""
    replacing: tuple[int, ...] = ()
    """The mails that took the place of an earlier log."""
    ignored: tuple[int, ...] = ()
    """The mails that came too late to change it."""

    @property
    def number(self) -> int:
        return min(self.submissions)


def commonest_day(contacts: Sequence[Contact]) -> date | None:
    days = Counter(contact.day for contact in contacts if contact.day)
    return max(days, key=lambda day: (days[day], day), default=None)


def is_during(contact: Contact, sheet: Sheet, rules: SeasonRules) -> bool:
    """Tells whether a QSO is on the sheet's day, by UTC or by the clocks of Italy.

    A QSO with no date is taken to be.
    """
    if contact.day is None or sheet.day is None:
        return True
    days = (sheet.day, sheet.day + timedelta(days=1)) if sheet.overnight else (sheet.day,)
    moment = contact.moment(sheet.day)
    return contact.day in days or (moment is not None and rules.local_day(moment) in days)


def during(contacts: Sequence[Contact], sheet: Sheet, rules: SeasonRules) -> list[Contact]:
    return [contact for contact in contacts if is_during(contact, sheet, rules)]
