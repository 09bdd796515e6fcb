"""The robot's own endpoint, SMTP or LMTP. It relays nothing, and says 250 only after the commit."""

import asyncio
import errno
import logging
import os
import re
import socket
import ssl
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from aiosmtpd.lmtp import LMTP
from aiosmtpd.smtp import SMTP, Envelope, Session, TLSSetupException, syntax

from robot.basics import limits, plain
from robot.core.context import DATABASE_NAME, Robot
from robot.inbound import trace
from robot.settings.transport import THIS_MACHINE
from robot.transport import intake, remote, smtp_data
from robot.transport.intake_queue import Incoming, IntakeQueue
from robot.wording.phrase import Catalogue, Phrase
from robot.wording.refusal import Refused

RECIPIENTS = 100
_TRY_LATER = "451 4.3.0 The robot cannot store mail just now. Please try again later."
_TOO_LARGE = (
    f"552 5.3.4 The mail is larger than {limits.MAIL_BYTES // 2**20} MB. Send the log alone, without photos."
)
_COMMAND_BYTES = 2048
"""Room for a MAIL command whose AUTH parameter has the 500 bytes of RFC 4954 §3."""
_BARE_REPLY = re.compile(r"[245]\d\d (?![245]\.\d+\.\d+ )")
_ENHANCED = {
    "454": "4.7.0",
    "500": "5.5.2",
    "501": "5.5.4",
    "502": "5.5.1",
    "503": "5.5.1",
    "552": "5.3.4",
    "555": "5.5.4",
}
"""For the replies that aiosmtpd words itself (RFC 3463)."""
_say = Catalogue("transport/refusals")
log = logging.getLogger(__name__)


class Endpoint:
    """Its `handle_` methods are aiosmtpd's hooks."""

    def __init__(self, robot: Robot, on_stored: Callable[[], None]) -> None:
        self.robot = robot
        self.settings = robot.settings.smtp
        self.way = "lmtp" if self.settings.lmtp else "smtp"
        self.queue = IntakeQueue(robot.home / DATABASE_NAME, on_stored, robot.clock)
        self.connections: dict[_Smtp, str] = {}
        self.closing = False
        self._server: asyncio.Server | None = None

    async def open(self, port: int) -> list[str]:
        """Starts listening, and returns each `host:port`. Raises Refused."""
        tls, host = tls_context(self.robot), self.settings.host
        protocol = _Lmtp if self.settings.lmtp else _Smtp
        try:
            self._server = await asyncio.get_running_loop().create_server(
                lambda: protocol(self, tls), host, port, backlog=1024
            )
        except OSError as error:
            raise Refused(_say("cannot-listen", place=f"{host}:{port}", cause=_why_not(error))) from None
        names = (listener.getsockname() for listener in self._server.sockets)
        return [f"[{name[0]}]:{name[1]}" if ":" in name[0] else f"{name[0]}:{name[1]}" for name in names]

    async def close(self) -> None:
        """Stops listening. A mail that is being committed gets its 250 first; other senders will retry."""
        self.closing = True
        if self._server:
            self._server.close()
        await self.queue.close()
        for connection in list(self.connections):
            connection.hang_up("421 4.3.2 The robot is stopping. Please try again later.")
        await asyncio.sleep(0)

    def has_room_for(self, peer: str) -> bool:
        peers = list(self.connections.values())
        is_greedy = peer not in THIS_MACHINE and peers.count(peer) >= self.settings.connections_per_host
        return len(peers) < self.settings.connections and not is_greedy

    async def handle_HELO(self, server: SMTP, session: Session, envelope: Envelope, name: str) -> bytes:
        """Notes the client's name, and greets it."""
        session.host_name = name
        return _encoded(f"250 {server.hostname}")

    async def handle_EHLO(
        self, server: SMTP, session: Session, envelope: Envelope, name: str, offers: list[str]
    ) -> list[bytes]:
        """Offers the extensions that LMTP requires (RFC 2033 §5), and no AUTH."""
        session.host_name = name
        *kept, last = (offer for offer in offers if not offer.startswith("250-AUTH "))
        return [_encoded("\r\n".join([*kept, "250-PIPELINING", "250-ENHANCEDSTATUSCODES", last]))]

    async def handle_RCPT(
        self, server: SMTP, session: Session, envelope: Envelope, address: str, options: list[str]
    ) -> str:
        if intake.desk_of(self.robot.settings, address) is None:
            log.info("refused a mail for %s: not an address of the robot", plain.line(address, 100))
            return "550 5.1.1 No such address here, and this server relays nothing."
        if len(envelope.rcpt_tos) >= RECIPIENTS:
            return "452 4.5.3 Too many recipients."
        envelope.rcpt_tos.append(address)
        return "250 2.1.5 OK"

    async def handle_exception(self, error: Exception) -> str:
        if isinstance(error, TLSSetupException | ConnectionError | ssl.SSLError):
            log.info("a connection broke off: %s", plain.line(str(error.__cause__ or error)))
        else:
            log.error("the endpoint failed", exc_info=error)
        return _TRY_LATER

    async def take(self, reader: asyncio.StreamReader, envelope: Envelope, received: bytes = b"") -> str:
        """Reads a mail and stores it under its Received field. Returns the reply."""
        sender = "" if envelope.mail_from == "<>" else envelope.mail_from or ""
        desks = [desk for to in envelope.rcpt_tos if (desk := intake.desk_of(self.robot.settings, to))]
        try:
            content = await smtp_data.receive(reader, self.robot.home, received)
            if self.closing:
                content.close()
                return _TRY_LATER
            numbers = await self.queue.store(Incoming(content, desks, self.way, sender, self.robot.now()))
        except smtp_data.TooLarge:
            log.info("refused a mail from %s: too large", plain.line(sender, 100) or "<>")
            return _TOO_LARGE
        except Exception as error:
            log.error("cannot store a mail from %s, who will retry: %s", plain.line(sender, 100), error)
            return _TRY_LATER
        return f"250 2.0.0 Stored as mail {', '.join(map(str, numbers))}"


