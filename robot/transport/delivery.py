"""Sends what is due in the outbox, the most urgent first: through a relay or, with none, into `sent/`."""

import logging
import threading
from collections import defaultdict
from contextlib import closing
from datetime import timedelta

from robot.basics import locks, plain
from robot.core import ledger
from robot.core.context import Robot
from robot.outbound import compose
from robot.settings.transport import Relay
from robot.transport import attempts, maildir, pace, refusals, remote, signing
from robot.transport.refusals import Blame
from robot.transport.relay import Connection, NotTaken, TurnedAway
from robot.transport.remote import Unreachable
from robot.wording.phrase import Catalogue
from storage import outbox, sending
from storage.outbox import Delay, Outbound, Priority, State

_REFUSED_ALIKE = {Blame.ACCOUNT: 1, Blame.SENDER: 1, Blame.UNSURE: 3, Blame.MAIL: 5}
"""So many recipients, with no mail taken between, show that a refusal is about the account."""
_say = Catalogue("transport/refusals")
_LONGEST_QUOTA = timedelta(hours=25)
log = logging.getLogger(__name__)


def send_due(robot: Robot, stop: threading.Event | None = None) -> int:
    """Sends all that may leave now, and returns how many mails did. An outage is recorded, not raised."""
    if not sending.next_due(robot.db, robot.now()):
        return 0
    with locks.exclusive(robot.home, "send"), closing(_Round(robot)) as round_:
        attempts.record_unrecorded(robot)
        while not (stop and stop.is_set()) and (mail := round_.next_mail()):
            round_.offer(mail)
        round_.settle_doubts()
        return round_.sent


def lacks_secrets(robot: Robot) -> bool:
    """Says whether this process is without the service's credentials, as a command in a shell is."""
    dkim = robot.settings.dkim
    names = [name for relay in robot.settings.relays for name in (relay.password_file, relay.ca_file)]
    return any(remote.may_be_credential(robot.home, name) for name in (*names, dkim.key_file if dkim else ""))


