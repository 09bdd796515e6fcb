"""A contest's checked entries, always up to date."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain

import msgspec
from msgspec.structs import replace

from robot.basics import source
from robot.contests.adjudication import privacy, senders
from robot.contests.adjudication.decided import Reinstated, Voided
from robot.contests.intake import entries, logs
from robot.contests.intake.decided import Disqualified
from robot.core.context import Robot
from rules.findings import Finding
from rules.radio.log import Log
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck import CheckedLog, Entrant, crosscheck, misfiled
from rules.trofei.crosscheck.attention import doubted, for_the_manager
from rules.trofei.crosscheck.entry import Adjudication, CheckedEntry, entrant, report_alone, summary
from rules.trofei.crosscheck.report import Remark, Report, report
from rules.trofei.entries import Entry
from rules.trofei.intake import Status
from storage import decisions, results
from storage.decisions import Decision

VOID, REINSTATE = Voided.KIND, Reinstated.KIND
_Sources = Mapping[int, senders.Source]


def checked(robot: Robot, contest: Contest) -> Adjudication:
    """Returns the stored cross-check, or makes it again if its input or the robot's source has changed.

    That may take seconds: hold no write lock meanwhile.
    """
    usable = _usable(robot, contest)
    if robot.now() <= contest.deadline:
        return _each_alone(robot, contest, usable)
    standing = decisions.standing(robot.db, entries.DESK, contest.id)
    sources = senders.sources(robot, contest, usable, standing)
    off_band = _off_band(robot, contest)
    fingerprint = digest(
        robot.source_digest, contest, list(robot.sections), usable, standing, sources, off_band
    )
    result = results.get(robot.db, contest.id, fingerprint)
    if result is None:
        stored = _cross_checked(robot, contest, usable, standing, sources, off_band)
        # A process whose files were replaced may run parts of both versions, and speaks for neither.
        if source.on_disk() == robot.source_digest:
            results.put(robot.db, contest.id, fingerprint, stored)
        result = results.unpacked(stored)
    return result


def checked_logs(robot: Robot, contest: Contest) -> list[CheckedLog]:
    """Cross-checks every log in force afresh, check-only ones included. Gives none before the deadline."""
    if robot.now() <= contest.deadline:
        return []
    standing = decisions.standing(robot.db, entries.DESK, contest.id)
    usable = _usable(robot, contest)
    return _compared(robot, contest, usable, standing, senders.sources(robot, contest, usable, standing))


def digest(*values: object) -> str:
    return hashlib.sha256(msgspec.json.encode(values)).hexdigest()


def _usable(robot: Robot, contest: Contest) -> list[Entry]:
    return [
        entry
        for entry in entries.of_contest(robot, contest)
        if entry.band in contest.bands and entry.status not in (Status.HELD, Status.REJECTED)
    ]


def _off_band(robot: Robot, contest: Contest) -> list[Entry]:
    """Lists the entries on a band that the contest lacks."""
    found = entries.of_contest(robot, contest)
    return [e for e in found if e.band and e.band not in contest.bands and e.status != Status.HELD]


def _each_alone(robot: Robot, contest: Contest, usable: Sequence[Entry]) -> Adjudication:
    found = []
    for entry in usable:
        if not entry.check_only:
            each = _entrant(robot, contest, entry, ())
            found.append(_summary(robot, contest, entry, each.log, report_alone(each, contest)))
    return Adjudication(False, tuple(found))


def _compared(
    robot: Robot, contest: Contest, usable: Sequence[Entry], standing: Sequence[Decision], sources: _Sources
) -> list[CheckedLog]:
    entrants = []
    for entry in usable:
        each, sent = _entrant(robot, contest, entry, standing), sources[entry.submission.id]
        entrants.append(replace(each, sent_by=frozenset(sent.marks), needs_proof=sent.needs_proof))
    return crosscheck(entrants, contest)


def _cross_checked(
    robot: Robot,
    contest: Contest,
    usable: Sequence[Entry],
    standing: Sequence[Decision],
    sources: _Sources,
    off_band: Sequence[Entry],
) -> bytes:
    """Cross-checks the logs, and returns the result as it is stored."""
    result = _compared(robot, contest, usable, standing, sources)
    findings, about = for_the_manager(result, contest.book.crosscheck), defaultdict(list)
    for finding in findings:
        about[finding.values["call"], finding.values["band"]].append(finding)
    by_log = {(each.log.call, each.log.band): each for each in result}
    found = []
    for entry in usable:
        if not entry.check_only:
            each = by_log[entry.call, entry.band]
            made = _report(entry, each, standing, about[entry.call, entry.band])
            found.append(_summary(robot, contest, entry, each.log, made))
    not_entered = {(entry.call, entry.band) for entry in usable if entry.check_only}
    attention = (
        finding
        for finding in findings
        if finding.line is None or (finding.values["call"], finding.values["band"]) not in not_entered
    )
    left_out = (logs.load(robot, entry.submission) for entry in off_band)
    return results.packed(found, chain(misfiled.of_left_out(left_out, result, contest), attention))


def _summary(robot: Robot, contest: Contest, entry: Entry, log: Log, made: Report) -> CheckedEntry:
    return summary(entry, log, made, contest, robot.sections, antenna=privacy.free_text(log, "SAnte"))


def _entrant(robot: Robot, contest: Contest, entry: Entry, standing: Sequence[Decision]) -> Entrant:
    """Loads a log with the decisions on its QSOs. A disqualified station's is as complete as it was."""
    competes = entry.status != Status.CONTROL and entry.submission.status == Status.ACCEPTED
    log = logs.load(robot, entry.submission)
    decided = _on_qsos(entry, log, standing)
    return replace(
        entrant(log, contest.book.category(entry.category), competes=competes),
        trusted=entry.submission.vouched,
        voided=frozenset(at for at, decision in decided.items() if decision.kind == VOID),
        reinstated=frozenset(at for at, decision in decided.items() if decision.kind == REINSTATE),
    )


def _on_qsos(entry: Entry, log: Log, standing: Sequence[Decision]) -> dict[int, Decision]:
    """Finds the decisions on a log's QSOs, by position in the log."""
    origin = entry.submission.file, entry.submission.position
    decided = {}
    for decision in standing:
        about = decision.read(Voided) or decision.read(Reinstated)
        if about and (about.file, about.position) == origin:
            on_line = [at for at, qso in enumerate(log.qsos) if qso.line == about.line]
            if about.nth < len(on_line):
                decided[on_line[about.nth]] = decision
    return decided


def _report(
    entry: Entry, each: CheckedLog, standing: Sequence[Decision], about_it: Sequence[Finding]
) -> Report:
    reasons = {at: decision.why for at, decision in _on_qsos(entry, each.log, standing).items()}
    made = report(each, reasons, doubted=doubted(each, about_it))
    return replace(made, notes=(*map(Remark, _why_unranked(entry, standing)), *made.notes))


def _why_unranked(entry: Entry, standing: Sequence[Decision]) -> list[Finding]:
    if entry.status == Status.CONTROL:
        return [Finding("control-log", values={"reasons": list(entry.reasons)})]
    disqualifications = (d for d in standing if d.read(Disqualified) == Disqualified(entry.station))
    return [Finding("disqualified", values={"reason": decision.why}) for decision in disqualifications]