class _Smtp(SMTP):
    line_length_limit = 32 * 1024
    """Bounds a command and the read buffer. The lines of a mail can have any length."""

    def __init__(self, endpoint: Endpoint, tls: ssl.SSLContext | None) -> None:
        super().__init__(
            endpoint,
            data_size_limit=limits.MAIL_BYTES,
            hostname=endpoint.settings.name or socket.gethostname(),
            ident="ari-robot",
            tls_context=tls,
            timeout=endpoint.settings.idle_seconds,
            auth_exclude_mechanism=["LOGIN", "PLAIN"],
            loop=asyncio.get_running_loop(),
        )
        self.endpoint = endpoint
        # aiosmtpd's own table is shared by all connections, and each new one resets it.
        self.command_size_limits = defaultdict(lambda: _COMMAND_BYTES)
        self._expiry: asyncio.TimerHandle | None = None

    def connection_made(self, transport: Any) -> None:
        """Admits a connection if there is room. It is called again after STARTTLS."""
        if self._expiry is None:
            peer = (transport.get_extra_info("peername") or [""])[0]
            if not self.endpoint.has_room_for(peer):
                transport.write(b"421 4.7.0 Too many connections. Please try again later.\r\n")
                transport.close()
                return
            self.endpoint.connections[self] = peer
            self._expiry = self.loop.call_later(self.endpoint.settings.session_seconds, self._timeout_cb)
        super().connection_made(transport)

    def connection_lost(self, error: Exception | None) -> None:
        if self._expiry:
            self._expiry.cancel()
            self.endpoint.connections.pop(self, None)
            super().connection_lost(error)

    def data_received(self, data: bytes) -> None:
        self._reset_timeout()
        super().data_received(data)

    def _timeout_cb(self) -> None:
        self.hang_up("421 4.4.2 The connection was open for too long.")

    def hang_up(self, reply: str) -> None:
        """Aborts, since a close would wait for a client that reads nothing."""
        if isinstance(self.transport, asyncio.WriteTransport):
            self.transport.write(f"{reply}\r\n".encode())
            self.transport.abort()

    async def push(self, status: str | bytes) -> None:
        """Sends a reply, with an enhanced status code where RFC 2034 wants one. Bytes go as they are."""
        if isinstance(status, str):
            if _BARE_REPLY.match(status) and not status.startswith(f"220 {self.hostname} "):
                code, _, text = status.partition(" ")
                status = f"{code} {_ENHANCED.get(code, f'{code[0]}.0.0')} {text}"
            status = _encoded(status)
        await super().push(status)

    def _getparams(self, params: Sequence[str]) -> dict[str, str | bool] | None:
        """Parses a command's parameters, less the AUTH that a relay may add to MAIL (RFC 4954 §5)."""
        if self.envelope and not self.envelope.mail_from:
            params = [param for param in params if not param.startswith("AUTH=")]
        return super()._getparams(params)

    async def smtp_AUTH(self, arg: str) -> None:
        """Refuses the command: nobody has an account here."""
        await self.push("502 5.5.1 This server has no logins. Send the mail without AUTH.")

    @syntax("DATA")
    async def smtp_DATA(self, arg: str) -> None:
        session, envelope = self.session, self.envelope
        if session is None or envelope is None or not envelope.rcpt_tos:
            await self.push("503 5.5.1 Send RCPT first.")
            return
        await self.push("354 End data with <CR><LF>.<CR><LF>")
        reply = await self.endpoint.take(self._reader, envelope, self._received(session, envelope))
        self.envelope = Envelope()
        await self.push("\r\n".join([reply] * (len(envelope.rcpt_tos) if isinstance(self, LMTP) else 1)))

    def _received(self, session: Session, envelope: Envelope) -> bytes:
        """Writes the trace field, with the protocol named as in RFC 3848."""
        protocol = "LMTP" if isinstance(self, LMTP) else "ESMTP"
        if session.ssl is not None:
            protocol += "S"
        elif not session.extended_smtp:
            protocol = "SMTP"
        return trace.field(
            helo=session.host_name or "",
            peer=self.endpoint.connections.get(self, ""),
            by=self.hostname,
            protocol=protocol,
            recipients=envelope.rcpt_tos,
            now=self.endpoint.robot.now(),
        )


