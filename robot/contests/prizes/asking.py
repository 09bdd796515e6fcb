"""§19: one request to each winner, and the 15 days that run from when it really left."""

from dataclasses import dataclass, replace
from datetime import datetime
from itertools import takewhile
from typing import Any

from robot.contests.publication.event import event
from robot.contests.publication.winners import Winner, winners
from robot.core import notices, post
from robot.core.context import Robot
from robot.wording.refusal import Refused
from rules.dates import end_of_day
from rules.findings import Finding
from rules.trofei import prize_options
from storage import finals, outbox, prizes
from storage.outbox import Outbound, State
from storage.prizes import Request, Source

DESK = "trofei"
JOB = "prizes.ask"
TOPIC = "prizes.request"
KIND = "prize-request"
CATALOGUE = "prizes/notices"
_NOTICES = ("unreached", "unclear", "greeting", "incomplete")
_UNSENT = (State.QUEUED, State.EXPIRED)


@dataclass(frozen=True)
class Asked:
    """What became of the copies of a request."""

    copies: list[Outbound]
    days: int
    is_open: bool
    """No choice stands, so a copy that has expired is written again."""

    @property
    def left(self) -> Outbound | None:
        """The newest copy that really left and did not bounce."""
        return next((copy for copy in reversed(self.copies) if copy.state == State.SENT), None)

    @property
    def is_on_its_way(self) -> bool:
        return bool(self.unsent) and (self.is_open or self.copies[-1].state == State.QUEUED)

    @property
    def unsent(self) -> list[Outbound]:
        """The copies that have waited for the relay since the last that did not, newest first."""
        return list(takewhile(lambda copy: copy.state in _UNSENT, reversed(self.copies)))

    @property
    def until(self) -> datetime | None:
        """None while no time is running."""
        if self.left is None or self.left.sent is None or self.is_on_its_way:
            return None
        return prize_options.last_moment(self.left.sent, self.days)

    @property
    def address(self) -> str:
        newest = self.left or next(reversed(self.copies), None)
        return newest.recipient if newest else ""


def asked(robot: Robot, request: Request) -> Asked:
    copies = [mail for mail in outbox.on_topic(robot.db, TOPIC, str(request.id)) if mail.kind == KIND]
    days = robot.calendar.book(int(request.scope[:4])).calendar.prize_days
    return Asked(copies, days, is_open=request.option is None)


def ask_winners(robot: Robot, scope: str) -> None:
    """Asks those who have not been asked about the prizes that they have now. It may run twice."""
    if not finals.is_final(robot.db, scope):
        return
    found = winners(robot, scope).asked
    with robot.db.transaction():
        before = {each.name: each for each in prizes.of_scope(robot.db, scope, withdrawn_too=True)}
        for winner in found:
            _ask(robot, scope, winner, before.pop(winner.name, None))
        for request in before.values():
            if not request.withdrawn:
                prizes.change(robot.db, request.id, withdrawn=True)
                clear_notices(robot, request)
                tell_manager(robot, request, f"withdrawn:{robot.now():%F}", "withdrawn")


def send(robot: Robot, request: Request, address: str, *, changed: bool = False) -> None:
    """A fresh copy, from which the days run again. What silence chose no longer stands."""
    if request.source is Source.SILENCE:
        prizes.change(robot.db, request.id, option=None, source=None, chosen=None)
    request = prizes.change(robot.db, request.id, address=address)
    queue_copy(robot, request, address, changed=changed)
    clear_notices(robot, request)


def send_again(robot: Robot, copy: Outbound, address: str) -> Outbound:
    """In place of an exact copy, which would name the old last day. Raises Refused."""
    request = prizes.find(robot.db, int(copy.about))
    if request is None or request.withdrawn:
        raise Refused(f"Outgoing mail {copy.id} asks about a prize that its recipient no longer has.")
    notices.settle(robot, f"outbound:{copy.id}")
    send(robot, request, address)
    return asked(robot, request).copies[-1]


def queue_copy(robot: Robot, request: Request, address: str, *, changed: bool = False) -> None:
    """Its last day is true only if it leaves today. Otherwise it expires, and is written again."""
    before = asked(robot, request)
    until = prize_options.last_moment(robot.now(), before.days)
    mail = draft(robot, request, KIND, "prizes/request", until=until, days=before.days, changed=changed)
    if request.option is None:
        mail = replace(mail, expires=end_of_day(robot.now().date()))
    post.send(robot, DESK, address, f"prize-request:{request.id}:{len(before.copies)}", mail)


def draft(robot: Robot, request: Request, kind: str, template: str, **values: Any) -> post.Draft:
    settings = robot.settings.prizes
    is_past = settings.ceremony_date is not None and settings.ceremony_date < robot.now().date()
    common = {
        "request": request,
        "winner": winner_name(robot, request),
        "section": section_name(robot, request.section),
        "ceremony_place": "" if is_past else settings.ceremony_place,
        "ceremony_date": None if is_past else settings.ceremony_date,
        **event(robot, request.scope),
    }
    return post.Draft(kind, template, request.language, common | values, TOPIC, str(request.id))


def section_name(robot: Robot, code: str) -> str:
    section = robot.sections.find(code)
    return f"{section.name.title()} ({code})" if section else code


def winner_name(robot: Robot, request: Request) -> str:
    return f"ARI {section_name(robot, request.name)}" if request.is_section else request.name


def tell_manager(robot: Robot, request: Request, tag: str, code: str, **values: object) -> None:
    finding = _finding(robot, request, code, values)
    notices.news(robot, DESK, notice_key(request, tag), CATALOGUE, finding, scope=request.scope)


def ask_manager(robot: Robot, request: Request, code: str, *commands: str, **values: object) -> None:
    """`code` is one of `_NOTICES`. In a command, `{winner}` stands for the scope and the name."""
    lines = [command.format(winner=f"{request.scope} {request.name}") for command in commands]
    finding = _finding(robot, request, code, values)
    notices.ask(robot, DESK, notice_key(request, code), CATALOGUE, finding, *lines, scope=request.scope)


def ask_for_address(robot: Robot, request: Request, address: str = "", reason: str = "") -> None:
    commands = ("prizes resend {winner} --to ADDRESS", "prizes choose {winner} OPTION")
    ask_manager(robot, request, "unreached", *commands, address=address, reason=reason)


def clear_notices(robot: Robot, request: Request) -> None:
    for code in _NOTICES:
        notices.clear(robot, notice_key(request, code))


def notice_key(request: Request, tag: str) -> str:
    return f"prize:{request.id}:{tag}"


def _finding(robot: Robot, request: Request, code: str, values: dict[str, object]) -> Finding:
    return Finding(code, values={"scope": request.scope, "winner": winner_name(robot, request), **values})


def _ask(robot: Robot, scope: str, winner: Winner, before: Request | None) -> None:
    if before is None:
        request = prizes.add(
            robot.db,
            scope=scope,
            name=winner.name,
            is_section=winner.is_section,
            prizes=list(winner.prizes),
            address=winner.address,
            language=winner.language,
            section=winner.section,
        )
    else:
        request = prizes.change(robot.db, before.id, prizes=list(winner.prizes), withdrawn=False)
        if _places(before) == _places(request) and not before.withdrawn:
            return
    if address := asked(robot, request).address or winner.address:
        send(robot, request, address, changed=before is not None)
    elif request.option is None:
        ask_for_address(robot, request)


def _places(request: Request) -> set[tuple[str, int]]:
    return {(prize.ranking, prize.rank) for prize in request.prizes}
