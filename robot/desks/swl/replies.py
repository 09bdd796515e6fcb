"""A listener's replies: a missing or wrong identifier or locator, or the undoing of a replacement."""

from msgspec.structs import replace

from robot.context import Robot
from robot.desks import guard, notices
from robot.desks.desk import Action
from robot.desks.letter import Letter
from robot.desks.swl import answers, entries, intake, new_logs
from robot.desks.trofei.entries import DESK
from robot.desks.trofei.intake import Offer
from robot.inbound.reply import assent
from robot.outbound import post
from robot.readers import listener
from rules.findings import Finding
from rules.trofei import swl_intake
from rules.trofei.calendar import Contest
from rules.trofei.entries import Submission, precedence
from storage import files, finals, holds, swl


def on_answer(robot: Robot, letter: Letter) -> Action | None:
    if pasted := new_logs.take(robot, letter):
        return pasted
    offers = [offer for submission in _told(robot, letter) if (offer := _amended(robot, letter, submission))]
    if offers:
        return lambda: answers.answer(robot, letter, [intake.take(robot, letter, o) for o in offers])
    if letter.answering and letter.answering.kind == "error-report" and assent(letter.written):
        return None  # An OK mends nothing.
    return on_replacement(robot, letter)


def on_replacement(robot: Robot, letter: Letter) -> Action | None:
    agrees = assent(letter.written)
    if agrees is not False:
        return (lambda: "acknowledged") if agrees else None
    undoable = [
        (s, contest) for s in _told(robot, letter) if (contest := _contest_if_undoable(robot, letter, s))
    ]
    if not undoable:
        return None

    def act() -> str:
        results = []
        for submission, contest in undoable:
            _undo(robot, letter, submission, contest)
            results.append((submission, contest, entries.in_force(robot, contest, *submission.slot)))
        post.answer(
            robot, letter, post.Draft("status", "trofei/undone", letter.language, {"results": results})
        )
        return "withdrew receipt " + ", ".join(str(submission.id) for submission, _ in undoable)

    return act


def _told(robot: Robot, letter: Letter) -> list[Submission]:
    return [swl.last_version(robot.db, int(number)) for number in letter.about.split(",")]


def _amended(robot: Robot, letter: Letter, current: Submission) -> Offer | None:
    """What the log lacks may be given bare. A change takes a label, so that a signature makes none."""
    had = current.station, current.changes["locator"]
    name = listener.identifier([letter.written], labelled_only=bool(had[0])) or had[0]
    name = name or listener.parse(letter.written.strip().partition("\n")[0][:40])
    square = listener.locator([letter.written], labelled_only=bool(had[1])) or had[1]
    if (name, square) == had or not _may_amend(robot, letter, current):
        return None
    log = replace(entries.load(robot, current), call=name, locator=square)
    judgement = swl_intake.judge(log, robot.editions, letter.arrived)
    return Offer(judgement, files.get(robot.db, current.file), current.file_name, 0, amends=current.id)


def _may_amend(robot: Robot, letter: Letter, current: Submission) -> bool:
    """Not a stranger, and not a log that a later one has replaced."""
    if letter.sender != current.sender and not guard.allows(robot, entries.owner_of(current), letter):
        return False
    contest = robot.editions.contest(current.contest or "")
    entry = entries.in_force(robot, contest, *current.slot) if contest else None
    return not (
        entry and entry.submission.id > current.id and precedence(entry.submission) > precedence(current)
    )


def _contest_if_undoable(robot: Robot, letter: Letter, submission: Submission) -> Contest | None:
    contest = robot.editions.contest(submission.contest or "")
    if contest is None or finals.is_final(robot.db, contest.id):
        return None
    entry = entries.in_force(robot, contest, *submission.slot)
    if entry is None or entry.submission.id != submission.id:
        return None
    earlier = (s for s in swl.of_contest(robot.db, contest.id) if s.id < submission.id and s.counts)
    replaced = any(s.slot == submission.slot for s in earlier)
    offered = replaced or (letter.answering is not None and letter.answering.topic == answers.REPLACED_TOPIC)
    return contest if offered and guard.allows(robot, entries.owner_of(submission), letter) else None


def _undo(robot: Robot, letter: Letter, submission: Submission, contest: Contest) -> None:
    """Back to before the log that the robot's mail told of: its amendments go too."""
    told = {int(number) for number in letter.about.split(",")}
    version = submission
    while True:
        entries.decide(
            robot, "withdraw", version, who=letter.sender, why="undone by reply from an address on file"
        )
        if version.id in told or version.amends is None:
            break
        version = swl.get(robot.db, version.amends)
    if submission.sender != letter.sender:
        holds.clear_part(robot.db, entries.owner_of(submission))
    values = {
        "call": submission.call,
        "band": submission.band,
        "receipt": submission.id,
        "who": letter.sender,
    }
    finding = Finding("undone", values=values)
    notices.news(robot, DESK, f"undone:{submission.id}", "trofei/notices", finding, scope=contest.id)
