"""What can be decided about a log or a station. `entries.py` applies those that stand."""

from typing import ClassVar

from storage.decisions import Decided


class OnReceipt(Decided, frozen=True):
    """A decision on one submission."""

    receipt: int


class HeaderChanged(OnReceipt, frozen=True):
    """It is judged with these header values; a category is a PSect."""

    KIND: ClassVar[str] = "header"
    changes: dict[str, str]


class AcceptedLate(OnReceipt, frozen=True):
    """It is judged as if it had come in time, and from an address on file."""

    KIND: ClassVar[str] = "accept-late"


class AdmittedLate(OnReceipt, frozen=True):
    """An unproven log, or a late one from an unknown address, counts against its partners too."""

    KIND: ClassVar[str] = "admit"


class Withdrawn(OnReceipt, frozen=True):
    """It is never in force."""

    KIND: ClassVar[str] = "withdraw"


class Chosen(OnReceipt, frozen=True):
    """Of versions from different senders this one counts, or none if the receipt is 0."""

    KIND: ClassVar[str] = "choose"
    station: str
    over: list[int]
    """The receipts that are never in force."""
    holds: dict[str, str]
    """The holds that it settles, by number, with the state that each had."""
    filed_before: dict[str, list[str]]
    filed: dict[str, list[str]]
    """The addresses on file by band, if it changes them."""
    were_by_manager: bool


class MadeControl(Decided, frozen=True):
    """The entry is a control log, or only the log with that receipt."""

    KIND: ClassVar[str] = "control"
    station: str
    band: str | None
    receipt: int | None = None


class Disqualified(Decided, frozen=True):
    """All the station's entries are disqualified."""

    KIND: ClassVar[str] = "disqualify"
    station: str
