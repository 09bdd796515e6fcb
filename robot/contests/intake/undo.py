"""An address on file undoes a replacement by replying to the mail that told of it."""

from collections.abc import Mapping

from robot.contests.intake.decided import Withdrawn
from robot.contests.intake.entries import DESK, withdrawn
from robot.contests.intake.log_kinds import STATIONS, LogKind
from robot.core import admission, decisions, languages, notices, objections, post, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic, Urgency
from robot.core.plugin import Effect
from robot.inbound.reply import assent, is_thanks
from robot.wording.phrase import Catalogue
from rules.trofei.calendar import Contest
from rules.trofei.entries import Submission
from rules.trofei.intake import Status
from storage import finals, holds

_say = Catalogue("trofei/notices")


def on_reply(robot: Robot, letter: Letter, log_kind: LogKind = STATIONS) -> Effect | None:
    agrees = assent(letter.written)
    if agrees is not False:
        return unclaimed.acknowledge(letter) if agrees or is_thanks(letter.written) else None
    told = (log_kind.get(robot.db, receipt) for receipt in letter.receipts)
    undoable = [(s, contest) for s in told if (contest := _contest_if_undoable(robot, letter, s, log_kind))]
    if not undoable:
        return None

    def act() -> str:
        results = []
        for submission, contest in undoable:
            is_news = _withdraw(robot, letter, submission, log_kind)
            results.append((submission, contest, log_kind.in_force(robot, contest, *submission.slot)))
            if is_news:
                values = {"results": results[-1:], "by": letter.sender}
                _tell_others(robot, letter, submission, values, log_kind)
        values = {"results": results, "by": ""}
        post.answer(robot, letter.arrival, post.Draft("status", "trofei/undone", letter.language, values))
        return "withdrew receipt " + ", ".join(str(submission.id) for submission, _ in undoable)

    return act


def _contest_if_undoable(
    robot: Robot, letter: Letter, submission: Submission, log_kind: LogKind
) -> Contest | None:
    contest = robot.calendar.contest(submission.contest or "")
    if contest is None or not submission.counts or finals.is_final(robot.db, contest.id):
        return None
    if not admission.allows(robot, log_kind.owner_of(submission), letter.arrival):
        return None
    if letter.topic == log_kind.replaced_topic:
        return contest
    if submission.amends and submission.status == Status.REJECTED:
        return None  # This "no" is to the lines that the error report suggests.
    earlier = (s for s in log_kind.of_contest(robot.db, contest.id) if s.id < submission.id and s.counts)
    return contest if any(s.slot == submission.slot for s in earlier) else None


def _withdraw(robot: Robot, letter: Letter, submission: Submission, log_kind: LogKind) -> bool:
    """Withdraws a log, and says whether that is news.

    Its amendments go with it, and so does an address that was on file for this band alone.
    """
    scope = submission.contest or ""
    gone = withdrawn(robot, scope)
    doomed = {submission.id}
    for later in log_kind.of_contest(robot.db, scope):
        if later.amends in doomed:
            doomed.add(later.id)
    for receipt in sorted(doomed - gone):
        target = f"{log_kind.label}{submission.call} {submission.band}, receipt {receipt}"
        why = "undone by reply from an address on file"
        decisions.decide(robot, letter.arrival.actor, DESK, scope, target, Withdrawn(receipt), why=why)
    if submission.sender != letter.sender:
        holds.clear_part(robot.db, log_kind.owner_of(submission))
    phrase = _say(
        "undone", call=submission.call, band=submission.band, receipt=submission.id, who=letter.sender
    )
    key, subject = f"undone:{submission.id}", Subject(Topic.RECEIPT, submission.id)
    notices.post(robot, DESK, key, subject, phrase, urgency=Urgency.NEWS, scope=scope)
    return bool(doomed - gone)


def _tell_others(
    robot: Robot, letter: Letter, submission: Submission, values: Mapping[str, object], log_kind: LogKind
) -> None:
    """Tells whoever holds a receipt for the log, or is on file, that it no longer counts."""
    language, about = languages.of_call(submission.call), objections.about(log_kind.owner_of(submission))
    draft = post.Draft("status", "trofei/undone", language, values, objections.TOPIC, about)
    concerned = {submission.sender, *admission.addresses(robot, log_kind.owner_of(submission))}
    for address in sorted(concerned - {letter.sender}):
        post.tell(robot, letter.arrival, address, f"undone-{submission.id}", draft)
