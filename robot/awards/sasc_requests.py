"""A section's or a member's request for a SASC by mail (Allegato 1 and 2), and the manager's answer."""

import re
from dataclasses import dataclass
from typing import ClassVar

from msgspec.structs import replace

from robot.awards import answers, applicant, forms, library, owners, register, sasc_form
from robot.awards.contents import Contents
from robot.basics import plain
from robot.core import decisions, languages, notices, post, unclaimed
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Blank, Subject, Topic, Urgency, action
from robot.core.operation import operation
from robot.core.plugin import Effect
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.awards import sasc
from rules.awards.regions import ABROAD, HEADQUARTERS, MARCONI
from rules.awards.sasc import Sasc
from rules.findings import Finding
from rules.radio import call
from storage import awards_register
from storage.awards import DESK
from storage.awards_register import SascRequest, State
from storage.decisions import Decided, Decision

TOPIC = "awards.sasc"
REFUSE = "refuse-sasc"
_SASC = re.compile(r"\bSASC\b|\bASC speciale\b|\bspecial ASC\b", re.IGNORECASE)
_REQUEST = re.compile(r"richiest|domanda di|attribuzione|request|application", re.IGNORECASE)
_MISSION = re.compile(
    r"antarti|antarcti|peacekeeping|spedizione (?:scientifica|polare)|missione|polar", re.IGNORECASE
)
_say = Catalogue("awards/refusals")
_notice = Catalogue("awards/notices")


class Declined(Decided, frozen=True):
    KIND: ClassVar[str] = REFUSE
    request: int


@dataclass(frozen=True)
class Proposal:
    entry: Sasc | None = None
    missing: tuple[str, ...] = ()
    problems: tuple[Finding, ...] = ()
    changed: Finding | None = None
    """Why the code is not the one that was asked for."""


def on_mail(robot: Robot, letter: Letter, found: Contents) -> Effect | None:
    earlier = _answered(robot, letter)
    texts = [letter.written, *found.texts]
    form = sasc_form.read(texts, "" if earlier else letter.mail.subject)
    if earlier and form.items() <= earlier.form.items() and not found.scans:
        return None
    is_asked = _SASC.search(letter.mail.subject) and _REQUEST.search(letter.mail.subject)
    is_filled = "first" in form and any(map(_SASC.search, (letter.mail.subject, *texts)))
    if not (earlier or is_asked or is_filled):
        return None

    def act() -> str:
        number = (
            earlier.id if earlier else awards_register.add_request(robot.db, letter.sender, letter.language)
        )
        request = awards_register.request(robot.db, number)
        assert request
        request = replace(request, form=request.form | form)
        proposal = propose(robot, request)
        _keep(robot, request, proposal, letter.id)
        if found.scans:
            unclaimed.forward(robot, letter)
        post.answer(
            robot,
            letter.arrival,
            _answer(robot, request, proposal, is_scan=bool(found.scans) and len(form) < 3),
        )
        return f"SASC request {number}"

    return act


def propose(robot: Robot, request: SascRequest) -> Proposal:
    form = request.form
    sign = next(iter(applicant.calls_in(form.get("call") or form.get("applicant", ""))), "")
    club = robot.sections.of_club_call(call.base(sign))
    section = register.section_named(robot, form.get("section", "")) or (club.asc if club else "")
    first, last = sasc_form.day(form.get("first", "")), sasc_form.day(form.get("last", ""))
    given = {"section": section, "call": sign, "first": first, "last": last, "event": form.get("event")}
    if not (first and last and all(given.values())):
        return Proposal(missing=tuple(name for name, value in given.items() if not value))
    wish = Sasc(
        sasc_form.code(form.get("code", "")), sign, section, first, last, plain.line(form["event"], 200)
    )
    entries = awards_register.load(robot.db)
    if problems := tuple(sasc.period_problems(wish, entries.values())):
        return Proposal(problems=problems)
    asked = (each for each in awards_register.requests(robot.db) if each.state == State.WAITING)
    taken = entries.keys() | {each.code for each in asked if each.id != request.id}
    letter = _letter(wish)
    changed = sasc.code_problem(wish.code, section, taken) if wish.code else Finding("sasc-absent")
    if not changed and wish.code[0] != letter:
        changed = Finding("sasc-reserved-letter", values={"letter": letter})
    code = sasc.propose(wish, letter, taken) if changed else wish.code
    return Proposal(replace(wish, code=code), changed=changed)


@operation("sasc.requests", Role.MANAGER, desk=DESK)
def listed(robot: Robot, actor: Actor) -> list[SascRequest]:
    """Lists the requests that have come, each with the code proposed."""
    return awards_register.requests(robot.db)


