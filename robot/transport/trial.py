"""A real mail from one desk, to show what a relay does with it. It bypasses the outbox."""

from contextlib import closing

from robot.core import post
from robot.core.context import Robot
from robot.outbound import compose
from robot.settings.transport import Relay
from robot.transport import signing
from robot.transport.relay import Connection, NotTaken
from robot.transport.remote import Unreachable
from robot.wording.phrase import Catalogue

_say = Catalogue("transport/refusals")


def send(robot: Robot, relay: Relay, desk: str, to: str) -> None:
    """Sends the trial mail. Raises Unreachable, which says what to mend."""
    address, sender = robot.settings.address_of(desk), robot.settings.sender_of(desk)
    draft = post.Draft("trial", "service/trial", robot.settings.managers.language, {"sender": sender})
    raw = compose.sent_as(post.composed(robot, desk, to, draft), address, sender)
    with closing(Connection(robot, relay)) as connection:
        try:
            connection.send(sender, to, signing.sign(robot, sender, raw))
        except NotTaken as refusal:
            reply = refusal.phrase or str(refusal)
            raise Unreachable(_say("trial-refused", sender=sender, to=to, reply=reply)) from None
