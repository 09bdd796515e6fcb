"""The mails about submitted logs: the one answer to the sender, and word to the other addresses on file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from robot.contests.intake import entries
from robot.contests.intake.intake import Taken
from robot.contests.intake.log_kinds import STATIONS, LogKind
from robot.core import admission, languages, notices, objections, post
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic, Urgency, action
from robot.core.plugin import Effect
from robot.inbound.reply import assent, has_question
from robot.wording.phrase import Catalogue
from rules.findings import Finding
from rules.trofei.intake import Status
from storage import holds
from storage.holds import Hold

_CONTROL_LOG = re.compile(r"\b(?:(?:control|check)[ -]?log|log (?:di|per) controllo)\b", re.IGNORECASE)

ANSWER_TOPIC = STATIONS.answer_topic
REPLACED_TOPIC = STATIONS.replaced_topic
_say = Catalogue("trofei/notices")


@dataclass(frozen=True)
class Submitted:
    log_kind: LogKind
    taken: Sequence[Taken]
    """By receipt number."""
    damaged: Sequence[Finding]
    asks_manager: bool
    """The text that came with the logs is for a manager: the door passes it on."""


def answer(
    robot: Robot,
    arrival: Arrival,
    taken: Sequence[Taken],
    damaged: Sequence[Finding] = (),
    skipped: Sequence[Finding] = (),
    text: str = "",
) -> Submitted:
    """Answers a station. `damaged` are logs that could not be read, `skipped` files not opened."""
    return send(robot, arrival, draft_of(robot, taken, arrival.language, damaged, skipped), STATIONS, text)


def send(robot: Robot, arrival: Arrival, draft: post.Draft, log_kind: LogKind, text: str = "") -> Submitted:
    """Sends what `draft_of` made, and tells all others who must know. `text` is what the sender wrote."""
    taken = sorted(draft.values["taken"], key=lambda item: item.submission.id)
    damaged = draft.values["damaged"]
    answered = post.answer(robot, arrival, draft)
    for item in taken:
        _tell_addresses_on_file(robot, arrival, item, log_kind, skip=arrival.sender if answered else "")
    asks = answered and _asks_something(text, taken)
    if not asks and (damaged or not (answered or arrival.distrusted)):
        values = {"sender": arrival.sender, "calls": [t.submission.call or "?" for t in taken[:10]]}
        phrase = _say("damaged-log", **values) if damaged else _say("unanswered-log", **values)
        key, subject = f"inbound:{arrival.id}", Subject(Topic.INBOUND, arrival.id)
        show = action("inbox.show", arrival.id)
        notices.post(robot, entries.DESK, key, subject, phrase, show, urgency=Urgency.NEWS)
    return Submitted(log_kind, taken, damaged, asks)


def settled(robot: Robot, hold: Hold, log_kind: LogKind = STATIONS) -> post.Draft | None:
    """Lets the entries follow a hold's new state, and drafts the word for its sender."""
    entries.changed(robot, hold.scope)
    submission = log_kind.get(robot.db, hold.item)
    language = languages.of_call(submission.call)
    judgement = log_kind.judge_again(robot, submission)
    if hold.state == holds.State.RELEASED and judgement.contest:
        entry = log_kind.in_force(robot, judgement.contest, submission.station, submission.band)
        in_force = entry is not None and entry.submission.id == submission.id
        taken = Taken(submission, judgement, None if in_force else entry, in_force=in_force)
        return draft_of(robot, [taken], language, log_kind=log_kind)
    if hold.state == holds.State.REFUSED:
        values = {"submission": submission, "contest": judgement.contest}
        return post.Draft(
            "status", "trofei/refused", language, values, objections.TOPIC, objections.about(hold.owner)
        )
    return None


def objection(robot: Robot, letter: Letter, log_kind: LogKind = STATIONS) -> Effect | None:
    """Takes a reply that mends nothing, to the word that a log is held, as its sender's objection."""
    if letter.answering is None or letter.answering.kind != "held" or assent(letter.written):
        return None
    told = (log_kind.get(robot.db, receipt) for receipt in letter.receipts)
    owners = [log_kind.owner_of(log) for log in told if log.hold in ("held", "refused") or log.inert]
    return objections.take(robot, letter, owners) if owners else None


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


def _asks_something(text: str, taken: Sequence[Taken]) -> bool:
    """Says whether the text asks a question, or calls a log that competes a control log."""
    competes = any(item.submission.status == Status.ACCEPTED for item in taken)
    return has_question(text) or (competes and bool(_CONTROL_LOG.search(text)))


def _tell_addresses_on_file(
    robot: Robot, arrival: Arrival, item: Taken, log_kind: LogKind, skip: str
) -> None:
    """Tells the owner of every replacement, so that it can be undone: a From line can be forged."""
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
        if address != skip and not (item.new_address and address == arrival.sender):
            post.tell(robot, arrival, address, f"replaced-{submission.id}", draft)
