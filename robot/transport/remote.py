"""What talking to a mailbox and to the relay have in common: TLS, secrets, and errors that say what to do."""

import base64
import os
import socket
import ssl
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from robot.basics import plain
from robot.settings.transport import Account
from robot.wording.phrase import Catalogue, Phrase
from robot.wording.refusal import Refused

_SECRET_BYTES = 64 * 1024
_say = Catalogue("transport/refusals")
_CERTIFICATE_ADVICE = {
    (62, 64): _say("certificate-for-another"),
    (10,): _say("certificate-expired"),
    (9,): _say("certificate-too-new"),
    (2, 18, 19, 20, 21): _say("authority-unknown"),
    (32, 79, 81, 89, 92): _say("authority-malformed"),
    (85, 86): _say("no-key-identifier"),
    (78, 80, 82, 83, 84, 87, 88, 90, 91, 93, 94): _say("certificate-malformed"),
}
"""By OpenSSL's X509_V_ERR codes."""


class Unreachable(Refused):
    """A server cannot be used. Its phrase says how to mend that, and holds no secret."""


def locate(home: Path, name: str) -> Path:
    """Finds a file. A relative name is looked for among systemd's credentials, then in the home."""
    path = Path(os.path.expanduser(name))  # noqa: PTH111 - Path.expanduser raises on an unknown user
    credentials = os.environ.get("CREDENTIALS_DIRECTORY")
    if credentials and os.access(Path(credentials, path), os.R_OK):
        return Path(credentials, path)
    return home / path


def may_be_credential(home: Path, name: str) -> bool:
    """Says whether a file that this process lacks could be one that systemd hands to the service."""
    return bool(name) and "/" not in name and not os.access(locate(home, name), os.F_OK)


def about_credentials(home: Path, name: str) -> Phrase | None:
    """Gives the advice to add when a file that systemd might hand over cannot be read."""
    if not may_be_credential(home, name):
        return None
    if "CREDENTIALS_DIRECTORY" in os.environ:
        return _say("not-handed-over", name=name)
    return _say("only-systemd")


def read_secret(home: Path, name: str, key: str) -> str:
    """Reads the file that the setting `key` names, as any editor saves it."""
    path = locate(home, name)
    try:
        with path.open("rb") as file:
            data = file.read(_SECRET_BYTES)
    except OSError as error:
        advice = about_credentials(home, name)
        raise Unreachable(
            _say("cannot-read", path=str(path), problem=error.strerror, key=key, advice=advice)
        ) from None
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    if not text.strip():
        raise Unreachable(_say("empty-secret", path=str(path), key=key))
    return text.replace("\r\n", "\n").replace("\r", "\n").strip("\n")


@dataclass(frozen=True)
class Login:
    user: str = ""
    secret: str = field(default="", repr=False)
    is_token: bool = False

    def sasl(self, mechanism: str) -> bytes:
        """Writes the first message of PLAIN (RFC 4616), OAUTHBEARER (RFC 7628) or XOAUTH2."""
        name = self.user.replace("=", "=3D").replace(",", "=2C")
        return {
            "PLAIN": f"\0{self.user}\0{self.secret}",
            "OAUTHBEARER": f"n,a={name},\1auth=Bearer {self.secret}\1\1",
            "XOAUTH2": f"user={self.user}\1auth=Bearer {self.secret}\1\1",
        }[mechanism].encode()

    def hide(self, text: str) -> str:
        """Puts a server's words on one line, without the secret in any form in which it went."""
        if self.secret:
            sent = [*map(self.sasl, ("PLAIN", "OAUTHBEARER", "XOAUTH2")), self.secret.encode()]
            quoted = self.secret.replace("\\", "\\\\").replace('"', '\\"')
            escaped = [repr(form.encode())[2:-1] for form in (quoted, self.secret)]
            for form in (*(base64.b64encode(data).decode() for data in sent), *escaped, quoted, self.secret):
                text = text.replace(form, "***")
        return plain.line(text, 300)

    def refusal(self, answer: str) -> Unreachable:
        return Unreachable(_say("login-refused", reply=self.hide(answer), is_token=self.is_token))


def login_of(home: Path, account: Account) -> Login:
    """Reads the login, anew for each connection: tokens expire, and passwords are changed."""
    if account.token_command:
        return Login(account.user, _token(home, account), is_token=True)
    if not account.password_file:
        return Login(account.user, account.password)
    password = read_secret(home, account.password_file, "password_file")
    if "\n" in password:
        raise Unreachable(_say("several-lines"))
    return Login(account.user, password)


def _token(home: Path, account: Account) -> str:
    """Runs `token_command`. Nothing that it prints is ever shown: it may be a secret."""
    try:
        done = subprocess.run(
            account.token_command,
            cwd=home,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            timeout=account.timeout_seconds,
        )
    except OSError as error:
        problem = _say("token-not-run", problem=error.strerror)
    except subprocess.TimeoutExpired:
        problem = _say("token-slow", seconds=account.timeout_seconds)
    else:
        words = done.stdout.decode("ascii", "replace").split()
        if done.returncode == 0 and len(words) == 1:
            return words[0]
        problem = _say("token-failed", status=done.returncode) if done.returncode else _say("token-not-alone")
    raise Unreachable(_say("no-token", problem=problem))


def tls_context(home: Path, account: Account) -> ssl.SSLContext:
    """Makes a context that verifies the certificate and the server's name."""
    authorities = locate(home, account.ca_file) if account.ca_file else None
    try:
        return ssl.create_default_context(cafile=authorities)
    except OSError:
        raise Unreachable(_say("bad-ca-file", path=str(authorities))) from None


def explain(error: Exception, login: Login) -> Unreachable:
    if isinstance(error, ssl.SSLCertVerificationError):
        known = (advice for codes, advice in _CERTIFICATE_ADVICE.items() if error.verify_code in codes)
        advice = next(known, _say("ask-the-operator"))
        return Unreachable(_say("not-trusted", problem=error.verify_message, advice=advice))
    if isinstance(error, ssl.SSLError):
        return Unreachable(_say("tls-failed", problem=error.reason))
    if isinstance(error, socket.gaierror):
        return Unreachable(_say("unknown-host"))
    if isinstance(error, ConnectionRefusedError):
        return Unreachable(_say("connection-refused"))
    if isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError):
        return Unreachable(_say("timed-out"))
    words = login.hide(str(error)) or type(error).__name__
    return Unreachable(_say("broke-off", problem=words))
