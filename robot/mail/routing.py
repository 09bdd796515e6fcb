"""Finds the handler of a mail. The table ends in a catch-all, so that every mail has an outcome."""

import re
from collections.abc import Iterator
from dataclasses import replace

from msgspec import structs

from robot.core import languages, registry, stop, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Effect, Handler
from robot.inbound import reply
from robot.inbound.mail import Mail
from robot.mail import machines, public, ties
from robot.outbound import readback
from robot.settings.mail import DESKS
from rules import addresses
from storage import holds, outbox
from storage.inbox import Inbound
from storage.outbox import Outbound

_EDI = re.compile(rb"\[REG.TEST")


def open_letter(robot: Robot, record: Inbound, mail: Mail, fingerprint: str = "") -> Letter:
    if not mail.sender and not mail.machine:
        mail = replace(mail, sender=addresses.parse(record.envelope_sender or "") or "")
    answering = ties.answered(robot, mail)
    if answering is None:
        known = [row for row in holds.filed_under(robot.db, mail.sender) if row.desk != "scarpon"]
        language = languages.of_call(known[0].station) if known else languages.guess(mail)
        return Letter(record, mail, None, mail.written, language, fingerprint)
    ours = readback.body(readback.parse(outbox.raw(robot.db, answering.id) or b""))
    written = reply.without_echo(mail, ours) if ours else mail.written
    if not record.replays:
        record = structs.replace(record, desk=_desk_meant(robot, record, mail, answering))
    return Letter(record, mail, answering, written, answering.language, fingerprint)


def route(robot: Robot, letter: Letter) -> Effect | None:
    """Gives the action of the first handler that takes a mail; None for a distrusted one that none takes."""
    for handler in _handlers(letter):
        if action := handler(robot, letter):
            return action
    return None


def _handlers(letter: Letter) -> Iterator[Handler]:
    yield stop.unsubscribed  # some mail programs mark their unsubscribe mail as automatic
    yield machines.absorb
    plugins = list(registry.plugins(letter.desk))
    if letter.distrusted:
        yield from (plugin.takes for plugin in plugins if plugin.takes and plugin.holds_distrusted)
        return
    if letter.desk != "postmaster":
        takers = [plugin.takes for plugin in plugins if plugin.takes]
        topic = "" if letter.mail.machine else letter.topic
        repliers = [plugin for plugin in registry.plugins() if topic in plugin.replies]
        # A log attached to a reply is a new log, unless the reply's desk looks after it.
        take_any_reply = any(plugin.replies_keep_files for plugin in repliers)
        is_new = letter.attachments and not take_any_reply
        if take_any_reply:
            yield public.take_if_bare
        replies = [plugin.replies[topic] for plugin in repliers]
        yield from (takers + replies if is_new else replies + takers)
        yield unclaimed.thanked
    yield unclaimed.pass_on


def _desk_meant(robot: Robot, record: Inbound, mail: Mail, answering: Outbound) -> str:
    """Gives a reply to the desk that wrote, if it came to the address that a relay may have put in From.

    An EDI log sent to the Trofei's address is meant for it, whatever mail was used to write it.
    """
    settings, relay = robot.settings, robot.settings.relay_of(answering.desk)
    if relay is None or answering.desk not in DESKS:
        return record.desk
    own_mailboxes = (box.desk for box in settings.imap if box.user == relay.user)
    logins = {settings.desk_of(relay.send_as or relay.user) or "trofei", *own_mailboxes}
    is_for_the_trofei = record.desk == "trofei" and any(_EDI.search(file.data) for file in mail.files)
    return answering.desk if record.desk in logins and not is_for_the_trofei else record.desk
