"""The endpoint, the mailboxes and the relay.

A relative file name is looked for among systemd's credentials, then in the robot's home.
"""

import re
from typing import Annotated, Literal

from msgspec import Meta

from rules import addresses
from rules.config import Count, Positive, Table

Port = Annotated[int, Meta(ge=0, le=65535)]
Word = Annotated[str, Meta(pattern=r"^[!-~]*$")]
Tls = Literal["implicit", "starttls", "none"]

THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


def _check_host(host: str) -> None:
    """Refuses a host that is more than a name or an address. An IPv6 address has several colons."""
    if host.count(":") == 1 or re.search(r"[/@\s\[]", host):
        raise ValueError("`host` must be the name or address alone. The port goes in `port`")


class Smtp(Table, frozen=True):
    enabled: bool = True
    """False if all mail comes from mailboxes or through `deliver`."""
    host: str = "127.0.0.1"
    """Where to listen: "0.0.0.0" is every IPv4 address, "" every address."""
    port: Port = 8025
    """0 picks a free one."""
    name: Word = ""
    """What the robot calls itself to other mail servers. The machine's name by default."""
    lmtp: bool = False
    """Speak LMTP instead of SMTP, behind Postfix."""
    certificate: str = ""
    """A PEM file with the certificate chain. It turns STARTTLS on."""
    key_file: str = ""
    """The certificate's private key, unless it is in the same file."""
    connections: Positive = 200
    """How many may be open at once."""
    connections_per_host: Positive = 20
    """How many of those one other machine may hold."""
    idle_seconds: Positive = 300
    """A client that is silent for this long is dropped."""
    session_seconds: Positive = 1800
    """No connection lasts longer."""

    def __post_init__(self) -> None:
        _check_host(self.host)
        if self.key_file and not self.certificate:
            raise ValueError("`key_file` needs a `certificate`")


class Account(Table, frozen=True):
    """What a mailbox and the relay have in common."""

    host: str
    """The server's name, as in its certificate."""
    port: Port | None = None
    """The usual one for `tls` by default."""
    tls: Tls | None = None
    """"implicit", "starttls" or "none". By default it follows the port. The certificate is verified."""
    ca_file: str = ""
    """A PEM file of authorities to trust instead of the system's."""
    user: str = ""
    """The name to log in with."""
    password: str = ""
    """Give one of `password`, `password_file` and `token_command`."""
    password_file: str = ""
    """A file that holds only the password."""
    token_command: tuple[str, ...] = ()
    """For OAuth2: a program and its arguments. It is run before each login, and prints an access token."""
    timeout_seconds: Positive = 60
    """How long to wait for the server's answer."""

    def __post_init__(self) -> None:
        secrets = sum(map(bool, (self.password, self.password_file, self.token_command)))
        if not self.host.strip():
            raise ValueError("`host` is empty")
        _check_host(self.host)
        if secrets > 1:
            raise ValueError("give only one of `password`, `password_file` and `token_command`")
        if self.user and not secrets:
            raise ValueError("`user` needs a `password`, a `password_file` or a `token_command`")
        if secrets and not self.user:
            raise ValueError("the key `user` is missing")

    def __repr__(self) -> str:
        """Shows the account without the password."""
        return f"{type(self).__name__}(host={self.host!r}, user={self.user!r})"


class Imap(Account, frozen=True):
    desk: Literal["trofei", "awards", "scarpon"] | None = None
    """Whose mail it holds. Without it, each mail goes to the desk that it is addressed to."""
    folder: str = "INBOX"
    """The folder to read."""
    move_to: str = ""
    """A folder to move each mail to once the robot has it. By default the mailbox is left as it is."""
    recent_days: Count = 30
    """On the first connection, older mail is left alone."""
    poll_seconds: Positive = 60
    """How often `serve` looks even if the server announces nothing."""
    spam: bool = True
    """Also look in the spam folder, for logs and for replies to the robot. The rest gets no answer."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.user:
            raise ValueError("the key `user` is missing")
        if self.move_to.casefold() == self.folder.casefold():
            raise ValueError("`move_to` must be another folder than `folder`")

    @property
    def security(self) -> Tls:
        return self.tls or ("starttls" if self.port == 143 else "implicit")

    @property
    def port_number(self) -> int:
        return self.port or (993 if self.security == "implicit" else 143)

    @property
    def name(self) -> str:
        """Identifies the mailbox, to people and in the database."""
        return f"{self.user} at {self.host.lower()}:{self.port_number}/{self.folder}"


class Relay(Account, frozen=True):
    retry_seconds: Positive = 60
    """The wait after a first failure. It doubles each time, up to an hour."""
    per_hour: Positive | None = None
    """At most so many mails leave in any 60 minutes. Bulk mail leaves a fifth of that for answers."""
    per_day: Positive | None = None
    """Likewise in any 24 hours. With neither there is no limit."""
    send_as: str = ""
    """The address for every From line, if the account may use only one. Replies still go to each desk."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.send_as and addresses.parse(self.send_as) != self.send_as.lower():
            raise ValueError(f"`send_as` is {self.send_as!r}, which is no mail address")

    @property
    def security(self) -> Tls:
        if self.tls or self.port == 465:
            return self.tls or "implicit"
        return "none" if self.host in THIS_MACHINE and not self.user else "starttls"

    @property
    def port_number(self) -> int:
        return self.port or {"implicit": 465, "starttls": 587, "none": 25}[self.security]

    @property
    def name(self) -> str:
        return f"{self.host}:{self.port_number}"


class DeskRelay(Relay, frozen=True, kw_only=True):
    desk: Literal["trofei", "awards", "scarpon"]
    """Whose mail it sends."""


class Dkim(Table, frozen=True):
    selector: Word
    """The public key is published in DNS at SELECTOR._domainkey.DOMAIN."""
    key_file: str
    """The private RSA key, in PEM."""
    domain: Word = ""
    """The signing domain. That of the desk's address by default."""
