"""Hands mail to the configured relay."""

import base64
import re
import smtplib
import socket
from contextlib import closing, suppress

from robot.core.context import Robot
from robot.settings.mail import DESKS
from robot.settings.transport import Relay
from robot.transport import refusals, remote
from robot.transport.refusals import Blame
from robot.transport.remote import Login, Unreachable
from robot.wording.phrase import Catalogue, Phrase

_FINAL_REPLY_SECONDS = 600
"""RFC 5321 §4.5.3.2.6: to give up on a relay that already has the mail would send it twice."""
_NEEDS_LOGIN_OR_TLS = (530, 534, 535, 538)
_BREAKS_FOR_AN_OUTAGE = 3
_RELAY_ID = re.compile(r"<([^\s<>@]{20,200})@|(?<!\S)([0-9a-f-]{32,200})(?!\S)")
"""As Outlook.com and Amazon SES give it after 250. A shorter one could be guessed."""
_say = Catalogue("transport/refusals")


class NotTaken(Exception):
    """The relay works, but did not take this mail."""

    def __init__(self, reason: str | Unreachable, *, for_good: bool, blame: Blame = Blame.MAIL) -> None:
        """Takes the relay's reply, or else what cut the connection."""
        super().__init__(str(reason))
        self.for_good = for_good
        self.blame = blame
        self.wording = refusals.wording(str(reason))
        self.is_reply = isinstance(reason, str)
        self.phrase: Phrase | None = None if isinstance(reason, str) else reason.phrase


class TurnedAway(Unreachable):
    """The relay is there, but refuses the robot's connection or login."""


def check(robot: Robot, relay: Relay) -> None:
    """Logs in, and offers a mail from each of its desks to the first manager, but sends none.

    Raises Unreachable, which says what to mend.
    """
    settings = robot.settings
    with closing(Connection(robot, relay)) as connection:
        connection.open()
        for desk in (desk for desk in DESKS if settings.relay_of(desk) == relay):
            for manager in settings.managers_of(desk)[:1]:
                connection.offer(settings.sender_of(desk), manager)


