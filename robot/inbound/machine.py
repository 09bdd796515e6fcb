"""Whether a machine wrote a mail (RFC 3834).

Fields that only machines write decide alone. What a person could have written too, such as a subject or
the address postmaster@, needs a second sign before the files in the mail are taken for an echo.
"""

import re
from collections.abc import Sequence

from robot.basics.file import File
from robot.inbound import bodies, headers, pec
from robot.inbound.contents import Contents
from robot.inbound.mail import Machine
from robot.inbound.mime import Part
from robot.inbound.origin import Origin

_DAEMON = re.compile(r"mail(?:er)?[-_. ]?daemon|mail[-_.]?delivery[-_.]?(?:sub)?system")
_POSTMASTER = re.compile(r"post[-_.]?master")
_NO_REPLY = re.compile(r"(?:no|do[-_.]?not|non)[-_.]?(?:reply|rispondere)\b")
_LIST_SENDER = re.compile(r"^owner-|-(?:request|bounces|owner)(?:\+|$)|^(?:listserv|majordomo)$")
_SUBJECTS = {
    Machine.BOUNCE: r"undeliver|returned mail|failure notice|delivery (?:status|failure|report|has failed)"
    r"|mail delivery (?:fail|sub|sys)|message delivery|non recapitabile|mancato recapito|mancata consegna"
    r"|(?:messaggio|posta) non (?:recapitat|consegnat)|impossibile recapitare|notifica sullo stato",
    Machine.AUTO_REPLY: r"\[?auto(?:matic|mated)?[- ]?(?:reply|response)|auto ?:|risposta automatica"
    r"|risponditore automatico|out of (?:the )?office|fuori (?:dall')?ufficio|fuori sede ?(?::|$|re:|r:)"
    r"|assente ?(?::|$|dall'ufficio)|automatische antwort|abwesenheitsnotiz|réponse automatique",
    Machine.READ_RECEIPT: r"(?:non letto|letto|not read|read|gelesen|recapitato|delivered) ?:"
    r"|(?:return|read) receipt|(?:conferma|ricevuta|notifica) di (?:avvenuta )?(?:lettura|ritorno)",
}
_SPAM_TAG = re.compile(r"^[\[{*]{1,5} ?spam\?? ?[\]}*]{1,5} ?")
_LIST_TAG = re.compile(r"^\[[^\]]{1,60}\] ?")
_FAILURE = re.compile(
    r"^[> \t]{0,9}(?:received|reporting-mta|final-recipient|diagnostic-code):"
    r"|\b[45]\d\d[ -]{1,3}(?:[45]\.\d\.\d|requested action|user|mailbox|no such)"
    r"|user unknown|unknown user|could not be delivered|(?:unable to|cannot|can not) deliver",
    re.IGNORECASE | re.MULTILINE,
)
_ACTION = re.compile(rb"^action: *(\w+)", re.IGNORECASE | re.MULTILINE)
_DELIVERED = {b"delivered", b"relayed", b"expanded"}
_SEARCHED = 20_000


def classify(
    mail: Part, envelope_sender: str | None, body: str, contents: Contents, source: Origin | None = None
) -> Machine | None:
    """Names the kind of machine mail; None for a person's.

    Without `source`, the sender is the one in From.
    """
    source = source or Origin(*headers.name_and_address(mail.header("from")))
    author = source.address.partition("@")[0].lower()
    if certain := _by_fields(mail, author, contents.files):
        return certain

    return_path = _return_path(mail, envelope_sender)
    null_sender = return_path is not None and (not return_path or bool(_DAEMON.match(return_path)))
    automatic = null_sender or _says_auto_reply(mail)
    by_subject = _by_subject(mail, may_be_tagged=source.is_forwarded)
    is_postmaster = bool(_POSTMASTER.fullmatch(author))
    tells_of_failure = bool(_FAILURE.search(body[:_SEARCHED]))
    if by_subject and automatic:
        return by_subject
    if (automatic or by_subject is Machine.BOUNCE) and (is_postmaster or tells_of_failure):
        return Machine.BOUNCE
    if is_postmaster and tells_of_failure and contents.enclosed_ids:
        return Machine.BOUNCE
    if _says_auto_reply(mail):
        return Machine.AUTO_REPLY
    likely = Machine.BOUNCE if is_postmaster and tells_of_failure else by_subject
    if likely:
        return Machine.GENERATED if _may_carry_a_log(contents.files) else likely
    if source.is_unknown:
        return Machine.GENERATED
    if not source.is_forwarded and _is_from_a_list(mail, return_path or ""):
        return Machine.LIST
    return Machine.GENERATED if null_sender or _says_generated(mail) or _NO_REPLY.match(author) else None


def _by_fields(mail: Part, author: str, files: Sequence[File]) -> Machine | None:
    if mail.has("x-ari-robot"):
        return Machine.ROBOT
    if pec.is_notice(mail):
        return Machine.PEC_NOTICE
    if mail.type == "multipart/report":
        return _kind_of_report(mail, files)
    return Machine.BOUNCE if mail.has("x-failed-recipients") or _DAEMON.match(author) else None


def _may_carry_a_log(files: Sequence[File]) -> bool:
    return any(not file.in_body or bodies.may_hold_a_log(file.data.decode()) for file in files)


def _return_path(mail: Part, envelope_sender: str | None) -> str | None:
    """Gives the return path's local part in lower case: empty for the null sender, None when unknown."""
    stated = envelope_sender if envelope_sender is not None else mail.header("return-path") or None
    return None if stated is None else stated.strip("<> ").partition("@")[0].lower()


def _by_subject(mail: Part, *, may_be_tagged: bool) -> Machine | None:
    subject = _SPAM_TAG.sub("", headers.words(mail.header("subject")).lower())
    forms = (subject, _LIST_TAG.sub("", subject)) if may_be_tagged else (subject,)
    return next((kind for form in forms for kind, start in _SUBJECTS.items() if re.match(start, form)), None)


def _kind_of_report(mail: Part, files: Sequence[File]) -> Machine:
    report = mail.parameter("report-type").lower()
    if "disposition-notification" in report:
        return Machine.READ_RECEIPT
    actions = {action.lower() for file in files for action in _ACTION.findall(file.data[:_SEARCHED])}
    return Machine.READ_RECEIPT if actions and actions <= _DELIVERED else Machine.BOUNCE


def _says_auto_reply(mail: Part) -> bool:
    return (
        mail.keyword("auto-submitted") in ("auto-replied", "auto-notified")
        or "auto_reply" in (mail.keyword("precedence"), mail.keyword("x-precedence"))
        or mail.keyword("x-apple-action") == "vacation"
        or any(mail.keyword(name) not in ("", "no", "false") for name in ("x-autoreply", "x-autorespond"))
    )


def _is_from_a_list(mail: Part, return_path: str) -> bool:
    return (
        mail.has("list-id", "list-post", "list-help", "list-unsubscribe", "mailing-list", "x-mailing-list")
        or mail.keyword("precedence") == "list"
        or bool(_LIST_SENDER.search(return_path))
    )


def _says_generated(mail: Part) -> bool:
    return mail.keyword("auto-submitted") not in ("", "no") or mail.keyword("precedence") in ("bulk", "junk")