@operation("sasc.approve", Role.MANAGER, desk=DESK)
def approve(
    robot: Robot, actor: Actor, request_id: int, *, code: str = "", why: str = ""
) -> register.Registered:
    """Grants a request, under the code proposed or another, and tells who asked."""
    with robot.db.transaction():
        request = _waiting(robot, request_id)
        proposal = propose(robot, request)
        if proposal.entry is None:
            raise Refused(
                _say("not-grantable", number=request_id, reasons=answers.phrases(proposal.problems))
            )
        entry = replace(proposal.entry, code=register.usual_code(code) or request.code)
        register.enter(robot, actor, entry, why=why, request=request_id)
        if book := library.event_of(robot, entry.code):
            owners.open_file(robot, owners.of(book.id, entry.station), request.sender)
    return register.Registered(entry, answers.phrases(register.warnings(robot, entry)))


@operation("sasc.refuse", Role.MANAGER, desk=DESK)
def refuse(robot: Robot, actor: Actor, request_id: int, *, why: str = "") -> None:
    """Refuses a request, and tells who asked why."""
    with robot.db.transaction():
        request = _waiting(robot, request_id)
        decisions.decide(robot, actor, DESK, register.SCOPE, request.code, Declined(request_id), why=why)


def decided(robot: Robot, decision: Decision) -> None:
    answer = decision.read(Declined) or decision.read(register.Entered)
    request = awards_register.request(robot.db, answer.request) if answer else None
    if request is None:
        return
    if decision.undone_at:
        _keep(robot, request, propose(robot, request), None)
        return
    entry = answer.sasc if isinstance(answer, register.Entered) else None
    state = State.GRANTED if entry else State.REFUSED
    awards_register.update_request(robot.db, replace(request, code=decision.target, state=state))
    notices.clear(robot, f"sasc-request:{request.id}")
    draft = post.Draft("sasc", "awards/sasc-decided", request.language, {"entry": entry, "why": decision.why})
    post.send(robot, DESK, request.sender, f"sasc-decision:{decision.id}", draft)


def _letter(wish: Sasc) -> str:
    """Chooses a code's first letter: Y for every Marconi event, Z for a mission abroad.

    Whether H is due is the manager's to say.
    """
    if wish.station.startswith("IY") or re.search(r"marconian|marconi day", wish.event, re.IGNORECASE):
        return MARCONI
    if sasc.is_special(wish.code) and wish.code[0] in (wish.section[0], MARCONI, HEADQUARTERS, ABROAD):
        return wish.code[0]
    return ABROAD if _MISSION.search(wish.event) or not call.is_in_italy(wish.call) else wish.section[0]


def _answered(robot: Robot, letter: Letter) -> SascRequest | None:
    request = awards_register.request(robot.db, int(letter.about)) if letter.topic == TOPIC else None
    is_open = request and request.state in (State.INCOMPLETE, State.WAITING)
    return request if request and is_open and request.sender == letter.sender else None


def _waiting(robot: Robot, request_id: int) -> SascRequest:
    request = awards_register.request(robot.db, request_id)
    if request is None:
        raise Refused(_say("no-request", number=request_id))
    if request.state != State.WAITING:
        raise Refused(_say("request-not-waiting", number=request_id, state=request.state))
    return request


def _keep(robot: Robot, request: SascRequest, proposal: Proposal, inbound: int | None) -> None:
    entry, key = proposal.entry, f"sasc-request:{request.id}"
    state = State.WAITING if entry else State.INCOMPLETE
    awards_register.update_request(robot.db, replace(request, code=entry.code if entry else "", state=state))
    notices.clear(robot, key)
    subject = Subject(Topic.SASC_REQUEST, request.id)
    shown = [action("inbox.show", inbound)] if inbound else []
    who = {"id": request.id, "sender": request.sender, "name": request.form.get("name", "")}
    if entry is None:
        notices.post(
            robot, DESK, key, subject, _notice("sasc-incomplete", **who), *shown, urgency=Urgency.NEWS
        )
        return
    phrase = _notice("sasc-requested", **entry.facts(), **who, section=entry.section, event=entry.event)
    actions = action("sasc.approve", request.id), action("sasc.refuse", request.id, why=Blank("REASON"))
    notices.post(robot, DESK, key, subject, phrase, *actions, *shown)


def _answer(robot: Robot, request: SascRequest, proposal: Proposal, *, is_scan: bool) -> post.Draft:
    language = languages.of_call(proposal.entry.call) if proposal.entry else request.language
    return post.Draft(
        "receipt" if proposal.entry else "error-report",
        "awards/sasc-request",
        language,
        {"request": request, "proposal": proposal, "is_scan": is_scan},
        TOPIC,
        str(request.id),
        [forms.sasc(robot.templates, language)] if len(proposal.missing) > 2 else [],
    )
