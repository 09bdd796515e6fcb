"""The mails about listeners' logs. Those that say the same as a station's use its templates."""

from collections.abc import Sequence

from robot import languages
from robot.context import Robot
from robot.desks import guard, notices
from robot.desks.letter import Letter
from robot.desks.swl import entries, form
from robot.desks.trofei.entries import DESK, changed
from robot.desks.trofei.intake import Taken
from robot.outbound import post
from rules.findings import Finding
from rules.trofei.intake import Status
from storage import swl
from storage.holds import Hold, State

ANSWER_TOPIC = "swl.answer"
REPLACED_TOPIC = "swl.replaced"
_NEEDS_THE_FORM = frozenset({"table-missing-column", "table-no-header"})


def answer(robot: Robot, letter: Letter, taken: Sequence[Taken], skipped: Sequence[Finding] = ()) -> str:
    """`skipped` are the files that could not be opened. Returns the outcome."""
    answered = post.answer(robot, letter, _draft(robot, taken, skipped, letter.language))
    for item in taken:
        _tell_addresses_on_file(robot, letter, item, skip=letter.sender if answered else "")
    if not (answered or letter.distrusted):
        values = {"sender": letter.sender, "calls": [item.submission.call or "SWL" for item in taken[:10]]}
        finding, command = Finding("unanswered-log", values=values), f"inbox show {letter.id}"
        notices.news(robot, DESK, f"inbound:{letter.id}", "trofei/notices", finding, command)
    return ", ".join(
        f"SWL {item.submission.call or '?'} {item.submission.band or '?'} "
        f"{'held' if item.held else item.submission.status} (receipt {item.submission.id})"
        for item in taken
    )


def settled(robot: Robot, hold: Hold) -> None:
    """Tells the sender of a held log what became of it."""
    changed(robot, hold.scope)
    submission = swl.get(robot.db, hold.item)
    contest = robot.editions.contest(hold.scope)
    language = languages.of_call(submission.call)
    if hold.state == State.RELEASED and contest:
        entry = entries.in_force(robot, contest, *submission.slot)
        in_force = entry is not None and entry.submission.id == submission.id
        taken = Taken(
            submission, entries.judge_again(robot, submission), None if in_force else entry, in_force
        )
        draft = _draft(robot, [taken], (), language)
    elif hold.state == State.REFUSED and hold.sender not in guard.addresses(robot, hold.owner):
        draft = post.Draft(
            "status", "trofei/refused", language, {"submission": submission, "contest": contest}
        )
    else:
        return
    post.send(robot, DESK, hold.sender, f"hold:{hold.id}:{hold.state}", draft)


def _draft(robot: Robot, taken: Sequence[Taken], skipped: Sequence[Finding], language: str) -> post.Draft:
    if any(item.submission.status == Status.REJECTED and not item.held for item in taken):
        kind = "error-report"
    else:
        kind = "held" if any(item.held for item in taken) else "receipt"
    language = next((languages.of_call(t.submission.call) for t in taken if t.submission.call), language)
    needs_form = any(not _NEEDS_THE_FORM.isdisjoint(item.submission.reasons) for item in taken)
    values = {
        "kind": kind,
        "taken": taken,
        "skipped": skipped,
        "has_form": needs_form,
        "latest": robot.editions.latest(robot.now()),
    }
    about = ",".join(str(item.submission.id) for item in taken)
    attachments = form.forms(language) if needs_form else ()
    return post.Draft(kind, "swl/answer", language, values, ANSWER_TOPIC, about, attachments)


def _tell_addresses_on_file(robot: Robot, letter: Letter, item: Taken, skip: str) -> None:
    """A From line can be forged, so the owner hears of every replacement, and can undo it."""
    if not (item.replaces or item.new_address):
        return
    receipt, language = item.submission.id, languages.of_call(item.submission.call)
    draft = post.Draft(
        "replacement", "trofei/replaced", language, {"item": item}, REPLACED_TOPIC, str(receipt)
    )
    others = set(guard.addresses(robot, entries.owner_of(item.submission))) - {skip}
    for address in sorted(others - {letter.sender} if item.new_address else others):
        post.tell(robot, letter, address, f"replaced-{receipt}", draft)
