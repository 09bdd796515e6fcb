"""Released names whose arguments have changed, or that are gone. Only `_moves.py` leads here."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any

from robot.core import registry
from robot.core.actor import Actor
from robot.core.letter import Letter
from robot.core.plugin import Plugin

_RENAMED = {"arrival": "letter", "log_kind": "series"}


def as_released(function: Callable[..., Any]) -> Callable[..., Any]:
    """Wraps a function to take a Letter for an arrival and `who` for an actor, who is then the operator."""
    now = inspect.signature(function)
    kept = [
        p.replace(name=_RENAMED.get(p.name, p.name)) for p in now.parameters.values() if p.name != "actor"
    ]
    who = inspect.Parameter("who", inspect.Parameter.KEYWORD_ONLY, default="a program")
    before = now.replace(parameters=sorted([*kept, who], key=lambda parameter: parameter.kind))
    names = {old: new for new, old in _RENAMED.items() if new in now.parameters}

    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        bound = before.bind(*arguments, **options)
        bound.apply_defaults()
        given = {names.get(name, name): value for name, value in bound.arguments.items()}
        given["actor"] = Actor.operator(given.pop("who"))
        if isinstance(given.get("arrival"), Letter):
            given["arrival"] = given["arrival"].arrival
        bound = inspect.BoundArguments(now, {name: given[name] for name in now.parameters})
        return function(*bound.args, **bound.kwargs)

    vars(call)["__signature__"] = before
    return call


# The core


@dataclass(frozen=True)
class Desk(Plugin):
    manager_commands: Sequence[str] = ()


def desks(address: str | None = None) -> Iterator[Plugin]:
    return registry.plugins(address)


# Logs of stations and listeners


# Adjudication and publication


# Corrections, prizes and reminders


# Awards

AWARD_NOTICES = "awards/notices"


def on_activator_logs(robot: Any, letter: Letter, logs: Any, found: Any) -> Callable[[], str] | None:
    from robot.awards import activators

    batch = activators.read(robot, letter.arrival, logs, found)
    return (lambda: activators.take(robot, letter.arrival, batch).outcome) if batch else None


def on_award_list(robot: Any, letter: Letter, found: Any) -> Callable[[], str] | None:
    from robot.awards import applications, contents

    offer = applications.read(robot, letter.arrival, letter.files, contents.cover_of(letter), found)
    return (lambda: applications.take(robot, letter.arrival, offer).outcome) if offer else None


def answered_application(robot: Any, letter: Letter) -> Any:
    from robot.awards import applications, contents

    return applications.amended(robot, letter.arrival, contents.cover_of(letter))


def read_award_contents(letter: Letter) -> Any:
    from robot.awards import contents

    return contents.read(letter.files, letter.unopened)


def whose_activator_log(robot: Any, letter: Letter, file: Any, log: Any) -> str | None:
    from robot.awards import contents, whose

    return whose.activator(robot, letter.arrival, contents.cover_of(letter), file, log)


def award_admits(robot: Any, letter: Letter, owner: Any) -> bool:
    from robot.awards import owners
    from robot.core import admission

    owners.carry_over(robot, owner)
    if not letter.distrusted:
        owners.open_file(robot, owner, letter.sender)
    return admission.allows(robot, owner, letter.arrival)


def award_is_held(robot: Any, hold: Any) -> bool:
    from robot.awards import owners

    if hold.state == "released":
        owners.open_file(robot, hold.owner, hold.sender)
    return bool(hold.state != "released")


def overrule_codes(robot: Any, application_id: int, kind: str, codes: Any, *, who: str, why: str) -> Any:
    from robot.awards import manager

    overrule = {"credit": manager.credit, "strike": manager.strike}[kind]
    return overrule(robot, Actor.operator(who), application_id, codes, why=why)


def approve_sasc_request(robot: Any, request_id: int, code: str, *, who: str, why: str) -> Any:
    from robot.awards import sasc_requests

    return sasc_requests.approve(robot, Actor.operator(who), request_id, code=code, why=why).entry


# ScarponRadio


# Upkeep, transport and the command line
