"""The contest of September 2026 with three winners, at the stages that the calendar's tests start from."""

import html
import re
import shutil
import tempfile
from functools import cache
from pathlib import Path
from urllib.parse import parse_qs, unquote, urlsplit

from tests.support.edi import QSOS, edi
from tests.support.office import MANAGED, Office, letter
from tests.support.served import free_port

FIRST, SECOND, THIRD = "ik2abc@example.org", "iz1xyz@example.org", "s51zzz@example.org"
PUBLISHED, FINAL = "2026-10-01T10:00:00Z", "2026-10-17T10:00:00Z"
_TEMPLATES = tempfile.TemporaryDirectory()


def log_of(call, qsos=QSOS, *, write=edi, **header):
    return {"log.edi": write(qsos, PCall=call, RCall=call, RHBBS=f"{call.lower()}@example.org", **header)}


def enter(office, call, qsos=QSOS, **header):
    return office.send(f"{call.lower()}@example.org", files=log_of(call, qsos, **header))


@cache
def _stage(name):
    """Played once, then copied: publishing draws maps and diplomas."""
    home = Path(tempfile.mkdtemp(dir=_TEMPLATES.name)) / name
    if name == "published":
        office = Office(home)
        enter(office, "IK2ABC", QSOS)
        enter(office, "IZ1XYZ", QSOS[:2], PClub="")
        enter(office, "S51ZZZ", QSOS[:1], PClub="")
        office.at(PUBLISHED).run("publish", "2026-09")
    else:
        shutil.copytree(_stage("published"), home, symlinks=True)
        office = Office(home, FINAL)
    office.tick()
    office.robot.close()
    return home


def _resume(office, name, now, kind):
    office.robot.close()
    shutil.rmtree(office.home)
    shutil.copytree(_stage(name), office.home, symlinks=True)
    office.robot = None
    office.at(now).restart()
    return {mail.to: mail for mail in office.new_mail() if mail.kind == kind}


def published(office):
    """Results published on 1 October. Returns the check reports by address."""
    return _resume(office, "published", PUBLISHED, "check-report")


def final(office):
    """Results final on 17 October. Returns the prize requests by address. Only FIRST's section is known."""
    return _resume(office, "final", FINAL, "prize-request")


def links(mail):
    """Each mailto link of the HTML part, by its label."""
    found = re.findall(r'<a href="(mailto:[^"]*)"[^>]*>([^<]*)</a>', mail.html)
    return {html.unescape(label): html.unescape(link) for link, label in found}


def follow(link, sender, *, typed="", headers=None):
    """The mail that a mailto link writes: it has no In-Reply-To."""
    parts = urlsplit(link)
    fields = {key: values[0] for key, values in parse_qs(parts.query).items()}
    body = fields.get("body", "").replace("\r\n", "\n") + typed
    return letter(sender, to=unquote(parts.path), subject=fields["subject"], body=body, headers=headers)


def bounce(office, mail):
    text = (
        "From: MAILER-DAEMON@example.org\nSubject: Undelivered Mail\n"
        'Content-Type: multipart/report; report-type=delivery-status; boundary="b"\n\n'
        "--b\nContent-Type: message/delivery-status\n\nReporting-MTA: dns; example.org\n\n"
        f"Final-Recipient: rfc822; {mail.to}\nAction: failed\nStatus: 5.1.1\n"
        "Diagnostic-Code: smtp; 550 no such user\n\n"
        f"--b\nContent-Type: text/rfc822-headers\n\nMessage-ID: {mail.message['Message-ID']}\n\n--b--\n"
    )
    return office.deliver(text.encode(), envelope_sender="")


def of_kind(mails, kind):
    return [mail for mail in mails if mail.kind == kind]


def told(mails):
    """Who got what, apart from digests."""
    return [(mail.kind, mail.to) for mail in mails if mail.kind != "digest"]


def lose_mailbox(office):
    """Gives the robot a mailbox at a loopback port where nothing listens, and lets it try."""
    mailbox = f'desk = "trofei"\nhost = "127.0.0.1"\nport = {free_port()}\ntls = "none"\n'
    office.configure(f'{MANAGED}[[imap]]\n{mailbox}user = "robot"\npassword = "x"\n')
    office.run("tick")
