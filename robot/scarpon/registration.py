"""Registering teams. Every step is a recorded decision, and can be undone."""

from collections.abc import Mapping, Sequence
from datetime import date

import msgspec

from robot.core import admission, decisions, notices
from robot.core.context import Robot
from robot.readers import outing_registration
from robot.scarpon import answers, attention, seasons
from robot.wording.refusal import Refused
from rules.findings import Finding
from rules.radio import call
from rules.scarpon import teams
from rules.scarpon.teams import Member, Team
from storage import decisions as stored
from storage import holds, members, scarpon
from storage.decisions import Decision

CATALOGUE = "scarpon/registration"


def members_of(
    robot: Robot, year: int, typed: Sequence[tuple[str, str]]
) -> tuple[list[Member], list[Finding]]:
    """From each call and the words for its section. Where there are none, the member roll may know."""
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
    year: int,
    name: str,
    typed: Sequence[tuple[str, str]],
    addresses: Sequence[str],
    *,
    consent: bool | None,
    since: date | None,
    who: str,
    why: str,
) -> Team:
    """Makes a team or changes one. `addresses` are added to those on file; a `consent` of None leaves it."""
    with robot.db.transaction():
        people, problems = members_of(robot, year, typed)
        if problems := [*problems, *objections(robot, year, name, people)]:
            raise Refused(" ".join(robot.templates.say(problem, "en", CATALOGUE) for problem in problems))
        known = seasons.teams(robot, year)
        before = teams.continued(known, name, people)
        on_file = admission.addresses(robot, seasons.owner(year, before.name)) if before else []
        if not addresses and not on_file:
            raise Refused("Give the address from which the team will write, with --email.")
        data = {
            "team": before.id if before else teams.slug(name),
            "name": name,
            "members": teams.with_known_sections(people, before),
            "consent": consent,
            "since": since or (before.since if before else None),
            "addresses": list(dict.fromkeys([*on_file, *addresses])),
            "before": {"name": before.name if before else name, "addresses": on_file},
        }
        decision = decide(robot, year, "register", name, msgspec.to_builtins(data), who=who, why=why)
        team = seasons.team(robot, year, decision.data["team"])
        assert team
    return team


def decide(
    robot: Robot, year: int, kind: str, target: str, data: Mapping[str, object], *, who: str, why: str
) -> Decision:
    return decisions.record(robot, seasons.DESK, str(year), kind, target, who=who, why=why, data=data)


def set_consent_by_mail(robot: Robot, year: int, team: Team, sender: str, *, consent: bool) -> None:
    data = {"team": team.id, "consent": consent}
    decide(robot, year, "consent", team.name, data, who=sender, why="the team's mail")


def decided(robot: Robot, decision: Decision) -> None:
    """Brings addresses, notices and pages in line with a decision or its undoing, and tells the team."""
    if not decision.scope.isdecimal():
        return
    year = int(decision.scope)
    if decision.kind == "register":
        _file_addresses(robot, year, decision)
    if decision.kind in ("register", "addresses") and not decision.undone_at:
        _adopt(robot, year)
    if "team" in decision.data:
        attention.changed(robot, year, decision.data["team"])
    if decision.kind in seasons.ORDERS and (team := seasons.team(robot, year, decision.data["team"])):
        key = f"decision:{decision.id}:{'undone' if decision.undone_at else 'made'}"
        answers.send(robot, year, team, decision.data["submission"], key, decision=decision)


def _file_addresses(robot: Robot, year: int, decision: Decision) -> None:
    old, new = decision.data["before"], decision.data
    if decision.undone_at:
        old, new = new, old
        for later in stored.standing(robot.db, seasons.DESK, decision.scope):
            if later.id > decision.id and later.kind == "register" and later.data["team"] == old["team"]:
                raise Refused(f"Decision {later.id} changed this team since. Undo that one first.")
    holds.clear_file(robot.db, seasons.owner(year, old["name"]))
    for address in new["addresses"]:
        holds.put_on_file(robot.db, seasons.owner(year, new["name"]), address, robot.now(), by_manager=True)


def _adopt(robot: Robot, year: int) -> None:
    """Outings that came before their team's registration, from one of its addresses, now count."""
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
