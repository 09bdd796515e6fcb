"""What one sender may have in a contest, where every cross-check reads it again."""

import hashlib
from collections.abc import Sequence

from robot.basics import limits
from robot.contests.intake.intake import Offer
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.readers import meter
from storage import quota
from storage.quota import Stored


def refuse_excess(robot: Robot, arrival: Arrival, offers: Sequence[Offer]) -> None:
    """Raises Exceeded if these logs would take their sender past a limit in some contest."""
    if meter.is_lifted():
        return
    digests = {data: hashlib.sha256(data).hexdigest() for data in {offer.data for offer in offers}}
    new: dict[str, list[Stored]] = {}
    for offer in offers:
        if contest := offer.judgement.contest:
            log, data = offer.judgement.log, offer.data
            each = Stored(offer.judgement.station, log.band, len(log.qsos), digests[data], len(data))
            new.setdefault(contest.id, []).append(each)
    for contest_id, logs in new.items():
        if _may_exceed(quota.at_most(robot.db, arrival.sender, contest_id), logs):
            _check(contest_id, [*quota.sent_by(robot.db, arrival.sender, contest_id), *logs])


def _may_exceed(before: tuple[int, int, int], new: list[Stored]) -> bool:
    """Says whether all versions together pass a limit. If not, the earlier ones need not be looked at."""
    logs, qsos, size = before
    megabytes = (size + sum(log.size for log in new)) / meter.MEGABYTE
    return (
        logs + len(new) > limits.LOGS_PER_SENDER
        or qsos + sum(log.qsos for log in new) > limits.QSOS_PER_SENDER
        or megabytes > min(limits.MEGABYTES_PER_SENDER, limits.MEGABYTES_READ_PER_SENDER)
    )


def _check(contest_id: str, logs: list[Stored]) -> None:
    """Counts every version as stored, and as cross-checked only the largest of each station and band."""
    longest = {(log.station, log.band): log.qsos for log in sorted(logs, key=lambda log: log.qsos)}
    largest = {(log.station, log.band): log.size for log in sorted(logs, key=lambda log: log.size)}
    stored = sum({log.file: log.size for log in logs}.values())
    for code, amount, limit in (
        ("sender-logs", len(logs), limits.LOGS_PER_SENDER),
        ("sender-qsos", sum(longest.values()), limits.QSOS_PER_SENDER),
        ("sender-megabytes", stored / meter.MEGABYTE, limits.MEGABYTES_PER_SENDER),
        ("sender-reading", sum(largest.values()) / meter.MEGABYTE, limits.MEGABYTES_READ_PER_SENDER),
    ):
        if amount > limit:
            raise meter.Exceeded(code, limit=limit, contest=contest_id)
