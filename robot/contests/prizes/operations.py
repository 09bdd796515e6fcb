"""Offers what a manager can do about the prizes: list, ask, choose, resend, export and mail (§19)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from robot.contests.prizes import asking, by_hand, ceremony_lists
from robot.contests.prizes.answers import Choice
from robot.contests.publication import roll, standings
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import of_event, operation
from robot.outbound.compose import Attachment
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules import addresses
from rules.radio import call
from rules.trofei.prize_options import Option
from storage import finals, outbox, prizes
from storage.prizes import Request

_say = Catalogue("prizes/refusals")


@dataclass(frozen=True)
class Progress:
    """How far one winner's request has got."""

    request: Request
    address: str
    until: datetime | None
    """The last moment to answer, while the days are running."""
    last_copy: outbox.State | None
    """None if there was no address to write to."""


@dataclass(frozen=True)
class Overview:
    is_final: bool
    winners: list[Progress]


@operation("prizes.list", Role.ORGANISER, desk=asking.DESK, about=of_event)
def listed(robot: Robot, actor: Actor, scope: str) -> Overview:
    """Lists the winners of a contest or a season, with what each chose."""
    standings.contests_of(robot, scope)
    winners = [_progress(robot, request) for request in prizes.of_scope(robot.db, scope)]
    return Overview(finals.is_final(robot.db, scope), winners)


@operation("prizes.ask", Role.ORGANISER, desk=asking.DESK, about=of_event)
def ask(robot: Robot, actor: Actor, scope: str) -> Overview:
    """Asks those who have become winners since the results turned final."""
    _refuse_unless_final(robot, scope)
    asking.ask_winners(robot, scope)
    return listed(robot, actor, scope)


@operation("prizes.choose", Role.ORGANISER, desk=asking.DESK, about=of_event)
def choose(
    robot: Robot,
    actor: Actor,
    scope: str,
    name: str,
    option: str,
    *,
    delegate: str = "",
    section: str = "",
    why: str = "",
) -> Progress:
    """Records a winner's choice by hand. `name` is a call, or a section's four digits."""
    request = _request(robot, scope, name)
    chosen = next((each for each in Option if each == option.lower()), None)
    if chosen is None:
        raise Refused(_say("no-option", text=option))
    if (delegate and chosen is not Option.DELEGATE) or (section and chosen is not Option.SHIP):
        raise Refused(_say("detail-of-another-option"))
    try:
        code = roll.SectionNames(robot).code(section)
    except ValueError:
        raise Refused(_say("no-section", text=section)) from None
    choice = Choice(chosen, delegate.strip(), code)
    return _progress(robot, by_hand.choose(robot, actor, request, choice, why=why))


@operation("prizes.resend", Role.ORGANISER, desk=asking.DESK, about=of_event)
def resend(robot: Robot, actor: Actor, scope: str, name: str, *, to: str | None = None) -> Request:
    """Sends a winner's request again, and returns it with the address that it goes to."""
    with robot.db.transaction():
        request = _request(robot, scope, name)
        address = addresses.parse(to) if to else asking.asked(robot, request).address
        if not address or robot.settings.desk_of(address):
            raise Refused(_say("no-address", text=to) if to else _say("address-unknown"))
        asking.send(robot, request, address)
        return prizes.get(robot.db, request.id)


@operation("prizes.export", Role.OPERATOR)
def export(robot: Robot, actor: Actor, scopes: Sequence[str]) -> Attachment:
    """Makes the workbook of the ceremony list and the bureau list."""
    return ceremony_lists.as_file(robot, _with_winners(robot, scopes))


@operation("prizes.mail", Role.ORGANISER, desk=asking.DESK, about=of_event)
def mail(robot: Robot, actor: Actor, scopes: Sequence[str]) -> list[str]:
    """Mails that workbook to the manager or organiser who asks, else to all managers. Returns to whom."""
    managers = robot.settings.managers_of(asking.DESK)
    to = [actor.name] if actor.role is Role.ORGANISER or actor.name in managers else list(managers)
    if not to:
        raise Refused(_say("no-manager"))
    ceremony_lists.mail(robot, _with_winners(robot, scopes), to)
    return to


def _refuse_unless_final(robot: Robot, scope: str) -> None:
    standings.contests_of(robot, scope)
    if not finals.is_final(robot.db, scope):
        raise Refused(_say("not-final", scope=scope))


def _with_winners(robot: Robot, scopes: Sequence[str]) -> list[str]:
    """Gives each contest or season once, or refuses one of which nobody was asked."""
    if not scopes:
        raise Refused(_say("no-scope"))
    for scope in scopes:
        if not prizes.of_scope(robot.db, scope):
            _refuse_unless_final(robot, scope)
            raise Refused(_say("nobody-asked", scope=scope))
    return list(dict.fromkeys(scopes))


def _request(robot: Robot, scope: str, name: str) -> Request:
    _with_winners(robot, [scope])
    wanted = call.base(call.normalise(name))
    for request in prizes.of_scope(robot.db, scope):
        if request.name == wanted:
            return request
    raise Refused(_say("no-prize", name=name, scope=scope))


def _progress(robot: Robot, request: Request) -> Progress:
    asked = asking.asked(robot, request)
    return Progress(request, asked.address, asked.until, asked.copies[-1].state if asked.copies else None)
