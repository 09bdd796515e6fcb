"""Operations: what can be asked of the robot, by any door. Each checks its actor, and returns data.

    @operation("held.release", Role.ORGANISER, about=_of_hold)
    def release(robot: Robot, actor: Actor, hold_id: int, *, why: str = "") -> Hold: ...

An operation is named like the command that calls it, and takes that command's arguments in their order and
its options by their names. So a notice's `Action` can be shown as a command, or be run by a door.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import wraps
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeVar, cast

from robot.core.actor import Actor, Affair, Role
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.scope import Scope
from rules.trofei.calendar import Contest

if TYPE_CHECKING:  # commands that need no database do not load it
    from robot.core.context import Robot

H = TypeVar("H")
P = ParamSpec("P")
T = TypeVar("T")

About = Callable[["Robot", Any], Iterable[Affair]]
"""Says whose business an operation's first argument is. It gives none for something that does not exist."""

OPERATIONS: dict[str, Operation] = {}
"""Those of the modules that are loaded. `registry.operations` has them all."""
_say = Catalogue("common/refusals")


class Forbidden(Refused):
    """The actor may not do it."""


class Permitted(Exception):
    """The answer to an actor who only asks: it may. Nothing was done."""


@dataclass(frozen=True)
class Operation:
    name: str
    role: Role
    """The least that may do it."""
    desk: str | None
    """Whose managers may. None for one that serves every desk."""
    about: About | None
    function: Callable[..., Any]
    """With the check."""

    def is_for_managers_of(self, desk: str | None) -> bool:
        """Says whether it is a manager's work at that desk, or at any."""
        return Role.ENTRANT < self.role <= Role.MANAGER and (None in (desk, self.desk) or desk == self.desk)

    def check(self, robot: Robot, actor: Actor, first_argument: object) -> None:
        """Checks that the actor may do it, and raises Forbidden if not."""
        if self.role is Role.ENTRANT or actor.role is Role.OPERATOR:
            return
        if actor.role < self.role:
            raise Forbidden(_say("not-for-role", role=self.role.name.lower()))
        if not actor.holds_office(robot.settings):
            raise Forbidden(_say("out-of-office", name=actor.name, role=actor.role.name.lower()))
        affairs = self.about(robot, first_argument) if self.about and first_argument is not None else ()
        if self.desk not in (None, actor.desk) or not all(
            actor.looks_after(robot.settings, a) for a in affairs
        ):
            raise Forbidden(_say("another-desk" if actor.role is Role.MANAGER else "another-contest"))


def operation(
    name: str, role: Role, *, desk: str | None = None, about: About | None = None
) -> Callable[[Callable[Concatenate[H, Actor, P], T]], Callable[Concatenate[H, Actor, P], T]]:
    """Declares an operation. One that lists things shows only those that `Actor.looks_after`.

    One for the operator or for anybody may take the home instead of a robot, if it needs no database.
    """

    def declare(function: Callable[Concatenate[H, Actor, P], T]) -> Callable[Concatenate[H, Actor, P], T]:
        signature = inspect.signature(function)

        @wraps(function)
        def checked(*arguments: Any, **options: Any) -> T:
            bound = signature.bind(*arguments, **options)
            bound.apply_defaults()
            robot, actor, first, *_ = (*bound.arguments.values(), None)
            OPERATIONS[name].check(cast("Robot", robot), cast(Actor, actor), first)
            if cast(Actor, actor).only_asks:
                raise Permitted
            return function(*arguments, **options)

        OPERATIONS[name] = Operation(name, role, desk, about, checked)
        return checked

    return declare


def of_event(_: Robot, scope: str | Iterable[str]) -> list[Affair]:
    """Gives the affairs of one Trofei contest or season, or several.

    It is the `about` of an operation whose first argument names them.
    """
    return [Affair("trofei", each) for each in ([scope] if isinstance(scope, str) else scope)]


def of_record(find: Callable[[Any, Any], Any], desk: str | None = None) -> About:
    """Makes the `about` of an operation on a number or several. `find(db, number)` gives desk and scope."""

    def about(robot: Robot, given: int | str | Iterable[int | str]) -> list[Affair]:
        found = (find(robot.db, number) for number in ([given] if isinstance(given, int | str) else given))
        return [Affair(desk or each.desk, getattr(each, "scope", "")) for each in found if each]

    return about


def contest_of(robot: Robot, name: str) -> Contest:
    """Finds the contest that an argument names, or refuses with those that there are."""
    if contest := robot.calendar.contest(name):
        return contest
    scope = Scope.parse(name)
    season = (scope and robot.calendar.season(scope.season)) or robot.calendar.season(robot.now().year)
    raise Refused(_say("no-contest", name=name, contests=[each.id for each in season]))
