"""Mail addresses: whether one is valid, and whether two are the same."""

from email_validator import EmailNotValidError, validate_email

ERASED = "erased@example.org"
"""Takes the place of an erased person's address in a log."""


def parse(text: str) -> str | None:
    """Returns the address in lower case with an ASCII domain, or None if `text` is not one.

    It asks no DNS.
    """
    if len(text) > 320:
        return None
    try:
        valid = validate_email(text.strip(), check_deliverability=False, allow_smtputf8=False)
    except EmailNotValidError:
        return None
    return (valid.ascii_email or valid.normalized).lower()


def mailbox(address: str) -> str:
    """Lowers an address and drops its plus-tag: `Trofei+Sept@Example.org` is `trofei@example.org`."""
    local, at, domain = address.strip().lower().partition("@")
    return local.partition("+")[0] + at + domain
