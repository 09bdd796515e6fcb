"""Registrations by mail, which wait for the manager, and a team's change of mind about its pictures."""

import dataclasses
import re

from msgspec.structs import asdict, replace

from robot.core import admission, languages, notices, post, unclaimed
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic, action
from robot.core.operation import operation
from robot.core.plugin import Effect
from robot.readers import outing_registration
from robot.readers.outing import Contents
from robot.scarpon import forms, kinds, registration, roster, seasons
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.scarpon import teams
from rules.scarpon.teams import Form, Member, Team
from storage import scarpon
from storage import scarpon_requests as stored
from storage.decisions import Decision
from storage.scarpon_requests import Request, State

TOPIC = "scarpon.registration"
_ASKS_TO_REGISTER = re.compile(r"\biscri(?:zion|v)|\bregist(?:razion|ration|er\b)", re.IGNORECASE)
_say = Catalogue("scarpon/refusals")
_tell = Catalogue("scarpon/notices")


def take(robot: Robot, letter: Letter, contents: Contents) -> Effect | None:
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
    """Lays a later form over an earlier one. A new list of operators brings its own sections."""
    if later.members and any(later.members.values()):
        form = replace(form, sections=None)
    return replace(form, **{name: value for name, value in asdict(later).items() if value is not None})


def _own_teams(robot: Robot, letter: Letter, form: Form) -> list[tuple[int, Team]]:
    """Lists the sender's teams that a change of consent is for.

    A no takes down the pictures of every season; a yes is for the latest alone.
    """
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
    """Gives a section's town. NO_SECTION and the empty text come back as they are."""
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
    key, subject = f"scarpon-request:{request.id}", Subject(Topic.REGISTRATION, request.id)
    actions = action("scarpon.confirm", request.id), action("scarpon.decline", request.id)
    notices.post(robot, seasons.DESK, key, subject, _tell("registration", **values), *actions)


def _close(robot: Robot, request: Request, state: State) -> Request:
    stored.set_state(robot.db, request.id, state)
    notices.clear(robot, f"scarpon-request:{request.id}")
    return replace(request, state=state)


def _waiting(robot: Robot, number: int) -> Request:
    request = stored.get(robot.db, number)
    if request is None:
        raise Refused(_say("no-request", number=number))
    if request.state != State.WAITING:
        raise Refused(_say("request-closed", number=number, state=request.state))
    return request


@operation("scarpon.requests", Role.MANAGER, desk=seasons.DESK)
def unanswered(robot: Robot, actor: Actor) -> list[Request]:
    return stored.waiting(robot.db)


@operation("scarpon.confirm", Role.MANAGER, desk=seasons.DESK)
def confirm(robot: Robot, actor: Actor, number: int, *, why: str = "") -> roster.Entry:
    """Registers a team from the day its mail arrived. A team that the mail changes keeps its own day."""
    with robot.db.transaction():
        request = _close(robot, _waiting(robot, number), State.CONFIRMED)
        year, form = request.year, request.form
        before = _changed_team(robot, request)
        mail = _draft(robot, "registration", request)
        welcome = dataclasses.replace(mail, attachments=[forms.outing_form(mail.language)])
        post.send(robot, seasons.DESK, request.sender, f"scarpon-request:{number}", welcome)
        team = registration.register(
            robot,
            actor,
            year,
            form.team_name,
            _typed(form),
            [request.sender],
            consent=form.consent,
            since=before.since if before else request.arrived.date(),
            why=why,
        )
    return roster.entry(robot, year, seasons.record(robot, year, team))


@operation("scarpon.decline", Role.MANAGER, desk=seasons.DESK)
def decline(robot: Robot, actor: Actor, number: int, *, why: str = "") -> Request:
    """Declines a registration, and tells its sender why."""
    with robot.db.transaction():
        request = _close(robot, _waiting(robot, number), State.DECLINED)
        declined = kinds.Declined(number)
        decision = registration.decide(robot, actor, request.year, request.form.team_name, declined, why=why)
        mail = _draft(robot, "status", request, why=why)
        post.send(robot, seasons.DESK, request.sender, f"scarpon-declined:{decision.id}", mail)
    return request


def decided(robot: Robot, decision: Decision) -> None:
    """Makes a registration wait again when its refusal is undone."""
    if decision.undone_at and (declined := decision.read(kinds.Declined)):
        stored.set_state(robot.db, declined.request, State.WAITING)
        _ask_manager(robot, _waiting(robot, declined.request))
