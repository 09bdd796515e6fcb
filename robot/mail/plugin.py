"""The commands that anyone can mail, at every desk."""

from robot.contests.intake import control
from robot.core.plugin import Plugin
from robot.mail import public

PLUGIN = Plugin(address=None, takes=public.take, replies={control.TOPIC: control.on_reply})
