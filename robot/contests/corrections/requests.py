"""§11.4c: a reply to a check report asks for a correction, and the manager's answer is mailed back."""

import re
from datetime import datetime

from robot.basics import plain
from robot.contests.intake import entries, new_logs
from robot.contests.prizes import strays
from robot.contests.prizes.reading.prize_choice import is_out_of_office
from robot.contests.publication.event import event
from robot.core import admission, decisions, languages, notices, post, typed, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Action
from robot.wording.refusal import Refused
from rules.findings import Finding
from rules.radio import call
from storage import corrections, finals, inbox, publications, submissions
from storage.corrections import Correction
from storage.decisions import Decision
from storage.holds import Owner
from storage.publications import Edition

TOPIC = "corrections.request"
CATALOGUE = "corrections/notices"
ANSWERED = "correction-answer"
_LONGEST_TEXT = 20_000
_ABOUT_RESULTS = re.compile(
    r"\b(?:qso|logs?\b|rettific|correz|correct|error|sbagl|wrong|mistake|punt|point|score|loca?tor|categor"
    r"|classific|result|collegament|ricorso|reclam|appeal|verific|controll|check|rapport|report)",
    re.IGNORECASE,
)


def on_reply(robot: Robot, letter: Letter) -> Action | None:
    """For a reply to a check report or to a mail about a request. `about` is `SCOPE:CALL:...` in both."""
    take_log = new_logs.take(robot, letter)
    if typed.is_courtesy(_text(letter)) and (acknowledge := unclaimed.acknowledge(letter)):
        return take_log or acknowledge
    scope, sign = letter.about.split(":")[:2]
    if not letter.has_documents and not take_log:
        if is_out_of_office(_text(letter)) and not _ABOUT_RESULTS.search(_text(letter)):
            return lambda: "not answered: out of office"
        if finals.is_final(robot.db, scope) and (about_a_prize := strays.take(robot, letter)):
            return about_a_prize

    def act() -> str:
        logs = [take_log()] if take_log else []
        if take_log and _is_only_the_next_log(robot, letter, scope):
            return logs[0]
        return "; ".join([*logs, _request(robot, letter, scope, call.base(sign))])

    return act


def add(robot: Robot, scope: str, station: str, address: str, text: str) -> Correction:
    """A request that reached the manager in another way. Raises Refused."""
    with robot.db.transaction():
        if not publications.latest(robot.db, scope):
            raise Refused(f"The results of {scope} are not published, so there is nothing to correct yet.")
        if finals.is_final(robot.db, scope):
            raise Refused(
                f"The results of {scope} are final. `ari-robot publish {scope} --reopen` opens them."
            )
        return _store(robot, scope, station, address, robot.now(), text, ())


def answer(robot: Robot, request_id: int, text: str, *, who: str) -> Correction:
    """Closes a request. With an empty text nothing is mailed. Raises Refused."""
    with robot.db.transaction():
        request = get(robot, request_id)
        if request.answered:
            raise Refused(f"Request {request_id} was already closed by {request.answered_by}.")
        corrections.set_answer(robot.db, request.id, text, who, robot.now())
        notices.clear(robot, _key(request))
        target, data = f"{request.station}, request {request.id}", {"request": request.id}
        decision = decisions.record(
            robot, entries.DESK, request.scope, ANSWERED, target, who=who, why=plain.line(text), data=data
        )
        if text:
            _mail_answer(robot, request, text, f"correction-answer:{decision.id}")
    return request


def get(robot: Robot, request_id: int) -> Correction:
    request = corrections.get(robot.db, request_id)
    if request is None:
        raise Refused(f"There is no request {request_id}. `ari-robot corrections list` shows them.")
    return request


def decided(robot: Robot, decision: Decision) -> None:
    """Undoing an answer opens the request again."""
    if decision.kind == ANSWERED and decision.undone_at:
        corrections.set_answer(robot.db, decision.data["request"], "", "", None)
        _ask_manager(robot, get(robot, decision.data["request"]))


def _text(letter: Letter) -> str:
    return letter.written or typed.subject(letter)


def _is_only_the_next_log(robot: Robot, letter: Letter, scope: str) -> bool:
    """People send a new contest's log as a reply to the robot's last mail."""
    sent = [each for each in submissions.from_sender(robot.db, letter.sender) if each.inbound == letter.id]
    return bool(sent) and all(each.contest != scope for each in sent)


