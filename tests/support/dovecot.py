"""A real Dovecot on loopback. Any user logs in with PASSWORD or TOKEN, and has a mailbox of their own.

with Dovecot() as dovecot:
    dovecot.append("anna", message)
    office.configure(dovecot.settings("anna"))
"""

import grp
import json
import os
import pwd
import shutil
import socket
import subprocess
import tempfile
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs

import psutil
import pytest
import trustme
from imapclient import IMAPClient

from tests.support.served import free_port, is_running, until, wire

PASSWORD = "open-sesame-73"
TOKEN = "ya29.token-of-"
"""Followed by the user's name."""

_CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/state
log_path = {folder}/dovecot.log
protocols = imap
listen = 127.0.0.1
ssl = yes
ssl_cert = <{folder}/server.pem
ssl_key = <{folder}/server.pem
disable_plaintext_auth = no
auth_mechanisms = plain {oauth2}
auth_failure_delay = 0
default_internal_user = {user}
default_internal_group = {group}
default_login_user = {user}
first_valid_uid = 1
mail_location = maildir:~/Maildir
mail_fsync = never
mail_max_userip_connections = 100
passdb {{
  driver = oauth2
  mechanisms = xoauth2 oauthbearer
  args = {folder}/oauth2.conf
}}
passdb {{
  driver = static
  mechanisms = plain
  args = password={password}
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={folder}/home/%u
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {port}
  }}
  inet_listener imaps {{
    port = {tls_port}
  }}
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
namespace inbox {{
  inbox = yes
  prefix = {prefix}
  separator = {separator}
{junk}
}}
{extra}
"""


def missing(name):
    """Skips the test, but in CI fails it."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")


def program(name):
    return shutil.which(name, path=f"{os.environ.get('PATH', '')}:/usr/sbin:/usr/local/sbin") or missing(name)


def toml(**keys):
    return "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items() if value is not None)


class _Introspection(BaseHTTPRequestHandler):
    """The OAuth2 provider that Dovecot asks about a token (RFC 7662)."""

    def do_POST(self):
        token = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())["token"][0]
        body = json.dumps({"active": token.startswith(TOKEN), "email": token.removeprefix(TOKEN)}).encode()
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Dovecot:
    def __init__(
        self, extra="", *, oauth2="xoauth2 oauthbearer", password=PASSWORD, prefix="", separator=".", junk=""
    ):
        """`prefix="INBOX."` keeps folders as Courier does. `junk` names a folder that is marked as such."""
        self.prefix, self.separator = prefix, separator
        self.junk = f'mailbox "{junk}" {{\nauto = create\nspecial_use = \\Junk\n}}' if junk else ""
        self._program = program("dovecot")
        # Short, for the sockets' sake, and open to the mail user, who cannot be root.
        self.folder = Path(tempfile.mkdtemp(prefix="dovecot-", dir="/tmp"))
        self.folder.chmod(0o755)
        self.port, self.tls_port = free_port(), free_port()
        self.ca_file = self.folder / "ca.pem"
        self.password = password
        self._process = None
        self._provider = ThreadingHTTPServer(("127.0.0.1", 0), _Introspection)
        self._write_files(extra, oauth2)

    def _write_files(self, extra, oauth2):
        account = pwd.getpwnam("nobody") if os.getuid() == 0 else pwd.getpwuid(os.getuid())
        (self.folder / "home").mkdir()
        os.chown(self.folder / "home", account.pw_uid, account.pw_gid)
        authority = trustme.CA()
        authority.cert_pem.write_to_path(self.ca_file)
        pair = authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem
        pair.write_to_path(self.folder / "server.pem")
        (self.folder / "oauth2.conf").write_text(
            f"introspection_mode = post\nintrospection_url = http://127.0.0.1:{self._provider.server_port}/\n"
            "username_attribute = email\nactive_attribute = active\nactive_value = true\n"
        )
        user, group = account.pw_name, grp.getgrgid(account.pw_gid).gr_name
        values = vars(self) | {"user": user, "group": group, "extra": extra, "oauth2": oauth2}
        (self.folder / "dovecot.conf").write_text(_CONFIGURATION.format(**values), "utf-8")

    def __enter__(self):
        threading.Thread(target=self._provider.serve_forever, args=(0.05,), daemon=True).start()
        return self.start()

    def __exit__(self, *_):
        self.kill()
        self._provider.shutdown()
        self._provider.server_close()
        shutil.rmtree(self.folder, ignore_errors=True)

    def start(self):
        self._process = subprocess.Popen([self._program, "-F", "-c", self.folder / "dovecot.conf"])
        until(self._is_listening)
        return self

    def _is_listening(self):
        assert self._process.poll() is None, "Dovecot did not start"
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)) as line:
            return line.recv(100).startswith(b"* OK")
        return False

    def kill(self):
        """Cuts every connection, as a crash would."""
        if self._process.poll() is not None:
            return
        master = psutil.Process(self._process.pid)
        master.suspend()
        children = master.children(recursive=True)
        for process in (master, *children):
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self._process.wait()
        until(lambda: not any(map(is_running, children)))
        (self.folder / "run" / "master.pid").unlink(missing_ok=True)

    def settings(self, user, **keys):
        """An [[imap]] table for robot.toml. A key set to None is left out."""
        usual = {"desk": "trofei", "host": "127.0.0.1", "port": self.port, "tls": "none"}
        return "\n[[imap]]\n" + toml(**usual | {"user": user, "password": self.password} | keys)

    def client(self, user):
        client = IMAPClient("127.0.0.1", self.port, ssl=False, timeout=30)
        client.sasl_login("PLAIN", lambda _: f"\0{user}\0{self.password}".encode())
        return client

    def append(self, user, *messages, when=None, flags=(), folder="INBOX"):
        with self.client(user) as client:
            for message in messages:
                client.append(folder, wire(message), flags, when)

    def create(self, user, *folders):
        with self.client(user) as client:
            for folder in folders:
                client.create_folder(folder)

    def flags(self, user, folder="INBOX"):
        """For each mail in a folder, those that a reader has set."""
        with self.client(user) as client:
            client.select_folder(folder, readonly=True)
            found = client.get_flags(client.search()).values()
            return [[flag for flag in flags if flag != rb"\Recent"] for flags in found]

    def maildir(self, user):
        return self.folder / "home" / user / "Maildir"

    def renumber(self, user, folder=""):
        """Loses a folder's UIDs and its UIDVALIDITY, as a move to another server does."""
        home = self.maildir(user)
        own = home / f".{folder}" if folder else home
        for path in {
            *home.glob("dovecot.list.index*"),
            *own.glob("dovecot.*index*"),
            own / "dovecot-uidlist",
        }:
            path.unlink()
