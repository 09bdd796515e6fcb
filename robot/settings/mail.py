"""Whose mail the robot takes, and how it answers."""

from collections.abc import Iterable
from typing import Literal

from robot import addresses
from rules.config import Count, Positive, Table

DESKS = ("trofei", "awards", "scarpon")


def check_addresses(key: str, values: Iterable[str]) -> None:
    for value in values:
        if addresses.parse(value) != value.lower():
            raise ValueError(f"`{key}` has {value!r}, which is no mail address")


class Addresses(Table, frozen=True):
    trofei: str = "trofei_vuhf@example.org"
    awards: str = "diplomi@example.org"
    scarpon: str = "scarponradio@example.org"

    def __post_init__(self) -> None:
        for desk in DESKS:
            check_addresses(desk, [getattr(self, desk)])
        if len({addresses.mailbox(getattr(self, desk)) for desk in DESKS}) < len(DESKS):
            raise ValueError("`trofei`, `awards` and `scarpon` each need an address of their own")


class Managers(Table, frozen=True):
    trofei: tuple[str, ...] = ()
    awards: tuple[str, ...] = ()
    scarpon: tuple[str, ...] = ()
    language: Literal["it", "en"] = "it"

    def __post_init__(self) -> None:
        for desk in DESKS:
            check_addresses(desk, getattr(self, desk))


class Mail(Table, frozen=True):
    name: str = "ARI Robot"
    help_per_day: Count = 3
    answers_per_day: Count = 50
    trusted_auth_host: str = ""
    handler_seconds: Positive = 60
    retry_days: Positive = 5
    retention_days: Count = 0
    """How long raw mail is kept; 0 is for ever."""
