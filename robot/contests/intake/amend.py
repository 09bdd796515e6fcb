"""Mending a log by reply: header lines such as `SPowe=100`, or OK for all the suggested ones."""

from dataclasses import dataclass, field

from robot.contests.intake import answers, entries, logs, new_logs, reply_lines, submitting, undo
from robot.contests.intake.intake import Offer, Reading
from robot.core import admission, post, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Effect
from robot.inbound.reply import assent, is_thanks
from robot.readers import edi
from rules.findings import Finding
from rules.trofei.entries import Submission, supersedes
from rules.trofei.intake import Judgement, Status
from storage import files, submissions

_PER_BAND_KEYS = frozenset({"pband", "psect", "spowe", "sante", "santh", "stxeq", "srxeq", "ctosc", "cqsop"})


class _Declined(Exception):
    def __init__(self, code: str, **values: object) -> None:
        self.finding = Finding(code, values=values)


@dataclass
class _Candidate:
    """A log that the robot's mail was about."""

    receipt: int
    current: Submission
    """After any amendments since."""
    judgement: Judgement
    changes: dict[str, str] = field(default_factory=dict)

    def is_wrong_in(self, key: str) -> bool:
        return any(error.values.get("key", "").lower() == key for error in self.judgement.errors)


def on_reply(robot: Robot, letter: Letter) -> Effect | None:
    if pasted := new_logs.take(robot, letter):
        return pasted
    typed = reply_lines.read(letter.written)
    agrees = assent("\n".join(typed.rest))
    if not typed.changes and not typed.refused:
        if agrees is False:
            return undo.on_reply(robot, letter) or answers.objection(robot, letter)
        if (agrees or is_thanks(letter.written)) and not _asked_for_mending(robot, letter):
            return unclaimed.acknowledge(letter)
        if agrees is None:
            return answers.objection(robot, letter)
    try:
        offers = _offers(robot, letter, typed, takes_suggestions=bool(agrees))
    except _Declined as declined:
        finding = declined.finding
        return lambda: _decline(robot, letter, finding)
    return new_logs.hand_in(robot, letter, submitting.submit, Reading(offers, skipped=letter.unopened))


def _asked_for_mending(robot: Robot, letter: Letter) -> bool:
    """Says whether the answered mail asked for mending, as a `held` mail does for a log with errors."""
    if letter.answering and letter.answering.kind == "error-report":
        return True
    return any(submissions.get(robot.db, receipt).status == Status.REJECTED for receipt in letter.receipts)


def _offers(
    robot: Robot, letter: Letter, typed: reply_lines.Typed, *, takes_suggestions: bool
) -> list[Offer]:
    if typed.refused:
        raise _Declined("amend-only-header", text=typed.refused[0][:80])
    versions = ((receipt, _last_version(robot, receipt)) for receipt in letter.receipts)
    candidates = [
        _Candidate(receipt, current, logs.judge_again(robot, current)) for receipt, current in versions
    ]
    if takes_suggestions:
        for candidate in candidates:
            fixes = (error.fix.partition("=") for error in candidate.judgement.errors if error.fix)
            candidate.changes |= {key.lower(): value for key, _, value in fixes}
    for receipt, changes in typed.changes.items():
        for key, value in changes.items():
            for candidate in _meant(candidates, receipt, key):
                # A line copied from the report and left empty must not wipe out a suggestion.
                candidate.changes[key] = value or candidate.changes.get(key, "")
    changed = [candidate for candidate in candidates if candidate.changes]
    if not changed:
        mended = candidates and all(candidate.current.status != Status.REJECTED for candidate in candidates)
        raise _Declined("amend-already" if mended else "amend-no-suggestion")
    return [_offer(robot, letter, candidate) for candidate in changed]


def _last_version(robot: Robot, receipt: int) -> Submission:
    """Finds a log's last version that stands: an undone amendment must not come back with the next."""
    version = submissions.last_version(robot.db, receipt)
    undone = entries.withdrawn(robot, version.contest or "")
    while version.id in undone and version.amends:
        version = submissions.get(robot.db, version.amends)
    return version


def _meant(candidates: list[_Candidate], receipt: int | None, key: str) -> list[_Candidate]:
    """Picks the logs that a line is for: the one named, else those wrong in that key, else all."""
    if receipt is not None:
        meant = [
            candidate for candidate in candidates if receipt in (candidate.receipt, candidate.current.id)
        ]
    else:
        meant = [candidate for candidate in candidates if candidate.is_wrong_in(key)] or candidates
    several_stations = len({candidate.current.station for candidate in meant}) > 1
    if candidates and (not meant or several_stations or (len(meant) > 1 and key in _PER_BAND_KEYS)):
        listed = [
            (candidate.receipt, candidate.current.call, candidate.current.band) for candidate in candidates
        ]
        raise _Declined("amend-which", key=edi.HEADER_KEYS[key], logs=listed[:10])
    return meant


def _offer(robot: Robot, letter: Letter, candidate: _Candidate) -> Offer:
    current, contest = candidate.current, candidate.judgement.contest
    if letter.sender != current.sender and not admission.allows(
        robot, entries.owner_of(current), letter.arrival
    ):
        raise _Declined("amend-stranger")
    if contest and letter.arrived > contest.deadline:
        raise _Declined("amend-late", deadline=contest.deadline)
    entry = entries.in_force(robot, contest, current.station, current.band) if contest else None
    if entry and supersedes(entry.submission, current):
        raise _Declined("amend-superseded", receipt=entry.submission.id)
    log = edi.amend(candidate.judgement.log, candidate.changes)
    return Offer(
        logs.judge(robot, log, letter.arrived, sender=letter.sender),
        files.get(robot.db, current.file),
        current.file_name,
        current.position,
        amends=current.id,
        changes=current.changes | candidate.changes,
    )


def _decline(robot: Robot, letter: Letter, finding: Finding) -> str:
    for_manager = finding.code in ("amend-stranger", "amend-late")
    if for_manager:
        unclaimed.ask_manager(robot, letter)
    values = {"finding": finding, "for_manager": for_manager}
    draft = post.Draft(
        "help", "trofei/unchanged", letter.language, values, answers.ANSWER_TOPIC, letter.about
    )
    post.answer(robot, letter.arrival, draft)
    return f"nothing amended: {finding.code}"