class Connection:
    """Opened for the first mail, and kept for the next."""

    def __init__(self, robot: Robot, relay: Relay) -> None:
        self._robot = robot
        self._relay = relay
        self._login = Login()
        self._client: smtplib.SMTP | None = None
        self._breaks = 0

    def open(self) -> smtplib.SMTP:
        relay, home = self._relay, self._robot.home
        self._login = remote.login_of(home, relay)
        name = self._robot.settings.smtp.name or socket.gethostname()
        place = (relay.host, relay.port_number, name)
        try:
            if relay.security == "implicit":
                tls = remote.tls_context(home, relay)
                self._client = smtplib.SMTP_SSL(*place, timeout=relay.timeout_seconds, context=tls)
            else:
                self._client = smtplib.SMTP(*place, timeout=relay.timeout_seconds)
            self._greet(self._client)
        except (OSError, UnicodeError, Unreachable) as error:
            self._drop()
            raise self._as_outage(error) from None
        return self._client

    def send(self, sender: str, recipient: str, raw: bytes) -> str:
        """Hands over one mail, and returns the relay's id for it, if it tells one.

        Raises NotTaken, or Unreachable if no mail can leave.
        """
        try:
            client = self._begin(sender)
            self._expect(client.rcpt(recipient))
            accepted = self._transmit(client, raw)
        except NotTaken:
            self.close()
            raise
        except (OSError, UnicodeError) as error:
            self._drop()
            self._breaks += 1
            outage = self._as_outage(error)
            # It may be this one mail that the relay chokes on.
            if self._breaks < _BREAKS_FOR_AN_OUTAGE:
                raise NotTaken(outage, for_good=False) from None
            raise outage from None
        self._breaks = 0
        named = _RELAY_ID.search(accepted.lower())
        return (named[1] or named[2]) if named else ""

    def offer(self, sender: str, recipient: str) -> None:
        """Names a sender and a recipient, and sends nothing. Raises Unreachable.

        Many relays refuse a sender only once they know the recipient.
        """
        try:
            client = self._begin(sender)
            self._expect(client.rcpt(recipient))
            client.rset()
        except NotTaken as refusal:
            raise Unreachable(
                _say("takes-no-mail", sender=sender, to=recipient, reply=str(refusal))
            ) from None
        except (OSError, UnicodeError) as error:
            raise self._as_outage(error) from None

    def close(self) -> None:
        if self._client:
            with suppress(OSError):
                self._client.quit()
        self._drop()

    def _drop(self) -> None:
        if self._client:
            self._client.close()
        self._client = None

    def _greet(self, client: smtplib.SMTP) -> None:
        client.ehlo_or_helo_if_needed()
        if self._relay.security == "starttls":
            if not client.has_extn("starttls"):
                raise Unreachable(_say("no-starttls"))
            client.starttls(context=remote.tls_context(self._robot.home, self._relay))
            client.ehlo_or_helo_if_needed()
        if self._login.user:
            _log_in(client, self._login)

    def _begin(self, sender: str) -> smtplib.SMTP:
        """Starts a mail, connecting again if need be: a relay may take only so many on one connection."""
        if self._client:
            with suppress(OSError):
                if self._client.mail(sender)[0] == 250:
                    return self._client
            self._drop()
        client = self.open()
        self._expect(client.mail(sender), to_sender=True)
        return client

    def _transmit(self, client: smtplib.SMTP, raw: bytes) -> str:
        self._expect(client.docmd("DATA"), wanted=3)
        lines = b"\r\n" + raw.replace(b"\r\n", b"\n").removesuffix(b"\n").replace(b"\n", b"\r\n")
        client.send(lines.replace(b"\r\n.", b"\r\n..")[2:] + b"\r\n.\r\n")
        line = client.sock
        assert line
        line.settimeout(max(_FINAL_REPLY_SECONDS, self._relay.timeout_seconds))
        self._expect(reply := client.getreply())
        line.settimeout(self._relay.timeout_seconds)
        return _words(*reply)

    def _expect(self, reply: tuple[int, bytes], wanted: int = 2, *, to_sender: bool = False) -> None:
        code = reply[0]
        if code // 100 == wanted:
            return
        words = self._login.hide(_words(*reply))
        if code in _NEEDS_LOGIN_OR_TLS:
            raise TurnedAway(_say("wants-login", reply=words))
        if code == 421:
            raise smtplib.SMTPResponseException(*reply)
        raise NotTaken(words, for_good=code // 100 == 5, blame=refusals.blame(words, to_sender=to_sender))

    def _as_outage(self, error: Exception) -> Unreachable:
        if isinstance(error, smtplib.SMTPResponseException):
            words = self._login.hide(_words(error.smtp_code, error.smtp_error))
            if error.smtp_code < 0:
                return Unreachable(_say("not-smtp", reply=words))
            return TurnedAway(_say("turned-away", reply=words))
        return error if isinstance(error, Unreachable) else remote.explain(error, self._login)


def _log_in(client: smtplib.SMTP, login: Login) -> None:
    """Logs in by SASL. smtplib's own login knows no OAuth2, and no letter beyond ASCII."""
    offered = client.esmtp_features.get("auth", "").upper().split()
    known = ("XOAUTH2", "OAUTHBEARER") if login.is_token else ("PLAIN", "LOGIN")
    mechanism = next((name for name in known if name in offered), None)
    if mechanism is None:
        raise Unreachable(_say("no-mechanism", mechanisms=known))
    # Each asks for its next answer with 334. After a bad token, an empty one fetches the refusal.
    answers = (
        [login.user.encode(), login.secret.encode()] if mechanism == "LOGIN" else [login.sasl(mechanism)]
    )
    code, text = client.docmd("AUTH", mechanism)
    for answer in (*answers, b"\1" if mechanism == "OAUTHBEARER" else b""):
        if code == 334:
            code, text = client.docmd(base64.b64encode(answer).decode())
    if code != 235:
        raise TurnedAway(login.refusal(_words(code, text)).phrase)


def _words(code: int, text: bytes | str) -> str:
    return f"{code} {text.decode(errors='replace') if isinstance(text, bytes) else text}"
