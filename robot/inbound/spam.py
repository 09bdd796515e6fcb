"""Whether a provider's filter has marked a mail as spam.

Any such mark is believed, whoever wrote it: a sender can harm only their own mail with one.
"""

import re

from robot.inbound import headers
from robot.inbound.mime import Part

_YES = r"^(?:yes|true)\b"
_MARKS = {
    "x-spam-flag": _YES,  # SpamAssassin, amavis
    "x-spam-status": _YES,
    "x-spam": _YES,  # Rspamd
    "x-spamd-result": r"^[\w-]+: true\b",
    "x-rspamd-action": r"^(?:add header|rewrite subject|quarantine|reject)",
    "x-ms-exchange-organization-scl": r"^[5-9]$",  # Microsoft
    "x-forefront-antispam-report": r"\b(?:scl:[5-9]|sfv:(?:spm|sks|skb))\b",
    "x-microsoft-antispam-mailbox-delivery": r"\bdest:j\b",
    "x-gm-spam": r"^1$",  # Google Workspace
    "x-gm-phishy": r"^1$",
    "x-yahoofilteredbulk": r".",
    "x-bogosity": r"^(?:spam|yes)\b",
    "x-dspam-result": r"^spam\b",
    "x-barracuda-spam-status": _YES,
    "x-proofpoint-spam-details": r"^rule=(?:\w*_)?spam\b",
    "x-vr-status": r"^spam\b",  # Vade, at OVH and others
    "x-ovh-spam-status": r"^spam\b",
}
_TAG = re.compile(
    r"(?:[\[{(*]{1,5} ?(?:(?:possible|probable|suspected|probabile|possibile|sospetto) )?spam\b"
    r"[\d ?:.,=/-]{0,12}[\]})*]|spam:)",
    re.IGNORECASE,
)


def is_marked(mail: Part) -> bool:
    """Looks at the filters' header fields, and for a tag at the very start of the subject."""
    return bool(_TAG.match(headers.words(mail.header("subject")))) or any(
        re.search(mark, value.strip().lower())
        for name, mark in _MARKS.items()
        for value in mail.headers(name)
    )
