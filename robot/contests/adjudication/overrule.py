"""The manager's decisions on QSOs and logs (§11.4b). Each is checked, then recorded; none edits a log.

An operation's `call` is a station, or its log's receipt number. `band` says which of several logs is meant.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from robot.contests.adjudication import results
from robot.contests.adjudication.decided import Reinstated, Voided
from robot.contests.intake import entries, logs
from robot.contests.intake.decided import (
    AcceptedLate,
    AdmittedLate,
    Disqualified,
    HeaderChanged,
    MadeControl,
    Withdrawn,
)
from robot.core import decisions
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import contest_of, of_event, operation
from robot.readers.edi_header import HEADER_KEYS
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.radio import band as bands
from rules.radio import call as calls
from rules.trofei import header
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.entry import CheckedEntry
from rules.trofei.crosscheck.report import Row
from rules.trofei.entries import Entry, Submission
from rules.trofei.intake import Status
from rules.trofei.points import SCORING, QsoVerdict
from storage import finals, publications, submissions
from storage.decisions import Decided, Decision

_say = Catalogue("adjudication/refusals")
_findings = Catalogue("trofei/findings")


class NotAHeaderLine(Refused):
    """A change is not written as KEY=VALUE."""


@dataclass(frozen=True)
class Republishing:
    """What it takes for a change to reach results that are published."""

    contest: str
    reopen: bool


@dataclass(frozen=True)
class Ruling:
    """A decision, and how the station's logs stand after it."""

    decision: Decision
    logs: list[tuple[Entry, int | None]]
    """Each with its score, if it has one."""
    republishing: Republishing | None


@operation("qso.void", Role.ORGANISER, desk=entries.DESK, about=of_event)
def void(
    robot: Robot,
    actor: Actor,
    contest: str,
    call: str,
    line: int,
    *,
    band: str | None = None,
    worked: str = "",
    why: str = "",
) -> Ruling:
    """Makes a QSO score nothing. `worked` tells apart the QSOs of one line."""
    case = _Case(robot, actor, contest_of(robot, contest), why)
    return _decide_qso(case, case.find(call, band), line, worked, counts=False)


@operation("qso.reinstate", Role.ORGANISER, desk=entries.DESK, about=of_event)
def reinstate(
    robot: Robot,
    actor: Actor,
    contest: str,
    call: str,
    line: int,
    *,
    band: str | None = None,
    worked: str = "",
    why: str = "",
) -> Ruling:
    """Makes a lost QSO score, or lets a doubted one be an ODX. `worked` tells apart the QSOs of one line."""
    case = _Case(robot, actor, contest_of(robot, contest), why)
    return _decide_qso(case, case.find(call, band), line, worked, counts=True)


@operation("log.category", Role.ORGANISER, desk=entries.DESK, about=of_event)
def set_category(
    robot: Robot, actor: Actor, contest: str, call: str, code: str, *, band: str | None = None, why: str = ""
) -> Ruling:
    """Moves a log to another category of its band."""
    case = _Case(robot, actor, contest_of(robot, contest), why)
    entry = case.find(call, band or band_for_category(robot, case.contest, call, code))
    category = header.named_category(code, case.contest.book)
    if category is None or category.band != entry.band:
        codes = [each.code for each in case.contest.book.categories_on(entry.band)]
        raise Refused(_say("no-category", code=code, log=title(entry.submission), codes=codes))
    return _amend(case, entry, {"PSect": category.code})


@operation("log.header", Role.ORGANISER, desk=entries.DESK, about=of_event)
def amend(
    robot: Robot,
    actor: Actor,
    contest: str,
    call: str,
    lines: Sequence[str],
    *,
    band: str | None = None,
    why: str = "",
) -> Ruling:
    """Changes header lines, each given as KEY=VALUE. The file is kept as it was sent."""
    if wrong := [line for line in lines or [""] if "=" not in line]:
        raise NotAHeaderLine(_say("not-a-header-line", text=wrong[0]))
    changes = {key.strip(): " ".join(value.split()) for key, value in (line.split("=", 1) for line in lines)}
    case = _Case(robot, actor, contest_of(robot, contest), why)
    return _amend(case, case.find(call, band), changes)


@operation("log.control", Role.ORGANISER, desk=entries.DESK, about=of_event)
def make_control(
    robot: Robot, actor: Actor, contest: str, call: str, *, band: str | None = None, why: str = ""
) -> Ruling:
    """Makes a station's log a control log (§12)."""
    case = _Case(robot, actor, contest_of(robot, contest), why)
    entry = case.find(call, band)
    log = title(entry.submission)
    if entry.status == Status.CONTROL:
        raise Refused(_say("already-control", log=log))
    return case.ruling(case.record(log, MadeControl(entry.station, entry.band)), entry.station)


