"""Teams, and who may form or join one."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from rules.findings import Finding
from rules.radio import call
from rules.scarpon.book import TeamRules
from rules.spelling import plain_words

NO_SECTION = "none"
LONGEST_NAME = 60
_NOT_PART_OF_A_NAME = re.compile(r"^(?:(?:gruppo|team|the|gli|il|la|le|lo|i)-)+|-team$")


class Member(Struct, frozen=True):
    call: str
    """The base call."""
    section: str = ""
    """An ASC; NO_SECTION for somebody who is no member of ARI; empty when nobody has said."""


class Team(Struct, frozen=True):
    """A group, or a single operator."""

    id: str
    """Made from its first name, and kept if the name changes. Safe in a file name and in a shell."""
    name: str
    members: tuple[Member, ...]
    consent: bool = False
    """Its reports and photos may be published."""
    since: date | None = None
    """The day of its registration. None covers the whole year."""
    paid: tuple[str, ...] = ()

    @property
    def calls(self) -> list[str]:
        return [member.call for member in self.members]

    @property
    def unpaid(self) -> list[str]:
        return [sign for sign in self.calls if sign not in self.paid]


class Form(Struct, frozen=True, omit_defaults=True):
    """A registration as it was mailed. None is a line that was not given."""

    name: str | None = None
    members: dict[str, str] | None = None
    """What was typed about each call's section."""
    sections: str | None = None
    """A line of sections in the order of the calls, or one for all."""
    consent: bool | None = None

    @property
    def team_name(self) -> str:
        """Returns the name that was given, else a single's call: a single needs no other name."""
        signs = list(self.members or ())
        return self.name or (signs[0] if len(signs) == 1 else "")


def slug(name: str) -> str:
    """Makes an id of a name: `I Camosci d'Anaunia` is `i-camosci-d-anaunia`."""
    return "-".join(plain_words(name))


def same_name(one: str, other: str) -> bool:
    """Tells whether two team names are the same.

    Case, accents and spaces make no difference, nor does an article or the word `team`.
    """
    first, second = (_NOT_PART_OF_A_NAME.sub("", slug(name)).replace("-", "") for name in (one, other))
    return bool(first) and first == second


def named(teams: Sequence[Team], name: str) -> Team | None:
    return next((team for team in teams if same_name(name, team.name) or same_name(name, team.id)), None)


def of_call(teams: Sequence[Team], sign: str) -> Team | None:
    return next((team for team in teams if call.base(sign) in team.calls), None)


def continued(teams: Sequence[Team], name: str, members: Sequence[Member]) -> Team | None:
    """Finds the team that a registration changes: the one of that name, or one that it holds whole."""
    signs = {member.call for member in members}
    return named(teams, name) or next((team for team in teams if signs.issuperset(team.calls)), None)


def with_known_sections(members: Sequence[Member], before: Team | None) -> tuple[Member, ...]:
    known = {member.call: member.section for member in before.members} if before else {}
    return tuple(replace(member, section=member.section or known.get(member.call, "")) for member in members)


def objections(
    teams: Sequence[Team], name: str, members: Sequence[Member], rules: TeamRules
) -> list[Finding]:
    """Opening paragraphs: lists what the regulation has against a registration."""
    before = continued(teams, name, members)
    found = list(_of_itself(name, with_known_sections(members, before), rules))
    signs = [member.call for member in members]
    if before and set(signs).isdisjoint(before.calls):
        found.append(Finding("name-taken", values={"name": before.name}))
    elif before:
        found += _of_change(before, signs)
    for sign in signs:
        if (other := of_call(teams, sign)) and other != before:
            found.append(Finding("in-another-team", values={"call": sign, "name": other.name}))
    return found


def _of_itself(name: str, members: Sequence[Member], rules: TeamRules) -> Iterator[Finding]:
    if not slug(name) or len(name) > LONGEST_NAME:
        yield Finding("bad-name", values={"longest": LONGEST_NAME})
    if not members:
        yield Finding("no-members")
    if len(members) > rules.most_members:
        yield Finding("too-many-members", values={"count": len(members), "most": rules.most_members})
    signs = [member.call for member in members]
    for sign in dict.fromkeys(signs):
        if not call.is_valid(sign):
            yield Finding("bad-member", values={"call": sign[:30]})
        elif signs.count(sign) > 1:
            yield Finding("member-twice", values={"call": sign})
    outsiders = [m.call for m in members if m.section and not m.section.startswith(rules.section_letter)]
    if len(members) == 1 and outsiders:
        yield Finding("single-outsider", values={"call": outsiders[0]})
    elif len(outsiders) > rules.most_outsiders:
        yield Finding("too-many-outsiders", values={"calls": outsiders, "most": rules.most_outsiders})


def _of_change(before: Team, signs: Sequence[str]) -> Iterator[Finding]:
    """Opening paragraphs: yields what forbids a change of members.

    Nobody leaves, and only a single may be joined.
    """
    if leaving := [sign for sign in before.calls if sign not in signs]:
        yield Finding("nobody-leaves", values={"calls": leaving, "name": before.name})
    elif len(before.calls) > 1 and len(set(signs)) > len(before.calls):
        yield Finding("only-a-single-grows", values={"name": before.name})
