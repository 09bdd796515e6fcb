"""Finds the plugins that `robot.PLUGINS` names. It is the core's only way up to what stands on it."""

from collections.abc import Iterator, Mapping
from importlib import import_module

import robot
from robot.core.operation import OPERATIONS, Operation
from robot.core.plugin import Plugin


def plugins(desk: str | None = None) -> Iterator[Plugin]:
    """Gives them all, or those that see a desk's mail, in the order in which they are offered one."""
    for name in robot.PLUGINS:
        module = import_module(name)
        plugin: Plugin = getattr(module, "PLUGIN", None) or module.DESK  # as released programs call theirs
        if desk is None or plugin.address in (None, desk):
            yield plugin


def operations() -> Mapping[str, Operation]:
    """Gives every operation by its name."""
    for plugin in plugins():
        for module in plugin.operations:
            import_module(module)
    return OPERATIONS


def managers_commands(desk: str | None) -> list[str]:
    """Lists the commands, such as `held release`, that are a manager's work at a desk, or at any."""
    return sorted(
        name.replace(".", " ") for name, each in operations().items() if each.is_for_managers_of(desk)
    )
