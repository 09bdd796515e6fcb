"""Keeps "the first sender" a matter of arrival, though senders take turns and mailboxes can be late.

When a log is handled after others for its station that arrived later, those step back: the log is
admitted as if they had not come yet, and then they are admitted again, in order.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from robot.contests.intake import answers, intake
from robot.contests.intake.intake import Offer, Taken
from robot.contests.intake.log_kinds import LogKind
from robot.core import languages
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.readers.listener import stem
from rules.trofei.entries import Submission
from storage import finals, holds, inbox, overtaking


@dataclass(frozen=True)
class _Later:
    log: Submission
    arrival: Arrival


@contextmanager
def in_order_of_arrival(
    robot: Robot,
    arrival: Arrival,
    offers: Sequence[Offer],
    kind: LogKind,
    hold_kind: str,
) -> Iterator[None]:
    """Surrounds the admission of a mail's logs, in its transaction. One taken before overtakes nothing."""
    was_taken = arrival.replays and overtaking.has_logs(robot.db, hold_kind, arrival.id)
    later = [] if was_taken or arrival.distrusted else _later(robot, arrival, offers, kind, hold_kind)
    for each in later:
        overtaking.set_inert(robot.db, hold_kind, each.log.id, True)
        overtaking.take_off_file(robot.db, kind.owner_of(each.log), each.log.sender, each.log.arrived)
    yield
    for each in later:
        _admit_again(robot, each, kind, hold_kind)


def _later(
    robot: Robot, arrival: Arrival, offers: Sequence[Offer], kind: LogKind, hold_kind: str
) -> list[_Later]:
    """Lists the logs that count for the same stations and arrived later, where another sender has one."""
    stations = {
        (offer.judgement.contest.id, stem(offer.judgement.station))
        for offer in offers
        if offer.judgement.contest and not finals.is_final(robot.db, offer.judgement.contest.id)
    }
    contests = {contest for contest, _ in stations}
    rivals = overtaking.arrived_after(robot.db, hold_kind, contests, arrival.arrived, arrival.id)
    contested = stations & {
        (row.contest, stem(row.station)) for row in rivals if row.sender != arrival.sender
    }
    logs = (kind.get(robot.db, row.id) for row in rivals if (row.contest, stem(row.station)) in contested)
    return [_Later(log, _arrival_of(robot, log)) for log in logs if log.hold is None]


def _arrival_of(robot: Robot, log: Submission) -> Arrival:
    """Rebuilds it. `replays` is part of an answer's key, and gets a value that no real replay has."""
    record = inbox.get(robot.db, log.inbound or 0)
    assert record
    return Arrival(
        *(record.id, record.desk, record.way, log.sender, log.arrived, languages.of_call(log.call)),
        is_automatic=not overtaking.was_answered(robot.db, record.id, log.sender),
        thread=[record.message_id] if record.message_id else [],
        replays=-log.id,
        fingerprint=f"again:{log.id}",
    )


def _admit_again(robot: Robot, later: _Later, kind: LogKind, hold_kind: str) -> None:
    log, owner = later.log, kind.owner_of(later.log)
    judgement = kind.judge_again(robot, log)
    assert judgement.contest
    earlier = kind.in_force(robot, judgement.contest, log.station, log.band)
    overtaking.set_inert(robot.db, hold_kind, log.id, False)
    taken = intake.admit(
        robot,
        later.arrival,
        Taken(log, judgement, earlier),
        owner,
        is_first=not holds.on_file(robot.db, owner),
        hold_kind=hold_kind,
        make_inert=lambda db, receipt: overtaking.set_inert(db, hold_kind, receipt, True),
    )
    if not taken.in_force or taken.replaces or taken.new_address:
        draft = answers.draft_of(robot, [taken], later.arrival.language, log_kind=kind)
        answers.send(robot, later.arrival, draft, kind)
