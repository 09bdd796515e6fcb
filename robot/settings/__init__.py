"""robot.toml. The file and each part of it are optional."""

import re
from pathlib import Path

from msgspec import field

from robot.rulebooks import books
from robot.settings.awards import Awards
from robot.settings.mail import DESKS, Addresses, Mail, Managers, check_addresses
from robot.settings.schedule import Prizes, Schedule
from robot.settings.site import Site
from robot.settings.transport import DeskRelay, Dkim, Imap, Relay, Smtp
from rules import addresses
from rules.config import ConfigError, Table
from rules.scope import Scope

FILE_NAME = "robot.toml"


class Settings(Table, frozen=True):
    addresses: Addresses = field(default_factory=Addresses)
    """One address per desk. The robot takes mail for these and for postmaster, and answers from them."""
    managers: Managers = field(default_factory=Managers)
    """Who gets each desk's digest and questions, and may give it commands by mail."""
    organisers: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Who gets the digest of one contest: by its name ("2026-09"), or by its month ("09") for every year."""
    mail: Mail = field(default_factory=Mail)
    """How mail is handled."""
    smtp: Smtp = field(default_factory=Smtp)
    """The robot's own endpoint."""
    imap: tuple[Imap, ...] = ()
    """A mailbox to read. Repeat the table for each."""
    relay: Relay | None = None
    """The server that sends the robot's mail. Without one, mail goes to the Maildir sent/ in the home."""
    dkim: Dkim | None = None
    """Signs outgoing mail."""
    schedule: Schedule = field(default_factory=Schedule)
    """When the robot acts by itself."""
    prizes: Prizes = field(default_factory=Prizes)
    """The prize requests."""
    site: Site = field(default_factory=Site)
    """What the robot publishes."""
    awards: Awards = field(default_factory=Awards)
    """The awards desk."""
    desk_relay: tuple[DeskRelay, ...] = ()
    """A relay for one desk, instead of [relay]. Repeat the table for each."""

    def __post_init__(self) -> None:
        if len({relay.desk for relay in self.desk_relay}) < len(self.desk_relay):
            raise ValueError("two [[desk_relay]] tables have the same `desk`: keep one")
        for contest, organisers in self.organisers.items():
            if not re.fullmatch("([0-9]{4}-)?(0[1-9]|1[0-2])", contest):
                raise ValueError(f'`organisers.{contest}` names no contest: write "2026-09", or "09"')
            check_addresses(f"organisers.{contest}", organisers)

    def address_of(self, desk: str) -> str:
        """Gives a desk's address. Mail to postmaster is looked after from the Trofei's address."""
        return str(getattr(self.addresses, desk if desk in DESKS else "trofei"))

    @property
    def relays(self) -> list[Relay]:
        """Lists the relays that some desk uses."""
        return list(dict.fromkeys(filter(None, map(self.relay_of, DESKS))))

    def relay_of(self, desk: str) -> Relay | None:
        own = (relay for relay in self.desk_relay if relay.desk == (desk if desk in DESKS else "trofei"))
        return next(own, self.relay)

    def sender_of(self, desk: str) -> str:
        """Gives the address under which a desk's mail is handed to its relay."""
        relay = self.relay_of(desk)
        return (relay and relay.send_as) or self.address_of(desk)

    def desks_sending_with(self, desk: str) -> list[str]:
        """Lists the desks, this one first, whose mail leaves through one account and so shares its limits."""

        def account(each: str) -> tuple[str, str] | None:
            relay = self.relay_of(each)
            return (relay.name, relay.user) if relay else None

        return [
            each for each in dict.fromkeys((desk, *DESKS, "postmaster")) if account(each) == account(desk)
        ]

    def desk_of(self, recipient: str) -> str | None:
        """Finds the desk that takes mail for an address, in any letter case and with any plus-tag."""
        wanted = addresses.mailbox(recipient)
        return next((desk for desk in DESKS if addresses.mailbox(self.address_of(desk)) == wanted), None)

    def managers_of(self, desk: str) -> tuple[str, ...]:
        return tuple(
            address.lower() for address in getattr(self.managers, desk if desk in DESKS else "trofei")
        )

    @property
    def all_organisers(self) -> list[str]:
        return list(dict.fromkeys(address.lower() for named in self.organisers.values() for address in named))

    def organisers_of(self, contest_id: str) -> list[str]:
        """Lists those who are named for a contest, or for its month in every year."""
        scope = Scope.parse(contest_id)
        keys = (contest_id, scope.round) if scope else ()
        return [address.lower() for key in keys for address in self.organisers.get(key, ())]

    def is_manager(self, address: str) -> bool:
        return any(address.lower() in self.managers_of(desk) for desk in DESKS)


def load(home: Path) -> Settings:
    """Reads a home's settings, or gives the defaults if it has no file. Raises ConfigError."""
    path = home / FILE_NAME
    try:
        return books.load(path, Settings) if path.exists() else Settings()
    except ConfigError as error:
        if twice := re.search(r"Cannot declare \('(\w+)',\) twice", str(error)):
            advice = f"Keep one [{twice[1]}] heading, and put all its keys under it."
            raise ConfigError(f"{error}. {advice}") from None
        raise
