"""Registrations by mail, which wait for the manager, and a team's change of mind about its pictures."""

import dataclasses
import re

from msgspec.structs import asdict, replace

from robot.core import admission, languages, notices, post, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Action
from robot.readers import outing_registration
from robot.readers.outing import Contents
from robot.scarpon import attention, forms, registration, seasons
from robot.wording.refusal import Refused
from rules.findings import Finding
from rules.scarpon import teams
from rules.scarpon.teams import Form, Member, Team
from storage import scarpon
from storage import scarpon_requests as stored
from storage.decisions import Decision
from storage.scarpon_requests import Request, State

TOPIC = "scarpon.registration"
_ASKS_TO_REGISTER = re.compile(r"\biscri(?:zion|v)|\bregist(?:razion|ration|er\b)", re.IGNORECASE)


def take(robot: Robot, letter: Letter, contents: Contents) -> Action | None:
    sheet = contents.sheet
    if letter.distrusted or contents.logs or sheet.locator or sheet.category:
        return None
    form = outing_registration.read(*contents.texts)
    earlier = stored.get(robot.db, int(letter.about)) if letter.topic == TOPIC else None
    if earlier and earlier.sender == letter.sender and earlier.state in (State.FAULTY, State.WAITING):
        whole = _amended(earlier.form, form)
        return None if form == Form() else lambda: _receive(robot, letter, whole, earlier)
    if form.consent is not None and not form.members and (own := _own_teams(robot, letter, form)):
        return lambda: _change_consent(robot, letter, own, consent=bool(form.consent))
    asks = not letter.answering and _ASKS_TO_REGISTER.search(letter.mail.subject)
    typed = outing_registration.typed_sections(form).values()
    has_sections = any(outing_registration.section(words, robot.sections) for words in typed)
    is_form = form.consent is not None or has_sections or _ASKS_TO_REGISTER.search(letter.written)
    return (lambda: _receive(robot, letter, form, None)) if asks or (form.members and is_form) else None


def _amended(form: Form, later: Form) -> Form:
    """A new list of operators brings its own sections."""
    if later.members and any(later.members.values()):
        form = replace(form, sections=None)
    return replace(form, **{name: value for name, value in asdict(later).items() if value is not None})


def _own_teams(robot: Robot, letter: Letter, form: Form) -> list[tuple[int, Team]]:
    """A no takes down the pictures of every season; a yes is for the latest alone."""
    own = [
        (year, team)
        for year in scarpon.years(robot.db)
        for team in seasons.teams_of(robot, year, letter.sender)
        if not form.name or teams.same_name(form.name, team.name)
    ]
    return own[-1:] if form.consent else own


def _change_consent(robot: Robot, letter: Letter, own: list[tuple[int, Team]], *, consent: bool) -> str:
    for year, team in own:
        registration.set_consent_by_mail(robot, year, team, letter.sender, consent=consent)
    values = {"own": own, "consent": consent}
    post.answer(
        robot, letter.arrival, post.Draft("status", "scarpon/consent", seasons.language(own[-1][1]), values)
    )
    return f"consent {'given' if consent else 'withdrawn'}"


def _typed(form: Form) -> list[tuple[str, str]]:
    return list(outing_registration.typed_sections(form).items())


def _receive(robot: Robot, letter: Letter, form: Form, earlier: Request | None) -> str:
    year = letter.arrived.year
    year += letter.arrived.date() > seasons.book(robot, year).season.last_day.of(year)
    people, problems = registration.members_of(robot, year, _typed(form))
    problems += registration.objections(robot, year, form.team_name, people)
    for old in () if problems else stored.waiting(robot.db):
        if old == earlier or (
            old.sender == letter.sender and teams.same_name(old.form.team_name, form.team_name)
        ):
            _close(robot, old, State.REPLACED)
            earlier = old
    request = stored.add(
        robot.db,
        inbound=letter.id,
        year=year,
        sender=letter.sender,
        arrived=earlier.arrived if earlier else letter.arrived,
        form=form,
        state=State.FAULTY if problems else State.WAITING,
    )
    if form == Form():
        unclaimed.ask_manager(robot, letter)
    if not problems:
        _ask_manager(robot, request)
    kind = "help" if form == Form() else "error-report" if problems else "receipt"
    post.answer(robot, letter.arrival, _draft(robot, kind, request, problems=problems))
    return f"registration {request.id}: {request.state}"


