"""The mails about submitted logs: the one answer to the sender, and word to the other addresses on file."""

import re
from collections.abc import Sequence

from robot.contests.intake import entries
from robot.contests.intake.intake import Taken
from robot.contests.intake.log_kinds import STATIONS, LogKind
from robot.core import admission, languages, notices, post, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.inbound.reply import has_question
from rules.findings import Finding
from rules.trofei.intake import Status
from storage import holds
from storage.holds import Hold

_CONTROL_LOG = re.compile(r"\b(?:(?:control|check)[ -]?log|log (?:di|per) controllo)\b", re.IGNORECASE)

ANSWER_TOPIC = STATIONS.answer_topic
REPLACED_TOPIC = STATIONS.replaced_topic


def answer(
    robot: Robot,
    letter: Letter,
    taken: Sequence[Taken],
    damaged: Sequence[Finding] = (),
    skipped: Sequence[Finding] = (),
) -> str:
    """`damaged` are logs that could not be read, `skipped` files not opened. Returns the outcome."""
    return send(robot, letter, draft_of(robot, taken, letter.language, damaged, skipped), STATIONS)


def send(robot: Robot, letter: Letter, draft: post.Draft, log_kind: LogKind) -> str:
    """Sends what `draft_of` made, and tells all others who must know. Returns the outcome."""
    taken = sorted(draft.values["taken"], key=lambda item: item.submission.id)
    damaged = draft.values["damaged"]
    answered = post.answer(robot, letter.arrival, draft)
    for item in taken:
        _tell_addresses_on_file(robot, letter, item, log_kind, skip=letter.sender if answered else "")
    if answered and _asks_something(letter, taken):
        unclaimed.ask_manager(robot, letter)
    elif damaged or not (answered or letter.distrusted):
        code = "damaged-log" if damaged else "unanswered-log"
        finding = Finding(
            code, values={"sender": letter.sender, "calls": [t.submission.call or "?" for t in taken[:10]]}
        )
        notices.news(
            robot, entries.DESK, f"inbound:{letter.id}", "trofei/notices", finding, f"inbox show {letter.id}"
        )
    outcomes = [
        f"{log_kind.label}{item.submission.call or '?'} {item.submission.band or '?'} "
        f"{'held' if item.held else item.submission.status} (receipt {item.submission.id})"
        for item in taken
    ]
    return ", ".join([*outcomes, *(f"unreadable: {finding.code}" for finding in damaged)])


def settled(robot: Robot, hold: Hold, log_kind: LogKind = STATIONS) -> None:
    """Tells the sender of a held log what became of it."""
    entries.changed(robot, hold.scope)
    submission = log_kind.get(robot.db, hold.item)
    key = f"hold:{hold.id}:{hold.state}"
    language = languages.of_call(submission.call)
    judgement = log_kind.judge_again(robot, submission)
    if hold.state == holds.State.RELEASED and judgement.contest:
        entry = log_kind.in_force(robot, judgement.contest, submission.station, submission.band)
        in_force = entry is not None and entry.submission.id == submission.id
        taken = Taken(submission, judgement, None if in_force else entry, in_force=in_force)
        post.send(
            robot, entries.DESK, hold.sender, key, draft_of(robot, [taken], language, log_kind=log_kind)
        )
    elif hold.state == holds.State.REFUSED and hold.sender not in admission.addresses(robot, hold.owner):
        values = {"submission": submission, "contest": judgement.contest}
        post.send(
            robot, entries.DESK, hold.sender, key, post.Draft("status", "trofei/refused", language, values)
        )


def draft_of(
    robot: Robot,
    taken: Sequence[Taken],
    language: str,
    damaged: Sequence[Finding] = (),
    skipped: Sequence[Finding] = (),
    *,
    log_kind: LogKind = STATIONS,
) -> post.Draft:
    if damaged or any(item.submission.status == Status.REJECTED and not item.held for item in taken):
        kind = "error-report"
    else:
        kind = "held" if any(item.held for item in taken) else "receipt"
    calls = [item.submission.call for item in taken if item.submission.station]
    values = {
        "kind": kind,
        "series": log_kind.name,
        "has_form": False,
        "taken": sorted(
            taken, key=lambda item: (not item.much_shorter, item.submission.status != Status.REJECTED)
        ),
        "damaged": damaged,
        "skipped": skipped,
        "latest": robot.calendar.latest(robot.now()),
    }
    about = ",".join(str(item.submission.id) for item in taken)
    return post.Draft(
        kind,
        "trofei/answer",
        languages.of_call(calls[0]) if calls else language,
        values,
        log_kind.answer_topic,
        about,
    )


def _asks_something(letter: Letter, taken: Sequence[Taken]) -> bool:
    """A log that competes although the text calls it a control log is the manager's to decide."""
    competes = any(item.submission.status == Status.ACCEPTED for item in taken)
    return has_question(letter.written) or (competes and bool(_CONTROL_LOG.search(letter.written)))


def _tell_addresses_on_file(robot: Robot, letter: Letter, item: Taken, log_kind: LogKind, skip: str) -> None:
    """A From line can be forged, so the owner hears of every replacement, and can undo it."""
    submission = item.submission
    if not (item.replaces or item.new_address):
        return
    language = languages.of_call(submission.call)
    draft = post.Draft(
        "replacement",
        "trofei/replaced",
        language,
        {"item": item},
        log_kind.replaced_topic,
        str(submission.id),
    )
    for address in admission.addresses(robot, log_kind.owner_of(submission)):
        if address != skip and not (item.new_address and address == letter.sender):
            post.tell(robot, letter.arrival, address, f"replaced-{submission.id}", draft)
