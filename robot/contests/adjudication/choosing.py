"""The manager chooses between versions of a log that came from different senders."""

from collections import defaultdict
from dataclasses import dataclass

from msgspec.structs import replace

from robot.contests.adjudication import disputes
from robot.contests.adjudication.disputes import Dispute
from robot.contests.intake import entries, imported_addresses
from robot.contests.intake.decided import Chosen
from robot.contests.intake.log_kinds import STATIONS
from robot.core import admission, decisions, languages, newcomers, notices, post
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import contest_of, of_event, operation
from robot.core.plugin import Plugin
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.trofei.calendar import Contest
from rules.trofei.entries import Origin, Submission
from storage import holds, submissions, swl
from storage.decisions import Decision
from storage.holds import Owner, State

_say = Catalogue("guard/words")


@dataclass(frozen=True)
class Choice:
    decision: Decision
    log: Submission
    on_file: list[str]


@operation("held.disputes", Role.ORGANISER, desk=entries.DESK, about=of_event)
def listed(robot: Robot, actor: Actor, contest: str) -> list[Dispute]:
    """Lists the logs that came in versions from different senders, with what other logs confirm of each."""
    return disputes.of_contest(robot, _closed(robot, contest))


@operation("held.choose", Role.ORGANISER, desk=entries.DESK, about=of_event)
def choose(
    robot: Robot, actor: Actor, contest: str, receipt: int, *, none: bool = False, why: str = ""
) -> Choice:
    """Lets one version count and no other, or none of them."""
    found = _closed(robot, contest)
    among = ((d, v.submission) for d in disputes.of_contest(robot, found) for v in d.versions)
    dispute, named = next(((d, log) for d, log in among if log.id == receipt), (None, None))
    if dispute is None or named is None:
        raise Refused(_say("not-disputed", scope=found.id, receipt=receipt))
    winner = None if none else named
    with robot.db.transaction():
        chosen, target = _choice(robot, dispute, winner), f"{dispute.owner.station} {dispute.owner.part}"
        decision = decisions.decide(robot, actor, entries.DESK, found.id, target, chosen, why=why)
        _tell_senders(robot, found, dispute, winner, decision)
    disputes.tell_the_manager(robot, found)
    return Choice(decision, named, admission.addresses(robot, dispute.owner))


def _closed(robot: Robot, name: str) -> Contest:
    contest = contest_of(robot, name)
    if robot.now() <= contest.deadline:
        raise Refused(_say("choice-too-early", scope=contest.id, deadline=contest.deadline))
    return contest


def _choice(robot: Robot, dispute: Dispute, winner: Submission | None) -> Chosen:
    """Works out all that a choice changes, so that undoing it can put all back."""
    owner, kind = dispute.owner, submissions.HOLD_KIND if dispute.log_kind is STATIONS else swl.HOLD_KIND
    losers = [
        each
        for each in dispute.every
        if (winner is None or each.sender != winner.sender) and (each.origin == Origin.MAIL or each.counts)
    ]
    held = (holds.of_item(robot.db, kind, each.id) for each in (*losers, winner) if each and each.hold)
    before: dict[str, list[str]] = defaultdict(list)
    rows = holds.of_station(robot.db, owner)
    for row in rows:
        before[row.part].append(row.address)
    after = _refiled(robot, dispute, kind, winner, before)
    return Chosen(
        winner.id if winner else 0,
        owner.station,
        [each.id for each in losers],
        {str(hold.id): hold.state for hold in held if hold},
        dict(before) if after != before else {},
        after if after != before else {},
        any(row.by_manager for row in rows),
    )


def _refiled(
    robot: Robot, dispute: Dispute, kind: str, winner: Submission | None, before: dict[str, list[str]]
) -> dict[str, list[str]]:
    """Gives the addresses on file by band, once the winner has the place of the address that it beat."""
    part, whole = dispute.owner.part, before.get("", [])
    beaten = imported_addresses.address_of(robot, dispute.in_force.submission) if dispute.in_force else None
    address = imported_addresses.address_of(robot, winner) if winner else ""
    if not address or address == beaten:
        return dict(before)
    after = {band: own for band, own in before.items() if band != part}
    if beaten not in whole:
        return after if address in whole else after | {part: [address]}
    for sent in newcomers.sent_for(robot, dispute.owner, kind) or ():
        its = sent.sender
        if not its and dispute.log_kind is STATIONS:
            its = imported_addresses.address_of(robot, submissions.get(robot.db, sent.item))
        if sent.part != part and its in whole and its not in after.get(sent.part, ()):
            after[sent.part] = [*after.get(sent.part, ()), its]
    return after | {"": [address]}


def _decided(robot: Robot, decision: Decision) -> None:
    """Brings the holds and the addresses on file in line with a choice, or with its undoing."""
    chosen, contest = decision.read(Chosen), robot.calendar.contest(decision.scope)
    if chosen is None or contest is None:
        return
    owner, undone = Owner(decision.desk, decision.scope, chosen.station), bool(decision.undone_at)
    if chosen.filed:
        holds.clear_file(robot.db, owner)
        by_manager = chosen.were_by_manager or not undone
        for part, addresses in sorted((chosen.filed_before if undone else chosen.filed).items()):
            for address in addresses:
                holds.put_on_file(
                    robot.db, replace(owner, part=part), address, contest.deadline, by_manager=by_manager
                )
    for number, before in chosen.holds.items():
        hold = holds.get(robot.db, int(number))
        assert hold
        state = State(before) if undone else State.RELEASED if hold.item == chosen.receipt else State.REFUSED
        holds.set_state(robot.db, hold.id, state)
        notices.clear(robot, f"hold:{hold.id}")
        if state == State.HELD:
            admission.ask_manager(robot, hold)


def _tell_senders(
    robot: Robot, contest: Contest, dispute: Dispute, winner: Submission | None, decision: Decision
) -> None:
    """Tells each sender for whom the choice changes something, or who waits for it."""
    for version in dispute.versions:
        log, won = version.submission, version.submission is winner
        if won != version.in_force or version.objected or log.hold == "held":
            values = {"submission": log, "contest": contest, "won": won}
            draft = post.Draft("status", "trofei/chosen", languages.of_call(log.call), values)
            post.send(robot, entries.DESK, log.sender, f"chosen:{decision.id}:{log.id}", draft)


PLUGIN = Plugin(address="trofei", decided=_decided, operations=("robot.contests.adjudication.choosing",))
