"""§5: each listener's check report."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from robot.contests.adjudication import privacy, reach, reports
from robot.contests.listeners import entries
from robot.contests.publication import edition, paths
from robot.core import languages, post
from robot.core.context import Robot
from robot.core.pages import in_language
from rules.findings import Finding
from rules.trofei import swl
from rules.trofei.calendar import Contest
from rules.trofei.corrections import leave_by
from rules.trofei.entries import Submission
from rules.trofei.rankings.model import Kind, Result
from storage.publications import Edition


class _Report(NamedTuple):
    result: Result
    rank: int | None
    lost: list[swl.Hearing]


def mail_reports(
    robot: Robot, contest: Contest, editions: Sequence[Edition], *, spared: reach.Spared = ()
) -> None:
    """Queues the listeners' check reports.

    A mail's key names the edition since which its report has been the same, so it goes once.
    """
    found = entries.of_contest(robot, contest)
    in_force = {(entry.call, entry.band): entry.submission for entry in found}
    if not in_force:
        return
    history = [_reports(robot, each) for each in editions]
    for (call, band), report in history[-1].items():
        changes = (n for n, earlier in enumerate(history, 1) if earlier.get((call, band)) != report)
        since = max(changes, default=0) + 1
        submission = in_force.get((call, band)) or in_force.get((call.removesuffix("/SWL"), band))
        if submission is None:
            continue
        draft = _draft(contest, editions[-1], _with_own_sheet_names(robot, report, submission))
        for address in reach.recipients(robot, entries.owner_of(submission), spared):
            post.send(robot, "trofei", address, f"check-report:{draft.about}:{since}:{address}", draft)


def _reports(robot: Robot, published: Edition) -> dict[tuple[str, str], _Report]:
    summary = edition.summary(robot, published)
    results = summary.results_by_place()
    ranks = {(p.name, r.band): p.rank for r in summary.rankings if r.kind is Kind.SWL for p in r.places}
    return {
        slot: _Report(
            results[slot], ranks.get(slot), [h for h in log.hearings if h.verdict not in swl.SCORING]
        )
        for log in edition.logs(robot, published)
        if results[slot := (log.call, log.band)].listener
    }


def _with_own_sheet_names(robot: Robot, report: _Report, submission: Submission) -> _Report:
    """Puts the listener's own names of sheets back.

    An edition is public, and has only a number for a name that may be personal.
    """
    if not any(hearing.sheet for hearing in report.lost):
        return report
    public = privacy.sheet_names(map(swl.sheet, entries.load(robot, submission).qsos))
    own = {shown: name for name, shown in public.items()}
    return report._replace(lost=[replace(h, sheet=own.get(h.sheet, h.sheet)) for h in report.lost])


def _draft(contest: Contest, latest: Edition, report: _Report) -> post.Draft:
    call, band = report.result.call, report.result.band
    language = languages.of_call(call)
    page = in_language(paths.entrant(latest, call, band), language)
    values = {**report._asdict(), "contest": contest, "edition": latest, "page": page, "finding": Finding}
    about = f"{contest.id}:{call}:{band}"
    return post.Draft(
        "check-report",
        "publication/swl-report",
        language,
        values,
        reports.TOPIC,
        about,
        expires=leave_by(latest.open_until),
    )
