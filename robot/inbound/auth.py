"""What the operator's own mail host found out about the From address (RFC 8601)."""

import re
from dataclasses import dataclass
from itertools import dropwhile, takewhile
from typing import Any

from robot.inbound import headers, pec
from robot.inbound.mime import Part

_HOST = re.compile(r'"?([^\s;("]*)')
_QUOTED_OR_COMMENT = re.compile(r'"[^"]*"|\([^()]*\)')
_DMARC = re.compile(r";\s{0,20}dmarc\s{0,20}=\s{0,20}(\w+)", re.IGNORECASE)
_MOST_FIELDS = 10


@dataclass(frozen=True)
class _Verdict:
    result: str
    domain: str = ""


def dmarc_failed(mail: Part, trusted_host: str, *, is_pec: bool = False) -> bool:
    """For PEC, `mail` is the envelope, the only thing that the host has checked.

    Anyone can wrap a mail with another's From in an envelope from a domain of their own, which passes.
    So the sender inside counts as checked only when the envelope passed and is a known provider's.
    """
    fields = _trusted_fields(mail, trusted_host.strip().lower())
    if not fields:
        return False
    verdict = next(filter(None, map(_verdict, fields)), _Verdict("none"))
    if verdict.result == "fail" or _is_about_another_sender(verdict, mail):
        return True
    return is_pec and not (verdict.result == "pass" and pec.certifies_sender(mail))


def _trusted_fields(mail: Part, host: str) -> list[str]:
    """The host's topmost fields: any that follow another host's came with the mail."""

    def is_trusted(field: str) -> bool:
        stated = _HOST.match(field)
        return bool(host and stated and stated[1].lower() == host)

    fields = dropwhile(lambda field: not is_trusted(field), mail.headers("authentication-results"))
    return list(takewhile(is_trusted, fields))[:_MOST_FIELDS]


def _verdict(field: str) -> _Verdict | None:
    import authres

    try:
        results = authres.AuthenticationResultsHeader.parse_value(field).results
    except Exception:  # The sender chooses some of the field's text, and must gain nothing by breaking it.
        stated = [result.lower() for result in _DMARC.findall(_QUOTED_OR_COMMENT.sub(" ", field))]
        return _Verdict("fail" if "fail" in stated else stated[0]) if stated else None
    verdicts = [
        _Verdict(result.result.lower(), _checked_domain(result.properties))
        for result in results
        if getattr(result, "method", "").lower() == "dmarc"
    ]
    return min(verdicts, key=lambda verdict: verdict.result != "fail", default=None)


def _checked_domain(properties: list[Any]) -> str:
    for stated in properties:
        if (stated.type, stated.name) == ("header", "from"):
            return str(stated.value).rpartition("@")[2].lower()
    return ""


def _is_about_another_sender(verdict: _Verdict, mail: Part) -> bool:
    """With two From fields or addresses, the host may have checked one while the robot reads the other."""
    if len(mail.headers("from")) > 1:
        return True
    domain = headers.address(mail.header("from")).rpartition("@")[2]
    return bool(verdict.domain and domain) and not f".{domain}".endswith(f".{verdict.domain}")
