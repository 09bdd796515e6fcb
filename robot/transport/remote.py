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
from robot.wording.refusal import Refused

_SECRET_BYTES = 64 * 1024
_CERTIFICATE_ADVICE = {
    (62, 64): "It is for another name: `host` must be the name in the certificate.",
    (10,): "It or its authority has expired: have it renewed, and check this machine's clock.",
    (9,): "It is not valid yet: check this machine's clock.",
    (2, 18, 19, 20, 21): (
        "Its authority is unknown. For a private authority, set `ca_file` to that authority's certificate; "
        "otherwise the server must send its intermediate certificates."
    ),
    (32, 79, 81, 89, 92): (
        "Its authority's own certificate breaks RFC 5280, which Python enforces from 3.13. Issue that again "
        "with `basicConstraints=critical,CA:TRUE` and `keyUsage=critical,keyCertSign`, and replace the copy "
        "that this machine has."
    ),
    (85, 86): (
        "It or its authority breaks RFC 5280, which Python enforces from 3.13. Issue the authority's "
        "certificate with `subjectKeyIdentifier=hash`, and the server's with `authorityKeyIdentifier=keyid`."
    ),
    (78, 80, 82, 83, 84, 87, 88, 90, 91, 93, 94): (
        "It or its authority breaks RFC 5280, which Python enforces from 3.13. Have it issued again: "
        "`openssl verify -x509_strict` shows each fault."
    ),
}
"""By OpenSSL's X509_V_ERR codes."""


class Unreachable(Refused):
    """A server cannot be used. The message says how to mend that, and holds no secret."""


def locate(home: Path, name: str) -> Path:
    """A relative name is looked for among systemd's credentials, then in the home."""
    path = Path(os.path.expanduser(name))  # noqa: PTH111 - Path.expanduser raises on an unknown user
    credentials = os.environ.get("CREDENTIALS_DIRECTORY")
    if credentials and os.access(Path(credentials, path), os.R_OK):
        return Path(credentials, path)
    return home / path


def may_be_credential(home: Path, name: str) -> bool:
    """Whether a file that this process lacks could be one that systemd hands to the service."""
    return bool(name) and "/" not in name and not os.access(locate(home, name), os.F_OK)


def about_credentials(home: Path, name: str) -> str:
    """Advice to add when a file cannot be read."""
    if not may_be_credential(home, name):
        return ""
    if "CREDENTIALS_DIRECTORY" in os.environ:
        return f' systemd has not handed over /etc/credstore/{name} either: see "Secrets" in docs/install.md.'
    return ' If it is in /etc/credstore, only systemd can hand it over: see "Trying it" in docs/install.md.'


def read_secret(home: Path, name: str, key: str) -> str:
    """The text of the file that the setting `key` names, as any editor saves it."""
    path = locate(home, name)
    try:
        with path.open("rb") as file:
            data = file.read(_SECRET_BYTES)
    except OSError as error:
        advice = f"Check `{key}` in robot.toml.{about_credentials(home, name)}"
        raise Unreachable(f"cannot read {path} ({error.strerror}). {advice}") from None
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    if not text.strip():
        raise Unreachable(f"{path} is empty. Check `{key}` in robot.toml.")
    return text.replace("\r\n", "\n").replace("\r", "\n").strip("\n")


@dataclass(frozen=True)
class Login:
    user: str = ""
    secret: str = field(default="", repr=False)
    is_token: bool = False

    def sasl(self, mechanism: str) -> bytes:
        """The first message of PLAIN (RFC 4616), OAUTHBEARER (RFC 7628) or XOAUTH2."""
        name = self.user.replace("=", "=3D").replace(",", "=2C")
        return {
            "PLAIN": f"\0{self.user}\0{self.secret}",
            "OAUTHBEARER": f"n,a={name},\1auth=Bearer {self.secret}\1\1",
            "XOAUTH2": f"user={self.user}\1auth=Bearer {self.secret}\1\1",
        }[mechanism].encode()

    def hide(self, text: str) -> str:
        """A server's words on one line. It may have repeated the secret, in any form in which it went."""
        if self.secret:
            sent = [*map(self.sasl, ("PLAIN", "OAUTHBEARER", "XOAUTH2")), self.secret.encode()]
            quoted = self.secret.replace("\\", "\\\\").replace('"', '\\"')
            escaped = [repr(form.encode())[2:-1] for form in (quoted, self.secret)]
            for form in (*(base64.b64encode(data).decode() for data in sent), *escaped, quoted, self.secret):
                text = text.replace(form, "***")
        return plain.line(text, 300)

    def refusal(self, answer: str) -> Unreachable:
        check = "that `token_command` prints a valid token for it" if self.is_token else "the password"
        return Unreachable(f"the login was refused ({self.hide(answer)}). Check `user` and {check}.")


def login_of(home: Path, account: Account) -> Login:
    """Read anew for each connection: tokens expire, and passwords are changed."""
    if account.token_command:
        return Login(account.user, _token(home, account), is_token=True)
    if not account.password_file:
        return Login(account.user, account.password)
    password = read_secret(home, account.password_file, "password_file")
    if "\n" in password:
        raise Unreachable("`password_file` has several lines. It must hold the password alone.")
    return Login(account.user, password)


def _token(home: Path, account: Account) -> str:
    """Nothing that the command prints is ever shown: it may be a secret."""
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
        problem = f"cannot be run ({error.strerror})"
    except subprocess.TimeoutExpired:
        problem = f"took more than {account.timeout_seconds} seconds"
    else:
        words = done.stdout.decode("ascii", "replace").split()
        if done.returncode == 0 and len(words) == 1:
            return words[0]
        problem = f"ended with status {done.returncode}" if done.returncode else "must print the token alone"
    raise Unreachable(f"`token_command` {problem}. Run it by hand, as the robot's user, to see why.")


def tls_context(home: Path, account: Account) -> ssl.SSLContext:
    """Verifies the certificate and the server's name."""
    authorities = locate(home, account.ca_file) if account.ca_file else None
    try:
        return ssl.create_default_context(cafile=authorities)
    except OSError:
        raise Unreachable(f"cannot read certificates from {authorities}. Check `ca_file`.") from None


def explain(error: Exception, login: Login) -> Unreachable:
    if isinstance(error, ssl.SSLCertVerificationError):
        known = (advice for codes, advice in _CERTIFICATE_ADVICE.items() if error.verify_code in codes)
        advice = next(known, "Ask whoever runs the server to mend it.")
        return Unreachable(f"the certificate is not trusted ({error.verify_message}). {advice}")
    if isinstance(error, ssl.SSLError):
        return Unreachable(f"TLS failed ({error.reason or 'cut off'}). Check that `tls` suits `port`.")
    if isinstance(error, socket.gaierror):
        return Unreachable("the server's name is not known. Check `host`, and this machine's network.")
    if isinstance(error, ConnectionRefusedError):
        return Unreachable("the connection was refused. Check `host` and `port`, and that the server is up.")
    if isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError):
        return Unreachable("no answer came in time. Check `host`, `port`, `tls` and the firewall.")
    words = login.hide(str(error)) or type(error).__name__
    return Unreachable(f"the conversation broke off ({words}). If this lasts, check the server.")
