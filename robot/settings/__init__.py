"""robot.toml. The file and each part of it are optional."""

from pathlib import Path

from msgspec import field

from robot import addresses, books
from robot.settings.awards import Awards
from robot.settings.mail import DESKS, Addresses, Mail, Managers, check_addresses
from robot.settings.schedule import Prizes, Schedule
from robot.settings.site import Site
from robot.settings.transport import Dkim, Imap, Relay, Smtp
from rules.config import Table

FILE_NAME = "robot.toml"


class Settings(Table, frozen=True):
    addresses: Addresses = field(default_factory=Addresses)
    managers: Managers = field(default_factory=Managers)
    organisers: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """By contest (`2026-09`), or by month (`09`) for every year."""
    mail: Mail = field(default_factory=Mail)
    smtp: Smtp = field(default_factory=Smtp)
    imap: tuple[Imap, ...] = ()
    relay: Relay | None = None
    dkim: Dkim | None = None
    schedule: Schedule = field(default_factory=Schedule)
    prizes: Prizes = field(default_factory=Prizes)
    site: Site = field(default_factory=Site)
    awards: Awards = field(default_factory=Awards)

    def __post_init__(self) -> None:
        for contest, organisers in self.organisers.items():
            check_addresses(f"organisers.{contest}", organisers)

    def address_of(self, desk: str) -> str:
        """Mail to postmaster is looked after from the Trofei's address."""
        return str(getattr(self.addresses, desk if desk in DESKS else "trofei"))

    def desk_of(self, recipient: str) -> str | None:
        """The desk that takes mail for an address, in any letter case and with any plus-tag."""
        wanted = addresses.mailbox(recipient)
        return next((desk for desk in DESKS if addresses.mailbox(self.address_of(desk)) == wanted), None)

    def managers_of(self, desk: str) -> tuple[str, ...]:
        return tuple(
            address.lower() for address in getattr(self.managers, desk if desk in DESKS else "trofei")
        )

    def is_manager(self, address: str) -> bool:
        return any(address.lower() in self.managers_of(desk) for desk in DESKS)


def load(home: Path) -> Settings:
    """Raises ConfigError."""
    path = home / FILE_NAME
    return books.load(path, Settings) if path.exists() else Settings()
