"""Who wrote a mail, when one of the robot's addresses is a group that forwards to it."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from robot.inbound import headers
from robot.inbound.mime import Part

_LIST_FIELDS = ("list-post", "mailing-list", "x-beenthere")
_SENDER_FIELDS = ("x-original-from", "x-original-sender", "reply-to")
_ADDRESS = re.compile(r"(contact )?([\w.+-]{1,64}@[\w.-]{1,255})")
_VIA = re.compile(r"'?(.*?)'? via .*")
_MOST_FIELDS = 10
_LONGEST_FIELD = 1000


@dataclass(frozen=True)
class Origin:
    name: str
    address: str
    """As written: it may be no valid one."""
    is_forwarded: bool = False
    """It came through a list of the robot's own, and through no other."""
    is_restored: bool = False
    """From has the robot's address, and the sender was found in another field."""
    is_unknown: bool = False
    """From has the robot's address, and no other field names a sender."""


def of(mail: Part, is_ours: Callable[[str], bool]) -> Origin:
    """Finds the sender. Another field goes before From only when From has the robot's own address."""
    name, address = headers.name_and_address(mail.header("from"))
    lists = _lists(mail)
    is_direct_or_ours = all(map(is_ours, lists))
    if not is_ours(address) or mail.has("x-ari-robot"):
        return Origin(name, address, is_forwarded=bool(lists) and is_direct_or_ours)
    stated = [value for field in _SENDER_FIELDS if (value := mail.header(field))]
    # On another list, Reply-To may be that list itself.
    if not stated or not is_direct_or_ours:
        return Origin(name, address, is_unknown=True)
    original = next(filter(headers.address, stated), stated[0])
    real_name, real_address = headers.name_and_address(original)
    if not headers.address(original) or is_ours(real_address):
        return Origin(name, real_address, is_unknown=True)
    via = _VIA.fullmatch(name)
    return Origin(real_name or (via[1] if via else ""), real_address, is_forwarded=True, is_restored=True)


def _lists(mail: Part) -> list[str]:
    """Gives the addresses of the lists that the mail says it came through, without their owners'."""
    values = (value[:_LONGEST_FIELD] for name in _LIST_FIELDS for value in mail.headers(name)[:_MOST_FIELDS])
    return [address for value in values for contact, address in _ADDRESS.findall(value) if not contact]
