"""What the sender of a reply typed, apart from what the mail program quoted."""

import re

from robot.inbound.mail import Mail

_END = re.compile(r"-- ?$|-{3,} ?(Messaggio originale|Original Message)|(Da|From): ", re.IGNORECASE)


def written(text: str) -> str:
    """The text without quotes, attribution lines and signature."""
    kept = []
    for line in text.splitlines():
        if _END.match(line):
            break
        if not line.startswith(">") and not line.rstrip().endswith(("ha scritto:", "wrote:")):
            kept.append(line)
    return "\n".join(kept).strip()


def without_echo(mail: Mail, ours: str) -> str:
    """What the sender typed in answer to the robot's mail, whose plain text is `ours`."""
    return "" if " ".join(ours.split()) in " ".join(mail.written.split()) else mail.written


def assent(written: str) -> bool | None:
    """True for a plain yes, False for a plain no, None for anything else."""
    answer = " ".join(re.findall(r"\w+|\?", written.lower()))
    if answer in ("ok", "ok grazie", "sì", "si", "confermo", "va bene", "yes", "confirm"):
        return True
    return False if answer in ("no", "annulla", "non sono stato io", "undo", "cancel") else None
