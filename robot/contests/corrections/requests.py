"""Takes a reply to a check report as a request for a correction, and mails the answer back (§11.4c)."""

import re
from datetime import datetime

from robot.basics import plain
from robot.contests.corrections import window
from robot.contests.intake import entries, new_logs
from robot.contests.prizes import stray_answers
from robot.contests.prizes.reading.prize_choice import is_out_of_office
from robot.contests.publication.event import event
from robot.core import decisions, languages, notices, post, typed, unclaimed
from robot.core.actor import Actor
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Blank, Subject, Topic, Urgency, action
from robot.core.plugin import Effect
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.radio import call
from rules.trofei.corrections import last_moment
from storage import corrections, finals, holds, inbox, publications, submissions
from storage.corrections import Correction
from storage.decisions import Decided, Decision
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
_say = Catalogue("corrections/notices")
_refuse = Catalogue("corrections/refusals")


class _Answered(Decided, frozen=True):
    KIND = ANSWERED
    request: int


def on_reply(robot: Robot, letter: Letter) -> Effect | None:
    """Takes a reply to a check report or to a mail about a request. `about` starts with `SCOPE:CALL`."""
    take_log = new_logs.take(robot, letter)
    if typed.is_courtesy(_text(letter)) and (acknowledge := unclaimed.acknowledge(letter)):
        return take_log or acknowledge
    scope, sign = letter.about.split(":")[:2]
    if not letter.has_documents and not take_log:
        if is_out_of_office(_text(letter)) and not _ABOUT_RESULTS.search(_text(letter)):
            return lambda: "not answered: out of office"
        if finals.is_final(robot.db, scope) and (about_a_prize := stray_answers.take(robot, letter)):
            return about_a_prize

    def act() -> str:
        logs = [take_log()] if take_log else []
        if take_log and _is_only_the_next_log(robot, letter, scope):
            return logs[0]
        return "; ".join([*logs, _request(robot, letter, scope, call.base(sign))])

    return act


def close(robot: Robot, actor: Actor, request_id: int, text: str) -> Correction:
    """Closes a request, and mails the text if there is one. Raises Refused."""
    with robot.db.transaction():
        request = get(robot, request_id)
        if request.answered:
            raise Refused(_refuse("already-closed", number=request_id, who=request.answered_by))
        corrections.set_answer(robot.db, request.id, text, actor.name, robot.now())
        notices.clear(robot, _key(request))
        target = f"{request.station}, request {request.id}"
        decision = decisions.decide(
            robot, actor, entries.DESK, request.scope, target, _Answered(request.id), why=plain.line(text)
        )
        if text:
            _mail_answer(robot, request, text, f"correction-answer:{decision.id}")
    return request


def get(robot: Robot, request_id: int) -> Correction:
    request = corrections.get(robot.db, request_id)
    if request is None:
        raise Refused(_refuse("no-request", number=request_id))
    return request


def decided(robot: Robot, decision: Decision) -> None:
    """Opens a request again when its answer is undone."""
    if decision.undone_at and (undone := decision.read(_Answered)):
        corrections.set_answer(robot.db, undone.request, "", "", None)
        _ask_manager(robot, get(robot, undone.request))


def _text(letter: Letter) -> str:
    return letter.written or typed.subject(letter)


def _is_only_the_next_log(robot: Robot, letter: Letter, scope: str) -> bool:
    """Says whether it brings only another contest's log: people reply to the robot's last mail."""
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
    elif edition and letter.arrived > (until := _last_moment_for(robot, letter, edition)):
        return _too_late(robot, letter, scope, station, until)
    else:
        request = store(robot, scope, station, letter.sender, letter.arrived, text, (letter.id,))
    values = {"request": request, "added": earlier is not None, **event(robot, scope)}
    _reply(
        robot,
        letter,
        post.Draft("correction", "corrections/received", letter.language, values, TOPIC, letter.about),
    )
    return f"correction request {request.id}"


def _last_moment_for(robot: Robot, letter: Letter, edition: Edition) -> datetime:
    """Gives a reply's deadline, which is never before the one that its check report named.

    A report that only left after the published last day can be answered for as long as one sent in time.
    """
    until, report = window.open_until(robot, edition), letter.answering
    if report is None or report.kind != "check-report" or report.sent is None:
        return until
    full_time = report.sent + (edition.open_until - edition.published)
    is_prompt = report.sent > edition.open_until and letter.arrived <= full_time
    return full_time if is_prompt else last_moment(until, report.sent)


def store(
    robot: Robot, scope: str, station: str, address: str, arrived: datetime, text: str, mails: tuple[int, ...]
) -> Correction:
    """Records a new request, and asks the manager to answer it."""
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
    notices.post(
        robot,
        entries.DESK,
        f"inbound:{letter.id}",
        Subject(Topic.INBOUND, letter.id),
        _say("late", scope=scope, station=station, text=plain.line(letter.written, 200)),
        action("inbox.show", letter.id),
        urgency=Urgency.NEWS,
        scope=scope,
    )
    return "correction request after the time"


def _reply(robot: Robot, letter: Letter, draft: post.Draft) -> None:
    """Answers under a tag of its own, since an attached log has had the answer."""
    if letter.may_be_answered:
        post.tell(robot, letter.arrival, letter.sender, "correction", draft, thread=letter.thread)


def _mail_answer(robot: Robot, request: Correction, text: str, key: str) -> None:
    received = filter(None, (inbox.get(robot.db, mail) for mail in reversed(request.mails)))
    values = {"request": request, "answer": text, **event(robot, request.scope)}
    about = f"{request.scope}:{request.station}"
    draft = post.Draft("correction-answer", "corrections/answer", request.language, values, TOPIC, about)
    post.send(robot, entries.DESK, request.address, key, draft, thread=[mail.message_id for mail in received])


def _ask_manager(robot: Robot, request: Correction) -> None:
    known = [row.address for row in holds.in_scope(robot.db, request.scope) if row.station == request.station]
    phrase = _say(
        "correction",
        number=request.id,
        scope=request.scope,
        station=request.station,
        sender=request.address,
        stranger=bool(known) and request.address not in known,
        text=plain.line(request.text, 600),
        final=finals.is_final(robot.db, request.scope),
    )
    notices.clear(robot, _key(request))
    notices.post(
        robot,
        entries.DESK,
        _key(request),
        Subject(Topic.CORRECTION, request.id),
        phrase,
        action("corrections.answer", request.id, Blank("TEXT")),
        action("corrections.show", request.id),
        action("corrections.close", request.id),
        urgency=Urgency.BLOCKS,
        scope=request.scope,
    )


def _key(request: Correction) -> str:
    return f"correction:{request.id}"
