"""Released names of ScarponRadio, on today's code."""

from typing import Any

from robot.core.actor import Actor


def scarpon_give(robot: Any, number: int, kind: str, *, who: str, why: str, **order: object) -> Any:
    from robot.scarpon import orders

    found = orders.find(robot, number)
    data = {"team": found.record.team.id, "submission": number, **order}
    return scarpon_decide(robot, found.year, kind, f"outing {number}", data, who=who, why=why)


def scarpon_lift(robot: Any, number: int, rule: str | None, *, who: str, why: str) -> Any:
    from robot.scarpon import orders

    return orders.lift(robot, Actor.operator(who), number, rule, why=why).decision


def scarpon_decide(robot: Any, year: int, kind: str, target: str, data: Any, *, who: str, why: str) -> Any:
    import msgspec

    from robot.scarpon import kinds, registration

    shapes = {shape.KIND: shape for shape in (kinds.Declined, *kinds.ON_TEAMS)}
    decided = msgspec.convert(msgspec.to_builtins(dict(data)), shapes[kind])
    return registration.decide(robot, Actor.operator(who), year, target, decided, why=why)


def scarpon_confirm(robot: Any, number: int, *, who: str, why: str) -> tuple[int, Any]:
    from robot.scarpon import requests

    entry = requests.confirm(robot, Actor.operator(who), number, why=why)
    return entry.year, entry.team
