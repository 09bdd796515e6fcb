"""Runs `ari-robot serve` on a free loopback port, mails it, and collects its answers."""

import email
import email.policy
import os
import re
import smtplib
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from email.message import EmailMessage
from email.utils import make_msgid
from pathlib import Path

from robot.settings import FILE_NAME, Settings
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused

MANAGER = "manager@example.org"
ADDRESSES = Settings().addresses
_PATIENCE_SECONDS = 120
_ROBOT = (sys.executable, "-P", "-m", "robot")
_say = Catalogue("upkeep/refusals")


@dataclass(frozen=True)
class Answer:
    path: Path
    message: EmailMessage

    @property
    def kind(self) -> str:
        return str(self.message["X-ARI-Robot"])

    @property
    def to(self) -> str:
        return str(self.message["To"])

    @property
    def text(self) -> str:
        body = self.message.get_body(("plain",))
        return str(body.get_content()) if body else ""

    @property
    def files(self) -> dict[str, bytes]:
        return {str(part.get_filename()): part.get_content() for part in self.message.iter_attachments()}


class Stage:
    def __init__(self, home: Path, settings: str = "") -> None:
        self.home = home
        self.port = 0
        self._now = ""
        self._service: subprocess.Popen[str] | None = None
        self._sent: dict[Path, Answer] = {}
        desks = "".join(f'{desk} = ["{MANAGER}"]\n' for desk in ("trofei", "awards", "scarpon"))
        (home / FILE_NAME).write_text(f"[managers]\n{desks}\n{settings}", "utf-8")

    def start(self, now: datetime) -> None:
        """Starts the service, or starts it again, with its clock at `now`."""
        self.stop()
        self._now = now.isoformat()
        with (self.home / "serve.log").open("a") as log:
            command = [*_ROBOT, "serve", "--port", "0"]
            self._service = subprocess.Popen(
                command, env=self._environment(), stdout=subprocess.PIPE, stderr=log, text=True
            )
        assert self._service.stdout
        listening = re.search(r":(\d+) ", self._service.stdout.readline())
        if not listening:
            raise Refused(_say("demo-not-started", log=self.home / "serve.log"))
        self.port = int(listening[1])

    def stop(self) -> None:
        if self._service:
            self._service.terminate()
            self._service.communicate()
            self._service = None

    def run(self, *arguments: str) -> str:
        """Runs a manager's command beside the service, and returns what it printed."""
        done = subprocess.run(
            [*_ROBOT, *arguments], env=self._environment(), capture_output=True, text=True, check=False
        )
        if done.returncode:
            raise Refused(_say("demo-command-failed", command=" ".join(arguments), problem=done.stderr))
        return done.stdout

    def post(
        self,
        sender: str,
        subject: str,
        body: str = "73",
        files: Mapping[str, bytes] | None = None,
        *,
        to: str = ADDRESSES.trofei,
        answers: str = "",
    ) -> str:
        """Sends a mail over SMTP, and returns its Message-ID."""
        message = EmailMessage()
        message["From"], message["To"], message["Subject"] = sender, to, subject
        message["Message-ID"] = message_id = make_msgid(domain="example.org")
        if answers:
            message["In-Reply-To"] = answers
        message.set_content(body)
        for name, data in (files or {}).items():
            message.add_attachment(data, maintype="application", subtype="octet-stream", filename=name)
        try:
            with smtplib.SMTP(
                "127.0.0.1", self.port, "demo.example.org", timeout=_PATIENCE_SECONDS
            ) as client:
                client.send_message(message)
        except smtplib.SMTPResponseException as error:
            raise Refused(_say("demo-mail-refused", status=error.smtp_code, reply=error.smtp_error)) from None
        return message_id

    def reply(self, mail: Answer, text: str) -> Answer:
        """Answers above the quote, as a mail program does, and waits for what comes back."""
        quote = "".join(f"> {line}\n" for line in mail.text.splitlines())
        robot = mail.message["From"].addresses[0].addr_spec
        subject, body = f"Re: {mail.message['Subject']}", f"{text}\n\n{robot} ha scritto:\n{quote}"
        return self.answer_to(self.post(mail.to, subject, body, to=robot, answers=mail.message["Message-ID"]))

    def answer_to(self, message_id: str) -> Answer:
        return self.wait_for(lambda mail: mail.message["In-Reply-To"] == message_id)

    def wait_for(self, wanted: Callable[[Answer], bool]) -> Answer:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            if found := next(filter(wanted, self.sent()), None):
                return found
            time.sleep(0.05)
        raise Refused(_say("demo-no-answer", log=self.home / "serve.log"))

    def sent(self) -> list[Answer]:
        for path in sorted(set(self.home.glob("sent/new/*")) - set(self._sent)):
            self._sent[path] = Answer(
                path, email.message_from_bytes(path.read_bytes(), policy=email.policy.default)
            )
        return list(self._sent.values())

    def _environment(self) -> dict[str, str]:
        return {**os.environ, "ARI_ROBOT_HOME": str(self.home), "ARI_ROBOT_NOW": self._now}
