"""Released names of the awards, on today's code."""

from collections.abc import Callable
from typing import Any

from robot.core.actor import Actor
from robot.core.letter import Letter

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
