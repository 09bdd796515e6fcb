"""Mail that no person wrote is recorded and never answered (RFC 3834)."""

from robot.basics import plain
from robot.core import notices
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import ADDRESS, Subject, Topic, action
from robot.core.plugin import Effect
from robot.inbound.mail import Bounce
from robot.mail import ties
from robot.outbound.compose import without_reference
from robot.wording.phrase import Catalogue
from storage import outbox
from storage.outbox import Outbound

_say = Catalogue("desk/notices")


def absorb(robot: Robot, letter: Letter) -> Effect | None:
    machine, bounce = letter.mail.machine, letter.mail.bounce
    if machine is None or machine.may_carry_a_log:
        return None
    if bounce and (ours := ties.returned(robot, letter.mail, bounce, letter.arrived)):
        return lambda: _tie(robot, letter, bounce, ours)
    if letter.record.replays:
        return None  # a manager wants the log in it taken
    return lambda: "not answered: bounce of a mail that is not ours" if bounce else f"not answered: {machine}"


def _tie(robot: Robot, letter: Letter, bounce: Bounce, ours: Outbound) -> str:
    if not bounce.permanent:
        return f"not answered: outgoing mail {ours.id} is delayed"
    reason = plain.line(bounce.reason, 300)
    outbox.mark_bounced(robot.db, ours.id, reason)
    phrase = _say("bounced", address=ours.recipient, subject=without_reference(ours.subject), reason=reason)
    actions = (action("outbox.resend", ours.id, to=ADDRESS), action("inbox.show", letter.id))
    notices.post(robot, ours.desk, f"outbound:{ours.id}", Subject(Topic.OUTBOUND, ours.id), phrase, *actions)
    return f"not answered: bounce of outgoing mail {ours.id}"
