"""Italian certified mail (PEC): the provider's envelope, and the sender's own mail inside it."""

import re

from robot.inbound import headers
from robot.inbound.mime import Part

LETTER_NAME = "postacert.eml"

_NOTICE_SUBJECT = re.compile(r"(?:accettazione|consegna|presa in carico|avviso di |problema di sicurezza)")
_PROVIDERS = {
    "posta-certificata@legalmail.it",
    "posta-certificata@pec.actalis.it",
    "posta-certificata@pec.aruba.it",
    "posta-certificata@postecert.it",
    "posta-certificata@sicurezzapostale.it",
    "posta-certificata@telecompost.it",
}


def is_notice(mail: Part) -> bool:
    """Says whether it is a receipt of acceptance or delivery, or a notice of failure.

    A receipt repeats the whole mail.
    """
    subject = headers.words(mail.header("subject")).lower()
    return mail.has("x-ricevuta") or (is_from_a_provider(mail) and bool(_NOTICE_SUBJECT.match(subject)))


def is_envelope(mail: Part) -> bool:
    """Says whether a mail is a PEC envelope, by its own word, which anyone can give."""
    on_behalf = headers.name_and_address(mail.header("from"))[0].lower().startswith("per conto di:")
    return (mail.has("x-trasporto") or is_from_a_provider(mail) or on_behalf) and not is_notice(mail)


def certifies_sender(envelope: Part) -> bool:
    """Says whether the envelope, if it is really from its From address, proves who wrote the mail inside.

    The other kind, `X-Trasporto: errore`, wraps ordinary mail from anyone.
    """
    is_certified = envelope.keyword("x-trasporto") == "posta-certificata"
    return is_certified and headers.address(envelope.header("from")) in _PROVIDERS


def is_from_a_provider(mail: Part) -> bool:
    return headers.name_and_address(mail.header("from"))[1].lower().startswith("posta-certificata@")
