"""A real mail from one desk, to show what a relay does with it. It bypasses the outbox."""

from contextlib import closing

from robot.core import post
from robot.core.context import Robot
from robot.outbound import compose
from robot.settings.transport import Relay
from robot.transport import signing
from robot.transport.relay import Connection, NotTaken
from robot.transport.remote import Unreachable


def send(robot: Robot, relay: Relay, desk: str, to: str) -> None:
    """Raises Unreachable, which says what to mend."""
    address, sender = robot.settings.address_of(desk), robot.settings.sender_of(desk)
    draft = post.Draft("trial", "service/trial", robot.settings.managers.language, {"sender": sender})
    raw = compose.sent_as(post.composed(robot, desk, to, draft), address, sender)
    with closing(Connection(robot, relay)) as connection:
        try:
            connection.send(sender, to, signing.sign(robot, sender, raw))
        except NotTaken as refusal:
            raise Unreachable(
                f"the mail from {sender} to {to} was refused ({refusal}). Let the account send from that "
                "address, or set `send_as` to its own, or give the desk a [[desk_relay]]."
            ) from None
