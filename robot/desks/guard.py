"""Nobody replaces another's log: what comes from an address not on file is held until its owner agrees."""

from collections.abc import Iterable

from robot import languages
from robot.context import Robot
from robot.desks import decisions, notices, registry
from robot.desks.desk import Action, Desk
from robot.desks.letter import Letter
from robot.errors import Refused
from robot.inbound.reply import assent
from robot.outbound import post
from rules.findings import Finding
from storage import holds, outbox
from storage.decisions import Decision
from storage.holds import Hold, Owner, State

TOPIC = "guard.confirm"
_DECISIONS = {"release": State.RELEASED, "refuse": State.REFUSED}


def addresses(robot: Robot, owner: Owner) -> list[str]:
    return list(dict.fromkeys(row.address for row in holds.on_file(robot.db, owner)))


def allows(robot: Robot, owner: Owner, letter: Letter) -> bool:
    return not letter.distrusted and letter.sender in addresses(robot, owner)


def hold(
    robot: Robot,
    letter: Letter,
    owner: Owner,
    kind: str,
    item: int,
    *,
    qsos: int,
    instead_of: int = 0,
    language: str = "",
) -> Hold:
    """Holds an item, asks the addresses on file, and tells the manager. The desk answers the sender.

    `instead_of` is the number of QSOs in the log that it would replace.
    """
    held = holds.add(robot.db, owner, kind=kind, item=item, sender=letter.sender, arrived=letter.arrived)
    _ask_manager(robot, held)
    if not letter.distrusted:
        language = language or languages.of_call(owner.station)
        draft = post.Draft(
            "confirm",
            "guard/confirm",
            language,
            {"hold": held, "qsos": qsos, "instead_of": instead_of},
            TOPIC,
            str(held.id),
        )
        for address in addresses(robot, owner):
            post.tell(robot, letter, address, f"confirm-{held.id}", draft)
    return held


def settle(robot: Robot, hold_id: int, *, release: bool, who: str, why: str) -> Hold:
    with robot.db.transaction():
        held = holds.get(robot.db, hold_id)
        if held is None:
            raise Refused(f"There is no held log {hold_id}. `ari-robot held list` shows them.")
        if held.state != State.HELD:
            raise Refused(
                f"Held log {hold_id} was already {held.state}. `ari-robot decisions list` says by whom."
            )
        kind = "release" if release else "refuse"
        decisions.record(
            robot, held.desk, held.scope, kind, f"hold {hold_id}", who=who, why=why, data={"hold": hold_id}
        )
    return held


def set_addresses(robot: Robot, owner: Owner, new: Iterable[str], *, who: str, why: str) -> None:
    data = {"addresses": list(new), "before": addresses(robot, owner)}
    decisions.record(robot, owner.desk, owner.scope, "addresses", owner.station, who=who, why=why, data=data)


def _decided(robot: Robot, decision: Decision) -> None:
    if decision.kind == "addresses":
        owner = Owner(decision.desk, decision.scope, decision.target)
        holds.clear_file(robot.db, owner)
        for address in decision.data["before" if decision.undone_at else "addresses"]:
            holds.put_on_file(robot.db, owner, address, robot.now(), by_manager=True)
    elif decision.kind in _DECISIONS and "hold" in decision.data:
        _change(robot, decision.data["hold"], State.HELD if decision.undone_at else _DECISIONS[decision.kind])


def _change(robot: Robot, hold_id: int, state: State) -> None:
    holds.set_state(robot.db, hold_id, state)
    held = holds.get(robot.db, hold_id)
    assert held
    notices.clear(robot, f"hold:{hold_id}")
    if state == State.HELD:
        _ask_manager(robot, held)
    for desk in registry.desks(held.desk):
        if held.kind in desk.settled:
            desk.settled[held.kind](robot, held)


def _ask_manager(robot: Robot, held: Hold) -> None:
    values = {
        "station": held.station,
        "part": held.part,
        "scope": held.scope,
        "sender": held.sender,
        "on_file": addresses(robot, held.owner),
    }
    commands = (f"held release {held.id}", f"held refuse {held.id}")
    finding = Finding("held", values=values)
    notices.ask(robot, held.desk, f"hold:{held.id}", "desk/notices", finding, *commands, scope=held.scope)


def _answered(robot: Robot, letter: Letter) -> Action | None:
    """The reply needs both the `confirm` mail's reference and an address on file."""
    asked = holds.get(robot.db, int(letter.about))
    agrees = assent(letter.written)
    if asked is None or agrees is None or not allows(robot, asked.owner, letter):
        return None

    def act() -> str:
        before = holds.get(robot.db, asked.id)
        already = before is not None and before.state != State.HELD
        if not already:
            settle(robot, asked.id, release=agrees, who=letter.sender, why="the owner's reply")
        held = holds.get(robot.db, asked.id)
        assert held
        values = {"hold": held, "already": already}
        post.answer(robot, letter, post.Draft("status", "guard/settled", letter.language, values))
        return f"held log {held.id} {held.state}"

    return act


def _tell_what_waited(robot: Robot) -> None:
    outbox.queue_deferred(robot.db, robot.now())


DESK = Desk(
    address=None,
    replies={TOPIC: _answered},
    duties=(_tell_what_waited,),
    decided=_decided,
    manager_commands=(
        "held list",
        "held release",
        "held refuse",
        "addresses set",
        "decisions undo",
        "waiting done",
    ),
)
