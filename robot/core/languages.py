"""Which language to write in: Italian for Italian calls, English for the others."""

import re

from robot.inbound.mail import Mail
from rules.radio import call

_ITALIAN = re.compile(
    r"\b(?:allego|allegato|aiuto|buongiorno|buonasera|che|ciao|del|della|di|ecco|grazie|il|invio|la|mio|modulo"
    r"|non|per|posso|salve|saluti|sono|stato|un|una|vorrei)\b"
)
_ENGLISH = re.compile(
    r"\b(?:and|attached|can|dear|for|form|hello|help|here|hi|how|is|my|please|regards|status|thanks?|the|what"
    r"|when|you)\b"
)


def of_call(sign: str) -> str:
    return "it" if call.is_italian(sign) else "en"


def guess(mail: Mail) -> str:
    """Guesses the language of a mail without a log.

    It goes by a call in its name or subject, else by its words, else it is Italian.
    """
    if calls := call.find_all(f"{mail.sender_name} {mail.subject} {mail.sender.partition('@')[0]}"):
        return of_call(calls[0])
    text = f"{mail.subject} {mail.written[:2000]}".lower()
    return "en" if len(_ENGLISH.findall(text)) > len(_ITALIAN.findall(text)) else "it"
