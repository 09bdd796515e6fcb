"""The managers' commands by mail, at every desk."""

from robot.cli.mailed import managers
from robot.core.plugin import Plugin

PLUGIN = Plugin(
    address=None,
    takes=managers.take,
    replies={managers.TOPIC: managers.on_reply},
    jobs={managers.JOB: managers.run},
)
