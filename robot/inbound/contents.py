"""Every file and text in a mail, taken out of its wrappings."""

import re
from dataclasses import dataclass, replace

from robot.basics import limits
from robot.basics.file import File
from robot.inbound import archives, bodies, headers, outlook, smime, tnef, uuencode
from robot.inbound.bodies import Body
from robot.inbound.budget import Budget, OverLimit
from robot.inbound.mime import Part, check_depth, read_mail
from robot.readers.errors import Unreadable
from robot.readers.text import OLE, ZIP
from rules.findings import Finding

_SIGNATURE_TYPES = {
    "application/pgp-signature",
    "application/pkcs7-signature",
    "application/x-pkcs7-signature",
}
_NEVER_WANTED_NAMES = {"daticert.xml", ".ds_store", "smime.p7s"}
_NEVER_WANTED_STARTS = (b"\x00\x05\x16\x07", b"-----BEGIN PGP SIGNATURE-----")
_MAIL_TYPES = {"message/rfc822", "message/global"}
_PGP_MESSAGE = "-----BEGIN PGP MESSAGE-----"
_UUENCODED = re.compile(rb"\s{0,20}begin [0-7]{3,4} ")
_SNIFFED_BYTES = 64 * 1024


@dataclass(frozen=True)
class _Place:
    level: int = 0
    """How many archives, enclosed mails and other wrappings are around it."""
    depth: int = 0
    """How many multiparts are."""

    def unwrapped(self) -> "_Place":
        if self.level >= limits.NESTING_LEVELS:
            raise OverLimit("limit-nesting", limits.NESTING_LEVELS)
        return replace(self, level=self.level + 1)


_TOP = _Place()


