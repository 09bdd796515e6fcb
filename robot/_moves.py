"""Where the released names of this package are now. Nothing in the project uses the old ones."""

import inspect
from functools import cache
from importlib import import_module
from typing import Any

MODULES = {
    "robot.books": "robot.rulebooks.books",
    "robot.cli.scarpon_outings": "robot.cli.commands.scarpon.outings",
    "robot.cli.scarpon_teams": "robot.cli.commands.scarpon.teams",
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
    "robot.desks.prizes.lists": "robot.contests.prizes.ceremony_lists",
    "robot.desks.prizes.strays": "robot.contests.prizes.stray_answers",
    "robot.desks.prizes.waiting": "robot.contests.prizes.reminder_and_silence",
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
    **{
        f"{old}:DESK": f"{new}:PLUGIN"
        for old, new in MODULES.items()
        if new.endswith(".plugin") and ".core." not in new
    },
    # The core
    "robot.desks.desk:Action": "robot.core.plugin:Effect",
    "robot.desks.desk:Desk": "robot._released.core:Desk",
    "robot.desks.decisions:record": "robot._released.core:record_decision",
    "robot.desks.notices:ask": "robot._released.core:ask",
    "robot.desks.notices:news": "robot._released.core:news",
    "robot.desks.guard:DESK": "robot.mail.holds:PLUGIN",
    "robot.desks.registry:MODULES": "robot:PLUGINS",
    "robot.desks.registry:desks": "robot._released.core:desks",
    "robot.desks.trofei.series:Series": "robot.contests.intake.log_kinds:LogKind",
    "robot.inbound.intake_queue:Arrival": "robot.transport.intake_queue:Incoming",
    "robot.publish.certificate:logo_of": "robot.core.site:logo_of",
    "robot.publish.site:rebuild": "robot.core.site:rebuild",
    "robot.desks.guard:set_addresses": "robot.core.holding:set_addresses",
    "robot.desks.guard:settle": "robot.core.holding:settle",
    "robot.readers.extract.ole:stream": "robot._released.core:ole_stream",
    "robot.schedule:catch_up": "robot.service.tick:catch_up",
    # Logs of stations and listeners
    "robot.cli.findings:no_log": "robot.contests.intake.trying:no_log",
    "robot.desks.swl.answers:answer": "robot._released.contests:answer_listener",
    "robot.desks.swl.answers:settled": "robot._released.contests:listeners_log_settled",
    "robot.desks.swl.entries:decide": "robot._released.contests:decide_on_listeners_log",
    "robot.desks.trofei.answers:answer": "robot._released.contests:answer_station",
    "robot.desks.trofei.answers:send": "robot._released.contests:send_log_answer",
    "robot.desks.trofei.intake:import_file": "robot.contests.intake.importing:import_file",
    "robot.desks.trofei.answers:settled": "robot._released.contests:log_settled",
    # Adjudication and publication
    "robot.cli.commands.crosscheck:Entrants": "robot.contests.adjudication.loose_logs:Entrants",
    "robot.cli.commands.crosscheck:Found": "robot.contests.adjudication.loose_logs:Found",
    "robot.cli.deciding:confirm": "robot._released.contests:confirm_decision",
    "robot.cli.deciding:remind_to_publish": "robot._released.contests:remind_to_publish",
    "robot.cli.deciding:manager": "robot._released.contests:manager_of_contest",
    "robot.desks.adjudication.overrule:Manager": "robot._released.contests:ContestManager",
    "robot.desks.publication.publishing:publish": "robot._released.contests:publish_edition",
    "robot.desks.publication.roll:read": "robot._released.contests:read_roll",
    # Corrections, prizes and reminders
    "robot.desks.corrections.requests:add": "robot.contests.corrections.operations:add",
    "robot.desks.corrections.requests:answer": "robot.contests.corrections.requests:close",
    "robot.desks.prizes.answers:CHOSEN": "robot.contests.prizes.by_hand:CHOSEN",
    "robot.desks.prizes.answers:choose_by_hand": "robot.contests.prizes.by_hand:choose",
    "robot.desks.prizes.answers:decided": "robot.contests.prizes.by_hand:decided",
    "robot.desks.prizes.asking:CATALOGUE": "robot.contests.prizes.manager_notices:CATALOGUE",
    "robot.desks.prizes.asking:ask_for_address": "robot.contests.prizes.manager_notices:ask_for_address",
    "robot.desks.prizes.asking:ask_manager": "robot._released.contests:ask_manager_about_prize",
    "robot.desks.prizes.asking:clear_notices": "robot.contests.prizes.manager_notices:clear",
    "robot.desks.prizes.asking:notice_key": "robot.contests.prizes.manager_notices:key",
    "robot.desks.prizes.asking:section_name": "robot.contests.prizes.names:section",
    "robot.desks.prizes.asking:tell_manager": "robot.contests.prizes.manager_notices:tell",
    "robot.desks.prizes.asking:winner_name": "robot.contests.prizes.names:winner",
    # Awards
    "robot.desks.awards.cases:Kind": "robot.awards.rulings:Kind",
    "robot.desks.awards.activators:on_logs": "robot._released.awards:on_activator_logs",
    "robot.desks.awards.activators:settled": "robot._released.core:apply_hold",
    "robot.desks.awards.applications:settled": "robot._released.core:apply_hold",
    "robot.desks.awards.applications:answered": "robot._released.awards:answered_application",
    "robot.desks.awards.applications:on_list": "robot._released.awards:on_award_list",
    "robot.desks.awards.contents:read": "robot._released.awards:read_award_contents",
    "robot.desks.awards.manager:overrule": "robot._released.awards:overrule_codes",
    "robot.desks.awards.owners:admits": "robot._released.awards:award_admits",
    "robot.desks.awards.owners:is_held": "robot._released.awards:award_is_held",
    "robot.desks.awards.review:NOTICES": "robot._released.awards:AWARD_NOTICES",
    "robot.desks.awards.sasc_requests:approve": "robot._released.awards:approve_sasc_request",
    "robot.desks.awards.whose:activator": "robot._released.awards:whose_activator_log",
    # ScarponRadio
    "robot.desks.scarpon.answers:settled": "robot._released.core:apply_hold",
    "robot.desks.scarpon.orders:give": "robot._released.scarpon:scarpon_give",
    "robot.desks.scarpon.orders:lift": "robot._released.scarpon:scarpon_lift",
    "robot.desks.scarpon.registration:decide": "robot._released.scarpon:scarpon_decide",
    "robot.desks.scarpon.requests:confirm": "robot._released.scarpon:scarpon_confirm",
    # Upkeep, transport and the command line
    "robot.cli.mail_views:fate": "robot._released.upkeep:mail_fate",
    "robot.cli.mail_views:say_incoming": "robot._released.upkeep:say_incoming",
    "robot.ops.doctor:examine": "robot._released.upkeep:examine_installation",
    "robot.ops.mails:GONE": "robot._released.upkeep:MAIL_GONE",
    "robot.ops.person.erase:carry_out": "robot._released.upkeep:carry_out_erasure",
    "robot.ops.person.erase:plan": "robot._released.upkeep:plan_erasure",
    "robot.ops.backup:make": "robot._released.upkeep:make_backup",
    "robot.ops.restore:restore": "robot._released.upkeep:restore_backup",
    "robot.remote:about_credentials": "robot._released.upkeep:about_credentials",
}


@cache
def _wrapped(function: Any, place: str) -> Any:
    if {"actor", "arrival", "log_kind"}.isdisjoint(inspect.signature(function).parameters):
        return function
    wrapped = import_module("robot._released").as_released(function)
    wrapped.__module__, _, wrapped.__qualname__ = place.partition(":")  # so that it can be pickled
    return wrapped


def with_released_arguments(value: Any, place: str) -> Any:
    """Gives a function or a plugin the shape that it had at an old `module:name`."""
    if place.endswith(":DESK") and not isinstance(value, str):
        return import_module("robot._released.core").as_desk(value)
    return _wrapped(value, place) if inspect.isfunction(value) else value
