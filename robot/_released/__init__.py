"""Released names whose arguments have changed, or that are gone. Only `_moves.py` leads here."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any

from robot.core.actor import Actor
from robot.core.letter import Letter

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
