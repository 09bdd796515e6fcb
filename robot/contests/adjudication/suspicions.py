"""Tells the manager where made-up logs may be at work: who sent what, and what it costs whom.

None of it holds up the results. What honest logs often cause is news, and the rest waits.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import msgspec
from msgspec.structs import replace

from robot.contests.adjudication import results, senders
from robot.contests.intake import entries
from robot.contests.listeners import entries as listeners
from robot.contests.listeners.standings import standings
from robot.core import notices
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency, action
from robot.wording.phrase import Catalogue, Phrase
from rules import addresses
from rules.radio import call
from rules.trofei import swl
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck import losses
from rules.trofei.crosscheck.entry import Adjudication, CheckedEntry
from rules.trofei.crosscheck.losses import Loss
from rules.trofei.entries import Origin, Submission
from rules.trofei.intake import Status
from storage import decisions
from storage.notices import Action, keys_under

_LISTED = 10
_notice = Catalogue("adjudication/suspicions")


@dataclass(frozen=True)
class Suspicion:
    phrase: Phrase
    actions: Sequence[Action]
    waits: bool


def find(robot: Robot, contest: Contest, result: Adjudication) -> list[Suspicion]:
    """Finds what to tell of a cross-check. With listeners that may take seconds: hold no write lock."""
    receipts = {entry.receipt for entry in result.entries}
    in_force = [e for e in entries.of_contest(robot, contest) if e.submission.id in receipts]
    sources = senders.sources(
        robot, contest, in_force, decisions.standing(robot.db, entries.DESK, contest.id)
    )
    mailed = {e.submission.id: e.submission for e in in_force if e.submission.origin == Origin.MAIL}
    case = _Case(contest, result, mailed.values())
    lost = [(entry, losses.suffered(entry, contest.book)) for entry in result.entries]
    spared = [loss for entry in result.entries for loss in losses.spared(entry, contest.book)]
    would_void = _by_log([*spared, *_hearings_spared(robot, contest)])
    voided = _by_log(loss for _, its in lost for loss in its)
    found: list[Suspicion] = []
    for group in losses.by_sender({receipt: frozenset(sources[receipt].marks) for receipt in mailed}):
        logs = [mailed[receipt] for receipt in group]
        found += case.unproven(_caused_by(logs, would_void))
        found += case.from_one_sender(logs, _caused_by(logs, voided))
    for entry, its in lost:
        if entry.status == Status.ACCEPTED and losses.is_heavy(entry, its, contest.book):
            found.append(case.heavy_loss(entry, its))
    return found


def tell(robot: Robot, contest: Contest, found: Iterable[Suspicion]) -> None:
    """Posts each suspicion once for as long as it stays the same, and takes back those that are over."""
    prefix, subject = f"suspicion:{contest.id}:", Subject(Topic.EVENT, contest.id)
    current = {prefix + results.digest(each.phrase.finding)[:16]: each for each in found}
    for key in set(keys_under(robot.db, prefix)) - set(current):
        notices.clear(robot, key)
    for key, each in current.items():
        urgency = Urgency.WAITS if each.waits else Urgency.NEWS
        notices.post(
            robot, entries.DESK, key, subject, each.phrase, *each.actions, urgency=urgency, scope=contest.id
        )


_Slot = tuple[str, str | None]


def _by_log(found: Iterable[Loss]) -> dict[_Slot, list[Loss]]:
    by_log: dict[_Slot, list[Loss]] = defaultdict(list)
    for loss in found:
        by_log[call.base(loss.by), loss.band].append(loss)
    return by_log


def _caused_by(logs: Iterable[Submission], by_log: dict[_Slot, list[Loss]]) -> list[Loss]:
    return [loss for log in logs for loss in by_log.get(log.slot, ())]


def _hearings_spared(robot: Robot, contest: Contest) -> Iterator[Loss]:
    """Finds the hearings that would be lost if every unproven log were admitted."""
    if not listeners.of_contest(robot, contest):
        return
    logs = results.checked_logs(robot, contest)
    admitted = [
        replace(c, entrant=replace(c.entrant, trusted=True)) if c.entrant.unproven else c for c in logs
    ]
    for now, then in zip(standings(robot, contest, logs), standings(robot, contest, admitted), strict=True):
        for kept, lost in zip(now.hearings, then.hearings, strict=True):
            if kept.verdict is swl.HearingVerdict.UNCHECKED and lost.verdict in swl.CONTRADICTED:
                yield Loss(now.listener, now.band, kept.call, kept.points)


class _Case:
    """Words the suspicions on one contest's logs."""

    def __init__(self, contest: Contest, result: Adjudication, mailed: Iterable[Submission]) -> None:
        self._contest, self._rules = contest.id, contest.book.crosscheck
        self._mailed = {log.slot: log for log in mailed}
        self._receipts = {(entry.call, entry.band): entry.receipt for entry in result.entries}

    def unproven(self, would_void: Sequence[Loss]) -> Iterator[Suspicion]:
        if would_void:
            actions = [action("attention", self._contest), *self._on_logs(would_void, "admit", "withdraw")]
            phrase = _notice("unproven-logs", **self._values(would_void))
            yield Suspicion(phrase, actions, waits=any(map(self._hits_another_sender, would_void)))

    def from_one_sender(self, logs: Sequence[Submission], voided: Sequence[Loss]) -> Iterator[Suspicion]:
        stations, costs = len({log.station for log in logs}), [*filter(self._hits_another_sender, voided)]
        if costs and stations >= self._rules.sender_stations:
            waits = self._is_a_pattern(costs)
            actions = [*self._report(costs), *(self._on_logs(costs, "withdraw") if waits else ())]
            yield Suspicion(_notice("one-sender", stations=stations, **self._values(costs)), actions, waits)

    def heavy_loss(self, entry: CheckedEntry, lost: Sequence[Loss]) -> Suspicion:
        phrase = _notice("heavy-loss", score=entry.score, **self._values(lost))
        return Suspicion(phrase, self._report(lost), self._is_a_pattern(lost))

    def _is_a_pattern(self, lost: Iterable[Loss]) -> bool:
        return any(toll.qsos >= self._rules.pattern_qsos for toll in losses.tolls(lost))

    def _hits_another_sender(self, loss: Loss) -> bool:
        """Goes by mailboxes alone: anyone can put another's address on file, by naming it in a log."""
        ours, theirs = (self._mailed.get((call.base(name), loss.band)) for name in (loss.by, loss.call))
        return not (ours and theirs and addresses.mailbox(ours.sender) == addresses.mailbox(theirs.sender))

    def _logs(self, lost: Iterable[Loss]) -> list[Submission]:
        """Lists the mailed logs that cause these losses, the costliest first."""
        by_log = _by_log(lost)
        slots = sorted(by_log, key=lambda slot: (-sum(loss.points for loss in by_log[slot]), slot))
        return [self._mailed[slot] for slot in slots if slot in self._mailed]

    def _values(self, lost: Sequence[Loss]) -> dict[str, object]:
        logs, tolls = self._logs(lost), losses.tolls(lost)
        sent = defaultdict(list)
        for log in logs[:_LISTED]:
            sent[log.sender].append({"call": log.call, "band": log.band, "receipt": log.id})
        return {
            "contest": self._contest,
            "sent": [{"sender": sender, "logs": its} for sender, its in sent.items()],
            "more_logs": len(logs[_LISTED:]),
            "tolls": msgspec.to_builtins(tolls[:_LISTED]),
            "more_tolls": len(tolls[_LISTED:]),
        }

    def _on_logs(self, lost: Iterable[Loss], *verbs: str) -> list[Action]:
        logs = self._logs(lost)[:_LISTED]
        return [action(f"log.{verb}", self._contest, str(log.id)) for verb in verbs for log in logs]

    def _report(self, lost: Iterable[Loss]) -> list[Action]:
        worst = losses.tolls(lost)[0]
        return [action("report", self._contest, str(self._receipts[worst.call, worst.band]))]