def _request(robot: Robot, letter: Letter, scope: str, station: str) -> str:
    edition = publications.latest(robot.db, scope)
    text = _text(letter)
    still_open = corrections.unanswered(robot.db, scope)
    earlier = next((r for r in still_open if (r.station, r.address) == (station, letter.sender)), None)
    if earlier:
        joined = f"{earlier.text}\n\n{text}"[:_LONGEST_TEXT]
        corrections.extend(robot.db, earlier.id, joined, (*earlier.mails, letter.id))
        request = get(robot, earlier.id)
        _ask_manager(robot, request)
    elif edition and letter.arrived > edition.open_until and not _was_told_late(letter, edition):
        return _too_late(robot, letter, scope, station, edition.open_until)
    else:
        request = _store(robot, scope, station, letter.sender, letter.arrived, text, (letter.id,))
    values = {"request": request, "added": earlier is not None, **event(robot, scope)}
    _reply(
        robot,
        letter,
        post.Draft("correction", "corrections/received", letter.language, values, TOPIC, letter.about),
    )
    return f"correction request {request.id}"


def _was_told_late(letter: Letter, edition: Edition) -> bool:
    """Says whether it answers a check report that only left after the last day, and does so promptly."""
    report = letter.answering
    if (
        report is None
        or report.kind != "check-report"
        or not report.sent
        or report.sent <= edition.open_until
    ):
        return False
    return letter.arrived - report.sent <= edition.open_until - edition.published


def _store(
    robot: Robot, scope: str, station: str, address: str, arrived: datetime, text: str, mails: tuple[int, ...]
) -> Correction:
    request = corrections.add(
        robot.db,
        scope=scope,
        station=station,
        address=address,
        language=languages.of_call(station),
        arrived=arrived,
        text=text[:_LONGEST_TEXT],
        mails=list(mails),
    )
    _ask_manager(robot, request)
    return request


def _too_late(robot: Robot, letter: Letter, scope: str, station: str, until: datetime) -> str:
    values = {"until": until, **event(robot, scope)}
    _reply(
        robot,
        letter,
        post.Draft("correction-late", "corrections/late", letter.language, values, TOPIC, letter.about),
    )
    finding = Finding(
        "late", values={"scope": scope, "station": station, "text": plain.line(letter.written, 200)}
    )
    notices.news(
        robot,
        entries.DESK,
        f"inbound:{letter.id}",
        CATALOGUE,
        finding,
        f"inbox show {letter.id}",
        scope=scope,
    )
    return "correction request after the time"


def _reply(robot: Robot, letter: Letter, draft: post.Draft) -> None:
    """Under a tag of its own, since an attached log has had the answer."""
    if letter.may_be_answered:
        post.tell(robot, letter.arrival, letter.sender, "correction", draft, thread=letter.thread)


def _mail_answer(robot: Robot, request: Correction, text: str, key: str) -> None:
    received = filter(None, (inbox.get(robot.db, mail) for mail in reversed(request.mails)))
    values = {"request": request, "answer": text, **event(robot, request.scope)}
    about = f"{request.scope}:{request.station}"
    draft = post.Draft("correction-answer", "corrections/answer", request.language, values, TOPIC, about)
    post.send(robot, entries.DESK, request.address, key, draft, thread=[mail.message_id for mail in received])


def _ask_manager(robot: Robot, request: Correction) -> None:
    known = admission.addresses(robot, Owner(entries.DESK, request.scope, request.station))
    values = {
        "number": request.id,
        "scope": request.scope,
        "station": request.station,
        "sender": request.address,
        "stranger": bool(known) and request.address not in known,
        "text": plain.line(request.text, 600),
        "final": finals.is_final(robot.db, request.scope),
    }
    commands = (
        f'corrections answer {request.id} "TEXT"',
        f"corrections show {request.id}",
        f"corrections close {request.id}",
    )
    notices.clear(robot, _key(request))
    finding = Finding("correction", values=values)
    notices.ask(robot, entries.DESK, _key(request), CATALOGUE, finding, *commands, scope=request.scope)


def _key(request: Correction) -> str:
    return f"correction:{request.id}"
