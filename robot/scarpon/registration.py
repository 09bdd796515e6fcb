"""Registering teams. Every step is a recorded decision, and can be undone."""

from collections.abc import Sequence
from datetime import date

from robot.core import admission, decisions, holding, notices
from robot.core.actor import Actor
from robot.core.context import Robot
from robot.readers import outing_registration
from robot.scarpon import answers, attention, kinds, seasons
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.findings import Finding
from rules.radio import call
from rules.scarpon import teams
from rules.scarpon.teams import Member, Team
from rules.scope import Scope
from storage import decisions as stored
from storage import holds, members, scarpon
from storage.decisions import Decided, Decision

CATALOGUE = "scarpon/registration"
_objection = Catalogue(CATALOGUE)
_say = Catalogue("scarpon/refusals")


def members_of(
    robot: Robot, year: int, typed: Sequence[tuple[str, str]]
) -> tuple[list[Member], list[Finding]]:
    """Makes members of each call and the words for its section, and lists what is wrong with them.

    Where there are no such words, the member roll may know.
    """
    found, problems = [], []
    for text, words in typed:
        sign = call.base(call.normalise(text))
        listed = [code for code in members.sections_of(robot.db, sign, year) if robot.sections.find(code)]
        words = words.strip(" -") or next(iter(listed), "")
        section = outing_registration.section(words, robot.sections) if words else ""
        if section is None:
            problems.append(Finding("unknown-section", values={"call": sign, "value": words[:60]}))
        found.append(Member(sign, section or ""))
    return found, problems


def objections(robot: Robot, year: int, name: str, people: Sequence[Member]) -> list[Finding]:
    return teams.objections(seasons.teams(robot, year), name, people, seasons.book(robot, year).teams)


def register(
    robot: Robot,
    actor: Actor,
    year: int,
    name: str,
    typed: Sequence[tuple[str, str]],
    addresses: Sequence[str],
    *,
    consent: bool | None,
    since: date | None,
    why: str,
) -> Team:
    """Makes a team or changes one. `addresses` are added to those on file; a `consent` of None leaves it."""
    with robot.db.transaction():
        people, problems = members_of(robot, year, typed)
        if problems := [*problems, *objections(robot, year, name, people)]:
            raise Refused(_say("objections", problems=[_objection.of(problem) for problem in problems]))
        known = seasons.teams(robot, year)
        before = teams.continued(known, name, people)
        on_file = admission.addresses(robot, seasons.owner(year, before.name)) if before else []
        if not addresses and not on_file:
            raise Refused(_say("needs-address"))
        registered = kinds.Registered(
            team=before.id if before else teams.slug(name),
            name=name,
            members=teams.with_known_sections(people, before),
            consent=consent,
            since=since or (before.since if before else None),
            addresses=list(dict.fromkeys([*on_file, *addresses])),
            before=kinds.Filing(before.name if before else name, on_file),
        )
        decide(robot, actor, year, name, registered, why=why)
        team = seasons.team(robot, year, registered.team)
        assert team
    return team


def decide(robot: Robot, actor: Actor, year: int, target: str, decided: Decided, *, why: str) -> Decision:
    return decisions.decide(robot, actor, seasons.DESK, str(year), target, decided, why=why)


def set_consent_by_mail(robot: Robot, year: int, team: Team, sender: str, *, consent: bool) -> None:
    decided = kinds.Consented(team.id, consent)
    decide(robot, Actor.entrant(sender), year, team.name, decided, why="the team's mail")


def decided(robot: Robot, decision: Decision) -> None:
    """Brings addresses, notices and pages in line with a decision or its undoing, and tells the team."""
    scope, what = Scope.parse(decision.scope), kinds.on_team(decision)
    if scope is None:
        return
    year = scope.season
    if isinstance(what, kinds.Registered):
        _file_addresses(robot, year, decision, what)
    if (isinstance(what, kinds.Registered) or decision.read(holding.Filed)) and not decision.undone_at:
        _adopt(robot, year)
    if what:
        attention.changed(robot, year, what.team)
    if isinstance(what, kinds.OnOuting) and (team := seasons.team(robot, year, what.team)):
        key = f"decision:{decision.id}:{'undone' if decision.undone_at else 'made'}"
        answers.send(robot, year, team, what.submission, key, decision=decision)


def _file_addresses(robot: Robot, year: int, decision: Decision, registered: kinds.Registered) -> None:
    old, new = registered.before, kinds.Filing(registered.name, registered.addresses)
    if decision.undone_at:
        old, new = new, old
        for later in stored.standing(robot.db, seasons.DESK, decision.scope):
            again = later.read(kinds.Registered)
            if later.id > decision.id and again and again.team == registered.team:
                raise Refused(_say("changed-since", number=later.id))
    holds.clear_file(robot.db, seasons.owner(year, old.name))
    for address in new.addresses:
        holds.put_on_file(robot.db, seasons.owner(year, new.name), address, robot.now(), by_manager=True)


def _adopt(robot: Robot, year: int) -> None:
    """Gives each team the outings that came from one of its addresses before it was registered."""
    adopted: dict[int, tuple[Team, str]] = {}
    for mail in scarpon.of_team(robot.db, year, ""):
        own, name = seasons.teams_of(robot, year, mail.sender), mail.sheet.team
        team = teams.named(own, name) or teams.of_call(own, call.normalise(name)) if name else None
        if team := team or (own[0] if len(own) == 1 and not name else None):
            scarpon.assign(robot.db, mail.id, year, team.id)
            notices.clear(robot, f"inbound:{mail.inbound}")
            adopted.pop(mail.amends or 0, None)
            adopted[mail.id] = team, mail.sender
    for number, (team, sender) in adopted.items():
        attention.changed(robot, year, team.id)
        answers.send(robot, year, team, number, f"adopted:{number}", [sender])
