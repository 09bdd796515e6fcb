"""Whose fault a relay's refusal is, by its enhanced status code (RFC 3463) and its words."""

import re
from enum import Enum, auto


class Blame(Enum):
    MAIL = auto()
    """That recipient, or that message, by a code that nothing in the words contradicts."""
    SENDER = auto()
    """The desk's address, from which the account may not send."""
    ACCOUNT = auto()
    """A quota, a rate, a policy: any other mail would be refused too."""
    UNSURE = auto()
    """The signs conflict, or are only loose words, or there are none."""


def _code(*details: str) -> str:
    return rf"^\d{{3}} #?[45]\.(?:{'|'.join(details)})\b"


_ADDRESS = re.compile(r"\S+@\S+")
_SENDER = re.compile(
    _code(r"1\.[78]", r"7\.60", r"2\.252")
    + r"|send ?as|sender (?:address )?(?:is )?(?:rejected|denied|not allowed|not authori|verify)"
    r"|not owned by|not (?:allowed|permitted|authori[sz]ed) to send|mittente non|address is not verified"
)
_ACCOUNT = re.compile(
    _code(r"4\.5") + r"|submission\S*quota|sending (?:quota|limit|rate)|relay\w* (?:\w+ )?denied"
)
_MAIL = re.compile(_code(r"1\.(?:[12346]|10)", r"2\.[123]", r"3\.4", r"6\.\d+"))
_HINTS_AT_MAIL = re.compile(
    r"(?:user|recipient|mailbox|address|domain)\b.{0,30}\b(?:unknown|not found|full|over quota|disabled)"
    r"|(?:no such|unknown|invalid) (?:user|recipient|mailbox|address)|does not exist|utente sconosciuto"
    r"|message (?:is )?too (?:big|large)|message size|virus|security issue"
)
_HINTS_AT_ACCOUNT = re.compile(
    _code(r"3\.[12]", r"7\.(?:13|14|28)")
    + r"|quota|\brate\b|\blimit|too many|throttl|policy|suspended|temporarily disabled"
)


def blame(reply: str, *, to_sender: bool = False) -> Blame:
    """Reads a reply such as `550 5.4.5 Daily limit exceeded`. `to_sender` says that it answers MAIL FROM.

    Each provider puts its own words behind the codes, so both count. It is a first guess: what the relay
    does with the next mails decides.
    """
    words = _words(reply)
    if _SENDER.search(words):
        return Blame.SENDER
    if to_sender or _ACCOUNT.search(words):  # at MAIL FROM it knows nothing of the recipient or the message
        return Blame.ACCOUNT
    if not may_pass(reply):
        return Blame.MAIL if _MAIL.search(words) else Blame.UNSURE
    return Blame.UNSURE if _MAIL.search(words) or _HINTS_AT_MAIL.search(words) else Blame.ACCOUNT


def may_pass(reply: str) -> bool:
    """Says whether a reply speaks of a quota, a rate or a policy, which may hold only for the moment."""
    return bool(_HINTS_AT_ACCOUNT.search(_words(reply)))


def wording(reply: str) -> str:
    """Leaves out what differs between two refusals for one cause: addresses, ids and times."""
    codes = re.match(r"\d{3}(?: \d\.\d+\.\d+)?", reply)
    words = (word for word in _words(reply).split() if word.strip(".,:;").isalpha())
    return " ".join([codes[0] if codes else "", *words][:12])


def _words(reply: str) -> str:
    return _ADDRESS.sub("", reply).lower()
