"""Sends each winner one request, and counts the days to answer from when it really left (§19)."""

from dataclasses import dataclass, replace
from datetime import datetime
from itertools import takewhile
from typing import Any

from robot.contests.prizes import manager_notices, names
from robot.contests.publication.event import event
from robot.contests.publication.winners import Winner, winners
from robot.core import notices, post
from robot.core.context import Robot
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.dates import end_of_day
from rules.scope import Scope
from rules.trofei import prize_options
from storage import finals, outbox, prizes
from storage.outbox import Outbound, State
from storage.prizes import Request, Source

DESK = "trofei"
JOB = "prizes.ask"
TOPIC = "prizes.request"
KIND = "prize-request"
_UNSENT = (State.QUEUED, State.EXPIRED)
_say = Catalogue("prizes/refusals")


@dataclass(frozen=True)
class Asked:
    """What became of the copies of a request."""

    copies: list[Outbound]
    days: int
    is_open: bool
    """No choice stands, so a copy that has expired is written again."""

    @property
    def left(self) -> Outbound | None:
        """Finds the newest copy that really left and did not bounce."""
        return next((copy for copy in reversed(self.copies) if copy.state == State.SENT), None)

    @property
    def is_on_its_way(self) -> bool:
        return bool(self.unsent) and (self.is_open or self.copies[-1].state == State.QUEUED)

    @property
    def unsent(self) -> list[Outbound]:
        """Lists the copies that have waited for the relay since the last that did not, newest first."""
        return list(takewhile(lambda copy: copy.state in _UNSENT, reversed(self.copies)))

    @property
    def until(self) -> datetime | None:
        """Gives the last moment to answer, or None while no time is running."""
        if self.left is None or self.left.sent is None or self.is_on_its_way:
            return None
        return prize_options.last_moment(self.left.sent, self.days)

    @property
    def address(self) -> str:
        newest = self.left or next(reversed(self.copies), None)
        return newest.recipient if newest else ""


def asked(robot: Robot, request: Request) -> Asked:
    copies = [mail for mail in outbox.on_topic(robot.db, TOPIC, str(request.id)) if mail.kind == KIND]
    days = robot.calendar.book(Scope.of(request.scope).season).calendar.prize_days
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
                manager_notices.clear(robot, request)
                manager_notices.tell(robot, request, f"withdrawn:{robot.now():%F}", "withdrawn")


def send(robot: Robot, request: Request, address: str, *, changed: bool = False) -> None:
    """Queues a fresh copy, from which the days run again. What silence chose no longer stands."""
    if request.source is Source.SILENCE:
        prizes.change(robot.db, request.id, option=None, source=None, chosen=None)
    request = prizes.change(robot.db, request.id, address=address)
    queue_copy(robot, request, address, changed=changed)
    manager_notices.clear(robot, request)


def send_again(robot: Robot, copy: Outbound, address: str) -> Outbound:
    """Writes a request afresh, since an exact copy would name the old last day. Raises Refused."""
    request = prizes.find(robot.db, int(copy.about))
    if request is None or request.withdrawn:
        raise Refused(_say("prize-gone", number=copy.id))
    notices.settle(robot, f"outbound:{copy.id}")
    send(robot, request, address)
    return asked(robot, request).copies[-1]


def queue_copy(robot: Robot, request: Request, address: str, *, changed: bool = False) -> None:
    """Queues a copy that expires tonight: the last day that it names is true only if it leaves today."""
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
        "winner": names.winner(robot, request),
        "section": names.section(robot, request.section),
        "ceremony_place": "" if is_past else settings.ceremony_place,
        "ceremony_date": None if is_past else settings.ceremony_date,
        **event(robot, request.scope),
    }
    return post.Draft(kind, template, request.language, common | values, TOPIC, str(request.id))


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
        manager_notices.ask_for_address(robot, request)


def _places(request: Request) -> set[tuple[str, int]]:
    return {(prize.ranking, prize.rank) for prize in request.prizes}
