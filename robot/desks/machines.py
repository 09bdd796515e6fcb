"""Mail that no person wrote is recorded and never answered (RFC 3834)."""

from robot import plain
from robot.context import Robot
from robot.desks import notices
from robot.desks.desk import Action
from robot.desks.letter import Letter
from robot.inbound.mail import Bounce
from robot.outbound.compose import references_in, without_reference
from rules.findings import Finding
from storage import outbox


def absorb(robot: Robot, letter: Letter) -> Action | None:
    machine, bounce = letter.mail.machine, letter.mail.bounce
    if machine is None or machine.may_carry_a_log:
        return None
    if bounce:
        return lambda: _tie(robot, letter, bounce)
    return lambda: f"not answered: {machine}"


def _tie(robot: Robot, letter: Letter, bounce: Bounce) -> str:
    found = (outbox.by_reference(robot.db, ref) for ref in references_in(" ".join(bounce.message_ids)))
    # A returned mail names the earlier ones of its thread too; it is the newest itself.
    ours = max(filter(None, [letter.answering, *found]), key=lambda mail: mail.id, default=None)
    if ours is None:
        return "not answered: bounce of a mail that is not ours"
    if not bounce.permanent:
        return f"not answered: outgoing mail {ours.id} is delayed"
    reason = plain.line(bounce.reason, 300)
    outbox.mark_bounced(robot.db, ours.id, reason)
    finding = Finding(
        "bounced",
        values={"address": ours.recipient, "subject": without_reference(ours.subject), "reason": reason},
    )
    commands = (f"outbox resend {ours.id} --to ADDRESS", f"inbox show {letter.id}")
    notices.ask(robot, ours.desk, f"outbound:{ours.id}", "desk/notices", finding, *commands)
    return f"not answered: bounce of outgoing mail {ours.id}"
