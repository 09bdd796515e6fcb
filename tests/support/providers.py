"""What providers do to outgoing mail, for `Relay`. The words follow their documentation and users' reports.

`arrivals.py` has what they do to incoming mail, and `dovecot.py` their mailboxes.
"""

import re
import uuid
from dataclasses import dataclass
from datetime import timedelta

from tests.support.office import TROFEI


@dataclass(frozen=True)
class Provider:
    quota: int | None = None
    window: timedelta = timedelta(days=1)
    over_quota: str = ""
    login: str = TROFEI
    foreign_from: str = ""
    """"rewrite", or the refusal."""
    message_id: str = ""
    """The domain of the Message-ID that replaces ours."""
    tells_id: str = "250 OK"
    keeps_references: bool = True

    def refusal(self, relay, envelope):
        if self.foreign_from[:1].isdigit() and f"<{self.login}>".encode() not in _from_line(envelope.content):
            return self.foreign_from
        recent = sum(mail.when > relay.now() - self.window for mail in relay.taken)
        if self.quota is not None and recent >= self.quota:
            return self.over_quota.format(id=uuid.uuid4().hex[:12])
        return None

    def pass_on(self, raw):
        """The mail as its recipient gets it, and the reply to the robot."""
        new_id = f"0100018f{uuid.uuid4().hex[:8]}-{uuid.uuid4()}-000000"
        if self.foreign_from == "rewrite":
            raw = raw.replace(_from_line(raw), f"From: ARI Robot <{self.login}>".encode(), 1)
        if self.message_id:
            line = f"Message-ID: <{new_id}@{self.message_id}>".encode()
            raw = re.sub(rb"(?m)^Message-ID: [^\r]*", line, raw, count=1)
        if not self.keeps_references:
            raw = re.sub(rb"(?m)^References:.*\n(?: .*\n)*", b"", raw, count=1)
        return raw, self.tells_id.format(id=new_id)


def _from_line(raw):
    return re.search(rb"(?m)^From: [^\r]*", raw)[0]


PLAIN = Provider()
GMAIL = Provider(
    quota=500,
    over_quota="550 5.4.5 Daily user sending limit exceeded. {id} - gsmtp",
    foreign_from="rewrite",
)
MICROSOFT_365 = Provider(
    quota=10_000,
    over_quota="554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException; {id}",
    foreign_from="554 5.2.252 SendAsDenied; trofei_vuhf@example.org not allowed to send as another address",
)
ARUBA = Provider(quota=300, window=timedelta(minutes=20), over_quota="550 5.7.0 {id} policy violation")
TACITURN = Provider(quota=100, over_quota="550 Requested action not taken ({id})")
"""It has a quota, and does not say so."""
AMAZON_SES = Provider(message_id="ses.example.org", tells_id="250 Ok {id}")
OUTLOOK_COM = Provider(message_id="outlook.example.org", tells_id="250 2.0.0 OK <{id}@outlook.example.org>")
