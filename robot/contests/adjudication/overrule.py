"""The manager's decisions on QSOs and logs (§11.4b). Each is checked, then recorded; none edits a log."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from robot.contests.adjudication import results
from robot.contests.intake import entries, logs
from robot.core import decisions
from robot.core.context import Robot
from robot.readers.edi_header import HEADER_KEYS
from robot.wording.refusal import Refused
from rules.radio import band, call
from rules.trofei import header
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.entry import CheckedEntry
from rules.trofei.crosscheck.report import Row
from rules.trofei.entries import Entry, Submission
from rules.trofei.intake import Status
from rules.trofei.points import SCORING, QsoVerdict
from storage import submissions
from storage.decisions import Decision


def find(robot: Robot, contest: Contest, name: str, band_name: str | None) -> Entry:
    """The entry that a call, or its log's receipt number, names."""
    found = [e for e in entries.of_contest(robot, contest) if _is_named(e.submission, name, band_name)]
    if not found:
        raise Refused(_no_log(contest, name, band_name))
    _need_one_band([entry.submission for entry in found])
    if found[0].status == Status.HELD:
        raise Refused(f"The log of {found[0].call} is held. Settle that first: see `ari-robot held list`.")
    return found[0]


def band_for_category(robot: Robot, contest: Contest, name: str, code: str) -> str | None:
    """A category's code tells which of a station's logs is meant, if it has one on that band."""
    category = header.named_category(code, contest.book)
    found = (entry.submission for entry in entries.of_contest(robot, contest))
    return category.band if category and any(_is_named(s, name, category.band) for s in found) else None


def checked_entry(robot: Robot, contest: Contest, entry: Entry) -> CheckedEntry:
    for each in results.checked(robot, contest).entries:
        if each.receipt == entry.submission.id:
            return each
    why = "was imported as check-only" if entry.check_only else f"is rejected ({', '.join(entry.reasons)})"
    raise Refused(f"The log of {title(entry.submission)} {why}, so it is not scored.")


def title(submission: Submission) -> str:
    return f"{submission.call} {band.label(submission.band)}" if submission.band else submission.call


