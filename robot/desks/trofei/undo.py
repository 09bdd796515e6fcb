"""An address on file undoes a replacement by replying to the mail that told of it."""

from collections.abc import Mapping

from robot import languages
from robot.context import Robot
from robot.desks import decisions, guard, notices, unclaimed
from robot.desks.desk import Action
from robot.desks.letter import Letter
from robot.desks.trofei.entries import DESK, withdrawn
from robot.desks.trofei.series import STATIONS, Series
from robot.inbound.reply import assent, is_thanks
from robot.outbound import post
from rules.findings import Finding
from rules.trofei.calendar import Contest
from rules.trofei.entries import Submission
from rules.trofei.intake import Status
from storage import finals, holds


def on_reply(robot: Robot, letter: Letter, series: Series = STATIONS) -> Action | None:
    agrees = assent(letter.written)
    if agrees is not False:
        return unclaimed.acknowledge(letter) if agrees or is_thanks(letter.written) else None
    told = (series.get(robot.db, receipt) for receipt in letter.receipts)
    undoable = [(s, contest) for s in told if (contest := _contest_if_undoable(robot, letter, s, series))]
    if not undoable:
        return None

    def act() -> str:
        results = []
        for submission, contest in undoable:
            is_news = _withdraw(robot, letter, submission, series)
            results.append((submission, contest, series.in_force(robot, contest, *submission.slot)))
            if is_news:
                values = {"results": results[-1:], "by": letter.sender}
                _tell_others(robot, letter, submission, values, series)
        values = {"results": results, "by": ""}
        post.answer(robot, letter, post.Draft("status", "trofei/undone", letter.language, values))
        return "withdrew receipt " + ", ".join(str(submission.id) for submission, _ in undoable)

    return act


def _contest_if_undoable(
    robot: Robot, letter: Letter, submission: Submission, series: Series
) -> Contest | None:
    contest = robot.editions.contest(submission.contest or "")
    if contest is None or not submission.counts or finals.is_final(robot.db, contest.id):
        return None
    if not guard.allows(robot, series.owner_of(submission), letter):
        return None
    if letter.topic == series.replaced_topic:
        return contest
    if submission.amends and submission.status == Status.REJECTED:
        return None  # This "no" is to the lines that the error report suggests.
    earlier = (s for s in series.of_contest(robot.db, contest.id) if s.id < submission.id and s.counts)
    return contest if any(s.slot == submission.slot for s in earlier) else None


def _withdraw(robot: Robot, letter: Letter, submission: Submission, series: Series) -> bool:
    """Its amendments go with it, and so does an address that was on file for this band alone.

    False if it had been withdrawn already.
    """
    scope = submission.contest or ""
    gone = withdrawn(robot, scope)
    doomed = {submission.id}
    for later in series.of_contest(robot.db, scope):
        if later.amends in doomed:
            doomed.add(later.id)
    for receipt in sorted(doomed - gone):
        target = f"{series.label}{submission.call} {submission.band}, receipt {receipt}"
        why = "undone by reply from an address on file"
        decisions.record(
            robot, DESK, scope, "withdraw", target, who=letter.sender, why=why, data={"receipt": receipt}
        )
    if submission.sender != letter.sender:
        holds.clear_part(robot.db, series.owner_of(submission))
    values = {
        "call": submission.call,
        "band": submission.band,
        "receipt": submission.id,
        "who": letter.sender,
    }
    finding = Finding("undone", values=values)
    notices.news(robot, DESK, f"undone:{submission.id}", "trofei/notices", finding, scope=scope)
    return bool(doomed - gone)


def _tell_others(
    robot: Robot, letter: Letter, submission: Submission, values: Mapping[str, object], series: Series
) -> None:
    """Whoever holds a receipt for the log, or is on file, must learn that it no longer counts."""
    draft = post.Draft("status", "trofei/undone", languages.of_call(submission.call), values)
    concerned = {submission.sender, *guard.addresses(robot, series.owner_of(submission))}
    for address in sorted(concerned - {letter.sender}):
        post.tell(robot, letter, address, f"undone-{submission.id}", draft)
