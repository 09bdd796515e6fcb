"""Finds the handler of a mail. The table ends in a catch-all, so that every mail has an outcome."""

from collections.abc import Iterator
from dataclasses import replace

from robot import languages
from robot.context import Robot
from robot.desks import machines, registry, unclaimed
from robot.desks.desk import Action, Handler
from robot.desks.letter import Letter
from robot.desks.reminders import stop
from robot.inbound import reply
from robot.inbound.mail import Mail
from robot.outbound import readback
from robot.outbound.compose import references_in
from rules import addresses
from storage import holds, outbox
from storage.inbox import Inbound
from storage.outbox import Outbound


def open_letter(robot: Robot, record: Inbound, mail: Mail) -> Letter:
    if not mail.sender:
        mail = replace(mail, sender=addresses.parse(record.envelope_sender or "") or "")
    answering = _answered_mail(robot, mail)
    if answering is None:
        known = [row for row in holds.filed_under(robot.db, mail.sender) if row.desk != "scarpon"]
        language = languages.of_call(known[0].station) if known else languages.guess(mail)
        return Letter(record, mail, None, mail.written, language)
    ours = readback.body(readback.parse(outbox.raw(robot.db, answering.id) or b""))
    return Letter(
        record, mail, answering, reply.without_echo(mail, ours) if ours else mail.written, answering.language
    )


def route(robot: Robot, letter: Letter) -> Action | None:
    """None for a distrusted mail that no desk takes."""
    for handler in _handlers(letter):
        if action := handler(robot, letter):
            return action
    return None


def _handlers(letter: Letter) -> Iterator[Handler]:
    yield stop.unsubscribed  # some mail programs mark their unsubscribe mail as automatic
    yield machines.absorb
    desks = list(registry.desks(letter.desk))
    if letter.distrusted:
        yield from (desk.takes for desk in desks if desk.takes and desk.holds_distrusted)
        return
    if letter.desk != "postmaster":
        takers = [desk.takes for desk in desks if desk.takes]
        topic = "" if letter.mail.machine else letter.topic
        repliers = [desk for desk in registry.desks() if topic in desk.replies]
        # A log attached to a reply is a new log, unless the reply's desk looks after it.
        is_new = letter.attachments and not any(desk.replies_keep_files for desk in repliers)
        replies = [desk.replies[topic] for desk in repliers]
        yield from (takers + replies if is_new else replies + takers)
        yield unclaimed.thanked
    yield unclaimed.pass_on


def _answered_mail(robot: Robot, mail: Mail) -> Outbound | None:
    for text in (*mail.references[:1], mail.subject, *mail.references[1:20]):
        for reference in references_in(text):
            if found := outbox.by_reference(robot.db, reference):
                return found
    return None
