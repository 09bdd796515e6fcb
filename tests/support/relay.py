"""A real SMTP relay on loopback, which keeps what it takes and can be made to misbehave.

with Relay() as relay:
    office.configure(relay.settings())
    relay.replies["nobody@example.org"] = "550 5.1.1 No such user"
"""

import asyncio
import base64
import ssl
import tempfile
import threading
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

import trustme
from aiosmtpd.smtp import SMTP, AuthResult

from tests.support.dovecot import PASSWORD, TOKEN, toml
from tests.support.office import Sent
from tests.support.providers import PLAIN
from tests.support.served import free_port

USER = "robot"


@dataclass
class Relayed:
    sender: str
    recipient: str
    raw: bytes
    session: object
    when: datetime

    @property
    def mail(self):
        return Sent(self.raw)


class Relay:
    def __init__(self, tls="none", *, logins=(), password=PASSWORD, provider=PLAIN, clock=None):
        """`logins` are the SASL mechanisms that it offers. With any, it takes mail only after a login.

        It behaves like `provider`, whose quota runs by `clock`.
        """
        self.provider, self.now = provider, clock.now if clock else lambda: datetime.now(UTC)
        self.refused, self.on_taken = 0, lambda: None
        self.tls, self.logins, self.password = tls, logins, password
        self.port = free_port()
        self.taken = []
        self.replies = {}
        """To RCPT by address, and to the end of the mail under "DATA"."""
        self.delay = 0
        """Seconds between having a mail and saying so."""
        self.mails_per_connection = None
        self.connections = 0
        self._folder = tempfile.TemporaryDirectory()
        self.ca_file = Path(self._folder.name) / "ca.pem"
        authority = trustme.CA()
        authority.cert_pem.write_to_path(self.ca_file)
        self._context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        authority.issue_cert("127.0.0.1").configure_cert(self._context)
        self._thread = None

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()
        self._folder.cleanup()

    def settings(self, table="[relay]", **keys):
        """The [relay] table for robot.toml. A key set to None is left out."""
        usual = {"host": "127.0.0.1", "port": self.port, "tls": self.tls, "ca_file": str(self.ca_file)}
        login = {"user": USER, "password": self.password} if self.logins else {}
        return f"\n{table}\n" + toml(**usual | login | keys)

    def start(self):
        ready = threading.Event()
        self._thread = threading.Thread(target=asyncio.run, args=(self._serve(ready),), daemon=True)
        self._thread.start()
        assert ready.wait(30)
        return self

    def stop(self):
        if self._thread.is_alive():
            self._loop.call_soon_threadsafe(self._stopping.set)
            self._thread.join()

    async def _serve(self, ready):
        self._loop, self._stopping = asyncio.get_running_loop(), asyncio.Event()
        implicit = self._context if self.tls == "implicit" else None
        server = await self._loop.create_server(self._connection, "127.0.0.1", self.port, ssl=implicit)
        ready.set()
        await self._stopping.wait()
        server.close()

    def _connection(self):
        self.connections += 1
        return SMTP(
            self,
            hostname="relay.example.org",
            tls_context=self._context if self.tls == "starttls" else None,
            require_starttls=True,
            auth_require_tls=False,
            auth_exclude_mechanism={"PLAIN", "LOGIN", "XOAUTH2", "OAUTHBEARER"} - set(self.logins),
            authenticator=self._check_password,
        )

    def _check_password(self, server, session, envelope, mechanism, login):
        """Like some real servers, it repeats a wrong password in its refusal."""
        if (login.login.decode(), login.password.decode()) == (USER, self.password):
            return AuthResult(success=True)
        shown = login.password.decode("ascii", "ignore")
        return AuthResult(success=False, handled=False, message=f"535 5.7.8 Wrong password {shown}")

    async def auth_XOAUTH2(self, server, arguments):
        return await self._check_token(server, f"user={USER}\1auth=Bearer {TOKEN}{USER}\1\1")

    async def auth_OAUTHBEARER(self, server, arguments):
        return await self._check_token(server, f"n,a={USER},\1auth=Bearer {TOKEN}{USER}\1\1")

    async def _check_token(self, server, expected):
        given = await server.challenge_auth("")
        if given == expected.encode():
            return AuthResult(success=True)
        await server.challenge_auth('{"status":"invalid_token"}')
        return AuthResult(success=False, handled=False, message=f"535 Bad {base64.b64encode(given).decode()}")

    async def handle_MAIL(self, server, session, envelope, address, options):
        if self.logins and not session.authenticated:
            return "530 5.7.0 Authentication required"
        session.mails = getattr(session, "mails", 0) + 1
        if self.mails_per_connection is not None and session.mails > self.mails_per_connection:
            return "421 4.7.0 Too many mails on this connection"
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.replies.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        if reply := self.replies.get("DATA"):
            return reply
        if reply := self.provider.refusal(self, envelope):
            self.refused += 1
            return reply
        raw, reply = self.provider.pass_on(envelope.content)
        self.taken.append(Relayed(envelope.mail_from, envelope.rcpt_tos[0], raw, session, self.now()))
        self.on_taken()
        await asyncio.sleep(self.delay)
        return reply
