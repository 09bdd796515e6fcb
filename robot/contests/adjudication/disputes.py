"""Versions of one log from different senders, each with the QSOs that other logs confirm."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from msgspec.structs import replace

from robot.contests.adjudication import results
from robot.contests.intake import entries, logs
from robot.contests.intake.decided import Chosen
from robot.contests.intake.log_kinds import STATIONS, LogKind
from robot.contests.listeners import entries as listeners
from robot.contests.listeners.answers import LISTENERS
from robot.core import admission, notices, objections
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency, action
from robot.wording.phrase import Catalogue, Phrase
from robot.wording.refusal import Refused
from rules.radio.log import Log
from rules.trofei import disputes, swl
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry, Submission
from rules.trofei.intake import Status
from storage import decisions, finals
from storage.decisions import of_kind
from storage.holds import Owner
from storage.notices import Action, keys_under

_VERSIONS_TOLD = 5
_say = Catalogue("guard/words")


@dataclass(frozen=True)
class Version:
    submission: Submission
    confirmed: int
    in_force: bool = False
    objected: bool = False


@dataclass(frozen=True)
class Dispute:
    log_kind: LogKind
    owner: Owner
    versions: Sequence[Version]
    """The one in force first, if there is one; then the best confirmed."""
    every: Sequence[Submission]
    """All that came for the station and band."""

    @property
    def in_force(self) -> Version | None:
        return next((version for version in self.versions if version.in_force), None)

    @property
    def needs_choice(self) -> bool:
        to_beat = self.in_force.confirmed if self.in_force else 0
        return any(version.objected or version.confirmed > to_beat for version in self.versions)

    @property
    def phrase(self) -> Phrase:
        versions = [
            {
                "receipt": each.submission.id,
                "sender": each.submission.sender,
                "qsos": each.submission.qsos,
                "confirmed": each.confirmed,
                "in_force": each.in_force,
                "objected": each.objected,
            }
            for each in self.versions[:_VERSIONS_TOLD]
        ]
        owner = self.owner
        return _say("disputed", scope=owner.scope, station=owner.station, part=owner.part, versions=versions)

    @property
    def actions(self) -> list[Action]:
        scope, told = self.owner.scope, [each.submission.id for each in self.versions[:_VERSIONS_TOLD]]
        choices = [action("held.choose", scope, receipt) for receipt in told]
        return choices if self.in_force else [*choices, action("held.choose", scope, told[0], none=True)]


def of_contest(robot: Robot, contest: Contest) -> list[Dispute]:
    """Lists the disputes that no manager has decided. It reads logs only if there are any."""
    witnesses = _Witnesses(robot, contest)
    stations = entries.versions(robot, contest), witnesses.entries
    heard = listeners.versions(robot, contest), listeners.of_contest(robot, contest)
    return [
        *_of_kind(robot, contest, STATIONS, *stations, witnesses),
        *_of_kind(robot, contest, LISTENERS, *heard, witnesses),
    ]


def refuse_if_open(robot: Robot, contest: Contest) -> None:
    """Raises Refused while a manager has yet to choose between versions."""
    if waiting := [dispute for dispute in of_contest(robot, contest) if dispute.needs_choice]:
        told = [(dispute.phrase, [each.line for each in dispute.actions]) for dispute in waiting]
        raise Refused(_say("choose-first", disputes=told))


def notice_prefix(scope: str) -> str:
    return f"dispute:{scope}:"


def tell_the_manager(robot: Robot, contest: Contest) -> None:
    """Keeps one notice, with today's counts, for each choice that waits. Call it outside a transaction."""
    found = [] if finals.is_final(robot.db, contest.id) else of_contest(robot, contest)
    prefix, subject = notice_prefix(contest.id), Subject(Topic.EVENT, contest.id)
    waiting = {prefix + results.digest(each.phrase)[:16]: each for each in found if each.needs_choice}
    with robot.db.transaction():
        for key in set(keys_under(robot.db, prefix)) - set(waiting):
            notices.clear(robot, key)
        for key, each in waiting.items():
            notices.post(
                robot,
                entries.DESK,
                key,
                subject,
                each.phrase,
                *each.actions,
                urgency=Urgency.BLOCKS,
                scope=contest.id,
            )


class _Witnesses:
    """The stations' logs in force, each read once and only when it is needed."""

    def __init__(self, robot: Robot, contest: Contest) -> None:
        self._robot, self._contest = robot, contest
        self.entries = entries.of_contest(robot, contest)
        self._logs: dict[int, Log] = {}

    def counts(self, log_kind: LogKind, versions: Sequence[Submission]) -> list[int]:
        """Counts each version's confirmed QSOs. A log that one of their senders sent is no witness."""
        robot, contest = self._robot, self._contest
        if log_kind is LISTENERS:
            scored = (swl.score(listeners.load(robot, each), contest, self._evidence) for each in versions)
            return [sum(h.verdict is swl.HearingVerdict.CONFIRMED for h in each) for each in scored]
        (station, band), parties = versions[0].slot, {each.sender for each in versions} - {""}
        others = (
            self._log(entry.submission)
            for entry in self.entries
            if entry.band == band and entry.station != station and entry.status != Status.HELD
            if entry.submission.sender not in parties
        )
        partners = disputes.about(station, others)
        return [disputes.confirmed(logs.load(robot, each), partners, contest) for each in versions]

    def _log(self, submission: Submission) -> Log:
        if submission.id not in self._logs:
            self._logs[submission.id] = logs.load(self._robot, submission)
        return self._logs[submission.id]

    @cached_property
    def _evidence(self) -> swl.Evidence:
        return swl.Evidence(results.checked_logs(self._robot, self._contest))


def _of_kind(
    robot: Robot,
    contest: Contest,
    log_kind: LogKind,
    submissions: Sequence[Submission],
    entered: Sequence[Entry],
    witnesses: _Witnesses,
) -> Iterator[Dispute]:
    standing = decisions.standing(robot.db, entries.DESK, contest.id)
    decided = {receipt for each in of_kind(standing, Chosen) for receipt in (each.receipt, *each.over)}
    in_force = {e.submission.slot: e.submission for e in entered if e.status != Status.HELD}
    slots: dict[tuple[str, str | None], list[Submission]] = defaultdict(list)
    for submission in submissions:
        if submission.station and submission.band in contest.bands:
            slots[submission.slot].append(submission)
    for slot, every in slots.items():
        current, owner = in_force.get(slot), log_kind.owner_of(every[0])
        others = [each for each in disputes.rivals(every, current, contest) if each.id not in decided]
        if not others:
            continue
        on_file, objectors = admission.addresses(robot, owner), objections.objectors(standing, owner)
        objected = {each.id for each in others if each.sender in objectors and each.hold != "released"}
        whole = admission.addresses(robot, replace(owner, part=""))
        # The station's own versions are no rivals, unless an address with only this band has outranked them.
        is_guest = current and current.sender and current.sender not in whole and current.hold is None
        own = set(on_file) - set(whole if is_guest else ())
        others = [each for each in others if each.sender not in own or each.id in objected]
        if others:
            parties = [current, *others] if current else others
            counted = zip(parties, witnesses.counts(log_kind, parties), strict=True)
            versions = [Version(each, count, each is current, each.id in objected) for each, count in counted]
            versions.sort(key=lambda each: (not each.in_force, -each.confirmed, not each.objected))
            yield Dispute(log_kind, owner, versions, every)
