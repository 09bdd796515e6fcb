"""Whose mail the robot takes, and how it answers."""

from collections.abc import Iterable
from typing import Annotated, Literal

from msgspec import Meta

from rules import addresses
from rules.config import Count, Positive, Table

DESKS = ("trofei", "awards", "scarpon")


def check_addresses(key: str, values: Iterable[str]) -> None:
    for value in values:
        if addresses.parse(value) != value.lower():
            raise ValueError(f"`{key}` has {value!r}, which is no mail address")


class Addresses(Table, frozen=True):
    trofei: str = "trofei_vuhf@example.org"
    """Trofei logs and SWL logs."""
    awards: str = "diplomi@example.org"
    """Award applications, activators' logs and SASC requests."""
    scarpon: str = "scarponradio@example.org"
    """ScarponRadio registrations and outings."""

    def __post_init__(self) -> None:
        for desk in DESKS:
            check_addresses(desk, [getattr(self, desk)])
        if len({addresses.mailbox(getattr(self, desk)) for desk in DESKS}) < len(DESKS):
            raise ValueError("`trofei`, `awards` and `scarpon` each need an address of their own")


class Managers(Table, frozen=True):
    trofei: tuple[str, ...] = ()
    """The Trofei's managers. Mail to postmaster goes to them too."""
    awards: tuple[str, ...] = ()
    """The award managers."""
    scarpon: tuple[str, ...] = ()
    """The ScarponRadio managers."""
    language: Literal["it", "en"] = "it"
    """Of the mails to managers: "it" or "en"."""

    def __post_init__(self) -> None:
        for desk in DESKS:
            check_addresses(desk, getattr(self, desk))


class Mail(Table, frozen=True):
    name: Annotated[str, Meta(pattern=r"^[^\x00-\x1f]*$")] = "ARI Robot"
    """The name in the From line."""
    help_per_day: Count = 3
    """At most this many `help` answers go to one address in a UTC day. Managers are exempt."""
    answers_per_day: Count = 50
    """Likewise for answers of all kinds, and apart from them for a desk's mail that other people cause."""
    trusted_auth_host: str = ""
    """The host whose Authentication-Results header is believed. Mail that failed DMARC there is held."""
    handler_seconds: Positive = 60
    """A mail that takes longer to handle is set aside."""
    retry_days: Positive = 5
    """How long an outgoing mail is tried before the manager is told that it failed."""
    retention_days: Count = 0
    """How long raw mail is kept; 0 is for ever. Logs and results are kept regardless."""
    trusted_auth_nameless: bool = False
    """Instead of `trusted_auth_host`, for Microsoft 365: believe the topmost header if it names no host."""
    caused_per_day: Count = 20
    """One sender may cause this many mails to other people in a UTC day. Managers are exempt."""
    forwards_per_day: Count = 100
    """A desk forwards at most this many mails to each of its managers in a UTC day."""
    strangers_per_day: Count = 20
    """A desk answers and forwards this many mails with no log from new addresses in a UTC day."""

    def __post_init__(self) -> None:
        if self.trusted_auth_nameless and self.trusted_auth_host.strip():
            raise ValueError("set only one of `trusted_auth_host` and `trusted_auth_nameless`")
