"""An address on file undoes a replacement by replying to the mail that told of it."""

from robot.context import Robot
from robot.desks import decisions, guard, notices
from robot.desks.desk import Action
from robot.desks.letter import Letter
from robot.desks.trofei import answers, entries
from robot.inbound.reply import assent
from robot.outbound import post
from rules.findings import Finding
from rules.trofei.calendar import Contest
from rules.trofei.entries import Submission
from storage import decisions as record
from storage import finals, holds, submissions


def on_reply(robot: Robot, letter: Letter) -> Action | None:
    agrees = assent(letter.written)
    if agrees is not False:
        return (lambda: "acknowledged") if agrees else None
    told = (submissions.get(robot.db, int(number)) for number in letter.about.split(",") if number)
    undoable = [(s, contest) for s in told if (contest := _contest_if_undoable(robot, letter, s))]
    if not undoable:
        return None

    def act() -> str:
        results = []
        for submission, contest in undoable:
            _withdraw(robot, letter, submission, contest)
            results.append((submission, contest, entries.in_force(robot, contest, *submission.slot)))
        post.answer(
            robot, letter, post.Draft("status", "trofei/undone", letter.language, {"results": results})
        )
        return "withdrew receipt " + ", ".join(str(submission.id) for submission, _ in undoable)

    return act


def _contest_if_undoable(robot: Robot, letter: Letter, submission: Submission) -> Contest | None:
    contest = robot.editions.contest(submission.contest or "")
    if contest is None or not submission.counts or finals.is_final(robot.db, contest.id):
        return None
    same_station = submissions.of_station(robot.db, contest.id, submission.station)
    replaced = any(s.slot == submission.slot and s.counts and s.id < submission.id for s in same_station)
    offered = replaced or (letter.answering is not None and letter.answering.topic == answers.REPLACED_TOPIC)
    return contest if offered and guard.allows(robot, entries.owner_of(submission), letter) else None


def _withdraw(robot: Robot, letter: Letter, submission: Submission, contest: Contest) -> None:
    """Its amendments go with it, and so does an address that was on file for this band alone."""
    standing = record.standing(robot.db, entries.DESK, contest.id)
    gone = {decision.data["receipt"] for decision in standing if decision.kind == "withdraw"}
    doomed = {submission.id}
    for later in submissions.of_station(robot.db, contest.id, submission.station):
        if later.amends in doomed:
            doomed.add(later.id)
    for receipt in sorted(doomed - gone):
        target = f"{submission.call} {submission.band}, receipt {receipt}"
        why = "undone by reply from an address on file"
        decisions.record(
            robot,
            entries.DESK,
            contest.id,
            "withdraw",
            target,
            who=letter.sender,
            why=why,
            data={"receipt": receipt},
        )
    if submission.sender != letter.sender:
        holds.clear_part(robot.db, entries.owner_of(submission))
    values = {
        "call": submission.call,
        "band": submission.band,
        "receipt": submission.id,
        "who": letter.sender,
    }
    finding = Finding("undone", values=values)
    notices.news(robot, entries.DESK, f"undone:{submission.id}", "trofei/notices", finding, scope=contest.id)
