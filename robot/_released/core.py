"""Released names of the core, on today's code."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from robot.core import registry
from robot.core.plugin import Plugin


@dataclass(frozen=True)
class Desk(Plugin):
    manager_commands: Sequence[str] = ()


def as_desk(plugin: Plugin) -> Desk:
    if isinstance(plugin, Desk):
        return plugin
    own = (each for each in registry.operations().values() if each.function.__module__ in plugin.operations)
    commands = [each.name.replace(".", " ") for each in own if each.is_for_managers_of(plugin.address)]
    return Desk(**vars(plugin), manager_commands=tuple(commands))


def desks(address: str | None = None) -> Iterator[Desk]:
    return map(as_desk, registry.plugins(address))


def apply_hold(robot: Any, hold: Any) -> None:
    from robot.core import holding

    holding.apply(robot, hold)


def record_decision(
    robot: Any, desk: str, scope: str, kind: str, target: str, *, who: str, why: str, data: Any = None
) -> Any:
    from robot.core import decisions

    return decisions._record(robot, desk, scope, kind, target, who=who, why=why, data=data or {})


def ask(
    robot: Any, desk: str, key: str, catalogue: str, finding: Any, *commands: str, scope: str = ""
) -> None:
    _post(robot, desk, key, catalogue=catalogue, finding=finding, commands=commands, scope=scope, waits=True)


def news(
    robot: Any, desk: str, key: str, catalogue: str, finding: Any, *commands: str, scope: str = ""
) -> None:
    _post(robot, desk, key, catalogue=catalogue, finding=finding, commands=commands, scope=scope, waits=False)


def _post(robot: Any, desk: str, key: str, **notice: Any) -> None:
    from robot.settings.mail import DESKS
    from storage._released import post

    post(robot.db, key, desk=desk if desk in DESKS else "trofei", now=robot.now(), **notice)


def ole_stream(container: Any, *path: str) -> bytes:
    """Reads a stream of an `olefile.OleFileIO`: empty if there is none, an error if it is cut short."""
    if not container.exists(list(path)):
        return b""
    data: bytes = container.openstream(list(path)).read()
    if len(data) != container.get_size(list(path)):
        raise ValueError("stream cut short")
    return data