class Contents:
    """Collects as it goes. Its methods raise `OverLimit`."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._attached: list[File] = []
        self._texts: list[File] = []
        self._findings: dict[str, Finding] = {}
        self.enclosed_ids: list[str] = []
        """One for each enclosed mail: its Message-ID, or the empty string."""

    @property
    def files(self) -> tuple[File, ...]:
        return (*self._attached, *self._texts)

    @property
    def unusable(self) -> tuple[Finding, ...]:
        return tuple(self._findings.values())

    def add_mail(self, mail: Part, place: _Place = _TOP) -> str:
        """Adds a mail, and returns its own text."""
        self._budget.headers.spend(mail.header_bytes)
        texts_before = len(self._texts)
        return self._keep_texts(self.add_part(mail, place), texts_before)

    def _keep_texts(self, own: list[Body], position: int) -> str:
        """Keeps a mail's own texts, before those of the mails that it encloses, and returns them joined."""
        found = bodies.without_copies(own)
        pasted = (bodies.without_older_log(body.text) for body in found)
        self._texts[position:position] = [File("", text.encode(), in_body=True) for text in pasted]
        return bodies.joined(found).text

    def add_part(self, part: Part, place: _Place = _TOP) -> list[Body]:
        """Adds a part, and returns the texts in it that belong to the mail around it."""
        check_depth(place.depth)
        if part.type == "multipart/encrypted":
            return self._refuse(_encrypted("PGP"))
        if children := part.children(self._budget):
            inside = replace(place, depth=place.depth + 1)
            found = [self.add_part(child, inside) for child in children]
            if part.type == "multipart/alternative" and any(found):
                return [bodies.best_of([bodies.joined(version) for version in found if version])]
            return [body for texts in found for body in texts]
        if part.type in _SIGNATURE_TYPES:
            return []
        file = File(part.name, part.content(self._budget))
        if part.type in _MAIL_TYPES:
            return self._add_enclosed_mail(file, place)
        if part.is_body and not _is_binary(file.data):
            return self._add_body(part, file.data, place)
        return self._add_file(file, place)

    def _add_body(self, part: Part, data: bytes, place: _Place) -> list[Body]:
        source = headers.decode(data, part.parameter("charset"))
        if part.type == "text/html":
            return self._add_text(bodies.from_html(source, self._budget), source, place)
        flowed = part.parameter("format").lower() == "flowed"
        delete_space = part.parameter("delsp").lower() == "yes"
        body = bodies.from_plain(source, self._budget, flowed=flowed, delete_space=delete_space)
        return self._add_text(body, body.text, place)

    def _add_text(self, body: Body, source: str, place: _Place) -> list[Body]:
        for link in bodies.cloud_links(source):
            self._refuse(link)
        if _PGP_MESSAGE in body.text:
            self._refuse(_encrypted("PGP"))
        text = self._add_uuencoded(body.text, place)
        return [Body(text)] if text.strip() else []

    def _add_uuencoded(self, text: str, place: _Place) -> str:
        rest, found = uuencode.extract(text)
        self._budget.parts.spend(len(found))
        for encoded in found:
            file = File(encoded.name, encoded.data)
            if encoded.whole:
                self._add_file(file, place)
            else:
                self._refuse(archives.damaged(file))
        return rest

    def _add_file(self, file: File, place: _Place) -> list[Body]:
        """Returns the texts of a wrapping that stands for the mail's own body: winmail.dat, S/MIME."""
        if file.name.lower() in _NEVER_WANTED_NAMES or file.data.startswith(_NEVER_WANTED_STARTS):
            return []
        if finding := _cannot_be_opened(file):
            return self._refuse(finding)
        if file.data.startswith(tnef.SIGNATURE):
            return self._add_winmail(file, place.unwrapped())
        if outlook.may_be_message(file.data) and self._add_outlook_file(file, place):
            return []
        if smime.is_signed(file.data):
            return self._add_signed(file, place)
        if opener := archives.opener(file.data):
            return self._add_archive(opener, file, place.unwrapped())
        if _is_mail(file):
            return self._add_enclosed_mail(file, place)
        if _UUENCODED.match(file.data):
            self._budget.text.spend(file.data.count(b"\n"))
            text = file.data.decode("latin-1")
            if self._add_uuencoded(text, place.unwrapped()) != text:
                return []
        self._budget.files.spend()
        self._attached.append(file)
        return []

    def _add_enclosed_mail(self, file: File, place: _Place) -> list[Body]:
        mail = read_mail(file.data)
        self.enclosed_ids.append(mail.message_id)
        self.add_mail(mail, place.unwrapped())
        return []

    def _add_enclosed_file(self, file: File, place: _Place) -> None:
        for body in self._add_file(file, place):
            self._texts.append(File("", body.text.encode(), in_body=True))

    def _add_archive(self, opener: archives.Opener, file: File, inside: _Place) -> list[Body]:
        for entry in opener(file, self._budget):
            if isinstance(entry, Finding):
                self._refuse(entry)
            else:
                self._add_enclosed_file(entry, inside)
        return []

    def _add_winmail(self, file: File, inside: _Place) -> list[Body]:
        winmail = tnef.read(file.data, self._budget)
        if not winmail.whole:
            self._refuse(archives.damaged(file))
        for attachment in winmail.files:
            self._add_enclosed_file(attachment, inside)
        return [
            replace(body, is_copy=True) for body in self._add_versions(winmail.text, winmail.html, inside)
        ]

    def _add_versions(self, text: str, html: str, place: _Place) -> list[Body]:
        """Adds the plain text and the HTML, and returns the better of the two, if there is any."""
        versions = [
            *self._add_text(bodies.from_plain(text, self._budget), text, place),
            *self._add_text(bodies.from_html(html, self._budget), html, place),
        ]
        return [bodies.best_of(versions)] if versions else []

    def _add_outlook_file(self, file: File, place: _Place) -> bool:
        """Adds an Outlook file. Returns False for a document that only has a message embedded in it."""
        self._budget.files.spend()  # each one costs a process
        try:
            message = outlook.read(file.data)
        except Unreadable:
            self._refuse(_unopened_outlook(file))
            return True
        if message:
            self._add_outlook_message(message, file, place.unwrapped())
        return message is not None

    def _add_outlook_message(self, message: outlook.Message, file: File, inside: _Place) -> None:
        self._budget.parts.spend(1 + len(message.attachments))
        self._budget.inflated.spend(message.size)
        self.enclosed_ids.append(message.message_id)
        if not message.is_whole:
            self._refuse(_unopened_outlook(file))
        texts_before = len(self._texts)
        found = self._add_versions(*message.texts(self._budget), inside)
        for attachment in message.attachments:
            if attachment.message:
                self._add_outlook_message(attachment.message, file, inside.unwrapped())
            elif attachment.data and attachment.is_signed_mail:
                entity = Part(attachment.data)
                self._budget.headers.spend(entity.header_bytes)
                found = self.add_part(entity, inside)
            elif attachment.data:
                found += self._add_file(File(attachment.file_name, attachment.data), inside)
        self._keep_texts(found, texts_before)

    def _add_signed(self, file: File, place: _Place) -> list[Body]:
        try:
            content = smime.signed_content(file.data, self._budget)
        except ValueError:
            return self._refuse(archives.damaged(file))
        if content is None:
            return []
        if Part(content[:_SNIFFED_BYTES]).has("content-type"):
            entity = Part(content)
            self._budget.headers.spend(entity.header_bytes)
            return self.add_part(entity, place.unwrapped())
        name = file.name[:-4] if file.name.lower().endswith(".p7m") else file.name
        return self._add_file(File(name, content), place.unwrapped())

    def _refuse(self, finding: Finding) -> list[Body]:
        self._findings.setdefault(repr(finding), finding)
        return []


def _encrypted(method: str) -> Finding:
    return Finding("mail-encrypted", values={"method": method})


def _cannot_be_opened(file: File) -> Finding | None:
    if smime.is_encrypted(file.data):
        return _encrypted("S/MIME")
    is_binary_pgp = file.name.lower().endswith((".gpg", ".pgp")) and file.data[:1] >= b"\x80"
    if is_binary_pgp or file.data.startswith(_PGP_MESSAGE.encode()):
        return _encrypted("PGP")
    return None


def _unopened_outlook(file: File) -> Finding:
    return Finding("outlook-message", values={"name": file.name})


def _is_binary(data: bytes) -> bool:
    """Says whether a part is an archive or a document, even one that says it is text, or says nothing."""
    return data.startswith((ZIP, b"%PDF-", OLE, tnef.SIGNATURE)) or bool(archives.opener(data))


def _is_mail(file: File) -> bool:
    """Says whether a file is a mail.

    A log that merely starts with mail headers stays as it is, so that its line numbers hold.
    """
    head = read_mail(file.data[:_SNIFFED_BYTES])
    if not head.has("from", "received", "mime-version"):
        return False
    is_encoded = head.keyword("content-transfer-encoding") in ("base64", "quoted-printable")
    return file.name.lower().endswith(".eml") or head.type != "text/plain" or is_encoded
