"""The retention period, the watch for slips, and the operations on the installation."""

from datetime import timedelta

from robot.core.context import Robot
from robot.core.plugin import Plugin
from robot.upkeep import pulse, sent, slips
from storage import outbox, retention

_BATCH = 100
"""So that no transaction holds the write lock for long."""


def delete_old_mail(robot: Robot) -> None:
    days = min(robot.settings.mail.retention_days, 100 * 365)
    if not days:
        return
    before = robot.now() - timedelta(days=days)
    while True:
        inbound = retention.old_inbound(robot.db, before, _BATCH)
        outbound = retention.old_outbound(robot.db, before, _BATCH)
        if not inbound and not outbound:
            return
        references = {mail.reference for number in outbound if (mail := outbox.get(robot.db, number))}
        sent.delete(robot.home, references)
        retention.delete(robot.db, inbound, outbound)


PLUGIN = Plugin(
    address=None,
    duties=(delete_old_mail,),
    operations=(
        "robot.upkeep.backup",
        "robot.upkeep.doctor",
        "robot.upkeep.home",
        "robot.upkeep.lookup",
        "robot.upkeep.mails",
        "robot.upkeep.person.erase",
        "robot.upkeep.person.export",
        "robot.upkeep.restore",
        "robot.upkeep.slips",
        "robot.upkeep.status",
        "robot.demo.show",
        "robot.transport.pipe",
    ),
    watches=(pulse.beat, slips.watch_the_clock, slips.watch_the_rulebooks),
)