class _Round:
    """Tries each mail that is due once, so that a round always ends.

    Any refusal may be about the account, so it is a *doubt*: its mail stays queued. If the desk's next mail
    is taken, the refusal was that mail's own. If enough others are refused alike, the desk's mail is paused.
    """

    def __init__(self, robot: Robot) -> None:
        self.sent = 0
        self._robot = robot
        self._connections: dict[Relay, Connection] = {}
        self._tried: set[int] = set()
        self._skipped: set[int] = set()
        self._stopped_at: dict[str, int] = {}
        self._awake: set[str] = set()
        self._suspects: dict[str, list[Outbound]] = {}
        self._doubts: dict[str, list[tuple[Outbound, NotTaken]]] = defaultdict(list)
        """By desk, since its last mail that was taken."""

    def close(self) -> None:
        for connection in self._connections.values():
            connection.close()

    def next_mail(self) -> Outbound | None:
        """Looks afresh each time, so that an answer written meanwhile overtakes the bulk."""
        robot = self._robot
        while mail := sending.next_due(
            robot.db, robot.now(), but=self._tried | self._skipped, stopped_at=self._stopped_at
        ):
            desks = robot.settings.desks_sending_with(mail.desk)
            if not pace.has_room(robot, mail.desk, mail.priority):
                sending.wait_for_turn(robot.db, desks, mail.priority)
                self._stop(desks, mail.priority)
            elif mail.desk not in self._awake and sending.in_outage(robot.db):
                self._wake([mail.desk])
            else:
                return self._suspect_before(mail) or mail
        return None

    def _suspect_before(self, mail: Outbound) -> Outbound | None:
        """Picks a doubted mail to try just before one that was never refused, whose fate then settles it.

        Without this, bad addresses at the very end of the queue would pass for the account for ever.
        """
        robot, desk = self._robot, mail.desk
        if desk not in self._suspects:
            doubted = sending.queued(robot.db, [desk], Delay.DOUBT)
            self._suspects[desk] = [
                each
                for each in doubted
                if each.priority > mail.priority
                and each.is_due(robot.now())
                and (refusals.blame(each.error) is Blame.MAIL or robot.now() - each.created > _LONGEST_QUOTA)
                and pace.has_room(robot, desk, each.priority)
            ]
        return self._suspects[desk].pop(0) if self._suspects[desk] else None

    def offer(self, mail: Outbound) -> None:
        robot, doubts = self._robot, self._doubts[mail.desk]
        if attempts.drop_if_stale(robot, mail):
            return
        if mail.delay is Delay.DOUBT and doubts and len(doubts) >= _REFUSED_ALIKE[doubts[-1][1].blame]:
            self._skipped.add(mail.id)  # only a mail that was never refused can tell more
            return
        try:
            self._send(mail)
        except NotTaken as refusal:
            log.warning(
                "outgoing mail %d to %s was not taken: %s", mail.id, plain.line(mail.recipient), refusal
            )
            self._tried.add(mail.id)
            self._refused(mail, refusal)
        except Unreachable as outage:
            desks = robot.settings.desks_sending_with(mail.desk)
            delay = Delay.ACCOUNT if isinstance(outage, TurnedAway) else Delay.OUTAGE
            self._pause(desks, outage, delay, whole_relay=True)

    def settle_doubts(self) -> None:
        """Decides on the doubts that no later mail of this round has settled."""
        robot, now = self._robot, self._robot.now()
        for desk, doubts in list(self._doubts.items()):
            if doubts and self._pause_if_proved(desk, doubts[-1][1]):
                continue
            for mail, refusal in doubts:
                since = mail.failing_since or now
                if sending.count_sent(robot.db, [desk], since, now):
                    self._blame_the_mail(mail, refusal)
                elif now - since > _LONGEST_QUOTA or (refusal.for_good and refusal.blame is Blame.MAIL):
                    self._blame_the_mail(mail, refusal, is_proved=False)

    def _send(self, mail: Outbound) -> None:
        robot = self._robot
        raw = outbox.raw(robot.db, mail.id)
        if raw is None:
            sending.mark_failed(robot.db, mail, "it was erased before it could be sent")
            return
        relay, sender = robot.settings.relay_of(mail.desk), robot.settings.sender_of(mail.desk)
        signed = signing.sign(
            robot, sender, compose.sent_as(raw, robot.settings.address_of(mail.desk), sender)
        )
        if relay:
            connection = self._connections.setdefault(relay, Connection(robot, relay))
            relay_id = connection.send(sender, mail.recipient, signed)
        else:
            _to_maildir(robot, mail, signed)
            relay_id = ""
        ledger.note_sent(robot, raw, relay_id)
        attempts.sent(robot, mail, relay_id)
        self.sent += 1
        self._skipped.clear()
        self._suspects[mail.desk] = []
        for doubted, refusal in self._doubts.pop(mail.desk, []):
            self._blame_the_mail(doubted, refusal)
        if mail.delay in (Delay.ACCOUNT, Delay.OUTAGE, Delay.DOUBT):
            self._wake(robot.settings.desks_sending_with(mail.desk))

    def _refused(self, mail: Outbound, refusal: NotTaken) -> None:
        was_its_own = mail.delay is Delay.OWN and refusals.wording(mail.error) == refusal.wording
        if was_its_own or not refusal.is_reply:  # the connection counts its own breaks
            attempts.postpone(self._robot, mail, refusal, Delay.OWN)
        else:
            attempts.postpone(self._robot, mail, refusal, Delay.DOUBT)
            self._doubts[mail.desk].append((mail, refusal))
            if mail.delay is not Delay.DOUBT:
                self._pause_if_proved(mail.desk, refusal)

    def _blame_the_mail(self, mail: Outbound, refusal: NotTaken, *, is_proved: bool = True) -> None:
        """Fails a mail or, if its refusal may pass, leaves it to be tried again.

        One that fails without proof stays marked as doubted, so that a pause can take it back.
        """
        is_final = refusal.for_good and refusal.blame in (Blame.MAIL, Blame.UNSURE)
        fails = is_final and not refusals.may_pass(str(refusal))
        with self._robot.db.transaction():
            if is_proved or not fails:
                sending.set_delay(self._robot.db, mail.id, Delay.OWN)
            if fails:
                attempts.give_up(self._robot, mail, refusal)

    def _pause_if_proved(self, desk: str, refusal: NotTaken) -> bool:
        db = self._robot.db
        doubted = (*sending.queued(db, [desk], Delay.DOUBT), *sending.failed_in_doubt(db, desk))
        alike = [mail for mail in doubted if refusals.wording(mail.error) == refusal.wording]
        if len({mail.recipient for mail in alike}) < _REFUSED_ALIKE[refusal.blame]:
            return False
        for mail in alike:
            if mail.state is State.FAILED:
                attempts.take_back(self._robot, mail, refusal)
        self._pause([desk], refusal, Delay.ACCOUNT, whole_relay=refusal.blame is Blame.ACCOUNT)
        return True

    def _pause(self, desks: list[str], cause: attempts.Cause, delay: Delay, *, whole_relay: bool) -> None:
        attempts.pause(self._robot, desks, cause, delay, whole_relay=whole_relay)
        self._stop(desks, Priority.ANSWER)
        for desk in desks:
            self._doubts.pop(desk, None)

    def _stop(self, desks: list[str], priority: Priority) -> None:
        for desk in desks:
            self._stopped_at[desk] = min(priority, self._stopped_at.get(desk, priority))

    def _wake(self, desks: list[str]) -> None:
        """Makes all that waited for the relay due: if the trouble is over, it leaves now and in its order."""
        if asleep := set(desks) - self._awake:
            self._awake |= asleep
            sending.hasten(self._robot.db, self._robot.now(), asleep)


def _to_maildir(robot: Robot, mail: Outbound, raw: bytes) -> None:
    folder = robot.home / "sent"
    try:
        maildir.deliver(folder, mail, raw)
    except OSError as error:
        raise Unreachable(_say("cannot-write", folder=str(folder), problem=error.strerror)) from None