@operation("log.accept-late", Role.ORGANISER, desk=entries.DESK, about=of_event)
def accept_late(
    robot: Robot, actor: Actor, contest: str, call: str, *, band: str | None = None, why: str = ""
) -> Ruling:
    """Treats a station's last late log as if it had come in time (§12a).

    That log need not be in force: it may correct one that came in time.
    """
    case, band = _Case(robot, actor, contest_of(robot, contest), why), named_band(band)
    sent = submissions.of_contest(robot.db, case.contest.id)
    late = [each for each in sent if _is_named(each, call, band) and "late" in each.reasons]
    if not late:
        raise Refused(_say("no-late-log", name=call, contest=case.contest.id))
    _need_one_band(late)
    newest = max(late, key=lambda submission: (submission.counts, submission.id))
    if newest.hold not in (None, "released"):
        raise Refused(_say("late-log-held", call=newest.call, state=newest.hold))
    in_force = entries.in_force(robot, case.contest, newest.station, newest.band)
    if in_force and in_force.submission.id == newest.id and "late" not in in_force.reasons:
        raise Refused(_say("already-accepted", log=title(newest)))
    return case.on_receipt(newest, AcceptedLate(newest.id))


@operation("log.admit", Role.ORGANISER, desk=entries.DESK, about=of_event)
def admit(
    robot: Robot, actor: Actor, contest: str, call: str, *, band: str | None = None, why: str = ""
) -> Ruling:
    """Lets an unproven log, or a late one from an unknown address, count against its partners."""
    case = _Case(robot, actor, contest_of(robot, contest), why)
    submission = case.find(call, band).submission
    if submission.vouched and not _is_unproven(robot, case.contest, submission):
        raise Refused(_say("already-admitted", log=title(submission)))
    return case.on_receipt(submission, AdmittedLate(submission.id))


@operation("log.withdraw", Role.ORGANISER, desk=entries.DESK, about=of_event)
def withdraw(
    robot: Robot, actor: Actor, contest: str, call: str, *, band: str | None = None, why: str = ""
) -> Ruling:
    """Sets aside the log in force. The station's earlier log, if any, takes its place."""
    case = _Case(robot, actor, contest_of(robot, contest), why)
    submission = case.find(call, band).submission
    return case.on_receipt(submission, Withdrawn(submission.id))


@operation("log.disqualify", Role.ORGANISER, desk=entries.DESK, about=of_event)
def disqualify(robot: Robot, actor: Actor, contest: str, call: str, *, why: str = "") -> Ruling:
    """Disqualifies a station on every band (§14)."""
    case = _Case(robot, actor, contest_of(robot, contest), why)
    own = _named(robot, case.contest, call, None)
    station = own[0].station
    if any(entry.status == Status.DISQUALIFIED for entry in own):
        raise Refused(_say("already-disqualified", station=station))
    return case.ruling(case.record(station, Disqualified(station)), station)


def find(robot: Robot, contest: Contest, name: str, band_name: str | None) -> Entry:
    """Finds the entry that a call, or its log's receipt number, names. Raises Refused."""
    found = _named(robot, contest, name, named_band(band_name))
    _need_one_band([entry.submission for entry in found])
    if found[0].status == Status.HELD:
        raise Refused(_say("log-held", call=found[0].call))
    return found[0]


def named_band(text: str | None) -> str | None:
    """Reads a band as a manager writes it. Raises Refused."""
    if text is None or bands.is_band(text):
        return text
    if name := bands.parse(text, bare_metres=text == "2"):
        return name
    raise Refused(_say("no-band", text=text))


def band_for_category(robot: Robot, contest: Contest, name: str, code: str) -> str | None:
    """Gives a category's band if the station has a log on it: the code then tells which log is meant."""
    category = header.named_category(code, contest.book)
    found = (entry.submission for entry in entries.of_contest(robot, contest))
    return category.band if category and any(_is_named(s, name, category.band) for s in found) else None


def checked_entry(robot: Robot, contest: Contest, entry: Entry) -> CheckedEntry:
    """Finds an entry in the cross-check. Raises Refused if it is not scored."""
    for each in results.checked(robot, contest).entries:
        if each.receipt == entry.submission.id:
            return each
    if entry.check_only:
        raise Refused(_say("check-only", log=title(entry.submission)))
    raise Refused(_say("rejected", log=title(entry.submission), reasons=entry.reasons))


def title(submission: Submission) -> str:
    return f"{submission.call} {bands.label(submission.band)}" if submission.band else submission.call


def standing(robot: Robot, contest: Contest, decision: Decision, station: str, receipt: int | None) -> Ruling:
    """Works out how a station's logs stand. `receipt` finds one whose call the decision has changed."""
    scores = {each.receipt: each.score for each in results.checked(robot, contest).entries}
    own = (
        e for e in entries.of_contest(robot, contest) if e.station == station or e.submission.id == receipt
    )
    return Ruling(decision, [(e, scores.get(e.submission.id)) for e in own], republishing(robot, contest))


def republishing(robot: Robot, contest: Contest) -> Republishing | None:
    """Says how a contest is published again, or gives None if it has no edition."""
    is_published = publications.latest(robot.db, contest.id)
    return Republishing(contest.id, finals.is_final(robot.db, contest.id)) if is_published else None


