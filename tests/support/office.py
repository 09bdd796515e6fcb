"""A robot on a real database with a clock that tests can move, and the people who write to it."""

import email
import email.policy
import json
import mailbox
import tempfile
from datetime import datetime, timedelta
from email.message import EmailMessage
from email.utils import make_msgid
from functools import cache, cached_property, lru_cache
from pathlib import Path

from click.testing import CliRunner

from robot.basics import clock
from robot.cli import cli
from robot.cli.app import App
from robot.core.context import DATABASE_NAME, Robot
from robot.service.tick import catch_up
from storage import inbox, notices
from storage.database import Database

TROFEI, AWARDS, SCARPON = "trofei_vuhf@example.org", "diplomi@example.org", "scarponradio@example.org"
MANAGER = "manager@example.org"
MANAGED = f'[managers]\ntrofei = ["{MANAGER}"]\nawards = ["{MANAGER}"]\nscarpon = ["{MANAGER}"]\n'


class StoppedClock(clock.Clock):
    def set(self, instant):
        self.instant = instant

    def now(self):
        return self.instant


_POLICY = email.policy.default.clone(header_factory=lru_cache(1024)(email.policy.default.header_factory))
"""The library parses a header again at each look, which took a twentieth of the suite's time."""


class Sent:
    """A mail that the robot sent."""

    def __init__(self, raw):
        self.raw = raw
        self.message = email.message_from_bytes(raw, policy=_POLICY)
        self.kind = self.message["X-ARI-Robot"]
        self.to = str(self.message["To"])
        self.subject = str(self.message["Subject"])

    @cached_property
    def text(self):
        return self.message.get_body(("plain",)).get_content().replace("\r\n", "\n")

    @cached_property
    def words(self):
        """The text on one line, however it was wrapped."""
        return " ".join(self.text.split())

    @cached_property
    def html(self):
        return self.message.get_body(("html",)).get_content()

    @cached_property
    def files(self):
        return {part.get_filename(): part.get_content() for part in self.message.iter_attachments()}

    def __repr__(self):
        return f"<{self.kind} to {self.to}: {self.subject}>"


def letter(sender, *, to=TROFEI, subject="log", body="73", files=None, headers=None):
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = sender, to, subject
    message["Message-ID"] = make_msgid(domain="example.org")
    for name, value in (headers or {}).items():
        del message[name]
        message[name] = value
    message.set_content(body)
    for name, data in (files or {}).items():
        data = data.encode() if isinstance(data, str) else data
        message.add_attachment(data, maintype="application", subtype="octet-stream", filename=name)
    return message


@cache
def _empty_database():
    """Migrating once, not once per test, saves a tenth of the suite's time."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / DATABASE_NAME
        Database(path).close()
        return path.read_bytes()


class Office:
    """`deliver`, `send` and `reply` return the answers; `tick` returns every new mail, digests included."""

    SCHEDULED = ("digest", "reminder")

    def __init__(self, home, now="2026-09-07T10:00:00Z", settings=MANAGED):
        self.home = home
        self.clock = StoppedClock()
        self.at(now)
        self._seen = set()
        self.robot = None
        self.configure(settings)

    def configure(self, settings):
        self.home.mkdir(parents=True, exist_ok=True)
        (self.home / "robot.toml").write_text(settings)
        if not (database := self.home / DATABASE_NAME).exists():
            database.touch(mode=0o600)
            database.write_bytes(_empty_database())
        self.restart()

    def restart(self):
        if self.robot:
            self.robot.close()
        self.robot = Robot(self.home, self.clock)
        self.robot.db.execute("PRAGMA synchronous = OFF")

    def at(self, when):
        self.clock.set(when if isinstance(when, datetime) else clock.parse(when))
        return self

    def wait(self, **span):
        return self.at(self.clock.now() + timedelta(**span))

    def store(self, message, *, to=None, envelope_sender=None):
        """Puts a mail in the inbox, as arrived now."""
        raw = message if isinstance(message, bytes) else message.as_bytes()
        to = to or (TROFEI if isinstance(message, bytes) else message["To"].addresses[0].addr_spec)
        desk = self.robot.settings.desk_of(to) or "postmaster"
        return inbox.add(
            self.robot.db,
            raw,
            desk=desk,
            way="pipe",
            envelope_sender=envelope_sender,
            arrived=self.clock.now(),
        )

    def deliver(self, message, **how):
        self.store(message, **how)
        return [mail for mail in self.tick() if mail.kind not in self.SCHEDULED]

    def send(self, sender, **parts):
        return self.deliver(letter(sender, **parts))

    def reply(self, mail, text, *, sender=None, files=None):
        quote = "".join(f"> {line}\n" for line in mail.text.splitlines())
        return self.send(
            sender or mail.to,
            to=mail.message["From"].addresses[0].addr_spec,
            subject=f"Re: {mail.subject}",
            body=f"{text}\n\nIl 07/09/2026 12:00, ARI Robot ha scritto:\n{quote}",
            files=files,
            headers={"In-Reply-To": mail.message["Message-ID"]},
        )

    def tick(self):
        """Does all that is due. A job or duty that failed fails the test."""
        catch_up(self.robot)
        failed = [notice for notice in notices.waiting(self.robot.db) if notice.key.startswith("work:")]
        assert not failed, failed
        return self.new_mail()

    def new_mail(self):
        if not (self.home / "sent").exists():
            return []
        box = mailbox.Maildir(self.home / "sent", create=False)
        keys = sorted(set(box.keys()) - self._seen)
        self._seen.update(keys)
        return sorted((Sent(box.get_bytes(key)) for key in keys), key=self._position)

    def _position(self, mail):
        reference = mail.message["Message-ID"].strip("<>").partition("@")[0]
        return self.robot.db.value("SELECT id FROM outbox WHERE reference = ?", reference) or 0

    def waiting(self):
        """The codes of what waits for a manager."""
        return [notice.finding.code for notice in notices.waiting(self.robot.db)]

    def run(self, *arguments, status=0):
        """Runs an `ari-robot` command on this robot, and returns what it printed."""
        return self._invoke(arguments, status).output

    def json(self, *arguments, status=0):
        return json.loads(self._invoke([*arguments, "--json"], status).stdout)

    def _invoke(self, arguments, status):
        app = App(home=self.home, who="tester", lent=self.robot)
        result = CliRunner().invoke(
            cli, [str(argument) for argument in arguments], obj=app, catch_exceptions=False
        )
        assert result.exit_code == status, result.output
        return result
