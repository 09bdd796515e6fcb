"""Operations on a season's teams: who they are, who has paid, and who lets their pictures be published."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from robot.basics import plain
from robot.core import admission, holding
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.scarpon import kinds, registration, seasons
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.radio import call
from rules.scarpon import teams
from rules.scarpon.teams import Team
from rules.scarpon.verdicts import Record
from storage import scarpon

_say = Catalogue("scarpon/refusals")


@dataclass(frozen=True)
class Entry:
    """A team in a season."""

    year: int
    record: Record
    addresses: list[str]

    @property
    def team(self) -> Team:
        return self.record.team

    @property
    def without_section(self) -> list[str]:
        """Lists the calls for which the rule on outsiders could not be checked."""
        return [member.call for member in self.team.members if not member.section]

    @property
    def worked_a_mate(self) -> list[int]:
        """Lists the outings that do not count because of a QSO with a team mate."""
        verdicts = self.record.verdicts
        return [one.number for one in verdicts if any(f.code == "team-mate" for f in one.standing_faults)]


def entry(robot: Robot, year: int, record: Record) -> Entry:
    return Entry(year, record, admission.addresses(robot, seasons.owner(year, record.team.name)))


@operation("scarpon.teams", Role.MANAGER, desk=seasons.DESK)
def entries(robot: Robot, actor: Actor, year: int) -> list[Entry]:
    return [entry(robot, year, record) for record in seasons.records(robot, seasons.checked_year(year))]


@operation("scarpon.register", Role.MANAGER, desk=seasons.DESK)
def register(
    robot: Robot,
    actor: Actor,
    name: str,
    calls: Sequence[str],
    *,
    year: int | None = None,
    email: Sequence[str] = (),
    consent: bool | None = None,
    since: date | None = None,
    rename: bool = False,
    why: str = "",
) -> Entry:
    """Registers a team, or changes one. Each of `calls` is CALL or CALL:SECTION."""
    addresses = [holding.checked_address(text) for text in email]
    year = seasons.checked_year(year) if year else robot.now().year
    typed = [(sign.strip(","), section) for sign, _, section in (text.partition(":") for text in calls)]
    if not rename:
        _refuse_second_name(robot, year, name, [sign for sign, _ in typed])
    team = registration.register(
        robot, actor, year, plain.line(name), typed, addresses, consent=consent, since=since, why=why
    )
    return entry(robot, year, seasons.record(robot, year, team))


def _refuse_second_name(robot: Robot, year: int, name: str, calls: list[str]) -> None:
    known, signs = seasons.teams(robot, year), {call.base(call.normalise(sign)) for sign in calls}
    same = next((team for team in known if set(team.calls) == signs), None)
    if same and not teams.named(known, name):
        raise Refused(_say("second-name", name=same.name, calls=same.calls))


@operation("scarpon.paid", Role.MANAGER, desk=seasons.DESK)
def mark_paid(
    robot: Robot,
    actor: Actor,
    name: str,
    calls: Sequence[str] = (),
    *,
    year: int | None = None,
    why: str = "",
) -> tuple[int, Team, list[str]]:
    """Marks the fee as paid, and returns the season, the team and who paid.

    Without `calls` a team's name stands for all who still owe it, and a member's call for that member.
    """
    year, team = _find(robot, name, year)
    if not calls and not teams.named([team], name):
        calls = (name,)
    signs = [call.base(call.normalise(sign)) for sign in calls] or team.unpaid
    if strangers := [sign for sign in signs if sign not in team.calls]:
        raise Refused(_say("not-in-team", call=strangers[0], name=team.name, calls=team.calls))
    if not set(signs) & set(team.unpaid):
        raise Refused(_say("already-paid"))
    registration.decide(robot, actor, year, team.name, kinds.Paid(team.id, signs), why=why)
    return year, team, signs


@operation("scarpon.consent", Role.MANAGER, desk=seasons.DESK)
def set_consent(
    robot: Robot, actor: Actor, name: str, answer: str, *, year: int | None = None, why: str = ""
) -> tuple[int, Team]:
    """Records a team's `yes` or `no` to publishing its pictures, and returns the season and the team."""
    if answer.lower() not in ("yes", "no"):
        raise Refused(_say("no-answer", text=answer))
    year, team = _find(robot, name, year)
    decided = kinds.Consented(team.id, answer.lower() == "yes")
    registration.decide(robot, actor, year, team.name, decided, why=why)
    return _find(robot, name, year)


def _find(robot: Robot, name: str, year: int | None) -> tuple[int, Team]:
    for season in [seasons.checked_year(year)] if year else reversed(scarpon.years(robot.db)):
        known = seasons.teams(robot, season)
        if team := teams.named(known, name) or teams.of_call(known, call.normalise(name)):
            return season, team
    raise Refused(_say("no-team", name=name))
