"""Whether the DMARC check that the operator has set up ever applies to the mail that comes."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from robot.basics import plain
from robot.core.context import DATABASE_NAME
from robot.inbound import auth
from robot.inbound.mime import Part, read_mail
from robot.settings import Settings
from robot.upkeep.checks import Check, Level
from storage import upkeep

_NAME = "dmarc"
_MAILS = 20
_HOSTS_NAMED = 5


def check(home: Path, settings: Settings) -> Iterator[Check]:
    """Warns when none of the latest mails has an Authentication-Results field that the robot believes."""
    trust = auth.Trust(settings.mail.trusted_auth_host, settings.mail.trusted_auth_nameless)
    if not trust.is_set:
        return
    mails = [read_mail(head) for head in upkeep.latest_heads(home / DATABASE_NAME, _MAILS)]
    if not mails:
        yield Check(_NAME, Level.OK, "not tried, since no stored mail can be read")
        return
    key = "`trusted_auth_nameless`" if trust.nameless else f"`trusted_auth_host` ({trust.host})"
    latest = f"the latest {len(mails)} mails" if len(mails) > 1 else "the 1 stored mail"
    believed = [fields for mail in mails if (fields := trust.fields(mail))]
    if judged := sum(map(auth.has_verdict, believed)):
        yield Check(_NAME, Level.OK, f"{key} matches {judged} of {latest}")
    elif believed:
        problem = f"{key} matches, but the host gives no `dmarc=` result in {latest}"
        yield Check(_NAME, Level.WARNING, f"{problem}. Turn on its DMARC check: forged mail is not held.")
    else:
        problem = f"{key} matches none of {latest}, so forged mail is not held."
        yield Check(_NAME, Level.WARNING, f"{problem} {_carried(mails)}")


def _carried(mails: list[Part]) -> str:
    """Says what the mails do carry. Only a topmost field can be the receiving host's."""
    topmost = (mail.header("authentication-results") for mail in mails)
    seen = Counter(auth.host_of(field) for field in topmost if field)
    advice = []
    if nameless := seen.pop("", 0):
        advice.append(
            f"Authentication-Results names no host in {nameless}, as at Microsoft 365: if that is your "
            "provider, set `trusted_auth_nameless = true` under [mail] instead."
        )
    if seen:
        hosts = ", ".join(f"{plain.line(host, 100)} in {n}" for host, n in seen.most_common(_HOSTS_NAMED))
        advice.append(
            f"Authentication-Results names {hosts}: set `trusted_auth_host` under [mail] to the one "
            "that is your own mail host."
        )
    return " ".join(advice) or "They have no Authentication-Results: have your mail host check DMARC."
