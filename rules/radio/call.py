"""Call signs."""

import re

from rules.memo import memo

_HOME_CALL = re.compile(r"(?:[A-Z]{1,3}|[A-Z]\d|\d[A-Z]{1,2})\d{1,4}[A-Z0-9]{0,6}[A-Z]")
_PART = re.compile(r"[A-Z0-9]{1,12}")
_LISTENER = re.compile(r"[A-Z0-9]{1,4}-[A-Z0-9]{1,7}(?:[/-][A-Z0-9]{1,6})?")
_SLASHED_ZERO = str.maketrans("Øø∅\\", "000/")
_PORTABLE = frozenset({"P", "M"})
_NOT_A_PLACE = _PORTABLE | {"A", "AM", "MM", "QRP", "QRPP", "LH", "J", "N", "R"}


def normalise(text: str) -> str:
    """Writes a call in upper case, with no spaces, and with 0 for the slashed zero."""
    return "".join(text.translate(_SLASHED_ZERO).upper().split())


@memo
def base(call: str) -> str:
    """Returns the station behind a call: `IK2ABC/4` and `DL/IK2ABC/P` are `IK2ABC`."""
    if "/" not in call or is_listener(call):
        return call
    return max(reversed(call.split("/")), key=lambda part: (bool(_HOME_CALL.fullmatch(part)), len(part)))


def is_valid(call: str) -> bool:
    parts = call.split("/")
    return len(parts) <= 4 and all(map(_PART.fullmatch, parts)) and bool(_HOME_CALL.fullmatch(base(call)))


def is_listener(identifier: str) -> bool:
    """Tells whether this is an SWL's identifier, such as `I5-123/FI`."""
    return bool(_LISTENER.fullmatch(identifier)) and any(map(str.isdigit, identifier))


def location(call: str) -> str:
    """Returns the part that tells the country of operation: `9A` in `9A/IK2ABC/P`, else the base call."""
    home = base(call)
    if home == call:
        return call
    parts = call.split("/")
    at = parts.index(home)
    places = parts[:at] + [p for p in parts[at + 1 :] if p not in _NOT_A_PLACE and not p.isdigit()]
    return next(filter(None, places), home)


def is_italian(call: str) -> bool:
    """Tells whether a call was issued in Italy, Sardinia included, wherever it is used.

    The whole I block is Italy's.
    """
    return base(call).startswith("I")


def is_in_italy(call: str) -> bool:
    """Tells whether a call operates from Italy: `IK2ABC/4` and `I3/DL1ABC`, but not `9A/IK2ABC`."""
    return location(call).startswith("I")


def is_italian_portable(call: str) -> bool:
    """Trofei §1.1: tells whether this is an Italian call with /P or /M.

    `IK2ABC/4`, `DL1ABC/P` and `9A/IK2ABC/P` are not.
    """
    return "/" in call and is_in_italy(call) and not _PORTABLE.isdisjoint(call.split("/")[1:])


def without_portable(call: str) -> str:
    first, *rest = call.split("/")
    return "/".join([first, *(part for part in rest if part not in _PORTABLE)])


def find_all(text: str) -> list[str]:
    """Finds the calls in free text, each once, in order. Locators such as JN45AA are left out."""
    words = re.findall(r"[A-Z0-9]+(?:/[A-Z0-9]+)*", text.translate(_SLASHED_ZERO).upper())
    calls = (w for w in words if is_valid(w) and not re.fullmatch(r"[A-R]{2}\d\d[A-X]{2}", w))
    return list(dict.fromkeys(calls))