class _Lmtp(_Smtp, LMTP):
    """It replies to a mail once for each recipient (RFC 2033 §4.2)."""


def check_host(robot: Robot) -> None:
    """Tries the address to listen on, but not the port, which a running robot holds. Raises Refused."""
    host = robot.settings.smtp.host
    try:
        socket.create_server((host, 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise Refused(_say("cannot-listen", place=host, cause=_why_not(error))) from None


def tls_context(robot: Robot) -> ssl.SSLContext | None:
    """Loads the certificate and its key; None without one. Raises Refused."""
    settings = robot.settings.smtp
    if not settings.certificate:
        return None
    certificate = remote.locate(robot.home, settings.certificate)
    key = remote.locate(robot.home, settings.key_file or settings.certificate)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(certificate, key, password="")
    except OSError as error:
        raise Refused(
            _say(
                "bad-certificate",
                certificate=str(certificate),
                key=str(key),
                problem=_say("no-pem-pair") if isinstance(error, ssl.SSLError) else error.strerror,
                advice=remote.about_credentials(robot.home, settings.key_file or settings.certificate),
            )
        ) from None
    return context


def _encoded(reply: str) -> bytes:
    return reply.encode("ascii", "replace")


def _why_not(error: OSError) -> Phrase:
    if error.errno == errno.EADDRINUSE:
        return _say("port-in-use")
    if error.errno == errno.EACCES:
        return _say("port-privileged")
    problem = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror or str(error)
    return _say("not-our-address", problem=problem)