@dataclass(frozen=True)
class Manager:
    """One person deciding on one contest, for one reason. The methods raise Refused."""

    robot: Robot
    contest: Contest
    who: str
    why: str

    def decide_qso(self, entry: Entry, line: int, *, counts: bool, worked: str = "") -> Decision:
        """`worked` tells apart the QSOs of one line."""
        if self.robot.now() <= self.contest.deadline:
            raise Refused(
                f"QSOs can be decided once the logs are in, after {self.contest.deadline:%Y-%m-%d}."
            )
        report = checked_entry(self.robot, self.contest, entry).report
        on_line = [row for row in report.rows if row.line == line]
        if not on_line:
            raise Refused(f"Line {line} of the log of {title(entry.submission)} is not a QSO.")
        nth = _which_qso(on_line, worked, counts=counts)
        row = on_line[nth]
        if (row.verdict in SCORING) if counts else (row.verdict is QsoVerdict.VOIDED):
            raise Refused(f"The QSO with {row.call} on line {line} is already {row.verdict}.")
        twin = next((r for r in report.scoring if call.base(r.call) == call.base(row.call)), None)
        if twin and row.verdict is QsoVerdict.DUPE:
            raise Refused(
                f"Line {line} is a dupe: {row.call} counts on line {twin.line}. Void that one first."
            )
        submission = entry.submission
        data = {"file": submission.file, "position": submission.position, "line": line, "nth": nth}
        kind = results.REINSTATE if counts else results.VOID
        return self._record(kind, f"{title(submission)} line {line} ({row.call})", data)

    def set_category(self, entry: Entry, code: str) -> Decision:
        book = self.contest.book
        category = header.named_category(code, book)
        if category is None or category.band != entry.band:
            codes = ", ".join(each.code for each in book.categories_on(entry.band)) or "none"
            raise Refused(f"{code!r} is no category for {title(entry.submission)}. That band has: {codes}.")
        return self.amend(entry, {"PSect": category.code})

    def amend(self, entry: Entry, changes: Mapping[str, str]) -> Decision:
        """Refuses a change that would be rejected in a mailed log, rather than make it a control log."""
        if unknown := [key for key in changes if key.lower() not in HEADER_KEYS]:
            raise Refused(f"{unknown[0]!r} is no key of an EDI header, such as PWWLo, PClub, SPowe or MOpe1.")
        before = entry.submission
        known = {error.code for error in logs.judge_again(self.robot, before).errors}
        written = " ".join(f"{HEADER_KEYS[key.lower()]}={value}" for key, value in changes.items())
        with self.robot.db.transaction():
            others = {each.submission.id for each in entries.of_contest(self.robot, self.contest)}
            data = {"receipt": before.id, "changes": dict(changes)}
            decision = self._record("header", f"{title(before)} {written}", data)
            after = {e.submission.id: e.submission for e in entries.of_contest(self.robot, self.contest)}
            if others - set(after):
                raise Refused(f"Not changed: {written} is not valid, or another log has that call and band.")
            errors = [e for e in logs.judge_again(self.robot, after[before.id]).errors if e.code not in known]
            if errors:
                said = (self.robot.templates.say(error, "en", "trofei/findings") for error in errors)
                raise Refused(f"Not changed: the log would be rejected. {' '.join(said)}")
        return decision

    def make_control(self, entry: Entry) -> Decision:
        """§12."""
        if entry.status == Status.CONTROL:
            raise Refused(f"The log of {title(entry.submission)} is already a control log.")
        return self._record(
            "control", title(entry.submission), {"station": entry.station, "band": entry.band}
        )

    def accept_late(self, name: str, band_name: str | None) -> Decision:
        """§12a. The late log need not be in force: it may correct one that came in time."""
        sent = submissions.of_contest(self.robot.db, self.contest.id)
        late = [s for s in sent if _is_named(s, name, band_name) and "late" in s.reasons]
        if not late:
            raise Refused(f"No late log of {name} has come for {self.contest.id}.")
        _need_one_band(late)
        newest = max(late, key=lambda submission: (submission.counts, submission.id))
        if newest.hold not in (None, "released"):
            raise Refused(f"The late log of {newest.call} is {newest.hold}: see `ari-robot held list`.")
        in_force = entries.in_force(self.robot, self.contest, newest.station, newest.band)
        if in_force and in_force.submission.id == newest.id and "late" not in in_force.reasons:
            raise Refused(f"The late log of {title(newest)} is already accepted.")
        return self._on_receipt("accept-late", newest)

    def admit(self, entry: Entry) -> Decision:
        if entry.submission.vouched:
            raise Refused(f"The log of {title(entry.submission)} already counts against its partners.")
        return self._on_receipt("admit", entry.submission)

    def withdraw(self, entry: Entry) -> Decision:
        return self._on_receipt("withdraw", entry.submission)

    def disqualify(self, name: str) -> Decision:
        """§14: the station, on every band."""
        own = [e for e in entries.of_contest(self.robot, self.contest) if _is_named(e.submission, name, None)]
        if not own:
            raise Refused(_no_log(self.contest, name, None))
        if any(entry.status == Status.DISQUALIFIED for entry in own):
            raise Refused(f"{own[0].station} is already disqualified.")
        return self._record("disqualify", own[0].station, {"station": own[0].station})

    def _on_receipt(self, kind: str, submission: Submission) -> Decision:
        return self._record(kind, f"{title(submission)} receipt {submission.id}", {"receipt": submission.id})

    def _record(self, kind: str, target: str, data: Mapping[str, Any]) -> Decision:
        return decisions.record(
            self.robot, entries.DESK, self.contest.id, kind, target, who=self.who, why=self.why, data=data
        )


def _which_qso(on_line: Sequence[Row], worked: str, *, counts: bool) -> int:
    """Of several with the station `worked`, the first that the decision would change."""
    line = on_line[0].line
    if not worked and len(on_line) > 1:
        raise Refused(
            f"Line {line} has {len(on_line)} QSOs: say which with --worked, as in --worked {on_line[0].call}."
        )
    station = call.base(call.normalise(worked))
    named = [nth for nth, row in enumerate(on_line) if not worked or call.base(row.call) == station]
    if not named:
        raise Refused(f"Line {line} has no QSO with {worked}.")
    return next((nth for nth in named if (on_line[nth].verdict in SCORING) != counts), named[0])


def _is_named(submission: Submission, name: str, band_name: str | None) -> bool:
    named = name == str(submission.id) or submission.station == call.base(call.normalise(name)) != ""
    return named and band_name in (None, submission.band)


def _need_one_band(found: Sequence[Submission]) -> None:
    bands = list(dict.fromkeys(band.label(each.band) if each.band else "?" for each in found))
    if len(bands) > 1:
        raise Refused(f"{found[0].station} has logs on {', '.join(bands)}: say which with --band.")


def _no_log(contest: Contest, name: str, band_name: str | None) -> str:
    where = f" on {band.label(band_name)}" if band_name else ""
    return f"{contest.id} has no log in force for {name}{where}. `ari-robot entries {contest.id}` lists them."
