"""Raw bytes to a `Mail`."""

from collections.abc import Callable

from robot.basics import limits
from robot.basics.file import File
from robot.inbound import auth, bounces, headers, machine, origin, pec, reply, spam, trace
from robot.inbound.budget import MEGABYTE, Budget, OverLimit
from robot.inbound.contents import Contents
from robot.inbound.mail import Machine, Mail
from robot.inbound.mime import Part, read_mail
from rules import addresses

_LONGEST_SUBJECT = 500
_LONGEST_NAME = 200
_MOST_REFERENCES = 50


def unpack(
    raw: bytes,
    envelope_sender: str | None = None,
    *,
    trusted_auth_host: str = "",
    trusted_auth_nameless: bool = False,
    is_ours: Callable[[str], bool] = lambda _: False,
) -> Mail:
    """Unpacks a mail. It never raises on bad input: what cannot be opened is told in `Mail.unusable`.

    `envelope_sender` is "" for the null sender, and None when it is unknown, so that Return-Path tells.
    `is_ours` tells the robot's own addresses: a list that has one of them is only a forwarder.
    A mail past a limit has its header fields and one `limit-` finding, but no text and no files.
    """
    most = limits.MAIL_BYTES + trace.length(raw)
    outer = letter = read_mail(raw[:most])
    budget = Budget()
    contents = Contents(budget)
    files: tuple[File, ...] = ()
    try:
        letter = _open_pec_envelope(outer, contents, budget) or outer
        if len(raw) > most:
            raise OverLimit("limit-mail-size", limits.MAIL_BYTES // MEGABYTE)
        body = contents.add_mail(letter)
        files, unusable = contents.files, contents.unusable
    except OverLimit as refusal:
        body, unusable = "", (refusal.finding,)

    is_pec = letter is not outer
    source = origin.of(letter, is_ours)
    author = machine.classify(letter, None if is_pec else envelope_sender, body, contents, source)
    if not is_pec and pec.is_from_a_provider(outer):
        author = author or Machine.GENERATED
    return Mail(
        sender="" if source.is_unknown else addresses.parse(source.address) or "",
        sender_name=source.name[:_LONGEST_NAME],
        subject=headers.words(letter.header("subject"))[:_LONGEST_SUBJECT],
        message_id=letter.message_id or outer.message_id,
        references=_references(letter),
        body=body,
        written=reply.written(body),
        files=files,
        unusable=unusable,
        machine=author,
        bounce=bounces.read(raw[:most], outer, contents) if author is Machine.BOUNCE else None,
        dmarc_failed=auth.dmarc_failed(
            outer, trusted_auth_host, is_pec=is_pec, nameless=trusted_auth_nameless, source=source
        ),
        marked_spam=spam.is_marked(outer),
    )


def _open_pec_envelope(mail: Part, contents: Contents, budget: Budget) -> Part | None:
    """Gives the sender's own mail, if this is a PEC envelope. The provider's text is left out."""
    if not pec.is_envelope(mail):
        return None
    parts = list(mail.leaves(budget))
    letters = [part for part in parts if part.name.lower() == pec.LETTER_NAME]
    letters += [part for part in parts if part.type == "message/rfc822"]
    if not letters:
        return None
    for part in parts:
        if part is not letters[0] and not part.is_body:
            contents.add_part(part)
    return read_mail(letters[0].content(budget))


def _references(mail: Part) -> tuple[str, ...]:
    answered = headers.message_ids(mail.header("in-reply-to"))
    thread = headers.message_ids(mail.header("references"))
    return tuple(dict.fromkeys([*answered, *reversed(thread)]))[:_MOST_REFERENCES]
