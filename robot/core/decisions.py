"""Recording and undoing decisions. Results are derived from those that stand."""

from collections.abc import Mapping
from typing import Any

import msgspec
from msgspec.structs import replace

from robot.core import registry
from robot.core.actor import Actor, Affair, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from storage import decisions
from storage.decisions import Decided, Decision

_say = Catalogue("common/refusals")


def decide(
    robot: Robot, actor: Actor, desk: str, scope: str, target: str, decided: Decided, *, why: str = ""
) -> Decision:
    """Records what an actor has decided, and lets the desk's plugins act on it. `target` is for people."""
    data = msgspec.to_builtins(decided)
    return _record(robot, desk, scope, decided.KIND, target, who=actor.name, why=why, data=data)


def _record(
    robot: Robot,
    desk: str,
    scope: str,
    kind: str,
    target: str,
    *,
    who: str,
    why: str,
    data: Mapping[str, Any],
) -> Decision:
    with robot.db.transaction():
        decision = decisions.add(
            robot.db,
            desk=desk,
            scope=scope,
            kind=kind,
            target=target,
            data=data,
            who=who,
            at=robot.now(),
            why=why,
        )
        _announce(robot, decision)
    return decision


@operation("decisions.list", Role.OPERATOR)
def history(robot: Robot, actor: Actor, scope: str | None = None) -> list[Decision]:
    """Lists every decision, or those on one contest, season or award."""
    found = decisions.history(robot.db, scope)
    return [each for each in found if actor.looks_after(robot.settings, Affair(each.desk, each.scope))]


def _whose(robot: Robot, decision_id: int) -> list[Affair]:
    if (found := decisions.get(robot.db, decision_id)) is None:
        return []
    is_managers = any(found.kind in plugin.managers_decisions for plugin in registry.plugins(found.desk))
    return [Affair(found.desk, "" if is_managers else found.scope)]


@operation("decisions.undo", Role.ORGANISER, about=_whose)
def undo(robot: Robot, actor: Actor, decision_id: int, *, why: str = "") -> Decision:
    """Takes a decision back. It stays on record, with who undid it and why."""
    with robot.db.transaction():
        decision = decisions.get(robot.db, decision_id)
        if decision is None:
            raise Refused(_say("no-decision", number=decision_id))
        if decision.undone_at:
            raise Refused(_say("already-undone", number=decision_id, who=decision.undone_by))
        undone = replace(decision, undone_by=actor.name, undone_at=robot.now(), undone_why=why)
        decisions.undo(robot.db, decision_id, who=actor.name, at=robot.now(), why=why)
        _announce(robot, undone)
    return undone


def _announce(robot: Robot, decision: Decision) -> None:
    for plugin in registry.plugins(decision.desk):
        if plugin.decided:
            plugin.decided(robot, decision)
