"""What the operator's own mail host found out about the From address (RFC 8601)."""

import re
from dataclasses import dataclass
from itertools import dropwhile, takewhile
from typing import Any

from robot.inbound import headers, pec
from robot.inbound.mime import Part
from robot.inbound.origin import Origin

_HOST = re.compile(r'"?([^\s;("]*)')
_NAMELESS = re.compile(r"[\w-]{1,40}\s{0,20}=")
_ACTION = re.compile(r"\saction=[\w.-]+", re.IGNORECASE)
_QUOTED_OR_COMMENT = re.compile(r'"[^"]*"|\([^()]*\)')
_DMARC = re.compile(r";\s{0,20}dmarc\s{0,20}=\s{0,20}(\w+)", re.IGNORECASE)
_MOST_FIELDS = 10


@dataclass(frozen=True)
class _Verdict:
    result: str
    domain: str = ""


@dataclass(frozen=True)
class Trust:
    """Which Authentication-Results fields are the operator's own host's."""

    host: str = ""
    nameless: bool = False

    @property
    def is_set(self) -> bool:
        return bool(self.host.strip()) or self.nameless

    def fields(self, mail: Part) -> list[str]:
        """Picks the host's topmost fields: any that follow another host's came with the mail."""
        stated = mail.headers("authentication-results")
        if self.nameless:
            return [field for field in stated[:1] if _NAMELESS.match(field)]
        host = self.host.strip().lower()

        def is_trusted(field: str) -> bool:
            return bool(host) and host_of(field) == host

        return list(takewhile(is_trusted, dropwhile(lambda f: not is_trusted(f), stated)))[:_MOST_FIELDS]


def host_of(field: str) -> str:
    """Gives the host that a field names, in lower case. Microsoft 365 names none."""
    stated = None if _NAMELESS.match(field) else _HOST.match(field)
    return stated[1].lower() if stated else ""


def has_verdict(fields: list[str]) -> bool:
    """Tells whether any of the fields has a DMARC result."""
    return any(map(_verdict, fields))


def dmarc_failed(
    mail: Part,
    trusted_host: str,
    *,
    is_pec: bool = False,
    nameless: bool = False,
    source: Origin | None = None,
) -> bool:
    """Tells whether the sender may be forged, as far as the trusted host knows.

    For PEC, `mail` is the envelope, the only thing that the host has checked.

    Anyone can wrap a mail with another's From in an envelope from a domain of their own, which passes.
    So the sender inside counts as checked only when the envelope passed and is a known provider's.
    Likewise anyone can write X-Original-From: it counts as checked only when the mail is proved to come
    from the robot's own domain, and the group did not see the sender fail.
    """
    trust = Trust(trusted_host, nameless)
    if not trust.is_set:
        return False
    if source and source.is_forwarded and _failed_at_the_group(mail):
        return True
    is_restored = bool(source and source.is_restored)
    fields = trust.fields(mail)
    if not fields:
        return is_restored
    verdict = next(filter(None, map(_verdict, fields)), _Verdict("none"))
    if verdict.result == "fail" or _is_about_another_sender(verdict, mail):
        return True
    if is_pec:
        return not (verdict.result == "pass" and pec.certifies_sender(mail))
    return is_restored and verdict.result != "pass" and not _is_signed_by_its_domain(mail, fields)


def _failed_at_the_group(mail: Part) -> bool:
    verdicts = map(_verdict, mail.headers("x-original-authentication-results")[:_MOST_FIELDS])
    return any(verdict and verdict.result == "fail" for verdict in verdicts)


def _is_signed_by_its_domain(mail: Part, fields: list[str]) -> bool:
    """Tells whether the host verified a DKIM signature of the domain in From."""
    domain = headers.address(mail.header("from")).rpartition("@")[2]
    return bool(domain) and any(
        result.result.lower() == "pass"
        and (_checked_domain(result.properties, "d") or _checked_domain(result.properties, "i")) == domain
        for field in fields
        for result in _results(field, "dkim") or ()
    )


def _results(field: str, method: str) -> list[Any] | None:
    """Parses a field for the results of one method. None when it is malformed."""
    import authres

    # Microsoft's `action` is outside the grammar, and so is a field without a host.
    regular = _ACTION.sub("", f"nameless; {field}" if _NAMELESS.match(field) else field).rstrip("; ")
    try:
        results = authres.AuthenticationResultsHeader.parse_value(regular).results
    except Exception:
        return None
    return [result for result in results if getattr(result, "method", "").lower() == method]


def _verdict(field: str) -> _Verdict | None:
    results = _results(field, "dmarc")
    if results is None:  # The sender chooses some of the field's text, and must gain nothing by breaking it.
        stated = [result.lower() for result in _DMARC.findall(";" + _QUOTED_OR_COMMENT.sub(" ", field))]
        return _Verdict("fail" if "fail" in stated else stated[0]) if stated else None
    verdicts = [_Verdict(result.result.lower(), _checked_domain(result.properties)) for result in results]
    return min(verdicts, key=lambda verdict: verdict.result != "fail", default=None)


def _checked_domain(properties: list[Any], name: str = "from") -> str:
    for stated in properties:
        if (stated.type, stated.name) == ("header", name):
            return str(stated.value).rpartition("@")[2].lower()
    return ""


def _is_about_another_sender(verdict: _Verdict, mail: Part) -> bool:
    """Says whether the verdict may be about another sender.

    With two From fields or addresses, the host may have checked one while the robot reads the other.
    """
    if len(mail.headers("from")) > 1:
        return True
    domain = headers.address(mail.header("from")).rpartition("@")[2]
    return bool(verdict.domain and domain) and not f".{domain}".endswith(f".{verdict.domain}")
