"""Recording and undoing decisions. Desks derive their results from those that stand."""

from collections.abc import Mapping
from typing import Any

from msgspec.structs import replace

from robot.context import Robot
from robot.desks import registry
from robot.errors import Refused
from storage import decisions
from storage.decisions import Decision


def record(
    robot: Robot,
    desk: str,
    scope: str,
    kind: str,
    target: str,
    *,
    who: str,
    why: str,
    data: Mapping[str, Any] | None = None,
) -> Decision:
    with robot.db.transaction():
        decision = decisions.add(
            robot.db,
            desk=desk,
            scope=scope,
            kind=kind,
            target=target,
            data=data or {},
            who=who,
            at=robot.now(),
            why=why,
        )
        _announce(robot, decision)
    return decision


def undo(robot: Robot, decision_id: int, *, who: str, why: str) -> Decision:
    with robot.db.transaction():
        decision = decisions.get(robot.db, decision_id)
        if decision is None:
            raise Refused(f"There is no decision {decision_id}. `ari-robot decisions list` shows them.")
        if decision.undone_at:
            raise Refused(f"Decision {decision_id} was already undone by {decision.undone_by}.")
        undone = replace(decision, undone_by=who, undone_at=robot.now(), undone_why=why)
        decisions.undo(robot.db, decision_id, who=who, at=robot.now(), why=why)
        _announce(robot, undone)
    return undone


def _announce(robot: Robot, decision: Decision) -> None:
    for desk in registry.desks(decision.desk):
        if desk.decided:
            desk.decided(robot, decision)
