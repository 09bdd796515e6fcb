"""Where the released names of this package are now. Nothing in the project uses the old ones."""

import inspect
from functools import cache
from importlib import import_module
from typing import Any

MODULES = {
    "robot.books": "robot.rulebooks.books",
    "robot.clock": "robot.basics.clock",
    "robot.context": "robot.core.context",
    "robot.desks": "",
    "robot.desks.adjudication": "robot.contests.adjudication",
    "robot.desks.adjudication.desk": "robot.contests.adjudication.plugin",
    "robot.desks.awards": "robot.awards",
    "robot.desks.awards.desk": "robot.awards.plugin",
    "robot.desks.commands": "robot.mail",
    "robot.desks.commands.command_line": "robot.cli.mailed.command_line",
    "robot.desks.commands.confirm": "robot.core.confirm",
    "robot.desks.commands.control": "robot.contests.intake.control",
    "robot.desks.commands.desk": "robot.mail.plugin",
    "robot.desks.commands.managers": "robot.cli.mailed.managers",
    "robot.desks.commands.own_logs": "robot.contests.intake.own_logs",
    "robot.desks.commands.typed": "robot.core.typed",
    "robot.desks.corrections": "robot.contests.corrections",
    "robot.desks.corrections.desk": "robot.contests.corrections.plugin",
    "robot.desks.corrections.event": "robot.contests.publication.event",
    "robot.desks.corrections.time_up": "robot.contests.publication.time_up",
    "robot.desks.decisions": "robot.core.decisions",
    "robot.desks.desk": "robot.core.plugin",
    "robot.desks.digest": "robot.mail.digest",
    "robot.desks.digest.contests": "robot.contests.overview",
    "robot.desks.digest.desk": "robot.mail.digest.plugin",
    "robot.desks.guard": "robot.core.admission",
    "robot.desks.housekeeping": "robot.upkeep",
    "robot.desks.housekeeping.desk": "robot.upkeep.plugin",
    "robot.desks.letter": "robot.core.letter",
    "robot.desks.machines": "robot.mail.machines",
    "robot.desks.notices": "robot.core.notices",
    "robot.desks.prizes": "robot.contests.prizes",
    "robot.desks.prizes.desk": "robot.contests.prizes.plugin",
    "robot.desks.publication": "robot.contests.publication",
    "robot.desks.publication.desk": "robot.contests.publication.plugin",
    "robot.desks.publication.privacy": "robot.contests.adjudication.privacy",
    "robot.desks.registry": "robot.core.registry",
    "robot.desks.reminders": "robot.contests.reminders",
    "robot.desks.reminders.desk": "robot.contests.reminders.plugin",
    "robot.desks.reminders.stop": "robot.core.stop",
    "robot.desks.routing": "robot.mail.routing",
    "robot.desks.scarpon": "robot.scarpon",
    "robot.desks.scarpon.desk": "robot.scarpon.plugin",
    "robot.desks.swl": "robot.contests.listeners",
    "robot.desks.swl.desk": "robot.contests.listeners.plugin",
    "robot.desks.trofei": "robot.contests.intake",
    "robot.desks.trofei.desk": "robot.contests.intake.plugin",
    "robot.desks.trofei.series": "robot.contests.intake.log_kinds",
    "robot.desks.unclaimed": "robot.core.unclaimed",
    "robot.errors": "robot.wording.refusal",
    "robot.handling": "robot.mail.handling",
    "robot.inbound.html_text": "robot.readers.html_text",
    "robot.inbound.imap": "robot.transport.imap",
    "robot.inbound.imap_session": "robot.transport.imap_session",
    "robot.inbound.intake": "robot.transport.intake",
    "robot.inbound.intake_queue": "robot.transport.intake_queue",
    "robot.inbound.smtp": "robot.transport.smtp",
    "robot.inbound.smtp_data": "robot.transport.smtp_data",
    "robot.languages": "robot.core.languages",
    "robot.limits": "robot.basics.limits",
    "robot.locks": "robot.basics.locks",
    "robot.ops": "robot.upkeep",
    "robot.outbound.delivery": "robot.transport.delivery",
    "robot.outbound.maildir": "robot.transport.maildir",
    "robot.outbound.markup": "robot.wording.markup",
    "robot.outbound.post": "robot.core.post",
    "robot.outbound.relay": "robot.transport.relay",
    "robot.outbound.signing": "robot.transport.signing",
    "robot.outbound.templates": "robot.wording.templates",
    "robot.outbound.wording": "robot.wording.filters",
    "robot.plain": "robot.basics.plain",
    "robot.publish.site": "robot.core.pages",
    "robot.remote": "robot.transport.remote",
    "robot.schedule": "robot.service.schedule",
    "robot.sections": "robot.rulebooks.sections",
    "robot.simulator": "robot.demo.simulator",
}
"""A package stands for all that is in it, unless a longer path says otherwise."""

NAMES = {
    **{f"{old}:DESK": f"{new}:PLUGIN" for old, new in MODULES.items() if new.endswith(".plugin")},
    # The core
    "robot.desks.desk:Desk": "robot._released:Desk",
    "robot.desks.guard:DESK": "robot.mail.holds:PLUGIN",
    "robot.desks.registry:MODULES": "robot:PLUGINS",
    "robot.desks.registry:desks": "robot._released:desks",
    "robot.desks.trofei.series:Series": "robot.contests.intake.log_kinds:LogKind",
    "robot.inbound.intake_queue:Arrival": "robot.transport.intake_queue:Incoming",
    "robot.publish.certificate:logo_of": "robot.core.site:logo_of",
    "robot.publish.site:rebuild": "robot.core.site:rebuild",
    "robot.desks.guard:set_addresses": "robot.core.holding:set_addresses",
    "robot.desks.guard:settle": "robot.core.holding:settle",
    "robot.schedule:catch_up": "robot.service.tick:catch_up",
    # Logs of stations and listeners
    # Adjudication and publication
    # Corrections, prizes and reminders
    # Awards
    # ScarponRadio
    # Upkeep, transport and the command line
    "robot.ops.backup:make": "robot._released:make_backup",
    "robot.ops.restore:restore": "robot._released:restore_backup",
    "robot.remote:about_credentials": "robot._released:about_credentials",
}


def with_released_arguments(value: Any) -> Any:
    """Lets a function that now takes an actor or an arrival be called as it was. The rest passes as it is."""
    return _wrapped(value) if inspect.isfunction(value) else value


@cache
def _wrapped(function: Any) -> Any:
    if {"actor", "arrival", "log_kind"}.isdisjoint(inspect.signature(function).parameters):
        return function
    return import_module("robot._released").as_released(function)
