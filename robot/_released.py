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


@dataclass(frozen=True)
class ContestManager:
    """One person deciding on one contest, for one reason. Each method returns its Decision."""

    robot: Any
    contest: Any
    who: str
    why: str

    def decide_qso(self, entry: Any, line: int, *, counts: bool, worked: str = "") -> Any:
        return self._on_entry("reinstate" if counts else "void", entry, line, worked=worked)

    def set_category(self, entry: Any, code: str) -> Any:
        return self._on_entry("set_category", entry, code)

    def amend(self, entry: Any, changes: Any) -> Any:
        return self._on_entry("amend", entry, [f"{key}={value}" for key, value in changes.items()])

    def make_control(self, entry: Any) -> Any:
        return self._on_entry("make_control", entry)

    def accept_late(self, name: str, band_name: str | None) -> Any:
        return self._decide("accept_late", name, band=band_name)

    def admit(self, entry: Any) -> Any:
        return self._on_entry("admit", entry)

    def withdraw(self, entry: Any) -> Any:
        return self._on_entry("withdraw", entry)

    def disqualify(self, name: str) -> Any:
        return self._decide("disqualify", name)

    def _on_entry(self, function: str, entry: Any, *arguments: Any, **options: Any) -> Any:
        return self._decide(function, str(entry.submission.id), *arguments, **options)

    def _decide(self, function: str, *arguments: Any, **options: Any) -> Any:
        from robot.contests.adjudication import overrule

        given = self.robot, Actor.operator(self.who), self.contest.id, *arguments
        return getattr(overrule, function)(*given, why=self.why, **options).decision


def manager_of_contest(app: Any, contest: str, why: str) -> ContestManager:
    from robot.core.operation import contest_of

    return ContestManager(app.robot, contest_of(app.robot, contest), app.who, why)


def confirm_decision(app: Any, contest: Any, decision: Any, station: str) -> None:
    from robot.cli import deciding
    from robot.contests.adjudication import overrule

    deciding.tell(app, overrule.standing(app.robot, contest, decision, station, decision.data.get("receipt")))


def publish_edition(robot: Any, scope: str, *, who: str, note: str = "", reopen: bool = False) -> Any:
    from robot.contests.publication import publishing

    return publishing.publish(robot, Actor.operator(who), scope, note=note, reopen=reopen).edition


def read_roll(robot: Any, data: bytes, year: int | None) -> Any:
    from robot.contests.publication import roll

    reading = roll.read(robot, data, year)
    reading.problems = [robot.templates.word(problem, "en") for problem in reading.problems]
    return reading


# Corrections, prizes and reminders


# Awards


# ScarponRadio


# Upkeep, transport and the command line