@dataclass(frozen=True)
class _Case:
    """One person deciding on one contest, for one reason."""

    robot: Robot
    actor: Actor
    contest: Contest
    why: str

    def find(self, name: str, band: str | None) -> Entry:
        return find(self.robot, self.contest, name, band)

    def record(self, target: str, what: Decided) -> Decision:
        return decisions.decide(
            self.robot, self.actor, entries.DESK, self.contest.id, target, what, why=self.why
        )

    def ruling(self, decision: Decision, station: str, receipt: int | None = None) -> Ruling:
        return standing(self.robot, self.contest, decision, station, receipt)

    def on_receipt(self, log: Submission, what: Decided) -> Ruling:
        return self.ruling(self.record(f"{title(log)} receipt {log.id}", what), log.station, log.id)


def _is_unproven(robot: Robot, contest: Contest, log: Submission) -> bool:
    """Says whether no other sender's log bears it out. Raises Refused while that cannot be known."""
    if robot.now() <= contest.deadline:
        raise Refused(_say("not-checked-yet", contest=contest.id, deadline=contest.deadline))
    unproven = (each.log for each in results.checked_logs(robot, contest) if each.entrant.unproven)
    return any((each.call, each.band) == (log.call, log.band) for each in unproven)


def _decide_qso(case: _Case, entry: Entry, line: int, worked: str, *, counts: bool) -> Ruling:
    if case.robot.now() <= case.contest.deadline:
        raise Refused(_say("qsos-too-early", deadline=case.contest.deadline))
    report, log = checked_entry(case.robot, case.contest, entry).report, entry.submission
    on_line = [row for row in report.rows if row.line == line]
    if not on_line:
        raise Refused(_say("not-a-qso", line=line, log=title(log)))
    nth = _which_qso(on_line, worked, counts=counts)
    row = on_line[nth]
    is_sound = any(report.rows[at] is row for at in report.sound)
    if is_sound if counts else (row.verdict is QsoVerdict.VOIDED):
        raise Refused(_say("already-so", call=row.call, line=line, verdict=row.verdict))
    twin = next((r for r in report.scoring if calls.base(r.call) == calls.base(row.call)), None)
    if twin and row.verdict is QsoVerdict.DUPE:
        raise Refused(_say("is-a-dupe", line=line, call=row.call, twin=twin.line))
    what = (Reinstated if counts else Voided)(log.file, log.position, line, nth)
    return case.ruling(case.record(f"{title(log)} line {line} ({row.call})", what), entry.station)


def _amend(case: _Case, entry: Entry, changes: Mapping[str, str]) -> Ruling:
    """Records header values. One that would get a mailed log rejected is refused."""
    if unknown := [key for key in changes if key.lower() not in HEADER_KEYS]:
        raise Refused(_say("no-header-key", key=unknown[0]))
    robot, before = case.robot, entry.submission
    known = {error.code for error in logs.judge_again(robot, before).errors}
    written = " ".join(f"{HEADER_KEYS[key.lower()]}={value}" for key, value in changes.items())
    with robot.db.transaction():
        others = {each.submission.id for each in entries.of_contest(robot, case.contest)}
        decision = case.record(f"{title(before)} {written}", HeaderChanged(before.id, dict(changes)))
        after = {e.submission.id: e.submission for e in entries.of_contest(robot, case.contest)}
        if others - set(after):
            raise Refused(_say("would-displace", written=written))
        if errors := [e for e in logs.judge_again(robot, after[before.id]).errors if e.code not in known]:
            raise Refused(_say("would-be-rejected", errors=[*map(_findings.of, errors)]))
    return case.ruling(decision, entry.station, before.id)


def _which_qso(on_line: Sequence[Row], worked: str, *, counts: bool) -> int:
    """Picks, of several with the station `worked`, the first that the decision would change."""
    line = on_line[0].line
    if not worked and len(on_line) > 1:
        raise Refused(_say("which-qso", line=line, count=len(on_line), call=on_line[0].call))
    station = calls.base(calls.normalise(worked))
    named = [nth for nth, row in enumerate(on_line) if not worked or calls.base(row.call) == station]
    if not named:
        raise Refused(_say("not-worked", line=line, worked=worked))
    return next((nth for nth in named if (on_line[nth].verdict in SCORING) != counts), named[0])


def _named(robot: Robot, contest: Contest, name: str, band: str | None) -> list[Entry]:
    if found := [e for e in entries.of_contest(robot, contest) if _is_named(e.submission, name, band)]:
        return found
    raise Refused(_say("no-log", contest=contest.id, name=name, band=band))


def _is_named(submission: Submission, name: str, band: str | None) -> bool:
    named = name == str(submission.id) or submission.station == calls.base(calls.normalise(name)) != ""
    return named and band in (None, submission.band)


def _need_one_band(found: Sequence[Submission]) -> None:
    used = list(dict.fromkeys(each.band for each in found))
    if len(used) > 1:
        raise Refused(_say("which-band", station=found[0].station, bands=used))