def section_name(robot: Robot, section: str) -> str:
    """The town; else NO_SECTION or nothing, as given."""
    found = robot.sections.find(section)
    return found.name.title() if found else section


def _listed(robot: Robot, request: Request) -> list[tuple[str, str]]:
    people, _ = registration.members_of(robot, request.year, _typed(request.form))
    return [(member.call, section_name(robot, member.section)) for member in people]


def _changed_team(robot: Robot, request: Request) -> Team | None:
    people = [Member(sign) for sign in request.form.members or ()]
    return teams.continued(seasons.teams(robot, request.year), request.form.team_name, people)


def _draft(robot: Robot, kind: str, request: Request, **more: object) -> post.Draft:
    listed = _listed(robot, request)
    is_foreign = bool(listed) and all(languages.of_call(sign) == "en" for sign, _ in listed)
    values = {
        "kind": kind,
        "request": request,
        "name": request.form.team_name,
        "members": listed,
        "book": seasons.book(robot, request.year),
        **more,
    }
    return post.Draft(kind, "scarpon/request", "en" if is_foreign else "it", values, TOPIC, str(request.id))


def _ask_manager(robot: Robot, request: Request) -> None:
    before = _changed_team(robot, request)
    on_file = admission.addresses(robot, seasons.owner(request.year, before.name)) if before else []
    values = {
        "team": request.form.team_name,
        "year": request.year,
        "members": _listed(robot, request),
        "sender": request.sender,
        "consent": bool(request.form.consent),
        "changes": before.name if before else "",
        "is_stranger": bool(before) and request.sender not in on_file,
    }
    commands = (f"scarpon confirm {request.id}", f"scarpon decline {request.id}")
    finding = Finding("registration", values=values)
    notices.ask(robot, seasons.DESK, f"scarpon-request:{request.id}", attention.CATALOGUE, finding, *commands)


def _close(robot: Robot, request: Request, state: State) -> Request:
    stored.set_state(robot.db, request.id, state)
    notices.clear(robot, f"scarpon-request:{request.id}")
    return replace(request, state=state)


def _waiting(robot: Robot, number: int) -> Request:
    request = stored.get(robot.db, number)
    if request is None or request.state != State.WAITING:
        what = (
            f"Registration {number} is {request.state}" if request else f"There is no registration {number}"
        )
        raise Refused(f"{what}. `ari-robot scarpon requests` shows those that wait.")
    return request


def confirm(robot: Robot, number: int, *, who: str, why: str) -> tuple[int, Team]:
    """The team is registered from the day its mail arrived; one that it changes keeps its own day."""
    with robot.db.transaction():
        request = _close(robot, _waiting(robot, number), State.CONFIRMED)
        year, form = request.year, request.form
        before = _changed_team(robot, request)
        mail = _draft(robot, "registration", request)
        welcome = dataclasses.replace(mail, attachments=[forms.outing_form(mail.language)])
        post.send(robot, seasons.DESK, request.sender, f"scarpon-request:{number}", welcome)
        team = registration.register(
            robot,
            year,
            form.team_name,
            _typed(form),
            [request.sender],
            consent=form.consent,
            since=before.since if before else request.arrived.date(),
            who=who,
            why=why,
        )
    return year, team


def decline(robot: Robot, number: int, *, who: str, why: str) -> Request:
    with robot.db.transaction():
        request = _close(robot, _waiting(robot, number), State.DECLINED)
        data = {"request": number}
        decision = registration.decide(
            robot, request.year, "decline", request.form.team_name, data, who=who, why=why
        )
        mail = _draft(robot, "status", request, why=why)
        post.send(robot, seasons.DESK, request.sender, f"scarpon-declined:{decision.id}", mail)
    return request


def decided(robot: Robot, decision: Decision) -> None:
    """A registration whose refusal is undone waits again."""
    if decision.kind == "decline" and decision.undone_at:
        stored.set_state(robot.db, decision.data["request"], State.WAITING)
        _ask_manager(robot, _waiting(robot, decision.data["request"]))
