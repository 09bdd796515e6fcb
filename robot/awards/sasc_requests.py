"""A section's or a member's request for a SASC by mail (Allegato 1 and 2), and the manager's answer."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from msgspec.structs import replace

from robot.awards import applicant, forms, library, owners, register, review, sasc_form
from robot.awards.contents import Contents
from robot.basics import plain
from robot.core import decisions, languages, notices, post, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Action
from robot.wording.refusal import Refused
from rules.awards import sasc
from rules.awards.regions import ABROAD, HEADQUARTERS, MARCONI
from rules.awards.sasc import Sasc
from rules.findings import Finding
from rules.radio import call
from storage import awards_register
from storage.awards import DESK
from storage.awards_register import SascRequest, State
from storage.decisions import Decision

TOPIC = "awards.sasc"
REFUSE = "refuse-sasc"
_SASC = re.compile(r"\bSASC\b|\bASC speciale\b|\bspecial ASC\b", re.IGNORECASE)
_REQUEST = re.compile(r"richiest|domanda di|attribuzione|request|application", re.IGNORECASE)
_MISSION = re.compile(
    r"antarti|antarcti|peacekeeping|spedizione (?:scientifica|polare)|missione|polar", re.IGNORECASE
)


@dataclass(frozen=True)
class Proposal:
    entry: Sasc | None = None
    missing: tuple[str, ...] = ()
    problems: tuple[Finding, ...] = ()
    changed: Finding | None = None
    """Why the code is not the one that was asked for."""


def on_mail(robot: Robot, letter: Letter, found: Contents) -> Action | None:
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


def approve(robot: Robot, request_id: int, code: str, *, who: str, why: str) -> Sasc:
    with robot.db.transaction():
        request = _waiting(robot, request_id)
        proposal = propose(robot, request)
        if proposal.entry is None:
            reasons = (robot.templates.say(each, "en", "awards/findings") for each in proposal.problems)
            raise Refused(f"Request {request_id} cannot be granted. {' '.join(reasons)}")
        entry = replace(proposal.entry, code=code or request.code)
        register.enter(robot, entry, who=who, why=why, request=request_id)
        if book := library.event_of(robot, entry.code):
            owners.open_file(robot, owners.of(book.id, entry.station), request.sender)
    return entry


def refuse(robot: Robot, request_id: int, *, who: str, why: str) -> None:
    with robot.db.transaction():
        request = _waiting(robot, request_id)
        data = {"request": request_id}
        decisions.record(robot, DESK, register.SCOPE, REFUSE, request.code, who=who, why=why, data=data)


def decided(robot: Robot, decision: Decision) -> None:
    is_ours = decision.kind in (REFUSE, register.KIND)
    request = awards_register.request(robot.db, decision.data["request"]) if is_ours else None
    if request is None:
        return
    if decision.undone_at:
        _keep(robot, request, propose(robot, request), None)
        return
    entry = awards_register.load(robot.db)[decision.target] if decision.kind == register.KIND else None
    state = State.GRANTED if entry else State.REFUSED
    awards_register.update_request(robot.db, replace(request, code=decision.target, state=state))
    notices.clear(robot, f"sasc-request:{request.id}")
    draft = post.Draft("sasc", "awards/sasc-decided", request.language, {"entry": entry, "why": decision.why})
    post.send(robot, DESK, request.sender, f"sasc-decision:{decision.id}", draft)


def _letter(wish: Sasc) -> str:
    """Y for every Marconi event, Z for a mission abroad. Whether H is due is the manager's to say."""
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
        raise Refused(f"There is no request {request_id}. `ari-robot sasc requests` shows them.")
    if request.state != State.WAITING:
        raise Refused(f"Request {request_id} is {request.state}.")
    return request


def _keep(robot: Robot, request: SascRequest, proposal: Proposal, inbound: int | None) -> None:
    entry, key = proposal.entry, f"sasc-request:{request.id}"
    state = State.WAITING if entry else State.INCOMPLETE
    awards_register.update_request(robot.db, replace(request, code=entry.code if entry else "", state=state))
    notices.clear(robot, key)
    shown = [f"inbox show {inbound}"] if inbound else []
    who: Mapping[str, object] = {
        "id": request.id,
        "sender": request.sender,
        "name": request.form.get("name", ""),
    }
    if entry is None:
        notices.news(robot, DESK, key, review.NOTICES, Finding("sasc-incomplete", values=dict(who)), *shown)
        return
    values = {**entry.facts(), **who, "section": entry.section, "event": entry.event}
    commands = (f"sasc approve {request.id}", f"sasc refuse {request.id} --why REASON", *shown)
    notices.ask(robot, DESK, key, review.NOTICES, Finding("sasc-requested", values=values), *commands)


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
